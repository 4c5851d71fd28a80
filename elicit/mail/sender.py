"""Fill the outbox and empty it. Any number of processes may do so at once.

A mail is claimed, then sent, then marked, and no transaction is open while the mail server is
spoken to. So a mail is never lost, and is doubled only if the mail server took it and we never
learnt or never noted that.
"""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from datetime import timedelta
from functools import partial

from elicit.mail import due
from elicit.mail.compose import Letter, write_letter
from elicit.mail.config import SmtpConfig
from elicit.mail.smtp import Connection, Outage, Refused
from elicit.model.errors import ElicitError, NotFound, StoreError
from elicit.rooms.links import personal_url
from elicit.rooms.registry import Rooms
from elicit.rooms.room import LinkRole, Room
from elicit.store.outbox import Mail, MailKey, Outbox, State, Topic
from elicit.store.recipients import ORGANISER, Recipient, Recipients

LEASE = timedelta(seconds=20)  # how long the mail in a killed sender's hand waits
_RENEWAL = 5.0  # seconds
_POLL = 1.0
_FAREWELL = 5.0  # seconds that a server which stops allows for the mail in hand
_FIRST_PAUSE, _LONGEST_PAUSE = 5, 900  # seconds
_MOST_ATTEMPTS = 300  # three days' worth

log = logging.getLogger(__name__)


def pause_after(failures: int) -> timedelta:
    return timedelta(seconds=min(_FIRST_PAUSE * 3 ** min(failures - 1, 10), _LONGEST_PAUSE))


