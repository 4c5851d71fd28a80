import asyncio
import random
import shutil
import sqlite3
import threading
from contextlib import closing
from operator import itemgetter

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import elicit
from elicit import shipped
from elicit.model.errors import StoreError
from elicit.store import schema
from elicit.store.engine import Engine
from elicit.store.location import Location
from elicit.store.tables import metadata
from harness.databases import administer, with_first_schema
from harness.groups import plane
from harness.victims import scene
from tests.store.threads import no_thread_left

REMAKE_SESSIONS = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"

def upgrade():
    with op.batch_alter_table("sessions", recreate="always") as batch:
        batch.add_column(sa.Column("extra", sa.Text))
    {then}
"""
THEIR_ALEMBIC = """
CREATE TABLE sessions (cookie TEXT);
CREATE TABLE alembic_version (version_num TEXT);
INSERT INTO alembic_version VALUES ('{}')
"""


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Call it to make the program one migration newer."""

    def release(then="pass"):
        source = REMAKE_SESSIONS.format(head=schema.revisions()[-1], then=then)
        folder = shutil.copytree(shipped.folder("migrations"), tmp_path / "100% migrations")
        (folder / "versions" / "9000_next.py").write_text(source)
        monkeypatch.setattr(shipped, "folder", lambda name: folder)

    return release


async def stored(path):
    async with elicit.connect(path) as database:
        return (await database.create("s", plane(6, size=2)[0])).history.log


def test_file_names_give_the_revisions_that_alembic_sees():
    scripts = ScriptDirectory(shipped.folder("migrations")).walk_revisions()
    assert schema.revisions() == [script.revision for script in scripts][::-1]


def described(connection):
    """Every table's columns, keys, indexes and rows, and how they differ from `metadata`."""
    inspector, found = sa.inspect(connection), {}
    for table in inspector.get_table_names():
        columns = [one | {"type": repr(one["type"])} for one in inspector.get_columns(table)]
        found[table] = {
            "columns": columns,
            "key": inspector.get_pk_constraint(table),
            "references": inspector.get_foreign_keys(table),
            "unique": sorted(inspector.get_unique_constraints(table), key=itemgetter("name")),
            "checks": inspector.get_check_constraints(table),
            "indexes": inspector.get_indexes(table),
            "rows": connection.execute(sa.text(f"SELECT * FROM {table}")).all(),
        }
    return found, compare_metadata(MigrationContext.configure(connection), metadata)


async def test_the_migrations_build_exactly_the_tables_that_a_new_database_gets(location):
    engine = Engine(Location.of(location))
    async with engine.writing() as connection:
        await connection.run_sync(schema.migrate, "head")
        migrated, differences = await connection.run_sync(described)
        await connection.run_sync(sa.Connection.rollback)
        assert (await connection.run_sync(described))[0] == {}
    await engine.close()
    assert differences == []
    for name, table in metadata.tables.items():
        assert migrated[name]["key"]["constrained_columns"] == table.primary_key.columns.keys()
    async with elicit.connect(location) as database, database.engine.reading() as connection:
        assert await connection.run_sync(described) == (migrated, [])


async def test_a_newer_database_is_refused(location):
    async with elicit.connect(location) as database, database.engine.writing() as connection:
        await connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(StoreError, match="newer release"):
        await stored(location)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (THEIR_ALEMBIC.format("3f9a1c"), "another program"),
        (THEIR_ALEMBIC.format("0001"), "another program"),
        ("CREATE TABLE recipes (name)", "another program"),
    ],
)
async def test_a_file_that_is_refused_is_untouched(tmp_path, script, message):
    path = tmp_path / "theirs.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(StoreError, match=message):
        await stored(path)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("script", [THEIR_ALEMBIC.format("9999"), "CREATE TABLE links (url TEXT)"])
async def test_another_programs_tables_on_a_server_are_left_alone(postgres, script):
    administer(script, postgres)
    with pytest.raises(StoreError, match="another program"):
        await stored(postgres)


async def test_an_upgrade_backs_up_first_and_keeps_every_fact(tmp_path, next_release):
    path, head = tmp_path / "100%.db", schema.revisions()[-1]
    log = await stored(path)
    next_release()
    async with elicit.connect(path) as database:
        assert (await database.open("s")).history.log == log
        [backup] = await database.erase("s")
    with closing(sqlite3.connect(backup)) as copy:
        assert copy.execute("SELECT * FROM alembic_version").fetchall() == [(head,)]
        assert copy.execute("SELECT count(*) FROM facts").fetchall() == [(len(log),)]


async def test_an_upgrade_that_fails_changes_nothing(tmp_path, next_release):
    path = tmp_path / "s.db"
    await stored(path)
    with closing(sqlite3.connect(path)) as connection:
        before = list(connection.iterdump())
        next_release(then="op.execute('nonsense')")
        with pytest.raises(StoreError):
            await stored(path)
        assert list(connection.iterdump()) == before


@pytest.mark.parametrize("old", [False, True], ids=["empty", "first schema"])
async def test_processes_that_migrate_at_once_all_succeed(location, old):
    if old:
        await with_first_schema(location)
    async with scene(location, random.Random(0), []) as stage:
        processes = await asyncio.gather(*(stage.run("list", "--json") for _ in range(4)))
        assert [(p.printed.strip(), p.killed) for p in processes] == [("[]", False)] * 4


async def test_a_new_file_is_durable_and_private(tmp_path):
    async with elicit.connect(tmp_path / "s.db") as database, database.engine.reading() as sql:
        settings = {
            name: await sql.scalar(sa.text(f"PRAGMA {name}"))
            for name in ("journal_mode", "synchronous", "foreign_keys")
        }
    assert settings == {"journal_mode": "wal", "synchronous": 2, "foreign_keys": 1}
    assert (tmp_path / "s.db").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("old", [False, True], ids=["made", "upgraded"])
async def test_several_databases_can_be_prepared_at_once(tmp_path, old):
    for name in "abcd" if old else "":
        await with_first_schema(tmp_path / f"{name}.db")

    async def make(path):
        async with elicit.connect(path) as database:
            await database.create("s", plane(4, size=1)[0])
            return [session.name for session in await database.sessions()]

    here = [make(tmp_path / f"{name}.db") for name in "abc"]
    elsewhere = asyncio.to_thread(lambda: asyncio.run(make(tmp_path / "d.db")))
    assert await asyncio.gather(*here, elsewhere) == [["s"]] * 4


async def test_a_cancelled_upgrade_changes_nothing_and_keeps_alembic_until_it_ends(
    tmp_path, monkeypatch
):
    await with_first_schema(path := tmp_path / "s.db")
    begun, go_on, migrate = threading.Event(), threading.Event(), schema.migrate

    def slow(*arguments):
        begun.set()
        go_on.wait()
        migrate(*arguments)

    monkeypatch.setattr(schema, "migrate", slow)
    monkeypatch.setattr("elicit.store.sqlite._CLOSING", 0)
    with no_thread_left():
        opening = asyncio.create_task(stored(path))
        await asyncio.to_thread(begun.wait)
        opening.cancel()
        await asyncio.wait([opening])
        held = schema._ALEMBIC.locked()
        go_on.set()
    assert held and not schema._ALEMBIC.locked()
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("SELECT * FROM alembic_version").fetchall() == [("0001",)]
