"""Accept connections up to a limit, and turn the rest away cheaply."""

import asyncio
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from functools import partial

from aiohttp import web

from elicit import system
from elicit.model import capacity
from elicit.model.errors import ElicitError

_SPARE_FILES = 200  # for the database, uploads, and connections that are being refused
_BACKLOG = 2048  # a hall's worth of phones may arrive together
_PAUSE = 0.01  # seconds after a failed accept, lest a lasting cause make the loop spin


@asynccontextmanager
async def listening(runner: web.AppRunner, host: str, port: int, excuse: str) -> AsyncIterator[int]:
    """Yields the port."""
    handlers, most, refusal = runner.server, _most_connections(), _refusal(excuse.encode())
    assert handlers is not None
    admitted: list[socket.socket] = []  # and some that have closed since

    def greet(connection: socket.socket) -> asyncio.Protocol:
        if len(admitted) >= most:
            admitted[:] = [one for one in admitted if one.fileno() >= 0]
        if len(admitted) >= most:
            return _Refuse(refusal)
        admitted.append(connection)
        return handlers()

    with ExitStack() as stack:
        doors = [stack.enter_context(door) for door in await _bind(host, port)]
        tasks = [asyncio.create_task(_accept(door, greet)) for door in doors]
        try:
            yield doors[0].getsockname()[1]
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)


async def _bind(host: str, port: int) -> list[socket.socket]:
    """asyncio resolves the host, and knows each system's socket options."""
    loop = asyncio.get_running_loop()
    try:
        bound = await loop.create_server(asyncio.Protocol, host, port, start_serving=False)
        async with bound:
            doors = [door.dup() for door in bound.sockets]
        for door in doors:
            door.listen(_BACKLOG)
    except OSError as error:
        reason = str(error.strerror or error).rpartition("): ")[2]  # asyncio names the address too
        raise ElicitError(
            f"Cannot listen on {host}, port {port}: {reason}. Choose another --port or --host."
        ) from None
    return doors


async def _accept(door: socket.socket, greet: Callable[[socket.socket], asyncio.Protocol]) -> None:
    """On Windows, asyncio's own server stops for good at one failed accept (CPython 93821)."""
    loop = asyncio.get_running_loop()

    async def admit(connection: socket.socket) -> None:
        try:
            await loop.connect_accepted_socket(partial(greet, connection), connection)
        except OSError:  # the phone has gone already
            connection.close()

    admitting: set[asyncio.Task[None]] = set()
    while True:
        try:
            connection, _ = await loop.sock_accept(door)
        except OSError:
            await asyncio.sleep(_PAUSE)
        else:
            admitting.add(task := asyncio.create_task(admit(connection)))
            task.add_done_callback(admitting.remove)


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


def _refusal(body: bytes) -> bytes:
    head = (
        "HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain; charset=utf-8\r\n"
        f"Content-Length: {len(body)}\r\nRetry-After: 5\r\nCache-Control: no-store\r\n"
        "Connection: close\r\n\r\n"
    )
    return head.encode() + body


def _most_connections() -> int:
    files = system.allow_open_files(capacity.CONNECTIONS + _SPARE_FILES)
    return min(capacity.CONNECTIONS, max(files - _SPARE_FILES, files // 2))
