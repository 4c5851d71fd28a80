"""Moves that arrive together share transactions, and leave a log that could have happened."""

import asyncio
from decimal import Decimal

import pytest

import elicit
from elicit.log import facts
from elicit.log.validation import replay
from elicit.model import capacity
from elicit.store.logs import Logs

PROJECTS = [elicit.Option(id, price=Decimal(1)) for id in "abcd"]


@pytest.fixture
def transactions(monkeypatch):
    begun, writer = [], Logs.writer
    monkeypatch.setattr(Logs, "writer", lambda *given: begun.append(1) or writer(*given))
    return begun


async def hall(database):
    return await database.create("hall", elicit.budget(PROJECTS, amount=2), joining=True)


async def together(calls):
    outcomes = await asyncio.gather(*calls, return_exceptions=True)
    return [str(outcome) for outcome in outcomes if outcome]


async def test_a_crowd_joins_and_ranks_in_a_few_transactions(database, transactions):
    session, people = await hall(database), [f"v{n}" for n in range(30)]
    assert not await together(session.join(elicit.Person(who)) for who in people * 2)
    await session.set_joining(False)
    assert not await together(session.rank(who, list("abc")) for who in people * 2)
    history = replay(session.history.setup, session.history.log)
    assert len(history.log) == 1 + 30 + 1 + 30 + 1
    assert history.log[-1] == facts.RankingClosed()
    assert len(transactions) < 12


async def test_two_people_who_come_together_cannot_take_one_id(database):
    session = await hall(database)
    people = [elicit.Person("first"), elicit.Person("v", "Ada"), elicit.Person("v", "Bo")]
    assert await together(map(session.join, people)) == [
        "The id 'v' is taken. Give each person their own."
    ]
    assert session.history.people["v"].name == "Ada"


async def test_a_crowd_does_not_slip_past_the_limit(database, monkeypatch):
    session = await hall(database)
    monkeypatch.setattr(capacity, "PEOPLE", 7)
    refusals = await together(session.join(elicit.Person(f"v{n}")) for n in range(10))
    assert len(session.history.people) == 7 and len(refusals) == 3
