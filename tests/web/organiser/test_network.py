"""The server listens on loopback alone. Its other addresses are made up, and never opened."""

import asyncio

import pytest

from elicit.rooms.room import LinkRole
from elicit.web import server
from harness.client import Visitor
from tests.web.hall import budget, opened

WIFI = "http://192.0.2.7:8000"


@pytest.fixture
def interfaces(monkeypatch):
    others = {WIFI: "Wi-Fi"}
    monkeypatch.setattr(server, "is_every_interface", lambda host: True)
    monkeypatch.setattr(
        server, "listening_addresses", lambda host, port: {f"http://{host}:{port}": "lo"} | others
    )
    return others


async def test_a_chosen_address_reaches_the_wall_at_once_and_outlives_a_restart(interfaces):
    async with opened() as hall, asyncio.timeout(30):
        room = await hall.create(budget(), joining=True)
        organiser, wall = await hall.organiser(room), await hall.visitor(room, LinkRole.PROJECTOR)
        assert "/organiser/address" in (await organiser.open()).links
        marks = wall.marks()
        before = await anext(marks)
        page = await organiser.press(await organiser.open("/organiser/address"), "address", WIFI)
        assert "Wi-Fi In use" in page.text and await hall.site.rooms.address() == WIFI
        assert await anext(marks) != before
        assert "192.0.2.7:8000" in (await wall.open()).text
        await marks.aclose()
    async with opened() as hall:
        assert hall.site.address == WIFI
    interfaces.clear()
    async with opened() as hall:
        assert hall.site.address.startswith("http://127.0.0.1:")


async def test_an_address_that_the_computer_has_lost_is_refused(interfaces):
    async with opened() as hall:
        organiser, before = await hall.organiser(), hall.site.address
        page = await organiser.open("/organiser/address")
        interfaces.clear()
        page = await organiser.press(page, "address", WIFI)
        assert (page.status, hall.site.address) == (422, before)


async def test_a_public_address_leaves_nothing_to_choose(interfaces):
    async with opened(public_url="https://vote.example.org") as hall:
        assert hall.site.choices is None


async def test_an_organiser_who_refuses_cookies_is_told_so(hall):
    page = await Visitor(hall.http, hall.server.organiser_url).open()
    assert (page.status, page.heading) == (403, "Allow cookies to sign in")
    assert await hall.site.rooms.secret() not in str(page.url) + page.html
    assert (await (await hall.organiser()).open(page.url)).url.path == "/organiser"
