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


class OrganiserTab:
    """A signed-in tab, worked by the words on the screen."""

    def __init__(self, tab):
        self.tab, self.errors = tab, []
        tab.on("pageerror", lambda error: self.errors.append(error.message))

    @classmethod
    async def open(cls, hall, browser, room=None, scripts=True, **options):
        organiser = cls(await browser.new_page(**DESKTOP, java_script_enabled=scripts, **options))
        await organiser.tab.goto(hall.server.organiser_url)
        if room:
            await organiser.tab.goto(hall.site.address + path_to(room.session.id))
        return organiser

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
    organiser = await OrganiserTab.open(hall, browser, scripts=scripts)
    await organiser.tab.get_by_role("link", name="A budget").click()
    await organiser.fill("Name", "Ward")
    await organiser.fill(
        "Paste the projects", "name,cost,category\nPark,30,green\nLamps,40,streets"
    )
    await organiser.tab.get_by_label("Budget", exact=True).press("Enter")
    await organiser.sees("Say how much there is to spend")
    await organiser.fill("Budget", "70")
    await organiser.unfold("More")
    await organiser.fill("Most shares for one project", "2,5")
    await organiser.press("Check what is understood")
    await organiser.fill("At least, category streets", "1")
    await organiser.fill("At most, each category", "1")
    await organiser.fill("Spend at most, category green", "35")
    await organiser.press("Check again")
    await organiser.press("Create the session")
    history = (await hall.database.open("Ward")).history
    assert history.limits.quotas == (Quota("category", "*", 0, 1), Quota("category", "streets", 1))
    assert history.limits.caps == (Cap("category", "green", 35),)
    assert (history.rules.method, history.rules.shares) == ("frugal", 2.5)

    await organiser.follow("Manage")
    await organiser.fill("Name", "Ward 7")
    await organiser.press("Rename")
    await organiser.follow("Manage")
    await organiser.press("Make a copy")
    await organiser.sees("Ward 7 (rehearsal)")
    await organiser.follow("Manage")
    await organiser.confirm("Erase", "Erase it for good")
    assert [one.name for one in await hall.database.sessions()] == ["Ward 7"]
    assert organiser.errors == []


async def test_a_closing_date_is_meant_in_the_organisers_own_zone(hall, browser):
    organiser = await OrganiserTab.open(hall, browser, timezone_id="Asia/Tokyo")
    year = hall.database.clock().year + 1
    await organiser.tab.get_by_role("link", name="A shortlist").click()
    await organiser.fill("Paste the options", "name\nOak\nElm")
    await organiser.press("Over days")
    await organiser.fill("Name", "Trees")
    await organiser.fill("How many to choose", "1")
    await organiser.fill("Paste the people", "name,email\nAna,ana@example.org")
    await organiser.fill("Ranking closes", f"{year}-03-01T18:00")
    await organiser.press("Check what is understood")
    await organiser.press("Create the session")
    await organiser.follow("Invite people")
    schedule = await (await hall.database.open("Trees")).schedule()
    assert schedule.ranking_ends == datetime(year, 3, 1, 9, tzinfo=UTC) and organiser.errors == []


@either_way
async def test_a_budget_meeting_goes_wrong_and_goes_on(hall, browser, scripts):
    room = await hall.create(budget(), joining=True)
    session, history = room.session, room.history
    organiser = await OrganiserTab.open(hall, browser, room, scripts)
    await organiser.follow("Projects")
    await organiser.fill("Name", "Pond")
    await organiser.fill("Price", "700")
    await organiser.press("Add it")
    await session.rank("ana", BALLOTS["ana"])
    await organiser.follow("Park")
    await organiser.fill("Price", "1250,5")
    await organiser.press("Save the correction")
    await organiser.sees("€1,250.50")
    await organiser.follow("Pond")
    await organiser.confirm("Take it off the ballot", "Take it off")

    await organiser.follow("Overview")
    await room.keep_draft("bo", tuple((one,) for one in BALLOTS["bo"]))
    if not scripts:
        await organiser.follow("Refresh it")
    await organiser.sees("1 is mid-ballot")
    await organiser.confirm("Last call", "10 minutes")
    await organiser.sees("Ranking closes")
    await organiser.confirm("Count complete drafts", "Count them as they stand")
    await organiser.sees("2 of 4 have ranked")

    await session.join(Person("Ana (2)", "Ana (2)"))
    await organiser.tab.reload()
    await organiser.sees("Likely doubles: 1")
    await organiser.follow("Ana (2)")
    await organiser.confirm("Withdraw", "Withdraw them")
    await organiser.follow("Overview")
    await organiser.confirm("Start without the missing", "Close ranking")
    await organiser.confirm("Back to ranking", "Reopen ranking")
    assert history.unranked == ["cy", "di"]

    await organiser.press("Let anybody join")
    await session.rank_all({who: BALLOTS[who] for who in history.unranked})
    await organiser.press("Close joining")
    await organiser.sees("Start the questions now?")
    assert history.phase is Phase.RANKING
    await organiser.press("Close joining and start")
    assert history.phase is not Phase.RANKING and organiser.errors == []


@either_way
async def test_a_committee_loses_a_member_gains_a_latecomer_and_mends_a_slip(
    hall, browser, scripts
):
    room = await hall.create(committee(*BALLOTS), round=[("ana", "bo"), ("cy", "ana")])
    history = room.history
    await room.session.answer("ana", "bo", 100)
    organiser = await OrganiserTab.open(hall, browser, room, scripts)
    await organiser.follow("Answers")
    await organiser.sees("the scale may be read backwards")
    await organiser.follow("Ana")
    await organiser.unfold("Correct an earlier answer")
    await organiser.tab.get_by_label("views of Bo").fill("7,5")
    await organiser.press("Save the answers")
    assert history.answers_of("ana") == {"bo": 7.5}

    await organiser.follow("Overview")
    await organiser.follow("Add somebody")
    await organiser.fill("Their name", "Eve")
    await organiser.press("Let them in")
    await organiser.sees("will not serve")
    await organiser.follow("Overview")
    await organiser.confirm("Go on without them", "Go on")
    assert (history.passed, history.missed) == ({"cy"}, {"Eve"})

    chosen = (await hall.decide(room)).selected[0]
    await organiser.follow("Candidates")
    await organiser.follow(history.people[chosen].name)
    await organiser.confirm("They will not serve", "Take them off the ballot")
    await eventually(lambda: len(history.results) > 1 or history.open)
    assert chosen not in (await hall.decide(room)).selected and organiser.errors == []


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
    organiser = await OrganiserTab.open(hall, browser, room, scripts)
    await organiser.press("Show me the result first")
    await organiser.confirm("Start the questions", "Close ranking")
    await organiser.follow("Projects")
    await organiser.sees("Barred: its price needs 2 votes")
    await organiser.follow("Overview")
    await organiser.press("Relax the quotas")
    await eventually(lambda: room.history.results)
    if not scripts:
        await organiser.follow("Refresh it")
    await organiser.press("Reveal it to the room")
    async with organiser.tab.expect_popup() as public:
        await organiser.follow("Open the public page")
    await expect((await public.value).locator("main")).to_contain_text("2 of 3 projects are funded")
    assert organiser.errors == []
