from contextlib import AsyncExitStack
from dataclasses import replace
from datetime import timedelta

import pytest

import elicit
from elicit.mail.config import configured_smtp
from elicit.mail.sender import MailSender
from elicit.mail.service import MailService
from elicit.rooms.registry import Rooms
from harness.clocks import StillClock
from harness.mailbox import mailbox
from tests.web.hall import BALLOTS, budget

SITE = "https://vote.example.org"


class Post:
    """A database, a mail server, and one session of four whose ranking ends in four days."""

    def __init__(self, stack, location, box):
        self._stack, self.location, self.box = stack, location, box
        self.clock, self.smtp, self._read = StillClock(), configured_smtp(box.environment), 0

    async def connect(self):
        connecting = elicit.connect(self.location, clock=self.clock)
        return Rooms(await self._stack.enter_async_context(connecting))

    async def another_sender(self, **changes):
        """As in a second server."""
        return MailSender(await self.connect(), replace(self.smtp, **changes), lambda: SITE)

    async def begin(self, problem=None, name="ward", **options):
        self.rooms = await self.connect()
        self.mail_service = MailService(self.rooms)
        self.sender = MailSender(self.rooms, self.smtp, lambda: SITE)
        self.session = await self.rooms.database.create(name, problem or budget(), **options)
        ends = self.clock.after(days=4) if self.session.history.phase != "asking" else None
        await self.session.schedule(ranking_ends=ends, round_lasts=timedelta(days=1))
        self.room = await self.rooms.open(self.session.id)
        people = self.session.history.people
        await self.mail_service.keep(self.room, {who: f"{who}@example.org" for who in people})
        return self

    async def invite(self, opening=None, **options):
        await self.room.refresh()
        mailing = await self.mail_service.mailing(self.room, opening)
        await self.mail_service.invite(self.room, mailing, SITE, self.smtp, **options)

    async def rank(self, *people):
        for who in people:
            await self.session.rank(who, BALLOTS[who])

    async def new(self, sender=None):
        """Do a server's rounds. Returns the subject of each person's new mail, without the name."""
        await self.session.keep_time()
        await (sender or self.sender).collect()
        await (sender or self.sender).deliver()
        fresh, self._read = self.box.received[self._read :], len(self.box.received)
        found = {mail.to.partition("@")[0]: mail.subject.partition(": ")[2] for mail in fresh}
        assert len(found) == len(fresh)
        return found

    async def states(self):
        mails = (await self.mail_service.report(self.room)).mails
        return {mail.key.who: mail.state for mail in mails if mail.key.kind == "invitation"}


@pytest.fixture
async def empty(location):
    async with AsyncExitStack() as stack:
        yield Post(stack, location, await stack.enter_async_context(mailbox()))


@pytest.fixture
async def post(empty):
    return await empty.begin()
