"""People who have no phone take part on paper."""

from dataclasses import replace

import pytest
from playwright.async_api import expect

from elicit import Rules
from tests.web.browsing import DESKTOP
from tests.web.hall import BALLOTS, budget, committee
from tests.web.organiser.pile import Pile


@pytest.fixture
def pile_for(hall):
    async def make(problem, **options):
        room = await hall.create(problem, **options)
        return Pile(room, await hall.organiser(room))

    return make


async def test_a_ballot_is_taken_as_cast_and_read_back(pile_for):
    pile = await pile_for(budget())
    await pile.room.session.strike("pool")
    page = await pile.type("ballot", whose="2", numbers="2, 4")
    assert "Saved for Bo (sheet 2): 4 Lamps." in page.text and "their ballot: 2." in page.text
    assert pile.room.history.rankings == {"bo": (("lamps",),)}
    await pile.organiser.do("rank", "cy", ranking="3")
    assert pile.room.history.rankings["cy"] == (("lane",),)


async def test_a_slip_comes_back_as_it_was_typed_and_overwrites_nobody(pile_for):
    pile = await pile_for(budget("ana"))
    page = await pile.type("ballot", whose="2", numbers="1 9")
    assert page.status == 422 and page.form_with("do", "ballot")["numbers"] == "1 9"
    page = await pile.type("ballot", whose="1", numbers="4")
    assert "Ana (sheet 1) has another ballot" in page.text
    assert pile.room.history.rankings == {"ana": tuple(zip(BALLOTS["ana"]))}
    await pile.organiser.press(page, "do", "ballot")
    assert pile.room.history.rankings == {"ana": (("lamps",),)}


async def test_a_ballot_without_a_name_counts_once_however_often_it_is_sent(pile_for):
    pile = await pile_for(budget())
    assert "tick “Admit voters" in (await pile.type("ballot", numbers="1")).text
    page = await pile.organiser.open(pile.url)
    for _ in range(2):
        following = await pile.organiser.press(page, "do", "ballot", numbers="1", new="yes")
    await pile.organiser.press(following, "do", "ballot", numbers="1")
    assert len(pile.room.history.rankings) == 2


async def test_each_awaited_person_gets_a_ballot_without_themself(pile_for):
    pile = await pile_for(committee("ana", "bo", "cy"))
    text = (await pile.sheets()).text
    assert "Di Sheet 4" in text and "1 Ana 2 Bo 3 Cy" in text and "4 Di" not in text
    assert "4 Di" in (await pile.sheets(blank=1)).text
    assert 'lang="fr"' in (await pile.sheets(lang="fr")).html
    assert (await pile.sheets(**{"for": "Eve"})).status == 422


async def test_questions_are_printed_and_their_ticks_typed_in(pile_for):
    problem = replace(budget(*BALLOTS), rules=Rules(method="frugal"))
    pile = await pile_for(problem, round=[("ana", "lane"), ("ana", "pool"), ("bo", "park")])
    text = (await pile.sheets(**{"for": "1"})).text
    assert text.index("Cycle lane") < text.index("Pool") and "Bo" not in text
    stale = await pile.organiser.open(pile.url)
    page = await pile.type("answers", asked="1", answers="5 2")
    assert "Cycle lane, Not at all; Pool, Nearly as well" in page.text
    assert "answered otherwise" in (await pile.type("answers", asked="1", answers="1 1")).text
    assert pile.room.history.answers_of("ana") == {"lane": 100, "pool": 25}
    await pile.room.session.reopen(ranking=True)
    assert (
        await pile.organiser.press(stale, "do", "answers", asked="2", answers="1")
    ).status == 422


async def test_a_file_is_added_and_its_strangers_only_when_asked_for(pile_for):
    pile = await pile_for(budget("ana"))
    page = await pile.upload("id,1,2\nBo,Park,Pool\nEve,Lamps,\n")
    assert page.status == 422 and len(pile.room.history.rankings) == 1
    page = await pile.organiser.press(page, "do", "file", new="yes")
    assert "Saved 2 ballots, and admitted 1 new voter." in page.text
    assert pile.room.history.rankings["Eve"] == (("lamps",),)


async def test_a_pile_is_typed_in_without_the_mouse(hall, browser):
    room = await hall.create(budget())
    tab = await (await browser.new_context(**DESKTOP)).new_page()
    await tab.goto(hall.server.organiser_url)
    await tab.goto(f"{hall.site.address}/organiser/sessions/{room.session.id}/paper")
    for keys, said in (("3\t1, 4\n", "Cy (sheet 3): 1 Park; 4 Lamps"), ("1\t2\n", "Ana")):
        await expect(tab.get_by_label("Sheet", exact=True)).to_be_focused()
        for key in keys:
            await tab.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key))
        await expect(tab.get_by_text(f"Saved for {said}")).to_be_visible()
    assert room.history.rankings == {"cy": (("park",), ("lamps",)), "ana": (("pool",),)}
