"""The store's contract, on every kind of database."""

import asyncio
from decimal import Decimal

import pytest
import sqlalchemy as sa

import elicit
from elicit.log import facts
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, NotFound, StoreError
from elicit.store import backup, erasing, schema, tables
from elicit.store.engine import Engine
from elicit.store.location import Location
from elicit.store.logs import Logs

SETUP = elicit.budget(
    [elicit.Option("007", "Łąka \x00 🌳", price=Decimal("0.10"), traits={"kind": ("a", "b")})],
    amount=Decimal("123456789012.345678"),
    people=["zoë"],
).setup
LOG = [facts.JoiningOpened(), facts.Ranked("zoë", (("007",),))]


@pytest.fixture
async def engine(location):
    engine = Engine(Location.of(location))
    await schema.prepare(engine)
    yield engine
    await engine.close()


@pytest.fixture
def logs(engine):
    return Logs(engine)


@pytest.fixture
async def session(logs):
    return await logs.create("town", History(SETUP, LOG))


async def test_a_session_comes_back_as_it_was_stored(logs, session):
    assert await logs.head(session) == ("town", SETUP)
    assert await logs.since(session, 0) == LOG
    assert await logs.since(session, 1) == LOG[1:]
    assert await logs.since(session, 2) == []


async def test_the_listing_follows_the_log(logs, session):
    async with logs.writer(session, 2) as writer:
        await writer.append([facts.RankingClosed()], Phase.ASKING)
    [listing] = await logs.listings()
    assert (listing.name, listing.phase, listing.revision) == ("town", Phase.ASKING, 3)


async def test_a_writer_is_told_what_it_missed(logs, session):
    async with logs.writer(session, 1) as writer:
        assert writer.missed == LOG[1:]


async def test_a_failed_transaction_leaves_nothing(logs, session):
    with pytest.raises(ZeroDivisionError):
        async with logs.writer(session, 2) as writer:
            await writer.append([facts.RankingClosed()], Phase.ASKING)
            raise ZeroDivisionError
    assert await logs.since(session, 0) == LOG


async def test_a_taken_name_is_refused_and_stores_nothing(logs, session):
    with pytest.raises(ElicitError, match="already"):
        await logs.create("town", History(SETUP))
    assert [listing.id for listing in await logs.listings()] == [session]


async def test_writers_on_separate_connections_each_see_all_before_them(location, logs, session):
    engines = [Engine(Location.of(location)) for _ in range(8)]

    async def count(engine):
        async with Logs(engine).writer(session, 0) as writer:
            await asyncio.sleep(0)
            await writer.append([facts.Passed(str(len(writer.missed)))], Phase.RANKING)
        await engine.close()

    await asyncio.gather(*map(count, engines))
    assert await logs.since(session, 2) == [facts.Passed(str(n)) for n in range(2, 10)]


async def test_erasing_takes_every_row_of_one_session_only(engine, logs, session):
    other = await logs.create("other", History(SETUP, LOG))
    await erasing.erase(engine, session)
    async with engine.reading() as connection:
        for table in (tables.setups, tables.facts):
            assert set(await connection.scalars(sa.select(table.c.session_id))) == {other}
    with pytest.raises(NotFound):
        await logs.since(session, 0)
    with pytest.raises(NotFound):
        async with logs.writer(session, 0):
            pass


@pytest.mark.parametrize(
    "damage",
    [
        tables.facts.delete().where(tables.facts.c.number == 1),
        tables.facts.update().values(body="{"),
        tables.facts.update().values(body='{"fact": "ranked"}'),
    ],
)
async def test_a_damaged_log_is_not_read_as_a_shorter_one(engine, logs, session, damage):
    async with engine.writing() as connection:
        await connection.execute(damage)
    with pytest.raises(StoreError, match="is damaged"):
        await logs.since(session, 0)


async def test_a_backup_holds_what_was_committed_and_no_more(engine, logs, session, tmp_path):
    async with logs.writer(session, 2) as writer:
        await writer.append([facts.RankingClosed()], Phase.ASKING)
        await backup.back_up(engine, tmp_path / "copy.db")
    async with elicit.connect(tmp_path / "copy.db") as copy:
        history = (await copy.open("town")).history
    assert (history.setup, history.log) == (SETUP, LOG)


async def test_a_backup_overwrites_nothing(engine, tmp_path):
    (tmp_path / "copy.db").write_text("precious")
    with pytest.raises(ElicitError, match="exists already"):
        await backup.back_up(engine, tmp_path / "copy.db")
    with pytest.raises(StoreError, match="Cannot write"):
        await backup.back_up(engine, tmp_path / "no" / "copy.db")
    assert (tmp_path / "copy.db").read_text() == "precious"
