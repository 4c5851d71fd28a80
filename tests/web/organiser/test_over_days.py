"""The organiser's pages for deadlines and mail, and a reader's for stopping it."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from aiohttp import FormData

from elicit import Rules
from elicit.mail.config import configured_smtp
from harness.clocks import StillClock
from harness.mailbox import mailbox
from tests.web.hall import budget, eventually, opened

EMAILS = {"ana": "ana@example.org", "bo": "bo@example.org"}


@pytest.fixture
async def hall():
    async with (
        mailbox() as box,
        opened(clock=StillClock(), smtp=configured_smtp(box.environment)) as hall,
    ):
        hall.box = box
        yield hall


async def at(hall, room, page):
    await hall.site.mail_service.keep(room, EMAILS)
    organiser = await hall.organiser(room)
    organiser.url /= page
    return organiser


async def test_a_deadline_is_typed_in_a_zone_and_a_stale_form_moves_nothing(hall):
    room = await hall.create(budget())
    organiser = await at(hall, room, "schedule")
    typed = {"ranking_ends": "2027-03-28T02:30", "zone": "Europe/Warsaw", "round_lasts": "2d"}
    assert "clocks change" in (await organiser.do("schedule", **typed)).text
    page = await organiser.do("schedule", **typed | {"ranking_ends": "2027-03-28T18:00"})
    assert room.deadline == datetime(2027, 3, 28, 16, tzinfo=UTC)
    await room.session.schedule(ranking_ends=(later := room.deadline + timedelta(days=1)))
    await organiser.press(page, "do", "schedule", round_lasts="90 seconds")
    assert (room.deadline, room.schedule.round_lasts) == (later, timedelta(seconds=90))
    await organiser.do("schedule", ranking_ends="")
    assert room.deadline is None


async def test_the_page_says_why_a_passed_deadline_waits(hall):
    room, clock = await hall.create(budget()), hall.database.clock
    await room.session.schedule(ranking_ends=clock.after(days=1))
    clock.wind(days=1)
    await (await hall.organiser(room)).until(lambda page: "Nobody had ranked" in page.text)


async def test_from_a_preview_to_deleting_the_addresses(hall):
    room, box = await hall.create(budget()), hall.box
    organiser = await at(hall, room, "mail")
    box.script["bo@example.org"] = ["550 No <b>such</b> user"]
    assert (
        "Hello Ana, <i>Dear</i> all"
        in (await organiser.do("preview", opening="<i>Dear</i> all")).text
    )
    assert "is no e-mail address" in (await organiser.do("test", test_to="me")).text
    await organiser.do("test", test_to="me@example.org")
    await organiser.do("invite")
    page = await organiser.until(lambda page: "550 No <b>such</b> user" in page.text)
    assert "No address: Cy, Di" in page.text and not page.form_with("do", "invite")
    await organiser.press(page, "do", "invite-one", who="Cy", email="cy@example.org")
    await organiser.do("retry")
    await eventually(lambda: len(box.received) == 4)
    assert {mail.to[:2] for mail in box.received} == {"me", "an", "bo", "cy"}
    assert "ana@example.org" in (await organiser.open(organiser.url / "links.csv")).html
    await organiser.do("forget")
    assert "@" not in (await organiser.open(organiser.url / "links.csv")).html


async def test_a_scanner_stops_no_mail_but_a_reader_or_their_mail_program_does(hall):
    room = await hall.create(replace(budget(), rules=Rules(language="fr")))
    await (await at(hall, room, "mail")).do("invite")
    await eventually(lambda: len(hall.box.received) == 2)
    link, reader = hall.box.to(EMAILS["ana"])[0].stop_link, hall.stranger

    async def stopped():
        return (await hall.site.mail_service.report(room)).stopped

    page = await reader.open(f"{link}?List-Unsubscribe=One-Click")
    await reader.post(link, {})
    assert '<html lang="fr"' in page.html and await stopped() == []
    page = await reader.submit(page.forms[0])
    assert await stopped() == ["ana"]
    await reader.submit(page.forms[0])
    assert await stopped() == []
    await reader.post(link, FormData({"List-Unsubscribe": "One-Click"}, default_to_multipart=True))
    assert await stopped() == ["ana"]


async def test_a_server_without_mail_promises_none():
    async with opened() as hall:
        room = await hall.create(budget())
        await hall.site.mail_service.keep(room, dict.fromkeys(EMAILS, "home@example.org"))
        organiser = await hall.organiser(room)
        assert "tells and reminds nobody" in (await organiser.open()).text
        assert "links: Ana, Bo." in (await organiser.open(organiser.url / "mail")).text
