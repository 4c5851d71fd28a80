"""Each of the organiser's actions, through the buttons that their pages offer."""

import asyncio

import pytest
import segno

from elicit import Question, Quota
from elicit.log.history import Phase
from elicit.rooms.room import LinkRole
from elicit.rooms.tokens import spelt
from tests.web.hall import BALLOTS, budget, committee, eventually


@pytest.fixture
async def room(hall):
    return await hall.asking()


@pytest.fixture
async def organiser(hall, room):
    return await hall.organiser(room)


def done(room, results=1):
    return eventually(lambda: len(room.history.results) == results)


async def test_the_page_says_who_is_awaited_and_how_wide_the_gap_is(room, organiser):
    await room.session.answer("bo", "pool", 40)
    text = (await organiser.open()).text
    assert "Round 1: 1 of 2 have answered" in text
    assert "Ana Yet to answer Bo Answered Cy Not asked this round" in text
    assert "Before round 1 10 – 80" in text
    found = (await organiser.open(organiser.url % "q=CY")).text
    assert "Cy Not asked" in found and "Ana" not in found


async def test_a_double_click_closes_joining_and_not_ranking_too(hall):
    room = await hall.create(committee(), joining=True)
    organiser = await hall.organiser(room)
    page = await organiser.open()
    await organiser.press(page, "do", "close-joining")
    await room.session.rank("ana", ["bo", "cy", "di"])
    assert (await organiser.press(page, "do", "close-joining")).status == 200
    assert (room.history.phase, room.history.withdrawn) == (Phase.RANKING, {})


async def test_starting_without_the_missing_withdraws_them(hall):
    room = await hall.create(budget("ana", "bo"))
    await (await hall.organiser(room)).do("close-ranking")
    assert list(room.history.withdrawn) == ["cy", "di"]
    await eventually(lambda: room.history.rounds or room.history.results)


async def test_an_action_that_cannot_be_done_is_explained(hall):
    room = await hall.create(committee("ana"))
    page = await (await hall.organiser(room)).do("close-ranking")
    assert page.status == 422 and "more seats (2) than people who may serve (1)" in page.text
    assert room.history.withdrawn == {}


async def test_joining_can_be_allowed_and_stopped(hall):
    room = await hall.create(budget("ana"))
    organiser, door = await hall.organiser(room), await hall.visitor(room, LinkRole.JOIN)
    assert not (await door.open()).forms
    assert door.url.path in (await organiser.do("admit")).links
    assert (await door.open()).forms
    await organiser.do("stop-admitting")
    assert not (await door.open()).forms


async def test_the_rules_can_change_until_somebody_ranks(hall):
    room = await hall.create(budget())
    organiser, before = await hall.organiser(room), (room.history.limits, room.history.rules)
    form = (await organiser.open(organiser.url / "rules")).forms[-1]
    await organiser.submit(form)
    assert (room.history.limits, room.history.rules) == before
    page = await organiser.submit(form, budget="plenty", question="Is {option} far?")
    assert (page.status, page.forms[-1]["question"]) == (422, "Is {option} far?")
    await organiser.submit(page.forms[-1], budget="40 000", scale=10)
    assert (room.history.limits.budget, room.history.rules.scale) == (40000, 10)

    await room.session.rank("ana", BALLOTS["ana"])
    assert "cannot change" in (await organiser.submit(form, budget=1200)).text
    assert room.history.limits.budget == 40000


async def test_a_paper_ballot_is_entered_by_name(hall):
    room = await hall.create(budget())
    organiser = await hall.organiser(room)
    page = await organiser.do("rank", "ana", ranking="cycle lane, Prak, pool")
    assert page.status == 422 and "Did you mean 'Park'" in page.text
    assert (await organiser.do("rank", "ana", ranking=" ")).status == 422
    assert room.history.rankings == {}
    await organiser.do("rank", "ana", ranking="cycle lane, Park | pool")
    await organiser.do("abstain", "bo")
    assert room.history.rankings == {"ana": (("lane",), ("park", "pool")), "bo": ()}


async def test_answering_for_somebody_spares_what_they_corrected_meanwhile(room, organiser):
    await room.session.answer("ana", "park", 10)
    page = await organiser.open(organiser.url / "person" % "who=ana")
    await room.session.answer("ana", "park", 15)
    assert (await organiser.press(page, "do", "answer", **{"value:pool": 101})).status == 422
    await organiser.press(page, "do", "answer", **{"value:pool": 30})
    assert room.history.answers_of("ana") == {"park": 15, "pool": 30}
    await organiser.do("answer", "ana", **{"value:park": 5})
    assert room.history.answers_of("ana") == {"park": 5, "pool": 30}