class MailSender:
    """Queues and sends mail. `address` says where links lead, unless a session has its own."""

    def __init__(self, rooms: Rooms, smtp: SmtpConfig, address: Callable[[], str]) -> None:
        self._rooms, self._smtp, self._address = rooms, smtp, address
        self._clock = rooms.database.clock
        self._outbox = Outbox(rooms.database.engine)
        self._recipients = Recipients(rooms.database.engine)
        self._seen: dict[str, object] = {}
        self._queued: dict[str, tuple[int, set[MailKey]]] = {}  # with the room's version
        self._unmarked: Callable[[], Awaitable[None]] | None = None
        self._stopping = asyncio.Event()

    @asynccontextmanager
    async def at_work(self) -> AsyncIterator[None]:
        """Queue and send meanwhile, in a task of its own, so that no page waits for mail."""
        task = asyncio.create_task(self._work())
        try:
            yield
        finally:
            self._stopping.set()
            with suppress(TimeoutError):
                await asyncio.wait_for(task, _FAREWELL)

    async def collect(self, session: str | None = None) -> None:
        """Queue what is owed, in one session or in all. A session that fails holds up no other."""
        if not (mailed := {session} if session else await self._recipients.mailed_sessions()):
            return
        failure = None
        for version in await self._rooms.versions():
            id, now = version.session_id, self._clock()
            state = version, due.time_to_remind(version.schedule, version.phase, now)
            if id in mailed and self._seen.get(id) != state:
                try:
                    with suppress(NotFound):
                        await self._queue(await self._rooms.at(version))
                    self._seen[id] = state
                except Exception as error:
                    failure = error
        if failure:
            raise failure

    async def deliver(self, session: str | None = None) -> None:
        """Send all that is due and that the rate allows. Raises `Outage`."""
        connection = Connection(self._smtp)
        try:
            await self._mark_last()
            while not self._stopping.is_set() and (
                mail := await self._outbox.claim(self._clock(), LEASE, self._smtp.rate, session)
            ):
                with suppress(NotFound):
                    await self._attempt(connection, mail)
            await connection.close()
        finally:
            connection.drop()

    async def _work(self) -> None:
        failures = 0
        while not self._stopping.is_set():
            try:
                try:
                    await self.collect()
                finally:
                    await self.deliver()
                failures, pause = 0, _POLL
            except Exception as error:
                failures += 1
                # A database is asked again soon, for a mail that went may be waiting to be marked.
                pause = pause_after(
                    1 if isinstance(error, StoreError) else min(failures, 3)
                ).seconds
                if failures == 1:
                    log.error("Mail waits. %s", error, exc_info=not isinstance(error, ElicitError))
            with suppress(TimeoutError):
                await asyncio.wait_for(self._stopping.wait(), pause)

    async def _queue(self, room: Room) -> None:
        id, history, now = room.session.id, room.history, self._clock()
        room_version, before = self._queued.get(id, (None, set()))
        current = room.version
        owed = await due.owed(room, [ORGANISER, *history.roster.everybody], now)
        if new := owed - before if room_version == current else owed:
            invitations = await self._outbox.of(id, kind=Topic.INVITATION)
            invited = {mail.key.who for mail in invitations if mail.state is not State.REFUSED}
            listening = {
                who
                for who, recipient in (await self._recipients.of(id)).items()
                if (who in invited or (who == ORGANISER and invitations)) and not recipient.stopped
            }
            await self._outbox.add(id, (key for key in new if key.who in listening), now)
        self._queued[id] = current, owed

    async def _attempt(self, connection: Connection, mail: Mail) -> None:
        room = await self._rooms.open(mail.session_id)
        recipient = await self._recipients.one(mail.session_id, mail.key.who)
        wanted = await due.is_owed(room, mail.key, self._clock())
        if not (wanted and recipient) or recipient.stopped:
            await self._withhold(mail)
            return
        mark, to = partial(self._outbox.mark, mail), recipient.email or self._smtp.sender
        try:
            letter = await self._letter(room, mail.key, recipient)
            async with self._holding(mail):
                await connection.send(to, letter.packed(self._smtp, to, mail.id, self._clock()))
        except StoreError:
            raise
        except ElicitError as error:
            hopeless = mail.attempts >= _MOST_ATTEMPTS and not isinstance(error, Outage)
            if hopeless or isinstance(error, Refused):
                await mark(State.REFUSED, None, str(error))
            else:
                await mark(State.WAITING, self._clock() + pause_after(mail.attempts), str(error))
            if isinstance(error, Outage):
                raise
        else:
            self._unmarked = partial(mark, State.SENT)
            await self._mark_last()

    async def _mark_last(self) -> None:
        """If the database fails just after a mail went, that is the first thing to tell it."""
        if self._unmarked:
            await self._unmarked()
        self._unmarked = None

    async def _withhold(self, mail: Mail) -> None:
        if mail.key.kind is Topic.INVITATION:  # its row is what makes somebody get the result
            await self._outbox.mark(mail, State.SKIPPED)
        else:
            await self._outbox.drop(mail)  # it may come to be owed again
            self._seen.pop(mail.session_id, None)
            self._queued.pop(mail.session_id, None)

    async def _letter(self, room: Room, key: MailKey, recipient: Recipient) -> Letter:
        mailing = await self._recipients.mailing(room.session.id)
        address = mailing.public_url or self._address()
        self._smtp.check_links(address)
        stop_url = f"{address}/stop/{recipient.token}"
        write = partial(
            write_letter, room, key.who, key.kind, stop_url=stop_url, opening=mailing.opening
        )
        if key.who == ORGANISER:
            _, notice = await due.notice(room) or (None, "")
            return write(url=f"{address}/organiser", notice=notice)
        link = await room.link(LinkRole.PERSON, key.who)
        again = key.kind is Topic.RESULT and any(
            mail.state is State.SENT
            for mail in await self._outbox.of(room.session.id, kind=key.kind, who=key.who)
        )
        return write(url=personal_url(address, link), again=again)

    @asynccontextmanager
    async def _holding(self, mail: Mail) -> AsyncIterator[None]:
        """Renew the lease, so that a slow mail server is not taken for a dead sender."""
        done = asyncio.Event()

        async def renew() -> None:
            while not done.is_set():
                try:
                    await asyncio.wait_for(done.wait(), _RENEWAL)
                except TimeoutError:
                    with suppress(StoreError):
                        await self._outbox.mark(mail, State.SENDING, self._clock() + LEASE)

        renewing = asyncio.create_task(renew())
        try:
            yield
        finally:
            done.set()
            await renewing
