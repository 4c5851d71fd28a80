import asyncio
import logging
import re
from html import unescape
from io import BytesIO

import aiohttp
import pytest

import elicit
from elicit import Option, Person
from elicit.model import capacity
from elicit.rooms.room import LinkRole
from elicit.rooms.tokens import spelt
from elicit.web import pages
from elicit.web.participant import answering
from elicit.web.serving import throttle
from tests.web.catalogue import TEMPLATES
from tests.web.hall import budget, eventually, opened
from tests.web.tour import tour

HOSTILE = "\"'></textarea></title><evil onload=x>{{7*191}}{0}%s&amp;"
NOBODYS_WORDS = (
    "front",
    "dead-link",
    "no-cookies",
    "organiser-welcome",
    "organiser-new-committee",
    "organiser-address",
)


async def test_hostile_text_stays_text_on_every_page(hall, monkeypatch):
    environment, used = pages._environment(), set()
    load = environment.get_template
    monkeypatch.setattr(environment, "get_template", lambda n, *a: used.add(n) or load(n, *a))
    async for name, page in tour(hall, HOSTILE):
        for tag, attributes in page.tags:
            assert tag != "evil", name
            assert not [key for key in attributes if key.startswith("on") or key == "style"], name
        shown = HOSTILE in unescape(page.html)
        assert shown or name in NOBODYS_WORDS, name
    every = {str(path.relative_to(TEMPLATES)) for path in TEMPLATES.glob("web/**/*.html")}
    assert every - used == set(), "add these to the tour"


async def test_every_page_has_the_strict_policy_and_needs_nothing_that_it_forbids(hall):
    async for name, page in tour(hall):
        directives = page.headers["Content-Security-Policy"].split(";")
        policy = dict(directive.split(None, 1) for directive in directives)
        assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
        assert set(policy.values()) == {"'none'", "'self'"}
        assert page.headers["Referrer-Policy"] == "no-referrer"
        assert page.headers["Cache-Control"] == "no-store"
        assert "Set-Cookie" not in page.headers or name == "kiosk-between"
        # A block's tag at the end of a line swallows the space between two sentences.
        assert not re.findall(r"[a-z)]\.[A-Z][a-z]* [a-z]", page.html), name
        for tag, attributes in page.tags:
            assert tag != "style" and (tag != "script" or "src" in attributes), name
            if tag == "a" and attributes["href"].startswith("https://example.org/"):
                assert "noreferrer" in attributes["rel"], name  # a link in a description
                continue
            for address in filter(None, map(attributes.get, ("src", "href", "action"))):
                assert address[0] in "/#" and address[1:2] != "/", name


async def test_ids_that_mean_something_in_an_address_or_in_markup_work(hall):
    ids = [f"a{HOSTILE}", "b/../?x=1&y#z", "c + d%20ż"]
    problem = elicit.shortlist(map(Option, ids), size=1, people=[Person(ids[1]), Person("bo")])
    room = await hall.create(problem)
    assert "ranking is saved" in (await (await hall.phone(room, ids[1])).rank(ids[::-1])).text
    assert room.history.rankings[ids[1]] == tuple((id,) for id in ids[::-1])
    organiser = await hall.organiser(room)
    links = [link for link in (await organiser.open()).links if "/person" in link]
    assert {(await organiser.open(link)).heading for link in links} == {ids[1], "bo"}


async def test_links_stay_out_of_the_log(hall, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG, "aiohttp")
    caplog.set_level(logging.DEBUG, "elicit")
    room = await hall.asking()
    ana, _ = await hall.phone(room, "ana"), await hall.organiser()
    await ana.open()
    async with hall.failing():
        await ana.post(ana.url / "answer", {"about": "park", "value": 1})
    reader, writer = await asyncio.open_connection(ana.url.host, ana.url.port)
    writer.write(f"GET {ana.url.path} with a space HTTP/1.1\r\n\r\n".encode())
    assert b" 400 " in await reader.read()
    writer.close()
    monkeypatch.setattr(answering, "screen_of", lambda *_: 1 / 0)
    assert (await ana.open()).status == 500
    assert "GET /p/{token} failed" in caplog.text
    assert ana.url.name not in caplog.text
    assert await hall.site.rooms.secret() not in caplog.text


async def test_signing_in_takes_the_secret_out_of_the_address_bar(hall):
    async with hall.http.get(hall.server.organiser_url, allow_redirects=False) as reply:
        (cookie,) = reply.cookies.values()
    assert await hall.site.rooms.secret() not in reply.headers["Location"]
    assert (await (await hall.organiser()).open(hall.server.organiser_url)).url.path == "/organiser"
    assert cookie["httponly"] and cookie["samesite"] == "Lax" and not cookie["secure"]
    assert await hall.site.rooms.secret() not in cookie.value
    forged = {"Cookie": f"{cookie.key}=x{cookie.value}"}
    assert (await hall.stranger.open("/organiser", headers=forged)).status == 403


