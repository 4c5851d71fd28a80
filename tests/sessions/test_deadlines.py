import asyncio
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import elicit
from elicit.audit.verify import verify
from elicit.log import facts, validation
from harness.clocks import StillClock
from harness.groups import plane

HOUR = timedelta(hours=1)


@pytest.fixture
def clock():
    return StillClock()


@pytest.fixture
async def database(location, clock):
    async with elicit.connect(location, clock=clock) as database:
        yield database


async def ranking(database, ranked=6, **options):
    """Nine people, of whom the first few have ranked. Ranking ends in an hour."""
    session = await database.create("s", plane(9, size=3, ranked=False, **options)[0])
    await session.schedule(ranking_ends=database.clock() + HOUR, round_lasts=HOUR)
    for who in list(session.history.people)[:ranked]:
        await session.rank(who, plane(9, size=3)[0].rankings[who])
    return session


async def asking(database):
    session = await ranking(database, 9, assume_nothing=True)
    assert len({question.who for question in await session.questions()}) > 2
    return session


async def deadline(session):
    return (await session.schedule()).deadline(session.history)


async def test_ranking_ends_on_the_dot_without_the_missing(database, clock):
    session = await ranking(database)
    clock.wind(seconds=3599)
    await session.advance()
    assert session.history.phase == "ranking"
    clock.wind(seconds=1)
    await session.advance()
    assert session.history.phase != "ranking"
    assert list(session.history.withdrawn) == ["p7", "p8", "p9"]


async def test_the_silent_are_passed_over_until_there_is_a_result(database, clock):
    session = await asking(database)
    asked = session.history.awaited
    for question in session.history.open_for(asked[0]):
        await session.answer(*question, 30)
    clock.wind(hours=1)
    assert await session.keep_time() == asked[1:]
    assert session.history.passed == set(asked[1:])
    while await session.questions():
        clock.wind(hours=1)
    assert verify(session.history, await session.result()).holds
    assert validation.replay(session.history.setup, session.history.log).phase == "done"


async def test_a_round_that_opens_late_gets_its_full_time(database, clock):
    session = await ranking(database, assume_nothing=True)
    clock.wind(days=9)
    assert await session.keep_time()
    clock.wind(days=9)  # killed before the round was worked out
    assert await session.questions() == await session.questions() != []
    assert await deadline(session) == clock.after(hours=1)


async def test_a_deadline_takes_effect_once_however_many_look(database, location, clock):
    session = await ranking(database, assume_nothing=True)
    clock.wind(days=1)

    async def look():
        async with elicit.connect(location, clock=clock) as other:
            theirs = await other.open("s")
            missing = await theirs.keep_time()
            await theirs.advance()
            return missing

    assert sorted(await asyncio.gather(*(look() for _ in range(3)))) == [[], [], ["p7", "p8", "p9"]]
    kinds = [type(fact) for fact in (await session.refresh()).log[6:]]
    assert kinds == [*[facts.Withdrew] * 3, facts.RankingClosed, facts.Asked]


async def test_a_deadline_that_is_moved_at_the_last_moment_holds(database, clock, monkeypatch):
    session = await ranking(database)
    stale = await session.schedule()
    clock.wind(hours=1)
    await session.schedule(ranking_ends=clock.after(days=1))
    monkeypatch.setattr(session._journal, "schedule", lambda: asyncio.sleep(0, stale))
    assert await session.keep_time() == []


async def test_a_new_length_counts_from_now_and_the_same_one_changes_nothing(database, clock):
    session = await asking(database)
    opened = clock()
    clock.wind(minutes=50)
    await session.schedule(round_lasts=HOUR)
    assert await deadline(session) == opened + HOUR
    await session.schedule(round_lasts=HOUR / 2)
    assert await deadline(session) == clock.after(minutes=30)
    await session.schedule(round_lasts=None)
    clock.wind(days=99)
    assert await session.keep_time() == []


async def test_a_last_call_never_puts_a_deadline_off(database, clock):
    session = await asking(database)
    await session.last_call(timedelta(seconds=60))
    clock.wind(seconds=30)
    await session.last_call(timedelta(seconds=60))
    assert await deadline(session) == clock.after(seconds=30)
    assert (await session.schedule()).round_lasts == HOUR


