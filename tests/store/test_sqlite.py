"""SQLite's connections and their threads, when a caller is slow, cancelled or gone."""

import asyncio
import signal
import sqlite3
import sys
import threading
from contextlib import closing

import pytest
import sqlalchemy as sa

import elicit
from elicit.store import sqlite
from elicit.store.engine import Engine
from elicit.store.location import Location
from harness.groups import plane
from tests.store.threads import no_thread_left

NEVER_CLOSES = """
import asyncio, sys
import elicit

opening = elicit.connect()

async def main():
    session = await (await opening.__aenter__()).open("s")
    await session.answer(*next(iter(session.history.open)), 5)

asyncio.new_event_loop().run_until_complete(main())
print(*{"alembic", "sqlalchemy.orm", "sqlalchemy.dialects.postgresql"} & sys.modules.keys())
"""
WAITS_FOR_THE_LOCK = """
import asyncio, sys
import elicit, sqlalchemy
from elicit.store import engine

engine.PATIENCE = 3600

@sqlalchemy.event.listens_for(sqlalchemy.Engine, "before_cursor_execute")
def announce(connection, cursor, statement, *_):
    if statement == "BEGIN IMMEDIATE":
        print("waiting", flush=True)

async def main():
    async with elicit.connect() as database:
        session = await database.open("s")
        await session.answer(*next(iter(session.history.open)), 5)

try:
    asyncio.run(main())
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "elicit.db"


@pytest.fixture
async def engine(path):
    engine = Engine(Location.of(path))
    async with engine.reading() as connection:
        await connection.execute("PRAGMA journal_mode = WAL")
        await connection.execute("CREATE TABLE notes (text)")
    yield engine
    await engine.close()


@pytest.fixture
async def question():
    """The first of those that are open in the stored session "s"."""
    async with elicit.connect() as database:
        return (await (await database.create("s", plane(12, size=3)[0])).questions())[0]


async def note(engine, text):
    async with engine.writing() as connection:
        await connection.execute("INSERT INTO notes VALUES (:text)", {"text": text})


async def notes(engine):
    async with engine.reading() as connection:
        return await connection.scalars("SELECT text FROM notes")


async def stored_answers():
    async with elicit.connect() as database:
        return (await database.open("s")).history.answers


class Gate:
    """Holds up the thread that first comes to an event of SQLAlchemy's, until it is opened."""

    def __init__(self, engine, event):
        self._reached, self._opened = threading.Event(), threading.Event()
        self.open = self._opened.set
        sa.event.listen(engine._engine.sync_engine, event, self._hold, once=True)

    def _hold(self, *_):
        self._reached.set()
        self._opened.wait()

    async def reached(self):
        await asyncio.to_thread(self._reached.wait)


async def python(script):
    pipes = dict.fromkeys(("stdout", "stderr"), asyncio.subprocess.PIPE)
    return await asyncio.create_subprocess_exec(sys.executable, "-c", script, **pipes)


async def test_a_write_returns_only_after_its_commit_and_meanwhile_others_read(engine):
    gate = Gate(engine, "commit")
    writing = asyncio.create_task(note(engine, "slow"))
    await gate.reached()
    assert await notes(engine) == [] and not writing.done()
    gate.open()
    await writing
    assert await notes(engine) == ["slow"]


@pytest.mark.parametrize("cancellations", [1, 2])
@pytest.mark.parametrize(
    ("event", "kept"), [("after_cursor_execute", []), ("commit", ["cancelled"])]
)
async def test_a_cancelled_write_is_whole_or_absent_and_frees_the_file(
    engine, event, kept, cancellations
):
    gate = Gate(engine, event)
    writing = asyncio.create_task(note(engine, "cancelled"))
    await gate.reached()
    for _ in range(cancellations):
        writing.cancel()
        await asyncio.sleep(0)
    gate.open()
    with pytest.raises(asyncio.CancelledError):
        await writing
    await note(engine, "next")
    assert await notes(engine) == [*kept, "next"]


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
async def test_a_session_learns_of_its_own_cancelled_save(question, database):
    session = await database.open("s")
    gate = Gate(database.engine, "commit")
    saving = asyncio.create_task(session.answer(*question, 5))
    await gate.reached()
    saving.cancel()
    gate.open()
    await asyncio.wait([saving])
    await session.answer(*question, 6)
    assert [fact.value for fact in session.history.log[-2:]] == [5, 6]
    assert await stored_answers() == {question: 6}


async def test_a_commit_that_fails_leaves_nothing_for_the_next(engine):
    def fail(_connection):
        raise sqlite3.OperationalError("no luck")

    sa.event.listen(engine._engine.sync_engine, "commit", fail, once=True)
    with pytest.raises(elicit.ElicitError, match="no luck"):
        await note(engine, "failed")
    await note(engine, "next")
    assert await notes(engine) == ["next"]


async def test_a_reader_is_never_left_with_an_old_snapshot(engine, path):
    async with engine.snapshot() as connection:
        assert await connection.scalars("SELECT text FROM notes") == []
        with closing(sqlite3.connect(path)) as other, other:
            other.execute("INSERT INTO notes VALUES ('new')")
        assert await connection.scalars("SELECT text FROM notes") == []
    assert await notes(engine) == ["new"]


async def test_a_crowd_shares_a_few_threads_and_closing_leaves_one_file(engine, path):
    async def thread():
        async with engine.reading() as connection:
            await connection.execute("SELECT text FROM notes")
            await asyncio.sleep(0)
            return await connection.run_sync(lambda _: threading.current_thread())

    with no_thread_left():
        await note(engine, "kept")
        threads = set(await asyncio.gather(*(thread() for _ in range(50))))
        await engine.close()
    assert len(threads) == sqlite._CONNECTIONS
    assert list(path.parent.iterdir()) == [path]


async def test_a_write_under_way_outlasts_closing_and_then_closes(engine, path):
    async with engine.writing() as connection:
        await connection.execute("INSERT INTO notes VALUES ('late')")
        await engine.close()
    assert list(path.parent.iterdir()) == [path]
    assert await notes(engine) == ["late"]


async def test_a_program_that_never_closes_exits_with_its_answer_saved(question):
    process = await python(NEVER_CLOSES)
    needless_modules, errors = await process.communicate()
    assert (process.returncode, needless_modules.strip(), errors) == (0, b"", b"")
    assert await stored_answers() == {question: 5}


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
async def test_ctrl_c_does_not_wait_for_a_locked_file(question, path):
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN IMMEDIATE")
        process = await python(WAITS_FOR_THE_LOCK)
        assert await process.stdout.readline() == b"waiting\n"
        process.send_signal(signal.SIGINT)
        _, errors = await asyncio.wait_for(process.communicate(), 120)
    assert (process.returncode, errors) == (130, b"")
    assert await stored_answers() == {}