async def test_somebody_is_passed_over_asked_again_and_withdrawn(room, organiser):
    question = Question("bo", "pool")
    await organiser.do("pass", "bo")
    assert question not in room.history.open
    await organiser.do("ask-again", "bo")
    assert question in room.history.open
    assert "They have been withdrawn" in (await organiser.do("withdraw", "bo")).text
    assert "bo" not in room.history.people


async def test_a_quota_that_can_no_longer_be_met_is_relaxed_as_offered(hall):
    problem = committee(*BALLOTS, quotas=["home=owner:1..", "home=tenant:1.."])
    room = await hall.create(problem, round=[("ana", "bo")])
    organiser = await hall.organiser(room)
    await organiser.do("withdraw", "ana")
    assert "The quotas can no longer be met" in (await organiser.open()).text
    await organiser.do("relax")
    assert room.history.limits.quotas == (Quota("home", "owner", 1), Quota("home", "tenant", 0))
    await hall.decide(room)
    assert "home = tenant was relaxed" in (await (await hall.phone(room, "bo")).open()).text


async def test_finishing_and_reopening_lead_to_a_second_result(hall, room, organiser):
    ana = await hall.phone(room, "ana")
    await organiser.do("finish")
    await done(room)
    assert "ended the questions early" in (await ana.open()).text
    page = await organiser.open()
    await organiser.press(page, "do", "reopen")
    assert (await organiser.press(page, "do", "reopen")).status == 200
    assert (await ana.open()).question
    await organiser.do("finish")
    await done(room, 2)
    assert "This is result 2" in (await ana.open()).text


async def test_a_result_that_is_held_back_reaches_nobody_until_it_is_revealed(
    hall, room, organiser
):
    watchers = [await hall.phone(room, "ana"), await hall.visitor(room, LinkRole.PROJECTOR)]

    async def seeing(result):
        return [result.fingerprint in (await one.open()).text for one in (organiser, *watchers)]

    await organiser.do("hold-back")
    first = await hall.decide(room)
    assert await seeing(first) == [True, False, False]
    assert {(await one.open()).heading for one in watchers} == {"The result is ready"}
    stale = await organiser.open()
    await organiser.do("reveal")
    assert await seeing(first) == [True, True, True]

    await organiser.do("reopen")
    second = await hall.decide(room)
    assert (
        await organiser.press(stale, "do", "reveal")
    ).status == 422  # they have not seen this one
    assert await seeing(second) == [True, False, False]


async def test_holding_back_can_be_undone(hall, room, organiser):
    await organiser.do("hold-back")
    await organiser.do("show-at-once")
    await hall.decide(room)
    assert (await (await hall.phone(room, "ana")).open()).heading == "The result"


async def test_a_lost_link_is_replaced_once_and_the_answers_stay(hall, room, organiser):
    await room.session.answer("ana", "park", 10)
    lost, code = await hall.phone(room, "ana"), (await room.link(LinkRole.PERSON, "ana")).code
    marks = lost.marks()
    await anext(marks)
    page = await organiser.open(organiser.url / "person" % "who=ana")
    await organiser.press(page, "do", "replace")
    found = await hall.phone(room, "ana")
    await organiser.press(page, "do", "replace")
    async with asyncio.timeout(30):
        assert [mark async for mark in marks][-1] == "gone"
    assert (await lost.open()).status == 404
    assert (await hall.stranger.post("/", {"code": code})).status == 422
    assert "Park 10" in (await found.open()).text


@pytest.mark.parametrize("role", [LinkRole.JOIN, LinkRole.PROJECTOR])
async def test_a_shared_link_that_got_out_is_replaced(hall, role):
    room = await hall.create(budget(), joining=True)
    leaked = await hall.visitor(room, role)
    await (await hall.organiser(room)).do(f"replace-{role}")
    new = await hall.visitor(room, role)
    assert [(await one.open()).status for one in (leaked, new)] == [404, 200]


async def test_each_card_has_its_own_persons_link_and_code(hall, room, organiser):
    cards = (await organiser.open(organiser.url / "cards" % "lang=es")).html.split("<li>")[1:]
    for card, person in zip(cards, room.history.people.values(), strict=True):
        link = await room.link(LinkRole.PERSON, person.id)
        code = segno.make(hall.site.url(link), error="m", micro=False, mask=2)
        drawing = code.svg_inline().partition(' d="')[2].partition('"')[0]
        assert drawing and drawing in card
        assert f"<h2><bdi>{person.name}</bdi></h2>" in card
        assert spelt(link.code) in card and "Escanee" in card


@pytest.mark.parametrize(("action", "who"), [("finish", None), ("hold-back", None), ("pass", "bo")])
async def test_a_failing_database_is_never_reported_as_done(hall, room, organiser, action, who):
    await organiser.open(), await hall.phone(room, "bo")
    before = list(room.history.log)
    async with hall.failing():
        page = await organiser.do(action, who)
    assert page.status == 503 and "The disk is full" in page.text
    assert (await room.session.refresh()).log == before and not room.holds_back