@pytest.mark.parametrize(("ranked", "why"), [(0, "Nobody had ranked"), (2, "more seats")])
async def test_where_ranking_cannot_close_it_waits_for_the_organiser(database, clock, ranked, why):
    session = await ranking(database, ranked)
    clock.wind(hours=2)
    await session.advance()
    for who in ("p7", "p8", "p9"):  # the first to come late must not close it on the rest
        await session.rank(who, ["p1", "p2", "p3"])
        await session.advance()
    assert (session.history.phase, session.history.withdrawn) == ("ranking", {})
    assert why in (await session.schedule()).obstacle(session.history)
    assert not (await session.schedule(ranking_ends=clock.after(hours=1))).stalled
    clock.wind(hours=1)
    assert await session.keep_time()


async def test_a_committee_that_is_still_joining_waits(database, clock):
    session = await database.create("s", elicit.committee([], size=1))
    await session.join(elicit.Person("ana"))
    await session.schedule(ranking_ends=clock())
    await session.advance()
    assert session.history.phase == "joining"
    assert "Joining was still open" in (await session.schedule()).obstacle(session.history)


async def test_quotas_that_clash_wait_and_the_round_then_gets_its_full_time(database, clock):
    session = await ranking(database, 4, quotas=["side=left:3.."], assume_nothing=True)
    clock.wind(hours=1)
    with pytest.raises(elicit.Clash):
        await session.advance()
    clock.wind(days=3)
    await session.relax([elicit.Quota("side", "left", 1)])
    assert await session.questions()
    assert await deadline(session) == clock.after(hours=1)


async def test_a_past_deadline_does_not_shut_a_reopened_ranking(database, clock):
    session = await ranking(database)
    clock.wind(hours=1)
    await session.advance()
    await session.reopen(ranking=True)
    await session.advance()
    assert (session.history.phase, await deadline(session)) == ("ranking", None)


async def test_whoever_comes_back_after_a_deadline_gets_the_full_time(database, clock):
    session = await asking(database)
    clock.wind(hours=1)
    who, *_ = await session.keep_time()
    clock.wind(days=1)
    await session.pass_over(who, undo=True)
    assert await session.keep_time() == []
    assert await deadline(session) == clock.after(hours=1)


async def test_a_latecomer_who_never_ranks_does_not_hold_up_a_result(database, clock):
    session = await asking(database)
    await session.finish()
    await session.result()
    clock.wind(days=1)
    await session.admit("late")
    assert await session.keep_time() == []
    clock.wind(hours=1)
    assert await session.keep_time() != []
    assert "late" in session.history.withdrawn


async def test_summer_time_takes_no_hour_from_a_round(database, clock):
    warsaw = ZoneInfo("Europe/Warsaw")
    clock.now = datetime(2027, 3, 27, 12, tzinfo=warsaw)
    session = await asking(database)
    await session.schedule(round_lasts=24 * HOUR)
    clock.now = datetime(2027, 3, 28, 12, 59, tzinfo=warsaw)
    assert await session.keep_time() == []
    clock.now = datetime(2027, 3, 28, 13, tzinfo=warsaw)
    assert await session.keep_time() != []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ranking_ends": datetime(2027, 3, 9)}, "no time zone"),
        ({"ranking_ends": datetime(2026, 3, 9, tzinfo=UTC)}, "has passed"),
        ({"ranking_ends": datetime(2072, 3, 9, tzinfo=UTC)}, "Check the year"),
        ({"round_lasts": timedelta(0)}, "one second"),
        ({"round_lasts": 2 * HOUR, "round_ends": datetime(2027, 3, 9, tzinfo=UTC)}, "No round"),
    ],
)
async def test_a_refused_change_changes_nothing(database, change, message):
    session = await ranking(database)
    before = await session.schedule()
    with pytest.raises(elicit.ElicitError, match=message):
        await session.schedule(**change)
    assert await session.schedule() == before
