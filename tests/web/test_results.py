"""What a room is told before and after, in Chromium: on phones, on the wall and in the report."""

from decimal import Decimal

import pytest
import segno
from playwright.async_api import expect

import elicit
from elicit import Option, Question, Rules
from elicit.explain import prompts
from elicit.formats.exports.export import export
from elicit.i18n.locales import voice_for
from elicit.rooms.room import LinkRole
from tests.web.browsing import faults_of, see, visit
from tests.web.hall import BALLOTS, committee
from tests.web.wordy import wordy_town

WALL = {"viewport": {"width": 1024, "height": 768}}
either_way = pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])


def village(**rules):
    """The pool would leave five with nothing. The tower has two votes, and needs three."""
    prices = {"Pool": 100, "Bench": 40, "Lamp": 50, "Tower": 90}
    ballots = [["Pool", "Bench"]] * 4 + [["Bench"]] * 2 + [["Lamp"], ["Tower", "Lamp"], ["Tower"]]
    return elicit.budget(
        [Option(name, price=Decimal(price)) for name, price in prices.items()],
        amount=100,
        currency="€",
        rankings={f"v{n}": ballot for n, ballot in enumerate(ballots)},
        rules=Rules(method="frugal", **rules),
    )


async def decided(hall, problem, name="ward"):
    room = await hall.create(problem, name)
    await hall.decide(room)
    return room


async def report_of(room, browser, folder):
    file = folder / "report.html"
    file.write_bytes(export(room.session.name, room.history, "report").data)
    return await visit(browser, file.as_uri())


async def everywhere(hall, room, browser, folder):
    """The result on a participant's phone, on the public page, in the report and on the wall."""
    yield await visit(browser, await hall.url(room, LinkRole.PERSON, "v0"))
    yield await visit(browser, await hall.url(room, LinkRole.RESULT))
    yield await report_of(room, browser, folder)
    yield await visit(browser, await hall.url(room, LinkRole.PROJECTOR), **WALL)


async def test_the_wall_explains_the_rule_and_then_gives_the_news_and_a_way_to_the_rest(
    hall, browser
):
    room = await hall.create(village(), joining=True)
    wall = await visit(browser, await hall.url(room, LinkRole.PROJECTOR), **WALL)
    await expect(wall.locator(".how li")).to_contain_text(
        prompts.how_it_works(room.history.kind, room.history.rules)
    )
    await expect(wall.get_by_text("The organiser can see your ballot")).to_be_in_viewport(ratio=1)
    await hall.decide(room)
    await see(wall, "2 of 4 projects are funded, with €90 of the €100.")
    await expect(wall.locator(".chosen li")).to_contain_text(["6 votes", "2 votes"])
    drawn = await wall.locator(".onward .qr path").last.get_attribute("d")
    wanted = segno.make(await hall.url(room, LinkRole.RESULT), error="m", micro=False, mask=2)
    assert drawn in wanted.svg_inline(omitsize=True, light="#fff")


async def test_a_phone_opens_with_how_people_fared_and_what_its_owner_got(hall, browser):
    room = await decided(hall, village())
    for who, got in {
        "v0": "You got Bench, your choice number 2: the best open to you.",
        "v4": "You got your first choice: Bench.",
        "v8": "Nothing that you ranked was chosen.",
    }.items():
        tab = await visit(browser, await hall.url(room, LinkRole.PERSON, who))
        await expect(tab.get_by_text(got)).to_be_in_viewport(ratio=1)
    await expect(tab.locator(".fared li")).to_have_text(
        [
            "3 of 9 got their first choice.",
            "5 more got the best that they could get.",
            "1 got nothing that they ranked. No choice within the rules leaves out fewer.",
        ]
    )
    await expect(tab.get_by_text("The ballots alone decide")).to_be_visible()

    await tab.get_by_text("Why the other projects are not funded").tap()
    pool, tower = await tab.locator(".unfunded li").all_inner_texts()
    assert "“Lamp” and “Bench”. That would leave 4 worse off (4 with nothing) and 4 better" in pool
    assert "It is barred: at its price it needed 3 votes, and it has 2." in tower

    await tab.get_by_role("link", name="The public page of this result").tap()
    await expect(tab).to_have_url(await hall.url(room, LinkRole.RESULT))
    await expect(tab.locator(".fared li")).to_have_count(3)
    await expect(tab.locator(".own")).to_have_count(0)


