"""A question on a phone, however untidily it is used."""

import asyncio
from dataclasses import replace

import pytest

from elicit import Question, Rules
from elicit.explain import outcome
from elicit.log import facts
from elicit.log.ballot import option_labels
from tests.web.hall import BALLOTS, ROUND, budget, committee

PARK, POOL = Question("ana", "park"), Question("ana", "pool")
SAVED_PARK = "Saved: 20 (close to what I need), for Park"


@pytest.fixture
async def room(hall):
    return await hall.asking()


@pytest.fixture
async def ana(hall, room):
    return await hall.phone(room, "ana")


def saves(room):
    return [fact for fact in room.history.log if isinstance(fact, facts.Answered)]


async def test_a_question_is_a_plain_form_with_no_preset_value(ana):
    page = await ana.open()
    assert page.heading == "How far does “Park” fall short of what you need?"
    assert dict(page.question.fields) == {"about": "park", "value": ""}
    scale = "0 exactly what I need 50 half of what I need 100 of no use to me"
    for words in ("€1,200", "Lawns and trees", scale):
        assert words in page.text


async def test_an_answer_redirects_says_that_it_is_saved_and_becomes_a_landmark(hall, room, ana):
    form = (await ana.open()).question
    async with hall.http.post(form.action, data=form.filled(value="12,5")) as reply:
        assert [step.status for step in reply.history] == [303]
    assert reply.url == ana.url % "saved=park"
    assert room.history.answers == {PARK: 12.5}
    page = await ana.open(reply.url)
    assert page.question["about"] == "pool"
    saved = "Saved: 12.5 (close to what I need), for Park"
    for words in (saved, "earlier answers Park 12.5", "from 12.5 to 100"):
        assert words in page.text


async def test_a_double_tap_saves_once_and_leaves_the_next_question_alone(room, ana):
    form = (await ana.open()).question
    pages = await asyncio.gather(*(ana.submit(form, value=20) for _ in range(3)))
    assert all(SAVED_PARK in page.text for page in pages)
    assert (room.history.answers, len(saves(room))) == ({PARK: 20}, 1)


async def test_a_double_tap_on_the_answer_that_ends_a_round_is_told_that_it_is_saved(hall, room):
    await room.session.answer_all({PARK: 10, POOL: 30})
    bo = await hall.phone(room, "bo")
    form = (await bo.open()).question
    await bo.submit(form, value=20)
    await hall.decide(room)
    assert "Saved: 20 (close to what I need), for Pool" in (await bo.submit(form, value=20)).text


async def test_the_back_button_or_a_second_tab_corrects_the_question_that_it_shows(room, ana):
    first, second = (await ana.open()).question, (await ana.open()).question
    await ana.submit(first, value=20)
    page = await ana.submit(second, value=25)
    assert room.history.answers == {PARK: 25}
    assert page.question["about"] == "pool"


async def test_an_answer_can_be_changed_while_its_round_is_open(room, ana):
    page = await ana.answer({"park": 10, "pool": 30}.get)
    assert page.heading == "Thank you"
    change = next(link for link in page.links if link.endswith("about=park"))
    form = (await ana.open(change)).question
    assert form["value"] == "10"
    await ana.submit(form, value=15)
    assert room.history.answers == {PARK: 15, POOL: 30}

    await room.session.answer("bo", "pool", 5)
    assert "That round has closed" in (await ana.open(change)).text
    assert "was not saved" in (await ana.submit(form, value=99)).text
    assert room.history.answers[PARK] == 15


@pytest.mark.parametrize("meanwhile", ["finished", "withdrawn", "its subject withdrawn"])
@pytest.mark.parametrize("value", ["20", "rubbish"])
async def test_a_stale_page_says_that_it_saved_nothing_and_is_no_error(hall, meanwhile, value):
    room = await hall.create(committee(*BALLOTS), round=[("ana", "bo"), ("cy", "di")])
    ana = await hall.phone(room, "ana")
    form = (await ana.open()).question
    if meanwhile == "finished":
        await hall.decide(room)
    else:
        await room.session.withdraw("ana" if meanwhile == "withdrawn" else "bo")
    page = await ana.submit(form, value=value)
    assert (page.status, room.history.answers) == (200, {})
    assert "this answer was not saved" in page.text


