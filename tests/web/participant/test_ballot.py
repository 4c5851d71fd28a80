"""What a ballot shows, and in what order."""

from collections import Counter
from decimal import Decimal

import pytest

import elicit
from elicit import Option
from elicit.explain import prompts
from elicit.log.ballot import shuffled_choices
from elicit.log.history import History
from tests.web.hall import BALLOTS, budget

THEMES = ["Parks", "Streets", ("Parks", "Youth")]
IDEAS = [
    Option(
        f"idea-{letter}",
        f"Idea {letter}",
        price=Decimal(1000 if letter != "n" else 9000),
        description="See https://example.org/a?b=1&c=2, not javascript:alert(1) or <b>this</b>.",
        traits={"theme": THEMES[number % 3], "plot": f"lot-{letter}"},
    )
    for number, letter in enumerate("abcdefghijklmn")
]


def offered(page):
    return [value for form in page.forms for name, value in form.buttons if name == "add"]


@pytest.fixture
async def room(hall):
    return await hall.create(elicit.budget(IDEAS, amount=5000, people=["ana", "bo"]))


@pytest.fixture
async def ana(hall, room):
    return await hall.phone(room, "ana")


async def test_each_person_has_an_order_of_their_own_which_a_strike_leaves_alone(hall, room, ana):
    hers, his = offered(await ana.open()), offered(await (await hall.phone(room, "bo")).open())
    assert hers != his and sorted(hers) == sorted(his) == list(room.history.options)
    await room.session.strike("idea-b")
    page = await ana.open()
    assert offered(page) == [one for one in hers if one != "idea-b"]
    assert "Idea c No. 3" in page.text


def test_every_option_is_last_about_equally_often():
    history = History(budget().setup)
    last = Counter(shuffled_choices(history, f"p{n}")[-1].id for n in range(2000))
    assert len(last) == 4 and all(420 < times < 580 for times in last.values())  # 4 deviations


@pytest.mark.parametrize(
    ("query", "letters"),
    [
        ({"category": "theme=Youth"}, "cfil"),
        ({"category": "theme=Parks", "q": "youth 12"}, "l"),
        ({"q": "STREETS"}, "behkn"),
        ({"q": "lot-d"}, "d"),
        ({"category": "plot=lot-d"}, "abcdefghijklmn"),
    ],
)
async def test_a_ballot_is_narrowed_by_category_and_by_search(ana, query, letters):
    page = await ana.open(ana.url / "rank" % query)
    assert sorted(offered(page)) == [f"idea-{letter}" for letter in letters]
    after = await ana.press(page, "add", f"idea-{letters[0]}")
    assert len(offered(after)) == len(letters) - 1


async def test_the_top_gives_the_rule_and_what_leaving_off_means(room, ana):
    top = (await ana.open()).text.partition("No. ")[0]
    for words in (*prompts.how_it_works(room.history.kind, room.history.rules), prompts.who_sees()):
        assert words in top
    assert "Whatever you leave off counts as of no use to you" in top


async def test_only_a_project_dearer_than_the_budget_is_marked(ana):
    text = (await ana.open()).text
    assert text.count("whole budget") == 1 and "Idea n Costs more than the whole budget" in text


async def test_only_web_addresses_in_a_description_are_links(ana):
    page = await ana.open()
    assert {link for link in page.links if link[0] not in "/#"} == {"https://example.org/a?b=1&c=2"}
    assert "<b>this</b>" in page.text


async def test_a_scripted_tap_is_answered_with_the_draft_alone(room, ana):
    tap = {"option": "idea-a", "add": "idea-c", "part": "draft"}
    async with ana.http.post(ana.url / "rank", data=tap, allow_redirects=False) as reply:
        html = await reply.text()
    assert await room.draft("ana") == (("idea-a",), ("idea-c",))
    assert "Chosen: 2" in html and "Idea b" not in html


async def test_whoever_comes_back_to_an_unsaved_ballot_is_reminded(room, ana):
    assert "not saved yet" not in (await ana.open()).text
    await room.keep_draft("ana", (("idea-a",),))
    assert "Your ranking is not saved yet" in (await ana.open()).text
    await ana.rank_at_once(["idea-a", "idea-b", "idea-c"])
    assert "did not save" not in (await ana.open()).text
    await room.keep_draft("ana", (("idea-d",),))
    assert "did not save that" in (await ana.open()).text


async def test_whoever_is_left_with_nothing_by_a_strike_ranks_again(hall):
    problem = elicit.budget(IDEAS, amount=1000, rankings={"ana": ["idea-a"], "bo": ["idea-b"]})
    room = await hall.create(problem, round=[("bo", "idea-b")])
    await room.session.strike("idea-a")
    ana = await hall.phone(room, "ana")
    assert "All that you ranked has left the ballot" in (await ana.open()).text
    assert "Your ranking is saved" in (await ana.rank(["idea-c", "idea-d", "idea-e"])).text


async def test_whoever_loses_one_choice_is_told_that_the_rest_stands(hall):
    room = await hall.create(budget("ana"))
    await room.session.strike("pool")
    page = await (await hall.phone(room, "ana")).open()
    assert "1 Park 2 Cycle lane No longer on the ballot: Pool." in page.text


async def test_a_latecomer_ranks_while_the_others_answer(hall):
    room = await hall.asking()
    await room.session.admit(elicit.Person("eve"))
    eve = await hall.phone(room, "eve")
    assert "The others are waiting for your ranking" in (await eve.open()).text
    assert "Your ranking is saved" in (await eve.rank(BALLOTS["ana"])).text


async def test_whoever_was_too_late_finds_their_choices_when_ranking_reopens(hall):
    room = await hall.create(budget("bo", "cy"))
    ana, bo = await hall.phone(room, "ana"), await hall.phone(room, "bo")
    await room.keep_draft("ana", (("park",), ("pool",), ("lane",)))
    await room.session.start()
    assert (await ana.open()).heading == "Ranking closed before you saved yours"
    await room.session.reopen(ranking=True)
    page = await ana.open()
    assert "there is still time" in page.text
    await ana.press(page, "do", "save")
    assert room.history.rankings["ana"] == (("park",), ("pool",), ("lane",))
    page = await bo.open()
    assert page.heading == "Ranking is open again" and f"{bo.url.path}/rank" in page.links
