"""Where a server can be reached, and the links that lead into it."""

import ipaddress
import re
from urllib.parse import urlsplit

import ifaddr

from elicit import system
from elicit.model.errors import ElicitError
from elicit.rooms.room import Link, LinkRole

_PREFIXES = {
    LinkRole.PERSON: "p",
    LinkRole.JOIN: "join",
    LinkRole.PROJECTOR: "projector",
    LinkRole.RESULT: "result",
    LinkRole.KIOSK: "kiosk",
}
# By an interface's name, which on Windows is its driver's.
_TUNNEL = re.compile(r"^(u?tun|tap|wg|ipsec|zt)|vpn|tunnel|tailscale|wireguard|zerotier", re.I)
_VIRTUAL = re.compile(r"^(docker|br-|bridge|veth|virbr|vbox|vmnet|vnic)|virtual|hyper-v", re.I)


def path_of(link: Link) -> str:
    return path_with(link.role, link.token)


def path_with(role: LinkRole, token: str) -> str:
    return f"/{_PREFIXES[role]}/{token}"


def route_of(role: LinkRole) -> str:
    return f"/{_PREFIXES[role]}/{{token:[A-Za-z0-9_-]+}}"


def public_address(url: str) -> str:
    """What was given as --public-url, without a closing slash."""
    try:
        parts = urlsplit(url.strip())
        whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        if whole and not (parts.path.strip("/") or parts.query or parts.fragment or parts.username):
            return f"{parts.scheme}://{parts.netloc}"
    except ValueError:
        pass
    raise ElicitError(
        f"Cannot use {url!r} as the public address. Give a scheme and a host with no path, "
        "such as https://vote.example.org or http://192.168.1.20:8000."
    )


def is_every_interface(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_unspecified
    except ValueError:
        return False


def listening_addresses(host: str, port: int) -> dict[str, str]:
    """The addresses of a server bound to `host`, with their interfaces, the likeliest first."""
    hosts = {host: ""}
    if is_every_interface(host):
        version = ipaddress.ip_address(host).version
        hosts = _own_hosts(version) or {"127.0.0.1" if version == 4 else "::1": ""}
    return {f"http://{f'[{one}]' if ':' in one else one}:{port}": hosts[one] for one in hosts}


def _own_hosts(version: int) -> dict[str, str]:
    """This computer's addresses, the default route's first unless a VPN has taken it."""
    routes, found = system.default_routes(), []
    for adapter in ifaddr.get_adapters():
        hosts = [ip.ip if isinstance(ip.ip, str) else ip.ip[0] for ip in adapter.ips]
        names, kind = {adapter.name, *hosts}, adapter.nice_name
        route = next((n for n, name in enumerate(routes) if name in names), len(routes))
        order = (bool(_TUNNEL.search(kind)), route, bool(_VIRTUAL.search(kind)))
        for host, ip in zip(hosts, adapter.ips, strict=True):
            address = ipaddress.ip_address(host)
            if address.version == version and not (address.is_loopback or address.is_link_local):
                found.append((order, not host.startswith("192.168."), host, ip.nice_name))
    return {host: interface for *_, host, interface in sorted(found)}


def is_private(address: str) -> bool:
    """Whether only this computer can reach it."""
    host = urlsplit(address).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
