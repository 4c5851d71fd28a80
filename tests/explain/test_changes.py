from decimal import Decimal

import pytest

import elicit
from elicit import Person
from elicit.explain import changes
from elicit.formats.exports.export import export
from tests.web.hall import BALLOTS, budget, committee


@pytest.fixture
async def database():
    async with elicit.connect() as database:
        yield database


async def test_a_budgets_corrections_are_stated_and_no_voter_is_named(database):
    session = await database.create("s", budget("ana", "bo", "cy"))
    await session.amend("park", name="Green", price=Decimal("1500.5"))
    await session.amend("bo", name="Bob")
    await session.strike("lamps")
    await session.admit(Person("eve", "Eve"))
    await session.finish()
    await session.result()
    said = changes.sentences(session.history.problem())
    assert said == [
        "After ranking began, “Park” was renamed “Green”.",
        "After ranking began, the price of “Green” was changed from 1,200 EUR to 1,500.50 EUR.",
        "After ranking began, “Lamps” was taken off the ballot, and lower choices moved up.",
        "1 person was let in late.",
    ]
    for format in ("report", "json"):
        written = export("s", session.history, format).data.decode()
        assert said[0] in written
        assert "Bob" not in written and "Eve" not in written


async def test_the_last_word_on_a_seat_comes_last_and_an_old_name_is_not_published(database):
    session = await database.create("s", committee(*list(BALLOTS)[:3]))
    for eligible in (False, True, False):
        await session.amend("ana", eligible=eligible)
    await session.amend("bo", name="Bea")
    assert changes.sentences(session.history.problem()) == [
        "Ana agreed to serve after ranking began.",
        "Ana declined to serve, so lower choices moved up. They still count as a voter.",
        "After ranking began, the name or statement of 1 person was changed.",
    ]
