"""Ways of reading and writing that the tables beside the log share."""

from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from datetime import UTC, datetime
from functools import cache
from operator import itemgetter
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.asyncio import AsyncConnection

from elicit.model.errors import NotFound
from elicit.store.engine import Engine
from elicit.store.tables import rooms

_INSERTS: dict[str, Callable[[sa.Table], sqlite.Insert | postgresql.Insert]] = {
    "sqlite": sqlite.insert,
    "postgresql": postgresql.insert,
}


async def rows_of(engine: Engine, query: sa.Executable, **values: object) -> Sequence[Any]:
    async with engine.reading() as connection:
        return (await connection.execute(query, values)).all()


@asynccontextmanager
async def beside_a_session(engine: Engine) -> AsyncIterator[AsyncConnection]:
    """A transaction for rows that refer to a session."""
    try:
        async with engine.writing() as connection:
            yield connection
    except sa.exc.IntegrityError:  # every other conflict is provided for
        raise NotFound("This session has been erased.") from None


async def put(connection: AsyncConnection, table: sa.Table, **values: object) -> None:
    """Insert a row, or change the one that has its key."""
    upsert = insert(connection, table).values(values)
    key = table.primary_key.columns.keys()
    await connection.execute(upsert.on_conflict_do_update(index_elements=key, set_=values))


async def put_all(
    connection: AsyncConnection, table: sa.Table, rows: list[dict[str, Any]], *, replace: bool
) -> None:
    """Insert whole rows. One that is in the way is replaced, or else left as it is."""
    if rows:
        key = itemgetter(*table.primary_key.columns.keys())  # in one order, lest servers deadlock
        statement = _putting(connection.dialect.name, table, replace)
        await connection.execute(statement, sorted(rows, key=key))


@cache
def _putting(dialect: str, table: sa.Table, replace: bool) -> sa.Executable:
    statement = _INSERTS[dialect](table)
    if not replace:
        return statement.on_conflict_do_nothing()
    key = table.primary_key.columns.keys()
    rest = {new.name: new for new in statement.excluded if new.name not in key}
    return statement.on_conflict_do_update(index_elements=key, set_=rest)


async def new_edition(connection: AsyncConnection, session: str, **values: object) -> None:
    """Have every server notice a change that is not in the log."""
    upsert = insert(connection, rooms).values(session_id=session, edition=1, **values)
    changes = {"edition": rooms.c.edition + 1, **values}
    await connection.execute(
        upsert.on_conflict_do_update(index_elements=["session_id"], set_=changes)
    )


def insert(connection: AsyncConnection, table: sa.Table) -> sqlite.Insert | postgresql.Insert:
    """One that can say what to do on a conflict."""
    return _INSERTS[connection.dialect.name](table)


def naive(moment: datetime | None) -> datetime | None:
    """As a time is stored: in UTC, with no zone."""
    return moment and moment.astimezone(UTC).replace(tzinfo=None)


def aware(stored: datetime | None) -> datetime | None:
    return stored and stored.replace(tzinfo=UTC)
