import asyncio
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import elicit
from elicit import Option, Person
from elicit.model.rankings import flat
from elicit.web.participant.drafts import EDITS
from tests.web.hall import PEOPLE, budget, committee


@pytest.fixture
async def room(hall):
    return await hall.create(budget("bo"))


@pytest.fixture
async def ana(hall, room):
    return await hall.phone(room, "ana")


def ranking(text):
    return tuple(tuple(tier.split("=")) for tier in text.split())


def offered(page):
    return [value for form in page.forms for name, value in form.buttons if name == "add"]


@pytest.mark.parametrize(
    ("before", "edit", "after"),
    [
        ("a b", "add c", "a b c"),
        ("a b", "add a", "a b"),
        ("a=b c", "remove a", "b c"),
        ("a b c", "up c", "a c b"),
        ("a b c", "up a", "a b c"),
        ("a b=c", "up c", "a c b"),
        ("a=b c", "up c", "c a=b"),
        ("a b c", "down a", "b a c"),
        ("a=b c", "down a", "b a c"),
        ("a b=c", "tie b", "a=b=c"),
        ("a b", "tie a", "a b"),
        ("a=b=c", "untie b", "a b=c"),
    ],
)
def test_each_button_does_what_it_says(before, edit, after):
    name, option = edit.split()
    assert EDITS[name](ranking(before), option) == ranking(after)


@given(st.lists(st.tuples(st.sampled_from(sorted(EDITS)), st.sampled_from("abcd")), max_size=30))
def test_no_series_of_taps_loses_or_repeats_an_option(taps):
    draft, chosen = (), set()
    for name, option in taps:
        draft = EDITS[name](draft, option)
        if name == "add":
            chosen.add(option)
        elif name in ("drop", "remove"):
            chosen.discard(option)
        assert sorted(flat(draft)) == sorted(chosen) and all(draft)


async def test_taps_make_a_ranking_that_counts_once_it_is_saved(room, ana):
    page = await ana.open()
    assert "Park No. 1 €1,200 Lawns and trees" in page.text
    taps = "add park, add pool, add lane, add lamps, up lane, remove park, add park, tie park"
    for tap in taps.split(", "):
        page = await ana.press(page, *tap.split())
    assert "ana" not in room.history.rankings
    page = await ana.press(page, "do", "save")
    assert room.history.rankings["ana"] == ranking("lane pool lamps=park")
    assert "Your ranking is saved" in page.text and "When everybody has ranked" in page.text


async def test_a_half_made_ranking_is_there_after_a_reload_or_on_another_device(hall, room, ana):
    await ana.press(await ana.press(await ana.open(), "add", "lane"), "add", "park")
    form = (await (await hall.phone(room, "ana")).open()).form_with("do", "save")
    assert form.fields == [("option", "lane"), ("option", "park")]


async def test_a_double_tap_does_not_repeat_a_move(room, ana):
    await room.keep_draft("ana", ranking("park pool lane"))
    page = await ana.open()
    await asyncio.gather(*(ana.press(page, "up", "lane") for _ in range(2)))
    assert await room.draft("ana") == ranking("park lane pool")


async def test_of_two_tabs_the_one_that_is_saved_counts_as_it_was_shown(room, ana):
    await room.keep_draft("ana", ranking("park pool lane"))
    first, second = await ana.open(), await ana.open()
    await ana.press(second, "remove", "park")
    await ana.press(first, "do", "save")
    assert room.history.rankings["ana"] == ranking("park pool lane")


async def test_a_ranking_that_is_too_short_is_kept_but_not_handed_in(room, ana):
    page = await ana.rank_at_once(["park", "park", "unknown", "pool"])
    assert "Not saved yet: please choose a few more. Rank at least 3" in page.text
    assert "ana" not in room.history.rankings
    assert await room.draft("ana") == ranking("park pool")


async def test_a_saved_ranking_stands_until_a_changed_one_is_saved(room, ana):
    page = await ana.rank(["park", "pool", "lane"])
    page = await ana.open(next(link for link in page.links if link.endswith("/rank")))
    page = await ana.press(page, "do", "equal")
    assert "Not saved yet" in page.text
    assert room.history.rankings["ana"] == ranking("park pool lane")
    await ana.press(page, "do", "save")
    assert room.history.rankings["ana"] == ranking("park=pool=lane")


