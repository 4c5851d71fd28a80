"""Read and write sessions' set-ups, logs and deadlines. What they may hold is not decided here."""

import json
import uuid
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from elicit.log import codec
from elicit.log.deadlines import Schedule
from elicit.log.facts import Fact, Ranked
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, NotFound
from elicit.model.problem import Setup
from elicit.store.engine import Connection, Engine
from elicit.store.faults import damaged
from elicit.store.rooms import as_schedule, drop_drafts
from elicit.store.rows import ERASED, naive, new_room_version, put, rows_of, writing_or
from elicit.store.tables import facts, schedules, sessions, setups

# Built once: these run for every page and every save.
_ID = sessions.c.id == sa.bindparam("session")
_LOCK = sa.select(sessions.c.revision).where(_ID).with_for_update(key_share=True)
_UPDATE = sessions.update().where(_ID)
_SCHEDULE = sa.select(schedules).filter_by(session_id=sa.bindparam("session"))
_NEWER = (facts.c.session_id == sessions.c.id) & (facts.c.number > sa.bindparam("seen"))
_SINCE = (
    sa.select(sessions.c.revision, facts.c.body)
    .outerjoin_from(sessions, facts, _NEWER)
    .where(_ID)
    .order_by(facts.c.number)
)


@dataclass(frozen=True)
class Listing:
    """What is known of a session without reading its log."""

    id: str
    name: str
    created: datetime
    phase: Phase
    revision: int  # grows with every change


@dataclass(frozen=True)
class LogWriter:
    """The sole right to change one session's log and deadlines, until its transaction ends."""

    _connection: Connection
    _session: str
    _revision: int
    missed: list[Fact]  # what others wrote since the holder last looked

    async def append(self, new: Sequence[Fact], phase: Phase) -> None:
        """Add these facts. A ballot ends its owner's draft, by whatever way it came in."""
        await _insert(self._connection, self._session, self._revision, new)
        ranked = [fact.who for fact in new if isinstance(fact, Ranked)]
        await drop_drafts(self._connection, self._session, ranked)
        values = {"session": self._session, "revision": self._revision + len(new), "phase": phase}
        await self._connection.execute(_UPDATE, values)

    async def schedule(self) -> Schedule:
        rows = await self._connection.execute(_SCHEDULE, {"session": self._session})
        return as_schedule(*rows)

    async def reschedule(self, schedule: Schedule) -> None:
        lasts = schedule.round_lasts
        row = {
            "session_id": self._session,
            "ranking_ends": naive(schedule.ranking_ends),
            "round_lasts": None if lasts is None else round(lasts.total_seconds()),
            "round_ends": naive(schedule.round_ends),
            "since": naive(schedule.since),
            "zone": schedule.zone,
            "stalled": schedule.stalled,
        }
        await put(self._connection, schedules, row)
        await new_room_version(self._connection, self._session)


class Logs:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    async def create(self, name: str, history: History) -> str:
        """Store a whole session, or nothing. Returns its id."""
        session = uuid.uuid4().hex
        row = {
            "id": session,
            "name": name,
            "created": naive(datetime.now(UTC)),
            "phase": history.phase,
            "revision": len(history.log),
        }
        setup = {"session_id": session, "body": _dump(codec.encode(history.setup))}
        async with writing_or(self._engine, name_taken(name)) as connection:
            await connection.execute(sessions.insert(), row)
            await connection.execute(setups.insert(), setup)
            await _insert(connection, session, 0, history.log)
        return session

    async def rename(self, session: str, name: str) -> None:
        async with writing_or(self._engine, name_taken(name)) as connection:
            await connection.execute(_UPDATE, {"session": session, "name": name})

    async def listings(self) -> list[Listing]:
        rows = await rows_of(self._engine, sa.select(sessions).order_by(sessions.c.created))
        with self._decoding():
            return [
                Listing(r.id, r.name, r.created.replace(tzinfo=UTC), Phase(r.phase), r.revision)
                for r in rows
            ]

    async def head(self, session: str) -> tuple[str, Setup]:
        """A session's name, and its set-up, which never changes."""
        query = sa.select(sessions.c.name, setups.c.body).join_from(sessions, setups).where(_ID)
        rows = await rows_of(self._engine, query, session=session)
        if not rows:
            raise NotFound(ERASED)
        with self._decoding():
            return rows[0].name, codec.decode(json.loads(rows[0].body), Setup)

    async def since(self, session: str, seen: int) -> list[Fact]:
        """The log after its first `seen` facts."""
        async with self._engine.reading() as connection:
            return await self._since(connection, session, seen)

    async def schedule(self, session: str) -> Schedule:
        return as_schedule(*await rows_of(self._engine, _SCHEDULE, session=session))

    @asynccontextmanager
    async def writer(self, session: str, seen: int) -> AsyncIterator[LogWriter]:
        """The log's writer, for one who knows its first `seen` facts. The block commits."""
        async with self._engine.writing() as connection:
            revision = await connection.scalar(_LOCK, {"session": session})
            if revision is None:
                raise NotFound(ERASED)
            missed = [] if revision == seen else await self._since(connection, session, seen)
            yield LogWriter(connection, session, revision, missed)

    async def _since(self, connection: Connection, session: str, seen: int) -> list[Fact]:
        rows = await connection.execute(_SINCE, {"session": session, "seen": seen})
        if not rows:
            raise NotFound(ERASED)
        with self._decoding():
            log = [codec.decode_fact(json.loads(r.body)) for r in rows if r.body is not None]
        if seen + len(log) != rows[0].revision:
            raise damaged(self._engine.location)
        return log

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, TypeError, ElicitError) as error:
            raise damaged(self._engine.location) from error


def name_taken(name: str) -> ElicitError:
    return ElicitError(f"There is a session called {name!r} already. Choose another name.")


async def _insert(connection: Connection, session: str, seen: int, new: Sequence[Fact]) -> None:
    rows = [
        {"session_id": session, "number": number, "body": _dump(codec.encode_fact(fact))}
        for number, fact in enumerate(new, seen + 1)
    ]
    await connection.execute(facts.insert(), rows)


def _dump(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
