"""A meeting goes wrong, and goes on: each case through the buttons that the pages offer."""

from datetime import timedelta
from decimal import Decimal

import pytest

import elicit
from elicit import Option, Person
from elicit.log.history import Phase
from elicit.rooms.room import LinkRole
from harness.clocks import StillClock
from tests.web.hall import BALLOTS, budget, committee, eventually, opened


async def option_page(organiser, id):
    return await organiser.open(organiser.url / "option" % {"option": id})


async def let_in(organiser, name, **fields):
    return await organiser.press(
        await organiser.open(organiser.url / "latecomer"), "do", "let-in", name=name, **fields
    )


async def test_a_price_and_a_name_are_corrected_and_the_result_says_so(hall):
    room = await hall.asking()
    organiser = await hall.organiser(room)
    page, before = await option_page(organiser, "park"), list(room.history.log)
    await organiser.press(page, "do", "amend")
    for price in ("a lot", "$1300", ""):
        refused = await organiser.press(page, "do", "amend", price=price, name="Parkland")
        assert (refused.status, refused.forms[1]["name"]) == (422, "Parkland")
    assert room.history.log == before
    listing = await organiser.press(page, "do", "amend", price="1 350,50", name="Parkland")
    assert "Parkland €1,350.50" in listing.text
    assert room.history.options["park"].description == "Lawns and trees"
    await hall.decide(room)
    told = (await (await hall.phone(room, "bo")).open()).text
    assert "€1,200" in told and "€1,350.50" in told


async def test_options_come_and_go_freely_until_the_first_ballot(hall):
    room = await hall.create(budget())
    organiser = await hall.organiser(room)
    page = await organiser.open(organiser.url / "options")
    for _ in range(2):
        await organiser.press(page, "do", "add", name="Pond", price="700")
    assert (await organiser.press(page, "do", "add", name="pond", price="800")).status == 422
    await organiser.press(await option_page(organiser, "pool"), "do", "strike")
    assert list(room.history.options) == ["park", "lane", "lamps", "5"]
    assert room.history.options["5"] == Option("5", "Pond", price=Decimal(700))
    await room.session.rank("ana", ["5", "park", "lane"])
    assert (await organiser.press(page, "do", "add", name="Bench", price="1")).status == 422
    assert room.history.changes == []


async def test_a_struck_project_leaves_the_rest_of_each_ballot_and_can_come_back(hall):
    room = await hall.create(budget("ana", "bo", "cy"))
    await room.session.rank("di", ["pool"], live=False)
    organiser = await hall.organiser(room)
    page = await option_page(organiser, "pool")
    assert "Ballots that hold it: 3" in page.text and "nothing else (1 now)" in page.text
    assert (
        "Pool €30,000 ranked by 2 Off the ballot"
        in (await organiser.press(page, "do", "strike")).text
    )
    assert room.history.ranking_of("ana") == (("park",), ("lane",))
    assert "Di To rank again" in (await organiser.open()).text
    await organiser.press(await option_page(organiser, "pool"), "do", "restore")
    assert room.history.ranking_of("di") == (("pool",),)


async def test_the_options_are_listed_at_every_phase(hall):
    room = await hall.create(committee(), joining=True)
    organiser, session = await hall.organiser(room), room.session
    ballots = committee(*BALLOTS).rankings
    seen = {}
    for step in (
        session.refresh,
        session.start,
        lambda: session.rank_all(ballots),
        lambda: hall.decide(room),
    ):
        await step()
        seen[room.history.phase] = (await organiser.open(organiser.url / "options")).text
    assert seen.keys() == set(Phase)
    assert all("Candidates: 4" in text and "Ana" in text for text in seen.values())
    assert seen[Phase.DONE].count("Chosen") == 2


async def test_a_member_who_declines_keeps_their_say_and_a_new_result_follows(hall):
    room = await hall.create(committee(*BALLOTS), round=[("ana", "bo")])
    chosen = (await hall.decide(room)).selected[0]
    organiser = await hall.organiser(room)
    await organiser.do("decline", chosen)
    await eventually(lambda: len(room.history.results) == 2)
    assert chosen not in room.history.results[-1].selected and chosen in room.history.rankings
    await organiser.do("stand", chosen)
    assert chosen in room.history.options


async def test_a_persons_name_and_statement_are_corrected(hall):
    room = await hall.create(committee())
    organiser = await hall.organiser(room)
    assert (await organiser.do("amend", "ana", name=" ")).status == 422
    await organiser.do("amend", "ana", name="Anna", statement="I rent\r\nhere.")
    anna = room.history.people["ana"]
    assert (anna.name, anna.statement) == ("Anna", "I rent here.")


async def test_going_back_to_ranking_brings_back_only_those_who_missed_it(hall):
    room = await hall.create(budget("ana", "bo"))
    organiser = await hall.organiser(room)
    await organiser.do("withdraw", "di")
    await organiser.do("close-ranking")
    assert (
        "Cy Did not rank" in (page := await organiser.open()).text and "Di Withdrawn" in page.text
    )
    await organiser.do("reopen-ranking")
    assert (room.history.phase, room.history.unranked) == (Phase.RANKING, ["cy"])
    await organiser.do("bring-back", "di")
    assert room.history.unranked == ["cy", "di"]