@either_way
async def test_the_join_code_leads_to_the_result_once_it_is_revealed(hall, browser, scripts):
    room = await hall.create(village(), joining=True)
    door, public = [await hall.url(room, role) for role in (LinkRole.JOIN, LinkRole.RESULT)]
    await room.hold_back(True)
    result = await hall.decide(room)
    tab = await visit(browser, public, java_script_enabled=scripts)
    await see(tab, "There is no result to show yet")
    assert result.fingerprint not in (await hall.stranger.open(door)).text
    await (await hall.organiser(room)).do("reveal")
    await see(tab, "The result")
    await tab.goto(door)
    await expect(tab).to_have_url(public)
    await expect(tab.locator(".fingerprint")).to_contain_text(result.fingerprint)


@pytest.mark.parametrize("method", ["frugal", "certified"])
async def test_a_lot_and_a_correction_are_stated_everywhere(hall, browser, tmp_path, method):
    problem = elicit.budget(
        [Option(name, price=Decimal(price)) for name, price in (("Elm", 9), ("Oak", 8))],
        amount=10,
        rankings={"v0": ["Elm"], "v1": ["Oak"]},
        rules=Rules(method=method),
    )
    room = await hall.create(problem, joining=True)
    await room.session.amend("Oak", price=Decimal(9))
    assert (await hall.decide(room)).tied
    async for tab in everywhere(hall, room, browser, tmp_path):
        await expect(tab.get_by_text("so it was drawn by lot")).to_be_visible()
        await expect(tab.get_by_text("the price of “Oak” was changed from 8 to 9")).to_be_visible()
        await expect(tab.get_by_text("at their word")).to_have_count(1)
        beside = 0 if "/projector/" in tab.url else 1
        await expect(tab.get_by_text("“Most votes first” hangs on a tie")).to_have_count(beside)


async def test_a_committee_is_told_how_many_were_not_heard_but_not_who(hall, browser):
    room = await hall.create(committee(*BALLOTS), round=[("di", "bo"), ("cy", "bo")])
    await room.session.answer_all({Question("cy", "bo"): 30})
    await room.session.pass_over("di")
    assert "di" not in (await hall.decide(room)).selected
    wall = await visit(browser, await hall.url(room, LinkRole.PROJECTOR), **WALL)
    await expect(wall.get_by_text("1 person was not heard in the questions")).to_be_visible()
    assert "Di" not in await wall.locator("main").inner_text()


async def test_a_wordy_result_fits_a_small_wall_in_legible_type_and_passes_axe(
    hall, browser, tmp_path
):
    room = await hall.create(wordy_town(method="frugal"), joining=True)
    for id in ("j3", "j4", "j5"):
        await room.session.amend(id, price=Decimal(61_000))
    await hall.decide(room)
    async for tab in everywhere(hall, room, browser, tmp_path):
        if "/projector/" in tab.url:
            await expect(tab.locator(".fingerprint")).to_be_in_viewport(ratio=1)
            size = "parseFloat(getComputedStyle(document.querySelector('.chosen b')).fontSize)"
            assert await tab.evaluate(size) >= 13
        assert await faults_of(tab) == tab.complaints == []


async def test_the_wall_sums_up_many_corrections_and_the_public_page_lists_them(hall):
    room = await hall.create(village(), joining=True)
    for id in room.history.options:
        await room.session.amend(id, name=f"New {id}")
    await hall.decide(room)
    wall = (await (await hall.visitor(room, LinkRole.PROJECTOR)).open()).text
    public = (await (await hall.visitor(room, LinkRole.RESULT)).open()).text
    assert "The organiser made corrections" in wall
    assert (wall.count("was renamed"), public.count("was renamed")) == (0, 4)


async def test_the_wall_and_the_report_speak_the_sessions_language(hall, browser, tmp_path):
    room = await decided(hall, village(language="ar"))
    wall, public = [await hall.url(room, role) for role in (LinkRole.PROJECTOR, LinkRole.RESULT)]
    for url, locale, language in [
        (wall, "en-GB", "ar"),
        (f"{wall}?lang=fr", "en-GB", "fr"),
        (public, "en-GB", "en"),
        (public, "ja-JP", "ar"),
    ]:
        tab = await visit(browser, url, locale=locale)
        await expect(tab.locator("html")).to_have_attribute("lang", language)
        await expect(tab.locator(".chosen h2")).to_have_text(
            voice_for(language).gettext("Funded projects")
        )
    report = await report_of(room, browser, tmp_path)
    await expect(report.locator("html")).to_have_attribute("dir", "rtl")
    assert await faults_of(report) == []
