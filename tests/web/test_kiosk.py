"""One device is passed round, and nobody gets into the page of whoever had it before."""

import aiohttp
import pytest
from playwright.async_api import expect

from elicit.rooms.room import LinkRole
from harness.client import Phone, Visitor
from harness.clocks import StillClock
from tests.web.browsing import PHONE
from tests.web.hall import BALLOTS, budget, client

PAGE = {"Accept": "text/html"}  # what a browser asks for when it shows a page


@pytest.fixture
async def http():
    async with client(aiohttp.CookieJar(unsafe=True)) as http:
        http.headers.update(PAGE)
        yield http


@pytest.fixture
def clock(hall):
    hall.database.clock = StillClock()
    return hall.database.clock


async def started(hall, room, http):
    kiosk = Visitor(http, await hall.url(room, LinkRole.KIOSK))
    await kiosk.press(await kiosk.open(), "do", "start")
    return kiosk


async def enter(kiosk, code):
    return await kiosk.submit((await kiosk.open()).forms[0], code=code)


async def turn_of(who, kiosk, room):
    page = await enter(kiosk, (await room.link(LinkRole.PERSON, who)).code)
    return Phone(kiosk.http, page.url)


async def test_two_people_rank_in_turn_and_back_leads_to_neither(hall, http):
    room = await hall.create(budget())
    kiosk = await started(hall, room, http)
    ana = await turn_of("ana", kiosk, room)
    saved = await ana.rank(BALLOTS["ana"])
    assert "Next person" in saved.text and kiosk.url.path in saved.links
    own = await room.link(LinkRole.PERSON, "ana")
    assert own.token not in saved.html + str(saved.url) and own.code[:3] + "-" not in saved.text
    bo = await turn_of("bo", kiosk, room)
    await bo.rank(BALLOTS["bo"])
    assert room.history.rankings == {w: tuple(zip(BALLOTS[w])) for w in ("ana", "bo")}
    for url in (ana.url, bo.url, bo.url / "rank", await hall.url(room, LinkRole.PERSON, "ana")):
        assert (await kiosk.open(url)).url == kiosk.url
    assert "this was not saved" in (await ana.rank_at_once(BALLOTS["di"])).text
    assert room.history.rankings["ana"] == tuple(zip(BALLOTS["ana"]))


async def test_a_turns_address_is_of_no_use_on_another_device(hall, http):
    room = await hall.create(budget())
    ana = await turn_of("ana", await started(hall, room, http), room)
    assert (await hall.stranger.open(ana.url)).status == 404
    assert "Ana" in (await ana.open()).text


async def test_the_organisers_own_browser_opens_none_of_their_pages_while_it_is_a_kiosk(hall):
    room = await hall.create(budget("ana"))
    organiser = await hall.organiser(room)
    organiser.http.headers.update(PAGE)
    link = await room.link(LinkRole.KIOSK)
    assert f"/kiosk/{link.token}" in (await organiser.open(organiser.url / "kiosk")).links
    kiosk = await started(hall, room, organiser.http)
    for url in (organiser.url, organiser.url / "download" / "record", hall.server.organiser_url):
        assert (await organiser.open(url)).url == kiosk.url
    assert (await enter(kiosk, link.code)).heading == "Make this device a kiosk"
    assert (await organiser.open()).status == 403
    await organiser.open(hall.server.organiser_url)
    assert (await organiser.open()).status == 200


async def test_a_turn_ends_when_nobody_touches_the_device(hall, http, clock):
    room = await hall.create(budget())
    kiosk = await started(hall, room, http)
    ana = await turn_of("ana", kiosk, room)
    for touch in (lambda: ana.post(kiosk.url, {"do": "stay"}), lambda: ana.rank_at_once(["park"])):
        clock.wind(seconds=100)
        await touch()
    clock.wind(seconds=100)
    assert f'content="20; url={kiosk.url.path}"' in (await ana.open()).html
    clock.wind(seconds=100)  # a page that was merely loaded has not kept it alive
    await ana.post(kiosk.url, {"do": "stay"})
    assert (await ana.open()).url == kiosk.url
    assert await room.draft("ana") == (("park",),)


