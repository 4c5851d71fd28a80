"""What each release stored opens whole, and goes on to a result that holds."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import get_args

import pytest

import elicit
from elicit.audit.verify import verify
from elicit.formats.exchange.record import read_claim, read_record
from elicit.formats.tables.source import Source
from elicit.log.facts import Fact
from elicit.store import schema
from harness.clocks import StillClock
from tests.stored.held import held, rooms_of

SETS = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))


@pytest.fixture(params=SETS, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def expected(folder):
    return json.loads((folder / "expected.json").read_text("utf-8"))


@pytest.fixture
async def database(folder, tmp_path):
    copy = shutil.copy(folder / "sessions.db", tmp_path)
    async with elicit.connect(copy, clock=StillClock()) as database:
        yield database


def require_whole(found, expected):
    assert {key: found[key] for key in expected} == expected


async def carry_on(session, expected):
    """Take a session from wherever it stands to one more result, and audit that."""
    history = session.history
    if history.phase == "done":
        await session.reopen()
    if history.phase == "joining":
        await session.start()
    for who in [who for who in history.people if who not in history.rankings]:
        await session.rank(who, [option for option in history.options if option != who])
    if history.phase == "ranking":
        await session.start()
    while questions := await session.questions():
        await session.answer_all(dict.fromkeys(questions, 40))
    if history.phase != "done":
        await session.finish()
    result = await session.result()
    assert result.number == len(expected["results"]) + 1
    assert verify(history, result).holds
    for part in ("answers", "results"):
        assert held(history)[part][: len(expected[part])] == expected[part]


def test_a_set_has_a_session_in_every_phase(expected):
    phases = {session["phase"] for session in expected["sessions"].values()}
    assert phases == {"joining", "ranking", "asking", "done"}


def test_the_newest_schema_has_a_set_with_every_kind_of_fact_and_a_row_in_every_table(tmp_path):
    folder = Path(__file__).with_name(schema.revisions()[-1])
    records = [path for path in folder.glob("*.json") if path.stem != "expected"]
    logs = [read_record(Source.from_path(path)).history.log for path in records]
    assert {type(fact) for log in logs for fact in log} == set(get_args(Fact))
    with closing(sqlite3.connect(shutil.copy(folder / "sessions.db", tmp_path))) as file:
        for (table,) in file.execute("SELECT name FROM sqlite_master WHERE type = 'table'"):
            assert file.execute(f"SELECT 1 FROM {table}").fetchone(), table


async def test_a_database_opens_whole_and_goes_on(database, expected):
    assert [one.name for one in await database.sessions()] == list(expected["sessions"])
    rooms = await rooms_of(database)
    assert rooms["secret"] == expected["rooms"]["secret"]
    for name, contents in expected["sessions"].items():
        require_whole(rooms["sessions"][name], expected["rooms"]["sessions"][name])
        session = await database.open(name)
        require_whole(held(session.history), contents)
        await carry_on(session, contents)


async def test_records_open_whole_and_go_on(folder, expected, location):
    async with elicit.connect(location) as database:
        for name, contents in expected["sessions"].items():
            record = read_record(Source.from_path(folder / f"{name}.json"))
            session = await database.restore(record.name, record.history)
            require_whole(held(session.history), contents)
            await carry_on(session, contents)


def test_stored_results_still_pass_their_audit(folder, expected):
    decided = [name for name, session in expected["sessions"].items() if session["results"]]
    assert decided
    for name in decided:
        claim = read_claim(Source.from_path(folder / f"{name}.json"))
        assert verify(claim.history, claim.result).holds