async def test_a_latecomer_to_a_committee_ranks_but_cannot_serve(hall):
    room = await hall.create(committee(*BALLOTS), round=[("ana", "bo")])
    organiser = await hall.organiser(room)
    assert "They are in" in (await let_in(organiser, "Eve", serve="yes")).text
    assert "This name is here already" in (await let_in(organiser, " eve ")).text
    assert list(room.history.people) == [*BALLOTS, "Eve"] and "Eve" not in room.history.options
    await room.session.answer("ana", "bo", 10)
    assert "Waiting for 1 to rank" in (await organiser.open()).text
    await organiser.do("rank", "Eve", ranking="bo, cy, di")
    assert room.history.unranked == []


async def test_somebody_added_before_any_ballot_may_serve_and_counts_for_a_quota(hall):
    room = await hall.create(committee(quotas=["home=tenant:1.."]))
    await let_in(await hall.organiser(room), "Eve", serve="yes", **{"trait:home": "tenant"})
    assert room.history.options["Eve"].has("home", "tenant")


async def test_those_mid_ballot_are_shown_and_complete_drafts_are_counted(hall):
    room = await hall.create(budget())
    organiser = await hall.organiser(room)
    for who, taps in {"ana": 3, "bo": 3, "cy": 2}.items():
        await room.keep_draft(who, tuple((one,) for one in BALLOTS[who][:taps]))
    page = await organiser.open()
    assert "3 are mid-ballot" in page.text and "long enough to count: 2" in page.text
    assert "Cy Mid-ballot Di Yet to rank" in page.text
    drafts = await room.unsaved()
    await room.session.rank("bo", BALLOTS["di"])  # he changed his mind, and saved first
    await room.session.count_drafts({"bo": drafts["bo"]})
    await organiser.press(page, "do", "count-drafts")
    ballots = {who: [one for (one,) in ranking] for who, ranking in room.history.rankings.items()}
    assert ballots == {"ana": BALLOTS["ana"], "bo": BALLOTS["di"]}


async def test_a_last_call_sets_a_countdown(hall):
    room = await hall.create(budget("ana"))
    organiser = await hall.organiser(room)
    page = await organiser.press(await organiser.open(), "minutes", "2")
    assert "Ranking closes" in page.text
    assert timedelta(seconds=30) < room.deadline - room.session.clock() <= timedelta(minutes=2)


@pytest.mark.parametrize("ranked", [["ana"], list(BALLOTS)], ids=["some", "all"])
async def test_closing_joining_asks_first_where_that_would_start_the_questions(hall, ranked):
    room = await hall.create(budget("ana"), joining=True)
    organiser = await hall.organiser(room)
    stale = await organiser.open()
    for who in ranked:
        await room.session.rank(who, BALLOTS[who])
    page = await organiser.press(stale, "do", "stop-admitting")
    assert ("Start the questions now?" in page.text) is room.history.joining is (len(ranked) == 4)
    assert room.history.phase is Phase.RANKING
    if room.history.joining:
        await organiser.press(page, "do", "stop-admitting")
        assert room.history.phase is not Phase.RANKING


async def test_likely_doubles_are_shown_until_one_is_withdrawn(hall):
    listed = [Person("k1", "Kim"), Person("k2", "Kim"), Person("z", "Zoë Ng")]
    problem = elicit.shortlist(["oak", "elm"], size=1, people=listed)
    room = await hall.create(problem, joining=True)
    organiser = await hall.organiser(room)
    for name in ("Tom", "Tom (2)", "Ng, Zoe", "Tomas", "🙂", "🌳"):
        await room.session.join(Person(name, name))
    await room.session.rank("Tom (2)", ["oak", "elm"])
    text = (await organiser.open()).text
    assert "Likely doubles: 2" in text and "Tom (yet to rank), Tom (2) (ranked)" in text
    assert (
        "same person as Ng, Zoe." in (await organiser.open(organiser.url / "person" % "who=z")).text
    )
    await organiser.do("withdraw", "Tom")
    assert "Likely doubles: 1" in (await organiser.open()).text


async def test_a_double_that_is_noticed_after_the_result_can_still_be_withdrawn(hall):
    room = await hall.create(budget("ana", "bo", "cy"), joining=True)
    await room.session.join(Person("Ana (2)", "Ana (2)"))
    await room.session.rank("Ana (2)", BALLOTS["ana"])
    await hall.decide(room)
    organiser = await hall.organiser(room)
    await organiser.do("reopen", "Ana (2)")
    await organiser.do("withdraw", "Ana (2)")
    assert (await hall.decide(room)).number == 2 and "Ana (2)" not in room.history.people


