"""Erase a session without a trace."""

from elicit.model.errors import StoreError
from elicit.store.engine import Engine
from elicit.store.rows import rows_of
from elicit.store.tables import sessions


async def erase(engine: Engine, session: str) -> None:
    async with engine.writing() as connection:
        await connection.execute(sessions.delete().where(sessions.c.id == session))
    await scrub(engine, "The session is erased, but traces of it")


async def scrub(engine: Engine, traces: str) -> None:
    """Rid a file of deleted rows. `traces` begins the sentence that says what a failure leaves."""
    if not engine.location.path:
        return
    try:
        # Deleted rows are zeroed, but copies linger in pages' slack and in the write-ahead log.
        await rows_of(engine, "VACUUM")
        await empty_journal(engine)
    except StoreError as error:
        raise StoreError(
            f"{traces} may remain in {engine.location}. "
            "Close other programs that use that file, then run SQLite's VACUUM on it."
        ) from error


async def empty_journal(engine: Engine) -> None:
    """Move everything from the write-ahead log into the file itself."""
    [(blocked, *_)] = await rows_of(engine, "PRAGMA wal_checkpoint(TRUNCATE)")
    if blocked:
        raise StoreError(f"Another program is reading {engine.location}. Close it and try again.")