@pytest.mark.parametrize("about", ["lamps", "unknown", "", "\0"])
async def test_nobody_can_answer_what_they_were_not_asked(room, ana, about):
    page = await ana.submit((await ana.open()).question, about=about, value=20)
    assert (page.status, room.history.answers) == (200, {})


async def test_a_value_off_the_scale_is_asked_for_again(room, ana):
    form = (await ana.open()).question
    for value in ("", "-1", "100.5", "nan", "inf", "1e999", "far", "9" * 5000):
        page = await ana.submit(form, value=value)
        assert (page.status, page.question["about"]) == (422, "park"), value
        assert "Not saved: give a number from 0 to 100" in page.text
    assert room.history.answers == {}


async def test_an_address_alone_cannot_make_a_page_say_saved(ana):
    assert "Saved" not in (await ana.open(ana.url % "saved=park")).text


@pytest.mark.parametrize("statements", ["INSERT", "UPDATE|DELETE|INSERT|SELECT"])
async def test_a_failing_database_never_says_saved_and_keeps_the_answer(
    hall, room, ana, statements
):
    form = (await ana.open()).question
    async with hall.failing(statements):
        page = await ana.submit(form, value=20)
    assert (page.status, page.heading) == (503, "Not saved yet")
    assert (await room.session.refresh()).answers == {}
    assert SAVED_PARK in (await ana.submit(page.question)).text
    assert room.history.answers == {PARK: 20}


@pytest.mark.parametrize(("sent", "box"), [({"typed": 1}, True), ({}, False)])
async def test_an_unsaved_answer_comes_back_in_a_box_only_if_it_was_typed(hall, ana, sent, box):
    form = (await ana.open()).question
    async with hall.failing():
        page = await ana.submit(form, value=25, **sent)
    assert ("Your answer" in page.text, page.question["value"]) == (box, "25")


async def test_a_page_that_cannot_be_read_tries_again_by_itself(hall, ana):
    async with hall.failing("SELECT"):
        page = await ana.open()
    assert (page.status, page.headers["Refresh"]) == (503, "3")


async def test_those_with_no_question_are_told_so(hall, room):
    await room.session.pass_over("bo")
    await room.session.withdraw("di")
    headings = [(await (await hall.phone(room, who)).open()).heading for who in ("cy", "bo", "di")]
    assert headings == [
        "You are not needed this round",
        "You will not be asked again",
        "You are no longer taking part",
    ]


async def test_the_result_tells_each_person_what_they_got(hall, room):
    result = await hall.decide(room)
    for who, ballot in BALLOTS.items():
        best = next(one for one in ballot if one in result.selected)
        page = await (await hall.phone(room, who)).open()
        own = outcome.personal(
            result, False, room.history.ranking_of(who), option_labels(room.history)
        )
        assert own in page.text and room.history.options[best].name in own


async def test_a_typed_number_that_looks_reversed_is_queried_before_it_is_saved(room, ana):
    page = await ana.submit((await ana.open()).question, value="92,3", typed=1)
    assert "Is that the right way round?" in page.text and room.history.answers == {}
    assert page.forms[0].buttons == [("value", "7.7"), ("value", "92.3")]
    await ana.submit(page.forms[0], value="92.3")
    assert room.history.answers == {PARK: 92.3}


async def test_a_point_that_may_part_thousands_is_not_taken_for_a_decimal_one(hall):
    problem = replace(budget(*BALLOTS), rules=Rules(scale=5000))
    room = await hall.create(problem, round=ROUND)
    ana = await hall.phone(room, "ana")
    fields = {"about": "park", "value": "1.200", "typed": "1"}
    page = await ana.post(ana.url / "answer", fields, headers={"Accept-Language": "es"})
    assert (page.status, page.question["value"], room.history.answers) == (422, "1.200", {})
