"""Connections and transactions that behave alike on SQLite and PostgreSQL.

Everything is done by plain functions of a SQLAlchemy connection. For SQLite they run on that
connection's thread, and for PostgreSQL on the event loop, through SQLAlchemy's asyncio layer.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import sqlalchemy as sa

from elicit.store import postgres, sqlite
from elicit.store.faults import explained
from elicit.store.location import Location

T = TypeVar("T")
Statement = sa.Executable | str
Values = Mapping[str, Any] | list[dict[str, Any]] | None

PATIENCE = 30.0  # seconds to wait for another writer


class _Runner(Protocol):
    async def __call__(self, work: Callable[..., T], /, *arguments: Any) -> T: ...


@dataclass(frozen=True)
class Connection:
    dialect: str  # "sqlite" or "postgresql"
    run_sync: _Runner  # gives what `work(connection, *arguments)` returns

    async def execute(self, statement: Statement, values: Values = None) -> Sequence[Any]:
        """All the rows that the statement gives. With a list of values, it runs once for each."""
        return [] if values == [] else await self.run_sync(_execute, statement, values)

    async def scalars(self, query: Statement, values: Values = None) -> list[Any]:
        """The first value of each row."""
        return [row[0] for row in await self.execute(query, values)]

    async def scalar(self, query: Statement, values: Values = None) -> Any:
        """The first value of the first row, or None if there is no row."""
        return next(iter(await self.scalars(query, values)), None)


def _execute(connection: sa.Connection, statement: Statement, values: Values) -> Sequence[Any]:
    executable = sa.text(statement) if isinstance(statement, str) else statement
    result = connection.execute(executable, values)
    return result.all() if result.returns_rows else []


class Engine:
    """One database. Whatever goes wrong with it inside a block is raised as a `StoreError`."""

    def __init__(self, location: Location, *, foreign_keys: bool = True) -> None:
        self.location = location
        self._engine = (
            sqlite.ThreadedEngine(location, PATIENCE, foreign_keys)
            if location.path
            else postgres.open_engine(location)
        )
        # SQLite has one writer. Queueing here is fair; its own busy wait sleeps and retries.
        self._writer = asyncio.Lock() if location.path else nullcontext()

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[Connection]:
        """A connection outside any transaction: each statement sees the latest commit."""
        async with self._connect() as connection:
            if not self.location.path:
                await connection.run_sync(_isolate, "AUTOCOMMIT")
            yield connection

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[Connection]:
        """A connection that sees one moment, however long it reads."""
        async with self._connect() as connection:
            if self.location.path:
                await connection.execute("BEGIN")
            else:
                await connection.run_sync(_isolate, "REPEATABLE READ")
            yield connection
            await connection.run_sync(sa.Connection.rollback)

    @asynccontextmanager
    async def writing(self) -> AsyncIterator[Connection]:
        """A transaction that is on disk once the block ends without an error."""
        async with self._writer, self._connect() as connection:
            if self.location.path:
                # Take the write lock before reading, or what was read may be stale.
                await connection.execute("BEGIN IMMEDIATE")
            else:
                await connection.execute(
                    f"SELECT set_config('lock_timeout', '{PATIENCE * 1000:.0f}ms', true), "
                    "set_config('idle_in_transaction_session_timeout', '60s', true)"
                )
            yield connection
            await connection.run_sync(sa.Connection.commit)

    async def close(self) -> None:
        await self._engine.dispose()

    @asynccontextmanager
    async def _connect(self) -> AsyncIterator[Connection]:
        with explained(self.location):
            async with self._engine.connect() as connection:
                yield Connection(self._engine.sync_engine.name, connection.run_sync)


def _isolate(connection: sa.Connection, level: str) -> None:
    connection.execution_options(isolation_level=level)