async def test_behind_https_the_cookie_and_the_links_are_for_https():
    async with opened(public_url="https://vote.example.org") as hall:
        assert hall.server.organiser_url.startswith("https://vote.example.org/sign-in/")
        local = hall.server.organiser_url.replace(hall.site.address, hall.server.addresses[0])
        async with hall.http.get(local, allow_redirects=False) as reply:
            assert all(cookie["secure"] for cookie in reply.cookies.values()) and reply.cookies


async def test_signing_out_or_a_new_secret_ends_the_organisers_access(hall):
    leaving, staying = await hall.organiser(), await hall.organiser()
    await leaving.submit((await leaving.open()).forms[0])
    assert [(await organiser.open()).status for organiser in (leaving, staying)] == [403, 200]
    async with opened(new_secret=True):
        assert (await staying.open()).status == 403
        assert (await staying.open(hall.server.organiser_url)).status == 403


async def test_wrong_codes_slow_an_address_down_but_never_lock_it_out(hall, monkeypatch):
    monkeypatch.setattr(throttle, "PENALTY", 0.1)
    hall.site.throttle = throttle.Throttle(clock=lambda: 0)
    link = await (await hall.create(budget())).link(LinkRole.PERSON, "ana")

    async def typing(code):
        return await hall.stranger.post("/", {"code": code})

    for _ in range(2 * throttle.ALLOWANCE):  # a room that types its codes right uses nothing up
        assert (await typing(spelt(link.code).lower())).url.name == link.token
    assert {(await typing("WRONG")).status for _ in range(throttle.ALLOWANCE)} == {422}
    began = asyncio.get_running_loop().time()
    assert (await typing("WRONG")).status == 429
    assert (await typing(link.code)).url.name == link.token
    assert asyncio.get_running_loop().time() - began >= 2 * throttle.PENALTY


def test_wrong_codes_are_forgotten_and_count_against_their_own_address_only():
    now = 0
    limit = throttle.Throttle(clock=lambda: now)
    assert [limit.attempt("a") for _ in range(1000)].count(False) == throttle.ALLOWANCE
    assert not limit.attempt("b")
    now += 120
    assert not limit.attempt("a")


async def test_connections_past_the_limit_are_refused_at_once_even_in_a_rush(monkeypatch):
    monkeypatch.setattr(capacity, "CONNECTIONS", 5)
    async with opened() as hall:
        ana = await hall.phone(await hall.create(budget()), "ana")
        replies = await asyncio.gather(*(hall.http.get(ana.url / "events") for _ in range(20)))
        refused = [reply for reply in replies if reply.status == 503]
        assert len(refused) == 15
        assert "Too many people are connected" in await refused[0].text()
        assert refused[0].headers["Retry-After"]
        for reply in replies:
            reply.close()
        await ana.until(lambda page: page.status == 200)


async def test_phones_that_have_left_are_no_longer_followed(hall, monkeypatch):
    monkeypatch.setattr("elicit.web.serving.streams.HEARTBEAT", 0.05)
    marks = (await hall.phone(await hall.create(budget()), "ana")).marks()
    assert await anext(marks) == await anext(marks) != ""
    assert hall.site.live.sessions()
    await marks.aclose()
    await eventually(lambda: not hall.site.live.sessions())


@pytest.mark.parametrize(
    ("body", "kind", "status"),
    [
        (b"value=" + b"1" * 2**20, "application/x-www-form-urlencoded", 413),
        (b"a=1&" * 20_000, "application/x-www-form-urlencoded", 413),
        (b"about=park&value=\xff", "application/x-www-form-urlencoded", 400),
        (b"about=park&value=1", "application/x-www-form-urlencoded; charset=none", 400),
        (b"--x\r\nrubbish", "multipart/form-data; boundary=x", 400),
        (b"rubbish", "multipart/form-data", 400),
    ],
    ids=["long", "many fields", "no text", "no charset", "broken part", "no boundary"],
)
async def test_a_form_that_is_too_large_or_broken_is_refused_in_words(hall, body, kind, status):
    room = await hall.asking()
    ana = await hall.phone(room, "ana")
    payload = aiohttp.BytesIOPayload(BytesIO(body), content_type=kind)
    page = await ana.post(ana.url / "answer", payload)
    assert (page.status, room.history.answers) == (status, {})
    assert "Nothing was saved" in page.text
