"""The outbox: a row for each person and occasion, so that queueing a mail twice queues it once.

    waiting ──> sending ──> sent | refused | skipped
       ^───────────┘

A sender holds a mail by a lease, which is its `due` time. If the sender dies, the lease runs out
and the mail is due again.
"""

import uuid
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any, NamedTuple

import sqlalchemy as sa

from elicit.store.engine import Engine
from elicit.store.rows import aware, beside_a_session, changing_room, naive, put, rows_of
from elicit.store.tables import outbox, recipients, settings


class Topic(StrEnum):
    INVITATION = "invitation"
    RANKING = "ranking"
    QUESTION = "question"
    REMINDER = "reminder"
    RESULT = "result"
    NOTICE = "notice"  # to the organiser


class State(StrEnum):
    WAITING = "waiting"
    SENDING = "sending"
    SENT = "sent"
    REFUSED = "refused"
    SKIPPED = "skipped"  # there was no need for it


class MailKey(NamedTuple):
    """What tells one of a session's mails from the others."""

    who: str
    kind: Topic
    occasion: str = ""


@dataclass(frozen=True)
class Mail:
    session_id: str
    key: MailKey
    id: str
    state: State
    due: datetime | None
    tried: datetime | None
    attempts: int
    reply: str


class OutboxCounts(NamedTuple):
    """One session's mail in numbers."""

    addresses: int
    sent: int
    refused: int
    waiting: int
    delayed: int  # of the waiting, those that have failed before
    due: datetime | None  # when the first of the waiting is


class Outbox:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    async def of(self, session: str, **columns: str) -> list[Mail]:
        query = sa.select(outbox).filter_by(session_id=session, **columns)
        rows = await rows_of(self._engine, query.order_by(outbox.c.who, outbox.c.tried))
        return [_mail(row) for row in rows]

    async def counts(self, session: str) -> OutboxCounts:
        count, unsent = sa.func.count, outbox.c.due.is_not(None)
        people = sa.select(count()).where(
            recipients.c.session_id == session, recipients.c.who != ""
        )
        query = sa.select(
            people.scalar_subquery(),
            count().filter(outbox.c.state == State.SENT),
            count().filter(outbox.c.state == State.REFUSED),
            count().filter(unsent),
            count().filter(unsent, outbox.c.reply != ""),
            sa.func.min(outbox.c.due),
        )
        [row] = await rows_of(self._engine, query.where(outbox.c.session_id == session))
        return OutboxCounts(*row)._replace(due=aware(row[-1]))

    async def add(self, session: str, keys: Iterable[MailKey], now: datetime) -> None:
        async with beside_a_session(self._engine) as connection:
            await put(connection, outbox, *_rows(session, keys, now), replace=False)

    async def invite(
        self,
        session: str,
        people: Collection[str],
        told: Iterable[MailKey],
        again: Iterable[Mail],
        now: datetime,
    ) -> None:
        """Queue invitations, which say all that is `told`, in place of the old ones in `again`."""
        async with changing_room(self._engine, session) as connection:
            for old in again:
                await connection.execute(outbox.delete().filter_by(id=old.id, due=None))
            new = _rows(session, (MailKey(who, Topic.INVITATION) for who in people), now)
            await put(connection, outbox, *new, *_rows(session, told, None), replace=False)

    async def hurry(self, session: str, states: Collection[State], now: datetime) -> None:
        """Make the mails in these states due at once."""
        chosen = outbox.update().filter_by(session_id=session).where(outbox.c.state.in_(states))
        # With a new version, since whoever was refused may be owed more by now.
        async with changing_room(self._engine, session) as connection:
            await connection.execute(chosen.values(state=State.WAITING, due=naive(now)))

    async def claim(
        self, now: datetime, lease: timedelta, rate: int, session: str | None = None
    ) -> Mail | None:
        """The mail that is longest due, unless `rate` others were tried in the last minute."""
        due = outbox.c.due <= naive(now)
        first = sa.select(outbox.c.id).where(due).order_by(outbox.c.due, outbox.c.who).limit(1)
        first = first if session is None else first.where(outbox.c.session_id == session)
        lately = sa.select(sa.func.count()).where(
            outbox.c.tried > naive(now - timedelta(minutes=1))
        )
        allowed = first.where(lately.correlate(None).scalar_subquery() < rate)
        if not await rows_of(self._engine, allowed):  # as mostly: then take no lock
            return None
        async with self._engine.writing() as connection:
            # Writing one shared row makes senders take turns, so that the count holds for all.
            await put(connection, settings, {"name": "outbox", "value": ""})
            taken = await connection.execute(
                outbox.update()
                .where(outbox.c.id == await connection.scalar(allowed), due)
                .values(state=State.SENDING, due=naive(now + lease), tried=naive(now))
                .values(attempts=outbox.c.attempts + 1)
                .returning(outbox)
            )
            return next(map(_mail, taken), None)

    async def mark(
        self, mail: Mail, state: State, due: datetime | None = None, reply: str = ""
    ) -> None:
        """Record how an attempt ended. After its lease was taken over, only `SENT` counts."""
        change = outbox.update().filter_by(id=mail.id)
        if state is not State.SENT:
            change = change.filter_by(state=State.SENDING, attempts=mail.attempts)
        async with self._engine.writing() as connection:
            await connection.execute(change.values(state=state, due=naive(due), reply=reply))

    async def drop(self, mail: Mail) -> None:
        """Remove a claimed mail, as if it had never been queued."""
        async with self._engine.writing() as connection:
            await connection.execute(outbox.delete().filter_by(id=mail.id, state=State.SENDING))


def _rows(session: str, keys: Iterable[MailKey], due: datetime | None) -> list[dict[str, Any]]:
    """The rows of new mails. With no time when they are `due`, they count as skipped."""
    state = State.WAITING if due else State.SKIPPED
    alike = {"session_id": session, "state": state, "due": naive(due), "attempts": 0, "reply": ""}
    return [alike | key._asdict() | {"id": uuid.uuid4().hex} for key in keys]


def _mail(row: Any) -> Mail:
    key = MailKey(row.who, Topic(row.kind), row.occasion)
    times = aware(row.due), aware(row.tried)
    return Mail(row.session_id, key, row.id, State(row.state), *times, row.attempts, row.reply)
