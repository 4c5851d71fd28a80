"""The ballot and the question in Chromium, with titles as long as real ones."""

import re
from dataclasses import replace
from datetime import timedelta

import pytest
from playwright.async_api import expect

from elicit import Person, Question
from elicit.formats.tables.source import Source
from elicit.model.problem import LANGUAGES
from elicit.rooms.room import LinkRole
from tests.web.browsing import button, option, see, visit
from tests.web.hall import PEOPLE, budget, committee, eventually
from tests.web.wordy import picture, themed, wordy_town

either_way = pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])


async def comparing(hall):
    """Ana has two questions, and somebody else's keeps the round open."""
    town = themed(wordy_town(voters=3, method="frugal"))
    rankings = {**town.rankings, "ana": (("j15",), ("j16",), ("j17",))}
    town = replace(town, people=(*town.people, Person("ana")), rankings=rankings)
    asked = [("ana", "j16"), ("ana", "j17"), ("v0", rankings["v0"][1][0])]
    room = await hall.create(town, round=asked)
    return room, await hall.url(room, LinkRole.PERSON, "ana")


@either_way
async def test_a_comparison_takes_one_tap_and_the_phone_moves_on_when_it_closes(
    hall, browser, scripts
):
    room, url = await comparing(hall)
    tab = await visit(browser, url, java_script_enabled=scripts)
    await expect(tab.locator("#anchor")).to_contain_text(room.history.options["j15"].name)
    await button(tab, "Nearly as well").tap()
    await expect(tab.get_by_text("Saved: Nearly as well.")).to_be_visible()
    assert room.history.answers == {Question("ana", "j16"): 25}
    await hall.decide(room)
    await see(tab, "The result")


async def test_all_five_answers_are_on_the_first_screen_in_every_language(hall, browser):
    room, url = await comparing(hall)
    await room.session.answer("ana", "j16", 25)
    await room.session.schedule(round_lasts=timedelta(days=2))
    tab = await visit(browser, url, viewport={"width": 360, "height": 640})
    bottoms = {}
    for language in LANGUAGES:
        await tab.goto(f"{url}?saved=j16&language={language}")
        box = await tab.locator(".steps button").nth(4).bounding_box()
        bottoms[language] = round(box["y"] + box["height"])
    assert max(bottoms.values()) <= 640, bottoms


@either_way
async def test_a_typed_comma_is_kept_and_a_reversed_answer_is_queried(hall, browser, scripts):
    room = await hall.asking()
    url = await hall.url(room, LinkRole.PERSON, "ana")
    tab = await visit(browser, url, java_script_enabled=scripts)
    await tab.locator("#value").press_sequentially("92,5")
    await button(tab, "Save my answer").tap()
    await expect(tab.get_by_text("Is that the right way round?")).to_be_visible()
    assert room.history.answers == {}
    await button(tab, "7.5 (close to what I need)").tap()
    await expect(tab.get_by_text("Saved: 7.5 (close to what I need), for Park.")).to_be_visible()
    await tab.locator("#value").press_sequentially("12,5")
    await button(tab, "Save my answer").tap()
    await see(tab, "Thank you")
    assert room.history.answers_of("ana") == {"park": 7.5, "pool": 12.5}


@either_way
async def test_a_long_ballot_is_short_to_scroll_and_is_filtered_and_searched(
    hall, browser, scripts
):
    room = await hall.create(replace(themed(wordy_town(voters=3)), rankings={}))
    await room.photo_files.put(room.session, {"j4": Source("j4.png", picture())})
    url = await hall.url(room, LinkRole.PERSON, "v0")
    tab = await visit(browser, url, java_script_enabled=scripts)
    assert (await tab.locator("body").bounding_box())["height"] < 4500
    assert (await option(tab, "j5").locator("b").bounding_box())["width"] > 290
    await option(tab, "j5").tap()
    await expect(option(tab, "j5")).to_have_attribute("aria-pressed", "true")
    await tab.get_by_label("Category").select_option("theme=Streets")
    await tab.get_by_role("searchbox").fill("workshops school")
    await button(tab, re.compile("^Search")).tap()
    await expect(tab.locator(".option")).to_have_count(1)
    await tab.locator(".options summary").tap()
    await expect(tab.get_by_role("link", name="example.org/plans")).to_be_visible()
    await expect(tab.locator(".photo")).to_have_js_property("naturalWidth", 64)
    await option(tab, "j4").tap()
    await expect(tab.locator(".placed li")).to_have_count(2)
    assert await room.draft("v0") == (("j5",), ("j4",))
    assert tab.complaints == []


async def test_leaving_an_unsaved_ballot_is_queried(hall, browser):
    room = await hall.create(budget())
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"))
    await tab.wait_for_load_state()
    await option(tab, "park").tap()
    await expect(tab.get_by_text("Chosen: 1").first).to_be_visible()
    async with tab.expect_event("dialog") as asked:
        await tab.evaluate("setTimeout(() => location.assign('/'))")
    dialog = await asked.value
    assert dialog.type == "beforeunload"
    await dialog.dismiss()
    await see(tab, "What do you need most?")


@either_way
async def test_back_or_a_second_scan_leads_home_and_another_browser_is_asked(
    hall, browser, scripts
):
    room = await hall.create(committee(), joining=True)
    door = await hall.url(room, LinkRole.JOIN)
    tom, other = [await visit(browser, door, java_script_enabled=scripts) for _ in range(2)]
    await expect(tom.get_by_label("I am willing to serve")).not_to_be_checked()
    for tab, heading in ((tom, "You are in"), (other, "Is that you?")):
        await tab.get_by_label("Your name").fill("Tom")
        await tab.get_by_label("I am willing to serve").check()
        await tab.get_by_label("What you stand for").fill("Rents come first.")
        await button(tab, "Join").tap()
        await see(tab, heading)
    await tom.go_back(wait_until="commit")
    await eventually(lambda: "back=" in tom.url and (scripts or "plain=1" in tom.url))
    await see(tom, "You are in")
    await tom.goto(door, wait_until="commit")
    await expect(tom.get_by_text("This device has joined already, as Tom.")).to_be_visible()
    assert list(room.history.people) == [*(one.id for one in PEOPLE), "Tom"]
    await room.session.start()
    await other.goto(await hall.url(room, LinkRole.PERSON, "ana"))
    await expect(other.get_by_text("Rents come first.")).to_be_visible()


async def test_a_phone_follows_a_strike_a_reopening_and_an_admission(hall, browser):
    room = await hall.create(budget("ana", "bo"))
    ana, cy = [
        await visit(browser, await hall.url(room, LinkRole.PERSON, w)) for w in ("ana", "cy")
    ]
    await eventually(hall.site.live.sessions)
    await room.session.strike("pool")
    await expect(ana.get_by_text("No longer on the ballot: Pool.")).to_be_visible()
    await expect(cy.locator(".option")).to_have_count(3)
    await room.session.start()
    await expect(cy.locator("h1")).to_have_text(re.compile("Ranking closed|The result"))
    await room.session.reopen(ranking=True)
    await see(ana, "Ranking is open again")
    await expect(cy.get_by_text("there is still time for yours")).to_be_visible()
    await room.session.withdraw("cy")
    await see(cy, "You are no longer taking part")
    await room.session.admit(Person("cy"))
    await see(cy, "What do you need most?")
