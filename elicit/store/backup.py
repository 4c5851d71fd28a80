"""Copy one moment of a live database to a new SQLite file. Of a damaged one, copy what is left."""

import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, StoreError
from elicit.store import schema
from elicit.store.engine import Connection, Engine
from elicit.store.erasing import empty_journal
from elicit.store.faults import Damaged, explained
from elicit.store.location import Location
from elicit.store.logs import Logs
from elicit.store.rows import rows_of
from elicit.store.tables import metadata, sessions

_BATCH = 500  # rows


async def back_up(engine: Engine, target: Path) -> None:
    """Write the copy. If the database is damaged, raise, but only once the copy is in place."""
    try:
        if target.exists():  # noqa: ASYNC240
            raise ElicitError(f"{target} exists already. Name a new file for the backup.")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".elicit-") as folder:
            partial = Path(folder, target.name)
            # Without foreign keys, a row is kept even if its session's own row is lost.
            copy = Engine(Location.of(partial), foreign_keys=False)
            try:
                await schema.prepare(copy)
                sound = await _copy(engine, copy) and await _passes_check(engine)
                whole, broken = await _examine(copy)
                await empty_journal(copy)
            finally:
                await copy.close()
            partial.replace(target)  # noqa: ASYNC240
    except OSError as error:
        raise StoreError(
            f"Cannot write {target} ({error.strerror}). Name another place."
        ) from error
    if broken or not sound:
        raise StoreError(
            f"The database {engine.location} is damaged. What could be read of it is now in "
            f"{target}. Sessions that open there: {', '.join(whole) or 'none'}."
            + (f" Damaged there too: {', '.join(broken)}." if broken else "")
            + " Keep the original, and your older backups."
        )


async def _copy(engine: Engine, copy: Engine) -> bool:
    """Copy every row that can be read. Returns whether they all could."""
    complete = True
    async with engine.snapshot() as source, copy.writing() as target:
        for table in metadata.sorted_tables:
            if not await _transfer(engine.location, source, target, table, sa.select(table)):
                complete = False
                ids = await target.scalars(sa.select(sessions.c.id))
                for query in _other_ways_into(table, ids):
                    await _transfer(engine.location, source, target, table, query)
    return complete


def _other_ways_into(table: sa.Table, session_ids: list[str]) -> Iterator[sa.Executable]:
    """Queries for what lies beyond the damage: from both ends, and a session at a time."""
    parts = [sa.select(table)]
    if "session_id" in table.c:
        parts = [sa.select(table).filter_by(session_id=id) for id in session_ids]
    for part in parts:
        yield part.order_by(*table.primary_key)
        yield part.order_by(*(column.desc() for column in table.primary_key))


async def _transfer(
    location: Location,
    source: Connection,
    target: Connection,
    table: sa.Table,
    query: sa.Executable,
) -> bool:
    """Add the rows that the copy lacks. Returns whether they could all be read."""
    batch: list[dict[str, Any]] = []

    def fill(_source: sa.Connection, result: sa.Result[Any]) -> int:
        # Rows are fetched and added singly, so that those before a bad one are kept.
        batch.extend(dict(row) for row in islice(result.mappings(), _BATCH))
        return len(batch)

    async def write() -> None:
        await target.execute(table.insert().prefix_with("OR IGNORE"), batch)
        batch.clear()

    complete = True
    await source.execute("SAVEPOINT reading")  # or on PostgreSQL an error would end the snapshot
    try:
        with explained(location):
            result = await source.run_sync(sa.Connection.execute, query)
            try:
                while await source.run_sync(fill, result):
                    await write()
            finally:
                await source.run_sync(lambda _source: result.close())
    except (Damaged, ValueError, TypeError):  # the last two: a time that is none
        await source.execute("ROLLBACK TO SAVEPOINT reading")
        complete = False
    await write()
    return complete


async def _passes_check(engine: Engine) -> bool:
    """Whether SQLite's own check, which also reads the indexes, finds nothing wrong."""
    if not engine.location.path:
        return True
    try:
        return list(await rows_of(engine, "PRAGMA integrity_check(1)")) == [("ok",)]
    except Damaged:
        return False


async def _examine(copy: Engine) -> tuple[list[str], list[str]]:
    """The names of the sessions that open, and of those that do not."""
    rows = await rows_of(copy, sa.select(sessions).order_by(sessions.c.created))
    logs, whole, broken = Logs(copy), [], []
    for row in rows:
        try:
            Phase(row.phase)
            History((await logs.head(row.id))[1], await logs.since(row.id, 0))
            whole.append(str(row.name))
        except (ElicitError, LookupError, ValueError):
            broken.append(str(row.name))
    return whole, broken
