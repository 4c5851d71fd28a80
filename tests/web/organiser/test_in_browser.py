"""The organiser's pages in Chromium, with JavaScript and without."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest
from playwright.async_api import expect

import elicit
from elicit import Cap, Option, Person, Quota
from elicit.log.history import Phase
from elicit.web.organiser.context import path_to
from tests.web.browsing import DESKTOP
from tests.web.hall import BALLOTS, budget, committee, eventually

expect.set_options(timeout=30_000)
either_way = pytest.mark.parametrize("scripts", [True, False], ids=["with JavaScript", "without"])


class OrganiserContext:
    """A signed-in tab, worked by the words on the screen."""

    def __init__(self, tab):
        self.tab, self.errors = tab, []
        tab.on("pageerror", lambda error: self.errors.append(error.message))

    @classmethod
    async def open(cls, hall, browser, room=None, scripts=True, **options):
        desk = cls(await browser.new_page(**DESKTOP, java_script_enabled=scripts, **options))
        await desk.tab.goto(hall.server.organiser_url)
        if room:
            await desk.tab.goto(hall.site.address + path_to(room.session.id))
        return desk

    async def follow(self, link):
        await self.tab.get_by_role("link", name=link, exact=True).first.click()

    async def press(self, button):
        async with self.tab.expect_navigation():
            await self.tab.get_by_role("button", name=button).click()

    async def unfold(self, summary):
        await self.tab.locator("summary", has_text=summary).click()

    async def confirm(self, summary, button):
        await self.unfold(summary)
        await self.press(button)

    async def fill(self, label, text):
        await self.tab.get_by_label(label, exact=True).fill(text)

    async def sees(self, text):
        await expect(self.tab.locator("main")).to_contain_text(text)


@either_way
async def test_a_budget_is_set_up_with_quotas_then_renamed_copied_and_erased(
    hall, browser, scripts
):
    desk = await OrganiserContext.open(hall, browser, scripts=scripts)
    await desk.tab.get_by_role("link", name="A budget").click()
    await desk.fill("Name", "Ward")
    await desk.fill("Paste the projects", "name,cost,category\nPark,30,green\nLamps,40,streets")
    await desk.tab.get_by_label("Budget", exact=True).press("Enter")
    await desk.sees("Say how much there is to spend")
    await desk.fill("Budget", "70")
    await desk.unfold("More")
    await desk.fill("Most shares for one project", "2,5")
    await desk.press("Check what is understood")
    await desk.fill("At least, category streets", "1")
    await desk.fill("At most, each category", "1")
    await desk.fill("Spend at most, category green", "35")
    await desk.press("Check again")
    await desk.press("Create the session")
    history = (await hall.database.open("Ward")).history
    assert history.limits.quotas == (Quota("category", "*", 0, 1), Quota("category", "streets", 1))
    assert history.limits.caps == (Cap("category", "green", 35),)
    assert (history.rules.method, history.rules.shares) == ("frugal", 2.5)

    await desk.follow("Manage")
    await desk.fill("Name", "Ward 7")
    await desk.press("Rename")
    await desk.follow("Manage")
    await desk.press("Make a copy")
    await desk.sees("Ward 7 (rehearsal)")
    await desk.follow("Manage")
    await desk.confirm("Erase", "Erase it for good")
    assert [one.name for one in await hall.database.sessions()] == ["Ward 7"]
    assert desk.errors == []


async def test_a_closing_date_is_meant_in_the_organisers_own_zone(hall, browser):
    desk = await OrganiserContext.open(hall, browser, timezone_id="Asia/Tokyo")
    year = hall.database.clock().year + 1
    await desk.tab.get_by_role("link", name="A shortlist").click()
    await desk.fill("Paste the options", "name\nOak\nElm")
    await desk.press("Over days")
    await desk.fill("Name", "Trees")
    await desk.fill("How many to choose", "1")
    await desk.fill("Paste the people", "name,email\nAna,ana@example.org")
    await desk.fill("Ranking closes", f"{year}-03-01T18:00")
    await desk.press("Check what is understood")
    await desk.press("Create the session")
    await desk.follow("Invite people")
    schedule = await (await hall.database.open("Trees")).schedule()
    assert schedule.ranking_ends == datetime(year, 3, 1, 9, tzinfo=UTC) and desk.errors == []


@either_way
async def test_a_budget_meeting_goes_wrong_and_goes_on(hall, browser, scripts):
    room = await hall.create(budget(), joining=True)
    session, history = room.session, room.history
    desk = await OrganiserContext.open(hall, browser, room, scripts)
    await desk.follow("Projects")
    await desk.fill("Name", "Pond")
    await desk.fill("Price", "700")
    await desk.press("Add it")
    await session.rank("ana", BALLOTS["ana"])
    await desk.follow("Park")
    await desk.fill("Price", "1250,5")
    await desk.press("Save the correction")
    await desk.sees("€1,250.50")
    await desk.follow("Pond")
    await desk.confirm("Take it off the ballot", "Take it off")

    await desk.follow("Overview")
    await room.keep_draft("bo", tuple((one,) for one in BALLOTS["bo"]))
    if not scripts:
        await desk.follow("Refresh it")
    await desk.sees("1 is mid-ballot")
    await desk.confirm("Last call", "10 minutes")
    await desk.sees("Ranking closes")
    await desk.confirm("Count complete drafts", "Count them as they stand")
    await desk.sees("2 of 4 have ranked")

    await session.join(Person("Ana (2)", "Ana (2)"))
    await desk.tab.reload()
    await desk.sees("Likely doubles: 1")
    await desk.follow("Ana (2)")
    await desk.confirm("Withdraw", "Withdraw them")
    await desk.follow("Overview")
    await desk.confirm("Start without the missing", "Close ranking")
    await desk.confirm("Back to ranking", "Reopen ranking")
    assert history.unranked == ["cy", "di"]

    await desk.press("Let anybody join")
    await session.rank_all({who: BALLOTS[who] for who in history.unranked})
    await desk.press("Close joining")
    await desk.sees("Start the questions now?")
    assert history.phase is Phase.RANKING
    await desk.press("Close joining and start")
    assert history.phase is not Phase.RANKING and desk.errors == []


@either_way
async def test_a_committee_loses_a_member_gains_a_latecomer_and_mends_a_slip(
    hall, browser, scripts
):
    room = await hall.create(committee(*BALLOTS), round=[("ana", "bo"), ("cy", "ana")])
    history = room.history
    await room.session.answer("ana", "bo", 100)
    desk = await OrganiserContext.open(hall, browser, room, scripts)
    await desk.follow("Answers")
    await desk.sees("the scale may be read backwards")
    await desk.follow("Ana")
    await desk.unfold("Correct an earlier answer")
    await desk.tab.get_by_label("views of Bo").fill("7,5")
    await desk.press("Save the answers")
    assert history.answers_of("ana") == {"bo": 7.5}

    await desk.follow("Overview")
    await desk.follow("Add somebody")
    await desk.fill("Their name", "Eve")
    await desk.press("Let them in")
    await desk.sees("will not serve")
    await desk.follow("Overview")
    await desk.confirm("Go on without them", "Go on")
    assert (history.passed, history.missed) == ({"cy"}, {"Eve"})

    chosen = (await hall.decide(room)).selected[0]
    await desk.follow("Candidates")
    await desk.follow(history.people[chosen].name)
    await desk.confirm("They will not serve", "Take them off the ballot")
    await eventually(lambda: len(history.results) > 1 or history.open)
    assert chosen not in (await hall.decide(room)).selected and desk.errors == []


@either_way
async def test_a_barred_projects_clash_is_resolved_and_the_result_published(hall, browser, scripts):
    projects = [Option("pool", "Pool", traits={"kind": "sport"}, price=Decimal(900))]
    projects += [Option(id, price=Decimal(100)) for id in ("oak", "elm")]
    ballots = {"ana": ["pool"], **{who: ["oak", "elm"] for who in ("bo", "cy", "di", "ed")}}
    rules = elicit.Rules(method="frugal")
    problem = elicit.budget(
        projects, amount=1000, rankings=ballots, quotas=["kind=sport:1.."], rules=rules
    )
    room = await hall.create(problem, joining=True)
    desk = await OrganiserContext.open(hall, browser, room, scripts)
    await desk.press("Show me the result first")
    await desk.confirm("Start the questions", "Close ranking")
    await desk.follow("Projects")
    await desk.sees("Barred: its price needs 2 votes")
    await desk.follow("Overview")
    await desk.press("Relax the quotas")
    await eventually(lambda: room.history.results)
    if not scripts:
        await desk.follow("Refresh it")
    await desk.press("Reveal it to the room")
    async with desk.tab.expect_popup() as public:
        await desk.follow("Open the public page")
    await expect((await public.value).locator("main")).to_contain_text("2 of 3 projects are funded")
    assert desk.errors == []
