"""The organiser's mail server and sender, from the environment. Nothing here is ever stored."""

import ipaddress
import os
import re
import socket
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parseaddr
from urllib.parse import unquote, urlsplit

from elicit.model.errors import ElicitError

RATE = 120  # mails a minute
NOT_SET_UP = (
    "No mail server is set up. Set ELICIT_SMTP, as in smtp://user:password@mail.example.org:587, "
    "and ELICIT_MAIL_FROM."
)
_PORTS = {"smtp": 587, "smtps": 465}
_LOCAL_PORT = 25
_ATOM = r"[\w!#$%&'*+/=?^`{|}~-]+"
_ADDRESS = re.compile(rf"({_ATOM}(?:\.{_ATOM})*)@([\w-]+(?:\.[\w-]+)*)")
_LONGEST_ADDRESS = 254


@dataclass(frozen=True, kw_only=True)
class SmtpConfig:
    host: str
    port: int
    local: bool  # on loopback, so that nothing sent to it crosses a network
    tls: bool = False  # from the first byte, and not by STARTTLS
    user: str = ""
    password: str = field(default="", repr=False)
    sender: str
    sender_name: str = ""
    rate: int = RATE

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    def check_links(self, address: str) -> None:
        """Refuse to mail links that their readers could not open."""
        if is_loopback(urlsplit(address).hostname or "") and not self.local:
            raise ElicitError(
                f"The links would lead to {address}, which only this computer can open. "
                "Give the address that people use as --public-url."
            )


def configured_smtp(environment: Mapping[str, str] = os.environ) -> SmtpConfig | None:
    """The mail server that the environment names, if any.

    No message quotes ELICIT_SMTP: where it is mistyped, any part may be the password.
    """
    if not (url := environment.get("ELICIT_SMTP", "").strip()):
        return None
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        readable = parts.scheme in _PORTS and host and port != 0
        readable = readable and not (parts.path.strip("/") or parts.query or parts.fragment)
    except ValueError:
        readable = False
    if not readable:
        raise ElicitError(
            "Cannot read ELICIT_SMTP. Write it as smtp://host:port or smtps://user:password@host. "
            "In a password, write / as %2F, ? as %3F, # as %23 and % as %25."
        )
    name, sender = parseaddr(environment.get("ELICIT_MAIL_FROM", ""))
    if not is_address(sender):
        raise ElicitError(
            "Set ELICIT_MAIL_FROM to the sender, such as: Town Hall <vote@example.org>"
        )
    rate = environment.get("ELICIT_MAIL_RATE", "").strip() or str(RATE)
    if not re.fullmatch(r"[1-9][0-9]{0,8}", rate):
        raise ElicitError(f"ELICIT_MAIL_RATE must be a number of mails a minute, such as {RATE}.")
    local, tls = is_loopback(host), parts.scheme == "smtps"
    return SmtpConfig(
        host=host,
        port=port or (_LOCAL_PORT if local and not tls else _PORTS[parts.scheme]),
        local=local,
        tls=tls,
        user=unquote(parts.username or ""),
        password=unquote(parts.password or ""),
        sender=checked_address(sender),
        sender_name=name,
        rate=int(rate),
    )


def is_address(text: str) -> bool:
    with suppress(ElicitError):
        return bool(checked_address(text))
    return False


def checked_address(text: str) -> str:
    """One bare address, with its domain in ASCII. Nothing that passes can add to a header."""
    text = text.strip()
    if len(text) <= _LONGEST_ADDRESS and "=?" not in text and (parts := _ADDRESS.fullmatch(text)):
        from idna import encode

        with suppress(UnicodeError):
            return f"{parts[1]}@{encode(parts[2], uts46=True).decode()}"
    raise ElicitError(f"{text!r} is no e-mail address. Give one such as ana@example.org.")


def narrow_reach(address: str) -> str:
    """Who alone can open links to this address, where that is plain from it."""
    host = urlsplit(address).hostname or ""
    if is_loopback(host):
        return "this computer"
    try:
        local = not ipaddress.ip_address(host).is_global
    except ValueError:
        local = "." not in host or host.endswith((".local", ".lan", ".internal", ".home.arpa"))
    return "devices on the same network" if local else ""


def is_loopback(host: str) -> bool:
    """Whether the host is this computer, however it is spelt, and with no look-up."""
    host = host.lower().rstrip(".")
    with suppress(OSError, ValueError):
        host = socket.inet_ntoa(socket.inet_aton(host))  # 127.1
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified
