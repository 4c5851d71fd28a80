"""Create or upgrade the schema on first use, and refuse one that this release does not know."""

import asyncio
import re
import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path

import sqlalchemy as sa

from elicit import shipped
from elicit.model.errors import StoreError
from elicit.store.engine import Connection, Engine
from elicit.store.faults import damaged, explained, fault
from elicit.store.location import Location
from elicit.store.tables import metadata

_MIGRATION_LOCK = 0x656C69636974  # any number that every release agrees on
_FIRST_TABLES = {"sessions", "setups", "facts"}  # which every release keeps
_VERSION_TABLE = """CREATE TABLE alembic_version (
    version_num VARCHAR(32) NOT NULL, CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num))"""
_ALEMBIC = threading.Lock()


def revisions() -> list[str]:
    """The schema's revisions, oldest first. File names give them, which spares loading Alembic."""
    versions = shipped.folder("migrations") / "versions"
    return sorted(path.name.partition("_")[0] for path in versions.glob("[0-9]*.py"))


async def prepare(engine: Engine) -> None:
    """Bring the database to the newest schema, making its file if there is none."""
    location = engine.location
    if location.path:
        with explained(location), suppress(FileExistsError):
            # It will hold everybody's preferences, so only its owner may read it.
            location.path.touch(mode=0o600, exist_ok=False)
    async with engine.snapshot() as connection:
        found = await connection.run_sync(_revision, location)
    if found != revisions()[-1]:
        await _upgrade(location)
    if location.path:
        # Lets people read while another writes. Where it cannot be had (a network drive, a
        # read-only file, another process switching just now), the plain journal is as safe.
        with suppress(StoreError):
            async with engine.reading() as connection:
                await connection.execute("PRAGMA journal_mode = WAL")


def _revision(connection: sa.Connection, location: Location) -> str | None:
    """The revision of the stored schema, or None if there is none yet."""
    tables = set(sa.inspect(connection).get_table_names())
    # Other programs use Alembic too, some with revisions named like ours.
    if "alembic_version" not in tables or len(tables & _FIRST_TABLES) < 2:
        # On a server we can live beside another program, if we share no table's name with it.
        if tables if location.path else tables & {"alembic_version", *metadata.tables}:
            other = "file" if location.path else "database"
            raise fault(location, f"belongs to another program. Name another {other}")
        return None
    found: str | None = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if found in revisions():
        return found
    if not re.fullmatch("[0-9]{4}", str(found)):
        raise damaged(location)
    raise fault(location, "was written by a newer release, and is untouched. Upgrade elicit")


async def _upgrade(location: Location) -> None:
    # A batch migration drops and remakes tables; with foreign keys on, their children would go too.
    engine = Engine(location, foreign_keys=False)
    try:
        async with engine.writing() as connection:
            if not location.path:
                await connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            found = await connection.run_sync(_revision, location)  # another may have been first
            if found is None:
                await _create(connection)
            elif found != revisions()[-1]:
                if location.path:
                    await asyncio.to_thread(_back_up, location.path, found)
                await _migrate_alone(connection)
    finally:
        await engine.close()


async def _create(connection: Connection) -> None:
    """Make what the migrations would, since to load and run them takes several times as long."""
    await connection.run_sync(lambda sync: metadata.create_all(sync, checkfirst=False))
    await connection.execute(_VERSION_TABLE)
    await connection.execute(f"INSERT INTO alembic_version VALUES ('{revisions()[-1]}')")


async def _migrate_alone(connection: Connection) -> None:
    """Run Alembic for one database at a time, since it keeps its connection in a global."""

    def run(connection: sa.Connection) -> None:
        try:
            migrate(connection, "head")
        finally:
            _ALEMBIC.release()  # here, since on SQLite this goes on if its caller is cancelled

    while not _ALEMBIC.acquire(blocking=False):  # noqa: ASYNC110 (another thread may hold it)
        await asyncio.sleep(0.01)
    await connection.run_sync(run)


def migrate(connection: sa.Connection, revision: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped.folder("migrations")).replace("%", "%%"))
    command.upgrade(config, revision)


def upgrade_backups(path: Path) -> list[Path]:
    """The copies that upgrades of this file have left beside it."""
    return [copy for old in revisions() if (copy := _backup_path(path, old)).exists()]


def _backup_path(path: Path, revision: str) -> Path:
    return path.with_name(f"{path.name}.schema-{revision}.backup")


def _back_up(path: Path, revision: str) -> None:
    partial = _backup_path(path, revision).with_suffix(".partial")
    partial.unlink(missing_ok=True)
    partial.touch(mode=0o600)
    with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(partial)) as copy:
        source.backup(copy)
    partial.replace(_backup_path(path, revision))
