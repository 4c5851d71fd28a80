"""The pages in Chromium, at the size of a phone unless they are for the organiser or a wall."""

import asyncio
import re
from dataclasses import replace

import pytest
from playwright.async_api import expect
from yarl import URL

from elicit import Question, Round
from elicit.log.ballot import shuffled_choices
from elicit.rooms.room import LinkRole
from elicit.sessions import demo
from elicit.sessions import session as sessions
from elicit.web.demo import play_neighbours
from harness.client import Phone
from harness.groups import town
from tests.web.browsing import DESKTOP, PHONE, button, display, faults_of, leave, option, see, visit
from tests.web.hall import budget, eventually, opened
from tests.web.tour import tour


async def test_every_page_passes_axe_in_light_and_dark_and_fits_320_px(hall, browser):
    tab, faults = await visit(browser, hall.server.organiser_url), {}
    hall.http.headers["Accept-Language"] = "fr"  # the longest words
    async for name, page in tour(hall):
        await tab.set_viewport_size(
            (DESKTOP if name.startswith(("organiser", "wall")) else PHONE)["viewport"]
        )
        if name == "kiosk-turn":  # this tab is not the kiosk, and its stream would say so
            await tab.route(f"{page.url}/events", lambda route: None)
        await display(tab, page)
        faults[name] = await faults_of(tab)
        await see(tab, page.heading)  # so that is the page which was checked
        await leave(tab)
    assert {name: found for name, found in faults.items() if found} == {}
    assert tab.complaints == []


async def take_part(tab, room, group, monkeypatch):
    """Rank, answer and wait, among simulated neighbours, with no reload by hand."""
    far = {id: group.distances["you", id] for id in room.history.options}
    first, second, third, fourth = sorted(far, key=far.get)[:4]
    opening, real = Round((Question("you", second),)), sessions.next_step
    # Whatever the method would ask, the visitor gets a question.
    monkeypatch.setattr(sessions, "next_step", lambda *a: real(*a) if a[1] else opening)
    neighbours = asyncio.create_task(play_neighbours(room.session, group))
    try:
        for id in (first, fourth, third, second):
            await option(tab, id).tap()
            await expect(option(tab, id)).to_have_attribute("aria-pressed", "true")
        await tab.reload()
        await button(tab, f"Remove {room.history.options[fourth].name}").tap()
        await expect(tab.locator(".placed li")).to_have_count(3)
        await button(tab, f"Move {room.history.options[second].name} up").tap()
        await expect(option(tab, second).locator(".badge")).to_have_text("2")
        await button(tab, "Save my ranking").tap()
        result, asked = tab.get_by_text("Thank you for taking part"), "[name=about]"
        while True:
            await expect(result.or_(tab.locator(asked))).to_be_attached()
            if await result.count():
                break
            about = await tab.locator(asked).input_value()
            await tab.locator(f'.steps [value="{far[about]:g}"]').tap()
            await expect(tab.locator(f'{asked}[value="{about}"]')).to_have_count(0)
    finally:
        neighbours.cancel()
        await asyncio.wait([neighbours])
    history = room.history
    assert history.rankings["you"] == ((first,), (second,), (third,))
    assert far.items() >= history.answers_of("you").items() >= {(second, far[second])}
    chosen = [history.options[id].name for id in history.results[-1].selected]
    assert sorted(await tab.locator(".chosen b").all_inner_texts()) == sorted(chosen)
    assert tab.complaints == []
    assert {cookie["name"] for cookie in await tab.context.cookies()} <= {"elicit-joined"}


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])
async def test_a_whole_committee(hall, browser, monkeypatch, scripts):
    group = demo.committee()
    problem = replace(group.problem, people=group.problem.people[:-1], rankings={})
    room = await hall.create(problem, joining=True)
    tab = await visit(browser, await hall.url(room, LinkRole.JOIN), java_script_enabled=scripts)
    await tab.get_by_label("Your name").fill("you")
    await tab.get_by_label("tenant").check()
    await tab.get_by_label("I only want to help choose").check()
    await button(tab, "Join").tap()
    await see(tab, "You are in")
    await (await hall.organiser(room)).do("close-joining")
    await take_part(tab, room, group, monkeypatch)


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])
async def test_a_whole_budget(hall, browser, monkeypatch, scripts):
    group = demo.budget()
    room = await hall.create(group.problem)
    tab = await visit(browser, hall.site.address, java_script_enabled=scripts)
    await tab.get_by_label("Enter your code").fill((await room.link(LinkRole.PERSON, "you")).code)
    await button(tab, "Continue").tap()
    await take_part(tab, room, group, monkeypatch)