async def test_abstaining_is_a_choice_of_its_own(room, ana):
    page = await ana.press(await ana.open(), "do", "save")
    assert "ana" not in room.history.rankings
    assert "Saved: you abstain" in (await ana.press(page, "do", "abstain")).text
    assert room.history.rankings["ana"] == ()


@pytest.mark.parametrize("button", [("do", "save"), ("do", "abstain"), ("add", "lamps")])
async def test_a_page_from_before_ranking_closed_saves_nothing_and_says_so(room, ana, button):
    await room.keep_draft("ana", ranking("park pool lane"))
    stale = await ana.open()
    await room.session.start()
    page = await ana.press(stale, *button)
    assert page.status == 200 and "this change was not saved" in page.text
    assert "ana" not in room.history.rankings


async def test_a_double_tap_by_the_last_to_rank_is_told_that_it_is_saved(hall):
    ana = await hall.phone(await hall.create(budget("bo", "cy", "di")), "ana")
    for _ in range(2):
        assert "Your ranking is saved" in (await ana.rank_at_once(["park", "pool", "lane"])).text


async def test_a_failing_database_keeps_the_ranking_on_the_page(hall, room, ana):
    async with hall.failing():
        page = await ana.rank_at_once(["lane", "park", "pool"])
    assert (page.status, page.heading) == (503, "Not saved yet")
    await ana.submit(page.forms[0])
    assert room.history.rankings["ana"] == ranking("lane park pool")


async def test_a_committee_offers_everybody_else_who_is_still_there(hall):
    room = await hall.create(committee())
    await room.keep_draft("ana", ranking("bo cy"))
    await room.session.withdraw("bo")
    page = await (await hall.phone(room, "ana")).open()
    assert offered(page) == ["di"]
    assert page.form_with("do", "save").fields == [("option", "cy")]


async def test_a_method_of_the_paper_takes_whole_rankings_without_ties(hall):
    room = await hall.create(elicit.committee(PEOPLE, size=2, rules=elicit.Rules(method="fair3")))
    ana = await hall.phone(room, "ana")
    assert not (await ana.open()).form_with("do", "abstain")
    assert "Rank all of them" in (await ana.rank_at_once(["bo", "cy"])).text
    assert not (await ana.open()).form_with("tie", "cy")


async def test_a_long_list_comes_in_pages_and_is_searched_without_accents(hall):
    options = [Option(f"o{n}", f"Idea {n}") for n in range(60)] + [Option("lodz", "Park Łódź")]
    room = await hall.create(elicit.shortlist(options, size=2, people=[Person("ana")]))
    ana = await hall.phone(room, "ana")
    first, second = [await ana.open(ana.url / "rank" % {"page": page}) for page in ("x", 99)]
    assert sorted(offered(first) + offered(second)) == sorted(option.id for option in options)
    await ana.press(first if "o3" in offered(first) else second, "add", "o3")
    found = await ana.open(first.forms[0].action % {"q": "LODZ park"})
    assert offered(found) == ["lodz"]
    assert "Found: 1 of 61" in (await ana.press(found, "add", "lodz")).text
    assert await room.draft("ana") == ranking("o3 lodz")


async def test_namesakes_can_be_told_apart(hall):
    people = [Person("ana"), Person("p1", "Bo Lind"), Person("p2", "bo lind")]
    room = await hall.create(elicit.committee(people, size=1))
    text = (await (await hall.phone(room, "ana")).open()).text
    assert "Bo Lind (p1)" in text and "bo lind (p2)" in text


async def test_a_ballot_that_was_drawn_before_shows_only_its_readers_choices(hall, room, ana):
    cy = await hall.phone(room, "cy")
    option = next(iter(room.history.options))
    await ana.press(await ana.open(), "add", option)
    assert 'aria-pressed="true"' in (await ana.open()).html
    assert 'aria-pressed="true"' not in (await cy.open()).html
    assert "Nr. 1" in (await cy.open(cy.url % "language=de")).text
    await room.session.amend(option, name="Renamed", price=Decimal(77))
    shown = (await cy.open()).text
    assert "Renamed" in shown and "77" in shown
