"""A backup of a damaged database saves what it can, and says so."""

import sqlite3
from contextlib import closing, suppress
from functools import cache

import pytest
import sqlalchemy as sa

import elicit
from elicit.model.errors import StoreError
from elicit.sessions.database import new_history
from elicit.store.logs import Logs
from harness.groups import plane
from harness.processes import started

NAMES = ("first", "middle", "last")
MIDDLE = "session_id = (SELECT id FROM sessions WHERE name = 'middle')"


@cache
def ranked():
    return new_history(plane(40, size=3)[0])


async def fill(location):
    async with elicit.connect(location) as database:
        for name in NAMES:
            await Logs(database.engine).create(name, ranked())
    return ranked().log


async def opening(path, log):
    """The names of the sessions that open, and are whole."""
    names = []
    with suppress(elicit.ElicitError):
        async with elicit.connect(path) as database:
            for name in NAMES:
                with suppress(elicit.ElicitError):
                    assert (await database.open(name)).history.log == log
                    names.append(name)
    return names


def count_facts(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("SELECT count(*) FROM facts").fetchone()[0]


@pytest.mark.parametrize(
    ("harm", "lost"),
    [
        (f"UPDATE facts SET body = '{{' WHERE number = 7 AND {MIDDLE}", 0),
        (f"DELETE FROM facts WHERE number = 7 AND {MIDDLE}", 1),
        (f"DELETE FROM setups WHERE {MIDDLE}", 0),
    ],
    ids=["garbled", "gap", "no set-up"],
)
async def test_a_damaged_session_is_named_and_the_rest_are_saved(location, tmp_path, harm, lost):
    log, copy = await fill(location), tmp_path / "copy.db"
    async with elicit.connect(location) as database:
        async with database.engine.writing() as connection:
            await connection.execute(sa.text(harm))
        with pytest.raises(StoreError, match=r"there: first, last\. Damaged there too: middle"):
            await database.back_up(copy)
    assert await opening(copy, log) == ["first", "last"]
    assert count_facts(copy) == 3 * len(log) - lost


async def test_a_table_that_is_gone_costs_no_session(location, tmp_path):
    log, copy = await fill(location), tmp_path / "copy.db"
    async with elicit.connect(location) as database:
        async with database.engine.writing() as connection:
            await connection.execute(sa.text("DROP TABLE drafts"))
        with pytest.raises(StoreError, match="is damaged"):
            await database.back_up(copy)
    assert await opening(copy, log) == list(NAMES)


async def test_whichever_page_is_overwritten_the_copy_has_all_that_still_opens(tmp_path):
    log = await fill(path := tmp_path / "s.db")
    whole, size = path.read_bytes(), 4096
    with closing(sqlite3.connect(path)) as connection:
        used = "SELECT rootpage FROM sqlite_master WHERE tbl_name IN ('facts', 'setups')"
        roots = [page for (page,) in connection.execute(used)]
    saved = []
    for page in [*roots, *range(len(whole) // size, max(roots), -3)]:
        broken, copy = tmp_path / f"broken{page}.db", tmp_path / f"copy{page}.db"
        broken.write_bytes(whole[: (page - 1) * size] + b"?" * size + whole[page * size :])
        with pytest.raises(StoreError, match="is damaged"):
            async with elicit.connect(broken) as database:
                await database.back_up(copy)
        if copy.exists():
            saved.append(await opening(copy, log))
            assert set(saved[-1]) >= set(await opening(broken, log))
    assert list(NAMES) in saved and ["first", "last"] in saved


async def test_the_command_fails_and_does_not_say_copied(tmp_path):
    await fill(path := tmp_path / "s.db")
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(f"UPDATE facts SET body = CAST(x'ff' AS TEXT) || body WHERE {MIDDLE}")
    async with started(str(path), "backup", str(tmp_path / "copy.db")) as command:
        printed, said = await command.communicate()
    assert (command.returncode, printed) == (1, b"")
    assert b"Damaged there too: middle" in said and b"ranked" not in said