async def test_ranking_by_keyboard_keeps_the_focus_in_place(hall, browser):
    room = await hall.create(budget())
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"))
    await tab.wait_for_load_state()
    listed = [one.id for one in shuffled_choices(room.history, "ana")[:3]]
    await tab.get_by_text("How this is decided").focus()
    for id in listed:
        await tab.keyboard.press("Tab")
        await tab.keyboard.press("Enter")
        await expect(tab.locator(f'[name=drop][value="{id}"]')).to_be_focused()
    for _ in range(50):
        await tab.keyboard.press("Tab")
        if await tab.evaluate("document.activeElement.value") == "save":
            break
    await tab.keyboard.press("Enter")
    await see(tab, "Thank you")
    assert room.history.rankings["ana"] == tuple((id,) for id in listed)


async def test_the_slider_has_no_value_until_it_is_touched_and_follows_the_box(hall, browser):
    room = await hall.asking()
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"))
    slider, box = tab.get_by_role("slider"), tab.locator("#value")
    await expect(slider).to_have_attribute("aria-valuetext", "No answer yet")
    await button(tab, "Save my answer").tap()
    await expect(box).to_have_value("")
    await slider.tap()  # in the middle, where the unseen thumb is
    await expect(box).to_have_value("50")
    await box.fill("20")
    await slider.press("ArrowRight")
    await expect(box).to_have_value("21")
    await box.press("Enter")
    await see(tab, re.compile("Pool"))
    await tab.go_back()  # a fresh page: the old value must not stand under the next question
    await see(tab, re.compile("Pool"))
    await expect(box).to_have_value("")
    assert room.history.answers == {Question("ana", "park"): 21}


async def test_a_tap_that_does_not_arrive_is_reported_and_can_be_repeated(hall, browser):
    room = await hall.create(budget())
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"))
    await tab.wait_for_load_state()
    async with hall.failing():
        await option(tab, "park").tap()
        await expect(tab.get_by_role("alert")).to_contain_text("That did not go through")
    await option(tab, "pool").tap()
    await expect(tab.get_by_role("alert", include_hidden=True)).to_be_empty()
    assert await room.draft("ana") == (("pool",),)


async def test_the_waiting_page_survives_a_restarted_server(browser):
    async with opened() as hall:
        room = await hall.asking()
        url = URL(await hall.url(room, LinkRole.PERSON, "cy"))
        tab = await visit(browser, url)
        await eventually(hall.site.live.sessions)
    await expect(tab.get_by_role("status")).to_contain_text("No connection")
    async with opened(port=url.port) as hall:
        await hall.decide(await hall.site.rooms.open(room.session.id))
        await see(tab, "The result")


async def test_the_waiting_page_catches_up_when_the_phone_is_unlocked(hall, browser):
    room = await hall.asking()
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "cy"))
    await eventually(hall.site.live.sessions)
    lock = """(value) => {
        Object.defineProperty(document, "hidden", { value, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    await tab.evaluate(lock, True)
    await hall.decide(room)
    await asyncio.sleep(0.5)
    await see(tab, "You are not needed this round")
    await tab.evaluate(lock, False)
    await see(tab, "The result")


async def test_an_organiser_sets_up_a_session_and_watches_it_live(hall, browser):
    organiser = await visit(browser, hall.server.organiser_url, **DESKTOP)
    await organiser.get_by_role("link", name="A budget").click()
    await organiser.get_by_label("Name", exact=True).fill("Ward")
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"name;cost\nPark;30\nPool;40"}
    await organiser.get_by_label("Or choose a file of projects").set_input_files(file)
    await organiser.get_by_label("Budget").fill("50")
    await organiser.get_by_label("Show me the result first").check()
    await button(organiser, "Check what is understood").click()
    await button(organiser, "Create the session").click()
    async with organiser.expect_popup() as popup:
        await organiser.get_by_role("link", name="Open the projector").click()
    wall = await popup.value
    code = await wall.locator(".huge").inner_text()

    door = await hall.stranger.post("/", {"code": code})
    eve = Phone(
        hall.http, (await hall.stranger.submit(door.forms[0], name="Eve")).url.with_query(None)
    )
    await expect(organiser.locator("#people")).to_contain_text("Yet to rank")
    await eve.rank(offered := [value for _, value in (await eve.open()).forms[0].buttons[:2]])
    await expect(wall.locator(".count")).to_have_text("Ranked: 1 of 1")
    await organiser.get_by_text("Finish now").click()
    await button(organiser, "Finish and decide").click()
    await see(wall, "The result is ready")
    await button(organiser, "Reveal it to the room").click()
    await expect(wall.locator(".chosen b")).to_have_text(offered[:1], ignore_case=True)
    assert organiser.complaints == []


async def test_a_long_result_fits_the_wall(hall, browser):
    room = await hall.create(town(30, 100, top=8)[0])
    wall = await visit(browser, await hall.url(room, LinkRole.PROJECTOR) + "?lang=pl", **DESKTOP)
    assert len((await hall.decide(room)).selected) > 25
    await expect(wall.locator(".fingerprint")).to_be_in_viewport(ratio=1)
