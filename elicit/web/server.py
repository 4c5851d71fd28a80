"""Listen for browsers, up to a limit, and keep their secret addresses out of the log."""

import asyncio
import logging
import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass

from aiohttp import web

from elicit.core import capacity
from elicit.core.errors import ElicitError
from elicit.sessions.database import Database
from elicit.sessions.room_steward import Steward
from elicit.sessions.rooms import Rooms
from elicit.web.addresses import listening_addresses
from elicit.web.app import make_app
from elicit.web.languages import LANGUAGES, voice_for
from elicit.web.site import Site

_SPARE_FILES = 200  # for the database, uploads, and connections that are being refused
_BACKLOG = 2048  # a hall's worth of phones may arrive together
_IDLE = 75.0  # seconds: longer than a proxy keeps an unused connection to us


@dataclass(frozen=True)
class Server:
    site: Site
    addresses: list[str]  # where it listens; a proxy may stand before these
    organiser_url: str


@asynccontextmanager
async def serving(
    database: Database,
    host: str,
    port: int,
    public_url: str | None = None,
    *,
    new_secret: bool = False,
) -> AsyncIterator[Server]:
    rooms = Rooms(database)
    site = Site(rooms, Steward(rooms))
    runner = web.AppRunner(
        make_app(site),
        access_log=None,
        logger=_discreet_log(),
        keepalive_timeout=_IDLE,
        shutdown_timeout=3,
        auto_decompress=False,
    )
    await runner.setup()
    try:
        listener = await _listen(runner, host, port)
        try:
            addresses = listening_addresses(host, listener.sockets[0].getsockname()[1])
            site.address = public_url or addresses[0]
            secret = await rooms.secret(renew=new_secret)
            await rooms.remember_address(site.address)
            yield Server(site, addresses, f"{site.address}/sign-in/{secret}")
        finally:
            listener.close()
    finally:
        await runner.cleanup()


async def _listen(runner: web.AppRunner, host: str, port: int) -> asyncio.Server:
    handlers, most, refusal = runner.server, _most_connections(), _refusal()
    assert handlers is not None
    loop = asyncio.get_running_loop()
    arriving: set[asyncio.Protocol] = set()  # aiohttp counts these only on the loop's next turn

    def greet() -> asyncio.Protocol:
        room, known = most - len(arriving), handlers.connections
        # A stream that its reader has closed stays on the list until its next heartbeat.
        if len(known) >= room and sum(one.connected for one in known) >= room:
            return _Refuse(refusal)
        arriving.add(handler := handlers())
        loop.call_soon(arriving.remove, handler)
        return handler

    try:
        return await loop.create_server(greet, host, port, backlog=_BACKLOG)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise ElicitError(
            f"Cannot listen on {host}, port {port}: {reason}. Choose another --port or --host."
        ) from None


class _Refuse(asyncio.Protocol):
    """Answers without parsing anything, so that a refusal costs next to nothing."""

    def __init__(self, response: bytes) -> None:
        self._response = response

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        transport.write(self._response)
        transport.write_eof()
        # Closing over an unread request would reset the connection, and lose the response.
        asyncio.get_running_loop().call_later(1, transport.close)


def _refusal() -> bytes:
    """In every language, since the request is never read."""
    voices = map(voice_for, LANGUAGES)
    lines = (v.gettext("Too many people are connected. Try again in a moment.") for v in voices)
    body = "\n\n".join(lines).encode()
    head = (
        "HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain; charset=utf-8\r\n"
        f"Content-Length: {len(body)}\r\nRetry-After: 5\r\nCache-Control: no-store\r\n"
        "Connection: close\r\n\r\n"
    )
    return head.encode() + body


def _most_connections() -> int:
    """Each takes a file, and many systems start a program with room for only 256 or 1,024."""
    if sys.platform == "win32":
        return capacity.CONNECTIONS
    import resource

    wanted = capacity.CONNECTIONS + _SPARE_FILES
    soft, hard = (
        wanted if limit == resource.RLIM_INFINITY else limit
        for limit in resource.getrlimit(resource.RLIMIT_NOFILE)
    )
    if soft < wanted:
        with suppress(ValueError, OSError):
            ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(wanted, hard), ceiling))
            soft = min(wanted, hard)
    return min(capacity.CONNECTIONS, max(soft - _SPARE_FILES, soft // 2))


def _discreet_log() -> logging.Logger:
    """aiohttp quotes a request that it cannot parse, link and all. Handlers log for themselves."""
    log = logging.getLogger(f"{__name__}.protocol")
    log.disabled = True
    return log
