"""Back up a live database, and erase a session without a trace."""

import tempfile
from pathlib import Path

import sqlalchemy as sa

from elicit.core.errors import ElicitError, StoreError
from elicit.store import schema
from elicit.store.engine import Engine
from elicit.store.location import Location
from elicit.store.tables import metadata, sessions


async def back_up(engine: Engine, target: Path) -> None:
    """Copy one moment of either kind of database to a new SQLite file, whole or not at all."""
    try:
        if target.exists():  # noqa: ASYNC240
            raise ElicitError(f"{target} exists already. Name a new file for the backup.")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".elicit-") as folder:
            partial = Path(folder, target.name)
            await _copy(engine, Engine(Location.of(partial)))
            partial.replace(target)  # noqa: ASYNC240
    except OSError as error:
        raise StoreError(
            f"Cannot write {target} ({error.strerror}). Name another place."
        ) from error


async def _copy(engine: Engine, copy: Engine) -> None:
    try:
        await schema.prepare(copy)
        async with engine.snapshot() as source, copy.writing() as target:
            for table in metadata.sorted_tables:
                rows = await source.stream(sa.select(table))
                async for batch in rows.mappings().partitions(5000):
                    await target.execute(table.insert(), [dict(row) for row in batch])
        await _empty_journal(copy)
    finally:
        await copy.close()


async def erase(engine: Engine, session: str) -> None:
    async with engine.writing() as connection:
        await connection.execute(sessions.delete().where(sessions.c.id == session))
    if not engine.location.path:
        return
    try:
        # Deleted rows are zeroed, but copies linger in pages' slack and in the write-ahead log.
        async with engine.reading() as connection:
            await connection.exec_driver_sql("VACUUM")
        await _empty_journal(engine)
    except StoreError as error:
        raise StoreError(
            f"The session is erased, but traces of it may remain in {engine.location}. "
            "Close other programs that use that file, then run SQLite's VACUUM on it."
        ) from error


async def _empty_journal(engine: Engine) -> None:
    async with engine.reading() as connection:
        blocked = (await connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")).scalar()
    if blocked:
        raise StoreError(f"Another program is reading {engine.location}. Close it and try again.")
