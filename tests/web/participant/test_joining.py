import asyncio
from dataclasses import replace

import aiohttp
import pytest

from elicit import Person
from elicit.explain import prompts
from elicit.model.limits import Trait
from elicit.rooms.room import LinkRole
from elicit.rooms.tokens import spelt
from harness.client import Visitor
from tests.web.hall import budget, client, committee

TENANT = {"trait:home": "tenant"}


@pytest.fixture
async def room(hall):
    return await hall.create(committee(quotas=["home=tenant:1.."]), joining=True)


@pytest.fixture
async def door(hall, room):
    return await hall.visitor(room, LinkRole.JOIN)


async def join(door, name, **fields):
    return await door.submit((await door.open()).forms[0], name=name, **TENANT | fields)


async def test_a_newcomer_gives_a_name_and_traits_and_gets_a_code_to_come_back(hall, room, door):
    page = await join(door, "  Zoe\u0308 \0 Ode\u202e", serve="")
    (newcomer,) = list(room.history.people.values())[4:]
    assert newcomer == Person("Zoë Ode", "Zoë Ode", traits={"home": "tenant"}, eligible=False)
    link = await room.link(LinkRole.PERSON, newcomer.id)
    assert page.heading == "You are in" and spelt(link.code) in page.text
    typed = f" {spelt(link.code).lower().replace('-', ' ')} "
    assert (await hall.stranger.post("/", {"code": typed})).url.path == page.url.path


async def test_a_double_tap_joins_once(room, door):
    form = (await door.open()).forms[0]
    pages = await asyncio.gather(*(door.submit(form, name="Eve", **TENANT) for _ in range(4)))
    assert len({page.url for page in pages}) == 1
    assert list(room.history.people)[4:] == ["Eve"]


async def test_a_name_that_is_taken_is_queried_and_never_leads_to_its_link(room, door):
    ana = await room.link(LinkRole.PERSON, "ana")
    page = await join(door, "ÁNA", serve="yes", statement="Trees")
    assert (page.heading, len(room.history.people)) == ("Is that you?", 4)
    assert ana.token not in page.html and spelt(ana.code) not in page.html and "/" in page.links
    assert (await door.submit(page.forms[0], name="Bo")).heading == "Is that you?"
    await door.submit(page.forms[0], name="Ana B.")
    expected = Person("Ana B.", "Ana B.", traits={"home": "tenant"}, statement="Trees")
    assert list(room.history.people.values())[4:] == [expected]


async def test_namesakes_who_insist_each_get_a_number_and_a_link_of_their_own(room, door):
    queries = [await join(door, "Ana") for _ in range(2)]
    pages = await asyncio.gather(*(door.submit(query.forms[0]) for query in queries))
    assert sorted(list(room.history.people)[4:]) == ["Ana (2)", "Ana (3)"]
    tokens = {page.url.name for page in pages} | {(await room.link(LinkRole.PERSON, "ana")).token}
    assert len(tokens) == 3


async def test_a_browser_that_has_joined_returns_to_its_own_page_unless_it_is_lent(room, door):
    async with client(aiohttp.CookieJar(unsafe=True)) as http:
        phone = Visitor(http, door.url)
        stale = (await phone.open()).forms[0]
        own = (await join(phone, "Tom")).url.path
        for page in (await phone.open(), await phone.submit(stale, name="Tom S", **TENANT)):
            assert page.url.path == own and "joined already, as Tom" in page.text
        assert list(room.history.people)[4:] == ["Tom"]
        form = await phone.open(next(link for link in page.links if "another" in link))
        hers = (await phone.submit(form.forms[0], name="Eve", **TENANT)).url.path
        await room.session.start()
        assert (await phone.open()).url.path == hers != own
        await room.replace_link(
            LinkRole.PERSON, "Eve", (await room.link(LinkRole.PERSON, "Eve")).code
        )
        assert (await phone.open()).heading == "Joining has closed"


async def test_the_form_explains_the_rule_and_presumes_no_will_to_serve(room, door):
    page = await door.open()
    for sentence in (
        *prompts.how_it_works(room.history.kind, room.history.rules),
        prompts.who_sees(),
    ):
        assert sentence in page.text
    assert "serve" not in dict(page.forms[0].fields)


async def test_a_statement_is_on_the_others_ballots_and_is_never_cut_short(hall, room, door):
    page = await join(door, "Eve", serve="yes", statement="x" * 281)
    assert (page.status, page.forms[0]["statement"]) == (422, "x" * 281)
    await door.submit(page.forms[0], statement=" Repairs\r\nfirst: https://example.org\0")
    await room.session.start()
    ballot = await (await hall.phone(room, "ana")).open()
    assert "Eve No. 5 Repairs first: https://example.org" in ballot.text
    assert "https://example.org" not in ballot.links and "tenant" not in ballot.text


async def test_the_values_that_the_organiser_lists_are_offered_beside_the_quotas(hall):
    problem = committee(quotas=["home=Tenant:1.."])
    listed = (Trait("home", ("owner", "tenant")), Trait("age", ("young", "45")))
    problem = replace(problem, limits=replace(problem.limits, traits=listed))
    room = await hall.create(problem, "listed", joining=True)
    door = await hall.visitor(room, LinkRole.JOIN)
    assert "home owner tenant Other, or I would rather not say age young 45" in (
        (await door.open()).text
    )
    await join(door, "Eve", **{"trait:age": "45"})
    assert room.history.people["Eve"].traits == {"home": "tenant", "age": "45"}


@pytest.mark.parametrize(("name", "home"), [(" \u200d", "tenant"), ("Eve", "castle")])
async def test_an_incomplete_form_comes_back_as_it_was_filled(room, door, name, home):
    page = await join(door, name, **{"trait:home": home})
    assert (page.status, page.forms[0]["name"], len(room.history.people)) == (422, name, 4)


async def test_a_form_from_before_joining_closed_admits_nobody_new(room, door):
    early, late = [(await door.open()).forms[0] for _ in range(2)]
    own = (await door.submit(early, name="Eve", **TENANT)).url
    await room.session.start()
    assert (await door.submit(late, name="Max", **TENANT)).heading == "Joining has closed"
    assert (await door.submit(early, name="Eve", **TENANT)).url == own
    assert list(room.history.people)[4:] == ["Eve"]


async def test_a_failing_database_strands_nobody(hall, room, door):
    async with hall.failing("INSERT INTO facts"):
        page = await join(door, "Eve")
    assert page.heading == "Not saved yet"
    assert "You have joined as Eve." in (await door.submit(page.forms[0])).text


async def test_a_budgets_voter_may_come_while_others_rank(hall):
    room = await hall.create(budget("ana"), joining=True)
    page = await join(await hall.visitor(room, LinkRole.JOIN), "Eve")
    assert page.form_with("add", "park")
    assert room.history.people["Eve"].traits == {}


async def test_the_wall_shows_the_join_code_only_while_it_works_and_no_names(hall, room):
    wall, code = (
        await hall.visitor(room, LinkRole.PROJECTOR),
        spelt((await room.link(LinkRole.JOIN)).code),
    )
    text = (await wall.open()).text
    assert code in text and "4 people have joined" in text and "Ana" not in text
    await room.session.start()
    assert code not in (await wall.open()).text