async def test_the_public_page_is_offered_only_once_the_result_is_revealed(hall):
    room = await hall.asking()
    await room.hold_back(True)
    await hall.decide(room)
    organiser, public = (
        await hall.organiser(room),
        f"/result/{(await room.link(LinkRole.RESULT)).token}",
    )
    assert public not in (await organiser.open()).links
    page = await organiser.do("reveal")
    assert "Open the public page" in page.text and public in page.links


async def test_going_on_without_them_ends_that_round_and_no_later_one(hall):
    room = await hall.asking()
    organiser = await hall.organiser(room)
    page = await organiser.open()
    await room.session.answer("bo", "pool", 40)
    await organiser.press(page, "do", "go-on")
    await eventually(lambda: len(room.history.rounds) > 1 or room.history.results)
    await organiser.press(page, "do", "go-on")
    assert room.history.passed == {"ana"}


async def test_a_slip_is_found_and_corrected_after_the_result(hall):
    room = await hall.create(budget(*BALLOTS), round=[("ana", "park"), ("bo", "pool")])
    organiser = await hall.organiser(room)
    await room.session.answer("ana", "park", 100)
    await hall.decide(room)
    page = await organiser.open(organiser.url / "answers")
    assert "Ana answered 100 (of no use to me) for their choice 1, Park" in page.text
    person = await organiser.open(next(link for link in page.links if "/person" in link))
    await organiser.press(
        await organiser.press(person, "do", "reopen"), "do", "answer", **{"value:park": "7,5"}
    )
    assert room.history.answers_of("ana") == {"park": 7.5}


async def test_a_session_is_renamed_under_a_running_server(hall):
    room = await hall.asking()
    await hall.asking("other")
    organiser, ana = await hall.organiser(room), await hall.phone(room, "ana")
    page = await organiser.open(organiser.url / "manage")
    assert (await organiser.press(page, "do", "rename", name="OTHER")).status == 422
    assert (await organiser.press(page, "do", "rename", name=" Ward  7 ")).heading == "Ward 7"
    async with elicit.connect() as elsewhere:
        await elsewhere.rename("Ward 7", "Ward 8")
    assert "Ward 8" in (await ana.open()).text


async def test_a_rehearsal_has_the_corrected_set_up_and_links_of_its_own(hall):
    room = await hall.create(budget("ana"), joining=True)
    await room.session.join(Person("eve"))
    await room.session.withdraw("bo")
    await room.session.strike("pool")
    await room.session.amend("park", price=900)
    await room.hold_back(True)
    organiser = await hall.organiser(room)
    page = await organiser.press(await organiser.open(organiser.url / "manage"), "do", "duplicate")
    copy = await hall.site.rooms.open(page.url.name)
    assert copy.session.name == "ward (rehearsal)" and copy.history.joining and copy.holds_back
    assert (list(copy.history.people), copy.history.rankings) == (list(BALLOTS), {})
    assert copy.history.options == room.history.options
    assert await hall.url(copy, LinkRole.PERSON, "ana") != await hall.url(
        room, LinkRole.PERSON, "ana"
    )


async def test_erasing_removes_one_session_and_ends_its_links(hall):
    room, _ = await hall.asking(), await hall.asking("other")
    organiser, ana = await hall.organiser(room), await hall.phone(room, "ana")
    page = await organiser.press(await organiser.open(organiser.url / "manage"), "do", "erase")
    assert "The session is erased" in page.text
    assert [one.name for one in await hall.database.sessions()] == ["other"]
    assert (await ana.open()).status == 404


async def test_a_quota_that_needs_a_barred_project_is_relaxed_on_the_page(hall):
    projects = [Option("pool", "Pool", traits={"kind": "sport"}, price=Decimal(900))]
    projects += [Option(id, price=Decimal(100)) for id in ("oak", "elm")]
    ballots = {"ana": ["pool"], **{who: ["oak", "elm"] for who in ("bo", "cy", "di", "ed")}}
    rules = elicit.Rules(method="frugal")
    problem = elicit.budget(
        projects, amount=1000, rankings=ballots, quotas=["kind=sport:1.."], rules=rules
    )
    room = await hall.create(problem, joining=True)
    organiser = await hall.organiser(room)
    assert not (await organiser.open()).form_with("do", "relax")  # it may yet get its votes
    page = await organiser.do("close-ranking")
    assert "Pool, which has 1 of the 2 votes that it needs" in page.text
    await organiser.press(page, "do", "relax")
    result = await hall.decide(room)
    assert (set(result.selected), result.barred) == ({"oak", "elm"}, ("pool",))


async def test_a_deadline_that_cannot_take_effect_is_shown_with_its_way_out():
    clock = StillClock()
    async with opened(clock=clock) as hall:
        room = await hall.create(budget())
        organiser = await hall.organiser(room)
        await room.session.schedule(ranking_ends=clock.after(days=1))
        clock.wind(days=2)
        page = await organiser.until(lambda page: "the session waits" in page.text)
        assert room.schedule.stalled in page.text and "Set a new deadline" in page.text
