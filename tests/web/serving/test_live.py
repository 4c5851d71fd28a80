"""Sessions that move on by themselves, and the pages that follow them."""

import asyncio
import threading
from contextlib import aclosing

import pytest

import elicit
from elicit.rooms.room import LinkRole
from elicit.sessions import session as sessions
from elicit.web.serving import streams
from harness.client import Visitor
from tests.web.hall import BALLOTS, budget, eventually, opened


async def change_in(marks, seen):
    async with asyncio.timeout(30):
        while (mark := await anext(marks)) == seen:
            pass
    return mark


async def test_a_change_made_by_a_command_reaches_every_kind_of_page(hall):
    room = await hall.asking()
    visitors = [await hall.phone(room, "cy"), await hall.visitor(room, LinkRole.PROJECTOR)]
    visitors.append(await hall.organiser(room))
    following = [(one.marks(), (await one.open()).mark) for one in visitors]
    for marks, shown in following:
        assert await anext(marks) == shown
    async with elicit.connect() as database:
        await (await database.open("ward")).finish()
    await eventually(lambda: room.shown)  # the server took the step
    for visitor, (marks, shown) in zip(visitors, following, strict=True):
        async with aclosing(marks):
            mark = await change_in(marks, shown)
            while mark != (await visitor.open()).mark:
                mark = await change_in(marks, mark)


async def test_a_phone_hears_nothing_of_other_peoples_answers(hall):
    room = await hall.asking()
    async with aclosing((await hall.phone(room, "cy")).marks()) as marks:
        assert await anext(marks) == "not_needed"
        await room.session.answer("ana", "park", 10)
        await asyncio.sleep(0.5)
        await hall.decide(room)
        assert await change_in(marks, "not_needed") == "result-1"


async def test_an_erased_session_ends_its_pages(hall):
    cy = await hall.phone(await hall.asking(), "cy")
    async with aclosing(cy.marks()) as marks:
        shown = await anext(marks)
        async with elicit.connect() as database:
            await database.erase("ward")
        assert await change_in(marks, shown) == "gone"
    assert (await cy.open()).status == 404


async def test_without_a_script_the_page_waits_on_an_image_until_there_is_news(hall, monkeypatch):
    monkeypatch.setattr(streams, "_HOLD", 0.3)
    room = await hall.asking()
    cy = await hall.phone(room, "cy")
    page = await cy.open(cy.url % "plain=1")
    assert page.headers["Refresh"] == f"1; url={cy.url.path}?plain=1"
    image = asyncio.create_task(cy.open(next(a["src"] for tag, a in page.tags if tag == "img")))
    assert not (await asyncio.wait([image], timeout=0.7))[0]
    await room.session.withdraw("cy")
    assert (await image).status == 200
    assert len((await image).url.query["hops"]) < streams._HOPS


async def test_pages_respond_during_a_computation_which_honours_what_they_change(hall, monkeypatch):
    began, release, real = threading.Event(), threading.Event(), sessions.next_step

    def slow(*arguments):
        began.set()
        assert release.wait(60)
        return real(*arguments)

    monkeypatch.setattr(sessions, "next_step", slow)
    room = await hall.create(budget("bo", "cy", "di"))
    ana, organiser = await hall.phone(room, "ana"), await hall.organiser(room)
    try:
        assert "is saved" in (await ana.rank_at_once(BALLOTS["ana"])).text
        await eventually(began.is_set)
        assert (await ana.open()).heading == "Thank you"
        for board in (organiser, await hall.visitor(room, LinkRole.PROJECTOR)):
            assert "Working out the next step" in (await board.open()).text
        await organiser.do("finish")
    finally:
        release.set()
    await ana.until(lambda page: page.heading == "The result")
    assert room.history.rounds == []


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "The program failed (MemoryError)"),
        (elicit.ElicitError("Too big."), "Too big"),
    ],
)
async def test_a_failed_computation_is_shown_and_can_be_retried(hall, monkeypatch, error, words):
    attempts = []

    def fail(*_):
        attempts.append(error)
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(sessions, "next_step", fail)
        room = await hall.create(budget(*BALLOTS))
        organiser = await hall.organiser(room)
        await organiser.until(lambda page: words in page.text)
        assert (await (await hall.phone(room, "ana")).open()).heading == "Thank you"
        await asyncio.sleep(0.5)
        assert len(attempts) == 1
    await organiser.do("retry")
    await eventually(lambda: room.history.rounds or room.history.results)
    assert words not in (await organiser.open()).text


async def test_a_step_that_could_not_be_stored_is_taken_once_the_database_is_back(
    hall, monkeypatch
):
    monkeypatch.setattr("elicit.rooms.scheduler._STORE_PAUSE", 0.05)
    room = await hall.asking()
    organiser = await hall.organiser(room)
    await organiser.open()
    async with hall.failing(), elicit.connect() as database:
        await (await database.open("ward")).finish()
        await organiser.until(lambda page: "The disk is full" in page.text)
    await eventually(lambda: room.shown)


async def test_two_servers_carry_one_session_with_live_updates(location):
    async with opened(location) as first, opened(location) as second:
        room = await first.asking()
        twin = await second.site.rooms.open(room.session.id)
        organiser, cy = await first.organiser(room), await second.phone(twin, "cy")
        async with aclosing(cy.marks()) as marks:
            shown = await anext(marks)
            await (await second.phone(twin, "bo")).answer({"pool": 20}.get)
            page = await organiser.do("hold-back")
            assert "1 of 2 have answered" in page.text
            # A form from one server, with its cookie, is good at the other.
            form = page.form_with("do", "finish")
            elsewhere = Visitor(organiser.http, second.site.address)
            await elsewhere.post(form.action.path, form.filled(do="finish"))
            assert await change_in(marks, shown) == "held_back"
            await organiser.do("reveal")
            assert await change_in(marks, "held_back") == "result-1"
        assert len((await room.session.refresh()).results) == 1
