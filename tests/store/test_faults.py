"""Whatever goes wrong with the database, the message is clear and nothing is falsely saved."""

import socket
import sqlite3
from contextlib import closing

import pytest
import sqlalchemy as sa

import elicit
from elicit.model.errors import StoreError
from elicit.store import engine
from elicit.store.faults import Damaged, damaged, explained
from elicit.store.location import Location
from harness.databases import administer
from harness.groups import plane, play
from tests.store.threads import no_thread_left


async def asking(database):
    session = await database.create("s", plane(12, size=3)[0])
    return session, (await session.questions())[0]


async def restrict(database, pragma):
    """Apply a pragma to every connection from now on."""
    await database.engine.close()

    @sa.event.listens_for(database.engine._engine.sync_engine, "connect")
    def apply(connection, record):
        connection.cursor().execute(pragma)


async def refused(session, question, message):
    with pytest.raises(StoreError, match=message):
        await session.answer(*question, 5)
    assert session.history.answers == {}


async def test_a_full_disk():
    async with elicit.connect() as database:
        await restrict(database, "PRAGMA max_page_count = 1")  # that is, no more than it has
        with pytest.raises(StoreError, match="no room left"):
            await database.create("s", plane(40, size=3)[0])
        assert await database.sessions() == []


async def test_a_read_only_file_can_be_read_but_saves_nothing():
    async with elicit.connect() as database:
        session, question = await asking(database)
        await restrict(database, "PRAGMA query_only = ON")
        await refused(session, question, "is read-only")
        assert question in await session.questions()


async def test_a_locked_database_saves_once_it_is_free(location, monkeypatch):
    monkeypatch.setattr(engine, "PATIENCE", 0.05)
    async with elicit.connect(location) as database, elicit.connect(location) as other:
        session, question = await asking(database)
        async with other._logs.writer(session.id, 0):
            await refused(session, question, "held by another program")
        await session.answer(*question, 5)
        assert (await other.open("s")).history.answers == {question: 5}


@pytest.mark.parametrize("keep", [0, 100, 4096])
async def test_a_damaged_file(tmp_path, keep):
    path = tmp_path / "s.db"
    async with elicit.connect(path) as database:
        await asking(database)
    whole = path.read_bytes()
    path.write_bytes(broken := whole[:keep] + b"?" * (len(whole) - keep))
    with pytest.raises(Damaged, match="is damaged"):
        async with elicit.connect(path) as database:
            await database.open("s")
    assert path.read_bytes() == broken


def test_a_name_that_reads_like_damage_is_not_taken_for_it(tmp_path):
    location = Location.of(tmp_path / str(damaged(Location.of("/x"))))
    with pytest.raises(StoreError) as raised, explained(location):
        raise PermissionError
    assert "is damaged" in str(raised.value) and not isinstance(raised.value, Damaged)


@pytest.mark.parametrize("path", ["missing/s.db", "."])
async def test_a_path_that_cannot_be_a_database_leaves_no_thread(tmp_path, path):
    with no_thread_left(), pytest.raises(StoreError, match="cannot be opened"):
        async with elicit.connect(tmp_path / path):
            pass


async def test_a_lost_connection_is_reported_and_then_mended(postgres):
    async with elicit.connect(postgres) as database:
        session, question = await asking(database)
        administer(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            f"WHERE datname = '{sa.make_url(postgres).database}'"
        )
        await refused(session, question, "cannot be reached")
        await session.answer(*question, 5)
        assert (await session.refresh()).answers == {question: 5}


async def test_a_read_only_server(postgres):
    async with elicit.connect(postgres) as database:
        _, question = await asking(database)
    name = sa.make_url(postgres).database
    administer(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
    async with elicit.connect(postgres) as database:
        await refused(await database.open("s"), question, "is read-only")


async def test_a_database_that_was_never_created(postgres):
    with pytest.raises(StoreError, match="does not exist"):
        async with elicit.connect(postgres + "_not"):
            pass


async def test_a_server_that_is_down_is_named_without_its_password():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        url = f"postgresql://me:hunter2@127.0.0.1:{reserved.getsockname()[1]}/x"
        with pytest.raises(StoreError, match="cannot be reached") as raised:
            async with elicit.connect(url):
                pass
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    "text", ["mysql://x/y", "://", "sqlite://", ":memory:", "sqlite+aiosqlite:///:memory:"]
)
def test_a_location_that_cannot_keep_answers_is_refused(text):
    with pytest.raises(StoreError):
        Location.of(text)


@pytest.mark.parametrize("scheme", ["sqlite", "sqlite+aiosqlite", "sqlite+pysqlite"])
def test_a_path_and_its_url_name_one_file(tmp_path, scheme):
    path = tmp_path / "s.db"
    assert Location.of(path) == Location.of(f"{scheme}:///{path}")
    assert Location.of(path).path == path


@pytest.mark.parametrize("scheme", ["postgres", "postgresql+asyncpg", "postgresql+psycopg"])
def test_any_driver_in_a_url_names_the_same_server(scheme):
    assert Location.of(f"{scheme}://me@host/x") == Location.of("postgresql://me@host/x")


async def test_erasing_leaves_no_text_in_the_files_even_beside_a_server(tmp_path):
    problem, distances = plane(12, size=3)
    secret = elicit.shortlist(
        [elicit.Option("xyzzy1", description="xyzzy " * 3000), "xyzzy2"],
        size=1,
        rankings={f"xyzzy-voter{n}": ["xyzzy1", "xyzzy2"] for n in range(200)},
    )
    async with elicit.connect() as database, elicit.connect() as server:
        await (await database.create("xyzzy", secret)).questions()
        _, result = await play(await server.create("kept", problem), distances)
        assert any(b"xyzzy" in file.read_bytes() for file in tmp_path.iterdir())
        await database.erase("xyzzy")
        assert not any(b"xyzzy" in file.read_bytes() for file in tmp_path.iterdir())
        assert await (await server.open("kept")).result() == result
    with closing(sqlite3.connect(tmp_path / "elicit.db")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
