"""The switch, and pages that run from right to left, in Chromium."""

from dataclasses import replace

import pytest
from playwright.async_api import expect

from elicit.i18n.locales import voice_for
from elicit.model.problem import LANGUAGES
from elicit.rooms.room import LinkRole
from tests.web.browsing import button, display, faults_of, leave, option, see, visit
from tests.web.hall import budget
from tests.web.participant.tour import byways
from tests.web.wordy import LEFTWARD

arabic = voice_for("ar").gettext


async def switch(tab, language):
    await tab.locator(".languages summary").tap()
    await tab.get_by_role("link", name=LANGUAGES[language]).tap()
    await expect(tab.locator("html")).to_have_attribute("lang", language)


async def edges(locator):
    box = await locator.bounding_box()
    return box["x"], box["x"] + box["width"]


@pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])
async def test_the_switch_keeps_the_draft_and_holds_for_the_pages_that_follow(
    hall, browser, scripts
):
    room = await hall.create(budget())
    url = await hall.url(room, LinkRole.PERSON, "ana")
    tab = await visit(browser, url, java_script_enabled=scripts, locale="de-DE")
    await see(tab, "Was brauchen Sie am meisten?")
    for chosen, id in enumerate(("park", "pool", "lane"), 1):
        await option(tab, id).tap()
        await expect(tab.locator(".placed li")).to_have_count(chosen)
    await switch(tab, "ar")
    await button(tab, arabic("Save my ranking")).tap()
    await see(tab, arabic("Thank you"))
    await expect(tab.locator("footer")).to_contain_text("نموذج لغوي")  # a language model
    assert room.history.rankings["ana"] == (("park",), ("pool",), ("lane",))


@pytest.mark.parametrize(("language", "name"), [("ar", "Ana Mendes"), ("en", LEFTWARD)])
async def test_a_name_that_runs_against_the_page_stays_clear_of_the_switch(
    hall, browser, language, name
):
    problem = budget()
    people = tuple(replace(one, name=name) if one.id == "ana" else one for one in problem.people)
    room = await hall.create(replace(problem, people=people))
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"), locale=language)
    parts = [await edges(tab.locator(one)) for one in (".brand", ".you", ".languages summary")]
    across = [edge for part in (parts[::-1] if language == "ar" else parts) for edge in part]
    assert across == sorted(across)


async def test_in_arabic_the_ballot_and_the_question_pass_axe_and_fit_320_px(hall, browser):
    tab, faults = await visit(browser, hall.site.address), {}
    hall.http.headers["Accept-Language"] = "ar"
    async for name, page in byways(hall, f" {LEFTWARD}"):
        if page.tags.count(("html", {"lang": "ar", "dir": "rtl"})):
            await display(tab, page)
            faults[name] = await faults_of(tab)
            await leave(tab)
    assert {"ranking-photos", "is-that-you", "comparison", "reversed"} <= faults.keys()
    assert {name: found for name, found in faults.items() if found} == {}


async def test_arabic_digits_move_the_slider_and_are_saved_as_typed(hall, browser):
    room = await hall.asking()
    tab = await visit(browser, await hall.url(room, LinkRole.PERSON, "ana"), locale="ar-EG")
    await tab.wait_for_load_state()
    await tab.locator("#value").fill("\u0661\u0667\u066b\u0662")
    await expect(tab.get_by_role("slider")).to_have_value("17")
    await button(tab, arabic("Save my answer")).tap()
    await expect(tab.locator(".notice.good")).to_contain_text("17.2")
    assert room.history.answers_of("ana") == {"park": 17.2}
