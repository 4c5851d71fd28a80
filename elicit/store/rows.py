"""Ways of reading and writing that the tables beside the log share."""

from collections.abc import AsyncIterator, Sequence
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from datetime import UTC, datetime
from functools import cache
from importlib import import_module
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

from elicit.model.errors import ElicitError, NotFound
from elicit.store.engine import Connection, Engine, Statement
from elicit.store.tables import rooms

ERASED = "This session has been erased."
Replace = bool | tuple[str, ...]  # all of a row, none of it, or these columns


async def rows_of(engine: Engine, query: Statement, **values: object) -> Sequence[Any]:
    """The rows of one query, as of the latest commit."""
    async with engine.reading() as connection:
        return await connection.execute(query, values)


@asynccontextmanager
async def writing_or(engine: Engine, refusal: ElicitError) -> AsyncIterator[Connection]:
    """A transaction that raises `refusal` if it breaks a constraint."""
    try:
        async with engine.writing() as connection:
            yield connection
    except sa.exc.IntegrityError:
        raise refusal from None


def beside_a_session(engine: Engine) -> AbstractAsyncContextManager[Connection]:
    """A transaction for rows that refer to a session, which may be gone."""
    return writing_or(engine, NotFound(ERASED))  # every other conflict is provided for


@asynccontextmanager
async def changing_room(engine: Engine, session: str) -> AsyncIterator[Connection]:
    """A transaction beside this session that also gives its room a new version."""
    async with beside_a_session(engine) as connection:
        yield connection
        await new_room_version(connection, session)


async def new_room_version(connection: Connection, session: str, **values: object) -> None:
    """Have every server notice a change that is not in the log."""
    upsert = _insert(connection.dialect, rooms).values(session_id=session, edition=1, **values)
    changes = {"edition": rooms.c.edition + 1, **values}
    await connection.execute(
        upsert.on_conflict_do_update(index_elements=["session_id"], set_=changes)
    )


async def put(
    connection: Connection, table: sa.Table, *rows: dict[str, Any], replace: Replace = True
) -> None:
    """Insert whole rows. Of one that is in the way, only what `replace` says is changed."""
    key = itemgetter(*table.primary_key.columns.keys())  # in one order, lest servers deadlock
    await connection.execute(_upsert(connection.dialect, table, replace), sorted(rows, key=key))


@cache
def _upsert(dialect: str, table: sa.Table, replace: Replace) -> Any:
    statement = _insert(dialect, table)
    if not replace:
        return statement.on_conflict_do_nothing()
    key = table.primary_key.columns.keys()
    names = [c.name for c in table.c if not c.primary_key] if replace is True else replace
    changes = {name: statement.excluded[name] for name in names}
    return statement.on_conflict_do_update(index_elements=key, set_=changes)


def _insert(dialect: str, table: sa.Table) -> Any:
    """An INSERT that can say what to do on a conflict. Only the dialect in use is loaded."""
    return import_module(f"sqlalchemy.dialects.{dialect}").insert(table)


def naive(moment: datetime | None) -> datetime | None:
    """The time as it is stored: in UTC, with no zone."""
    return moment and moment.astimezone(UTC).replace(tzinfo=None)


def aware(stored: datetime | None) -> datetime | None:
    """A stored time, with its zone."""
    return stored and stored.replace(tzinfo=UTC)
