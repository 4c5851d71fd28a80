"""A deadline as phones and the wall show it."""

import re
from contextlib import aclosing
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.async_api import expect

from elicit.rooms.room import LinkRole
from harness.clocks import StillClock
from tests.web.browsing import PHONE, faults_of
from tests.web.hall import budget, opened

# The evening after Europe's clocks go forward, which America's did two weeks before.
END = datetime(2027, 3, 28, 18, tzinfo=ZoneInfo("Europe/Warsaw"))


async def test_without_scripts_the_deadline_names_its_zone_and_the_page_moves_on_at_it():
    async with opened(clock=(clock := StillClock())) as hall:
        room = await hall.create(budget("bo", "cy"))
        ana, wall = await hall.phone(room, "ana"), await hall.visitor(room, LinkRole.PROJECTOR)
        assert "Ranking closes" not in (await ana.open()).text
        await room.session.schedule(ranking_ends=END)
        for visitor in (ana, wall):
            said = "Ranking closes Sunday, March 28, 2027, 6:00 PM (Central European Summer Time)"
            assert said in (await visitor.open()).text
        async with aclosing(ana.marks()) as marks:
            assert await anext(marks) == (await ana.open()).mark
            clock.now = END
            while not (await anext(marks)).startswith(("missed", "result")):
                pass
        assert room.history.missed == {"ana", "di"}


async def test_a_phone_shows_its_own_zone_and_a_last_call_spares_what_is_typed(browser):
    async with opened(clock=StillClock()) as hall:
        room = await hall.asking()
        await room.session.schedule(round_ends=END)
        tab = await browser.new_page(**PHONE, timezone_id="America/New_York", locale="en-US")
        await tab.goto(await hall.url(room, LinkRole.PERSON, "ana"))
        await expect(tab.locator("time")).to_have_text(re.compile(r"March 28 .*12:00\sPM EDT"))
        await expect(tab.get_by_role("timer")).to_have_text("in 27 days")
        await tab.locator("#value").fill("42")
        await room.session.last_call(timedelta(minutes=10))
        await expect(tab.get_by_role("timer")).to_have_text(re.compile(r"^9:\d\d$"), timeout=30_000)
        await expect(tab.locator("#value")).to_have_value("42")
        assert await faults_of(tab) == []
