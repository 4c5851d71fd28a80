"""Read and write what the web keeps beside a session's log."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from elicit.log.deadlines import Schedule
from elicit.log.history import Phase
from elicit.model import capacity
from elicit.model.rankings import Ranking, as_ranking
from elicit.store.batching import Batcher
from elicit.store.engine import Connection, Engine
from elicit.store.rows import aware, beside_a_session, changing_room, new_room_version, put, rows_of
from elicit.store.tables import drafts, links, rooms, schedules, sessions, settings

# Built once: these run for every page, and a few times a second.
_VERSIONS = (
    sa.select(sessions.c.id, sessions.c.name, sessions.c.phase, sessions.c.revision)
    .add_columns(rooms.c.edition, rooms.c.revealed)
    .add_columns(*(column for column in schedules.c if not column.primary_key))
    .outerjoin_from(sessions, rooms)
    .outerjoin(schedules, schedules.c.session_id == sessions.c.id)
)
_BY_TOKENS = (
    _VERSIONS.add_columns(links)
    .join(links, links.c.session_id == sessions.c.id)
    .where(links.c.token.in_(sa.bindparam("tokens", expanding=True)))
)
_DRAFTS = sa.select(drafts.c.who, drafts.c.body).filter_by(session_id=sa.bindparam("session"))
_SOME_DRAFTS = _DRAFTS.where(drafts.c.who.in_(sa.bindparam("people", expanding=True)))
_DROP_DRAFT = drafts.delete().filter_by(session_id=sa.bindparam("id"), who=sa.bindparam("whose"))
_SETTINGS = sa.select(settings)


class LinkRole(StrEnum):
    """What a link lets its holder do."""

    PERSON = "person"
    JOIN = "join"
    PROJECTOR = "projector"
    RESULT = "result"
    KIOSK = "kiosk"


@dataclass(frozen=True)
class Link:
    session_id: str
    role: LinkRole
    who: str
    token: str
    code: str


@dataclass(frozen=True)
class SessionVersion:
    """Enough to tell whether anything about a session has changed."""

    session_id: str
    name: str
    phase: Phase
    revision: int
    room_version: int  # grows with each change to its links, photos, deadlines or reveal
    revealed: int | None
    schedule: Schedule


class RoomStore:
    """Links, drafts, reveals and the settings that all servers share."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._lookups = Batcher(self._by_tokens)
        self._settings = Batcher(self._read_settings)
        self._known: dict[str, tuple[Link, int]] = {}  # by token, with its room's version then

    async def versions(self, session: str | None = None) -> list[SessionVersion]:
        query = _VERSIONS if session is None else _VERSIONS.where(sessions.c.id == session)
        return [_version(row) for row in await rows_of(self._engine, query)]

    async def by_token(self, token: str) -> tuple[Link, SessionVersion] | None:
        if not (token.isascii() and token.isprintable()):  # it could fail the others' query
            return None
        return (await self._lookups.join(token)).get(token)

    async def by_code(self, code: str) -> Link | None:
        rows = await rows_of(self._engine, sa.select(links).where(links.c.code == code))
        return _link(rows[0]) if rows else None

    async def links(self, session: str, role: LinkRole, who: str | None = None) -> dict[str, Link]:
        query = sa.select(links).filter_by(session_id=session, role=role)
        rows = await rows_of(self._engine, query if who is None else query.filter_by(who=who))
        return {row.who: _link(row) for row in rows}

    async def add_links(self, new: Sequence[Link]) -> None:
        """Store these links, but for any whose holder, token or code is taken."""
        async with beside_a_session(self._engine) as connection:
            await put(connection, links, *map(vars, new), replace=False)

    async def drop_link(self, link: Link) -> None:
        async with changing_room(self._engine, link.session_id) as connection:
            await connection.execute(links.delete().filter_by(token=link.token))

    async def set_revealed(self, session: str, revealed: int | None) -> None:
        async with beside_a_session(self._engine) as connection:
            await new_room_version(connection, session, revealed=revealed)

    async def redraw_all(self) -> None:
        """Give every room a new version, after a change that bears on all of their pages."""
        async with beside_a_session(self._engine) as connection:
            for session in await connection.scalars(sa.select(sessions.c.id).order_by("id")):
                await new_room_version(connection, session)

    async def drafts(self, session: str, people: list[str] | None = None) -> dict[str, Ranking]:
        query = _DRAFTS if people is None else _SOME_DRAFTS
        rows = await rows_of(self._engine, query, session=session, people=people)
        return {who: as_ranking(json.loads(body)) for who, body in rows}

    async def set_drafts(self, session: str, new: Mapping[str, Ranking | None]) -> None:
        """Store these people's drafts. None removes one."""
        kept = [
            {"session_id": session, "who": who, "body": json.dumps(ranking)}
            for who, ranking in new.items()
            if ranking is not None
        ]
        async with beside_a_session(self._engine) as connection:
            await put(connection, drafts, *kept)
            await drop_drafts(connection, session, [who for who in new if new[who] is None])

    async def setting(self, name: str) -> str | None:
        return (await self._settings.join(name)).get(name)

    async def put_setting(self, name: str, value: str, *, replace: bool) -> None:
        async with beside_a_session(self._engine) as connection:
            await put(connection, settings, {"name": name, "value": value}, replace=replace)

    async def _read_settings(self, _names: list[str]) -> dict[str, str]:
        return dict(await rows_of(self._engine, _SETTINGS))

    async def _by_tokens(self, tokens: list[str]) -> dict[str, tuple[Link, SessionVersion]]:
        """Each token's link and its session's version, for those that work.

        No link ends without a new version of its room. So of the links that are known from one
        version, only one is read again, and it vouches for the others.
        """
        known = {token: self._known[token] for token in tokens if token in self._known}
        samples = {(link.session_id, seen): token for token, (link, seen) in known.items()}
        asked = {*samples.values(), *(token for token in tokens if token not in known)}
        found = await self._read_links(asked)
        versions = {(now.session_id, now.room_version): now for _, now in found.values()}
        for token, (link, seen) in known.items():
            if version := versions.get((link.session_id, seen)):
                found[token] = link, version
        if doubtful := known.keys() - asked - found.keys():
            found |= await self._read_links(doubtful)
        return found

    async def _read_links(self, tokens: Collection[str]) -> dict[str, tuple[Link, SessionVersion]]:
        rows = await rows_of(self._engine, _BY_TOKENS, tokens=list(tokens))
        found = {row.token: (_link(row), _version(row)) for row in rows}
        if len(self._known) > capacity.PEOPLE:
            self._known.clear()
        for token, (link, version) in found.items():
            self._known[token] = link, version.room_version
        return found


async def drop_drafts(connection: Connection, session: str, people: list[str]) -> None:
    in_order = sorted(people)  # as `put` locks them, lest servers deadlock
    await connection.execute(_DROP_DRAFT, [{"id": session, "whose": who} for who in in_order])


def as_schedule(row: Any = None) -> Schedule:
    """The deadlines in a row of `schedules`."""
    if row is None or row.zone is None:  # no row, or none to join
        return Schedule()
    return Schedule(
        ranking_ends=aware(row.ranking_ends),
        round_lasts=None if row.round_lasts is None else timedelta(seconds=row.round_lasts),
        round_ends=aware(row.round_ends),
        since=aware(row.since),
        zone=row.zone,
        stalled=row.stalled,
    )


def _link(row: Any) -> Link:
    return Link(row.session_id, LinkRole(row.role), row.who, row.token, row.code)


def _version(row: Any) -> SessionVersion:
    phase, room_version = Phase(row.phase), row.edition or 0
    return SessionVersion(
        row.id, row.name, phase, row.revision, room_version, row.revealed, as_schedule(row)
    )