async def test_a_stray_request_does_not_end_a_turn(hall, http):
    room = await hall.create(budget())
    ana = await turn_of("ana", await started(hall, room, http), room)
    assert (await ana.open("/favicon.ico", headers={"Accept": "image/*"})).status == 404
    assert (await ana.open()).url == ana.url


async def test_newcomers_join_in_turn_and_a_form_sent_again_opens_nobodys_page(hall, http):
    room = await hall.create(budget(), joining=True)
    door = Visitor(http, await hall.url(room, LinkRole.JOIN))
    await door.submit((await door.open()).forms[0], name="Owner")  # before it was a kiosk
    kiosk = await started(hall, room, http)
    assert door.url.path in (await kiosk.open()).links
    form = (await door.open()).forms[0]
    joined = await door.submit(form, name="Tom")
    code = (await room.link(LinkRole.PERSON, "Tom")).code
    assert code in joined.text.replace("-", "") and "Write your code down" in joined.text
    await kiosk.open()
    assert (await door.submit(form, name="Tom")).heading == "Is that you?"
    assert list(room.history.people) == [*BALLOTS, "Owner", "Tom"]


async def test_only_the_codes_of_this_sessions_people_open_a_turn(hall, http):
    room, elsewhere = await hall.create(budget()), await hall.create(budget(), "elsewhere")
    kiosk = await started(hall, room, http)
    others = [await room.link(LinkRole.PROJECTOR), await elsewhere.link(LinkRole.PERSON, "ana")]
    for code in ("NEARMISS2", *(link.code for link in others)):
        page = await enter(kiosk, code)
        assert "not known" in page.text and code not in page.html


async def test_the_next_person_does_not_get_the_last_ones_language(hall, http):
    room = await hall.create(budget())
    kiosk = await started(hall, room, http)
    await kiosk.open(kiosk.url % "language=fr")
    assert 'lang="fr" dir' in (await (await turn_of("ana", kiosk, room)).open()).html
    assert 'lang="en" dir' in (await kiosk.open()).html


async def test_the_organiser_ends_every_kiosk_from_afar(hall, http):
    room = await hall.create(budget())
    kiosk, organiser = await started(hall, room, http), await hall.organiser(room)
    ana = await turn_of("ana", kiosk, room)
    await organiser.press(await organiser.open(organiser.url / "kiosk"), "do", "end")
    assert [(await one.open()).status for one in (ana, kiosk)] == [404, 404]
    assert (await kiosk.open("/")).url.path == "/"


async def test_in_a_browser_back_shows_nothing_and_an_idle_page_closes(hall, browser):
    room = await hall.create(budget())
    tab = await (await browser.new_context(**PHONE)).new_page()
    await tab.clock.install()
    await tab.goto(home := await hall.url(room, LinkRole.KIOSK))
    await tab.get_by_role("button", name="Start the kiosk").click()

    async def take_turn(who):
        await tab.get_by_label("Enter your code").fill((await room.link(LinkRole.PERSON, who)).code)
        await tab.keyboard.press("Enter")
        for place, option in enumerate(BALLOTS[who], 1):
            await tab.locator(f'.option[value="{option}"]').click()
            await expect(tab.locator(f'.option[value="{option}"] .badge')).to_have_text(str(place))

    await take_turn("ana")
    await tab.locator('button[value="save"]').click()
    await expect(tab.get_by_text("Your ranking is saved.")).to_be_visible()
    await tab.get_by_role("link", name="Next person").click()
    await tab.wait_for_url(home)
    await tab.go_back()
    await expect(tab.get_by_role("heading", name="Have your say")).to_be_visible()
    await take_turn("bo")
    await tab.clock.fast_forward(110_000)
    await expect(tab.get_by_text("Are you still there?")).to_be_visible()
    await tab.clock.fast_forward(15_000)
    await tab.wait_for_url(home)
    assert await room.unsaved() == {"bo": tuple(zip(BALLOTS["bo"]))}
