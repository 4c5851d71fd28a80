"""Connections to a SQLite file, for an event loop.

SQLite's calls block, so each connection has a thread, which runs its work in order. On a busy
server, to be woken by a thread costs two turns of the loop, and a turn takes far longer than a
statement. So the loop first waits a moment for the outcome, and only then attends to others.

Work that has begun cannot be cancelled. A block that fails or is cancelled therefore gives up its
connection, which ends that work and then closes: whatever it has not committed is rolled back.
"""

import asyncio
import sqlite3
import threading
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

import sqlalchemy as sa

from elicit.store.location import Location

T = TypeVar("T")

_CONNECTIONS = 5
_MOMENT = 0.002  # seconds
# Turns of the loop that a block lets pass first. They cost an idle server nothing, and on a busy
# one more requests then share each batch. Without any, a task that polls would starve the others.
_TURNS = 3
_CLOSING = 1.0  # seconds to wait after a failure, so that Ctrl-C does not wait for a locked file


class ThreadedEngine:
    """A pool of connections, with the part of `AsyncEngine`'s interface that the store uses."""

    def __init__(self, location: Location, patience: float, foreign_keys: bool) -> None:
        connect = partial(
            sqlite3.connect,
            str(location.path),
            isolation_level=None,  # so that the driver begins no transaction of its own
            timeout=patience,
            check_same_thread=False,  # any thread may collect one that was never closed
        )
        self.sync_engine = sa.create_engine(
            location.url, creator=connect, poolclass=sa.NullPool, hide_parameters=True
        )
        self._free = asyncio.Semaphore(_CONNECTIONS)
        self._idle: list[ThreadedConnection] = []

        @sa.event.listens_for(self.sync_engine, "connect")
        def configure(connection: sqlite3.Connection, _record: object) -> None:
            connection.execute(f"PRAGMA foreign_keys = {int(foreign_keys)}")
            connection.execute("PRAGMA synchronous = FULL")  # or a power cut may lose a commit
            connection.execute("PRAGMA fullfsync = ON")  # on macOS, fsync stops at the disk's cache
            connection.execute("PRAGMA secure_delete = ON")

    @asynccontextmanager
    async def connect(self) -> AsyncIterator["ThreadedConnection"]:
        """A connection for one block, which must end any transaction that it begins, or fail."""
        for _ in range(_TURNS):
            await asyncio.sleep(0)
        async with self._free:
            idle = self._idle
            connection = idle.pop() if idle else ThreadedConnection(self.sync_engine)
            try:
                yield connection
            except BaseException:
                with suppress(TimeoutError):
                    async with asyncio.timeout(_CLOSING):
                        await connection.close()
                raise
            if idle is self._idle:
                idle.append(connection)
            else:  # the pool was disposed of meanwhile
                await connection.close()

    async def dispose(self) -> None:
        """Close the idle connections now, and each of the others when its block ends."""
        idle, self._idle = self._idle, []
        # One by one: only a connection that finds itself the last merges the write-ahead log.
        for connection in idle:
            await connection.close()


class ThreadedConnection:
    """One connection and its thread. The file is opened by the first work that is run."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine
        self._connection: sa.Connection | None = None
        self._closed = False
        self._jobs: SimpleQueue[Callable[[], None]] = SimpleQueue()
        # A daemon, so that a program that never closes its database can still exit.
        threading.Thread(target=self._serve, name="elicit-sqlite", daemon=True).start()

    async def run_sync(self, work: Callable[..., T], *arguments: Any) -> T:
        """What `work(connection, *arguments)` returns."""
        moment = 0 if work is sa.Connection.commit else _MOMENT  # a commit waits for the disk
        return await self._on_thread(lambda: work(self._opened(), *arguments), moment)

    async def close(self) -> None:
        await self._on_thread(self._close, _MOMENT)

    async def _on_thread(self, call: Callable[[], T], moment: float) -> T:
        outcome: Future[T] = Future()
        outcome.set_running_or_notify_cancel()  # it runs even if its caller stops waiting

        def job() -> None:
            try:
                outcome.set_result(call())
            except BaseException as error:
                outcome.set_exception(error)

        self._jobs.put(job)
        with suppress(TimeoutError):
            return outcome.result(moment)
        return await asyncio.wrap_future(outcome)

    def _serve(self) -> None:
        while not self._closed:
            self._jobs.get()()

    def _opened(self) -> sa.Connection:
        if self._connection is None:
            self._connection = self._engine.connect()
        return self._connection

    def _close(self) -> None:
        self._closed = True
        if self._connection is not None:
            self._connection.close()
