"""Read and write what the web keeps beside a session's log."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from elicit.log.deadlines import Schedule
from elicit.log.history import Phase
from elicit.model import capacity
from elicit.model.rankings import Ranking, as_ranking
from elicit.store.batching import Batcher
from elicit.store.engine import Engine
from elicit.store.rows import beside_a_session, new_edition, put_all, rows_of
from elicit.store.schedules import COLUMNS, as_schedule
from elicit.store.tables import drafts, links, rooms, schedules, sessions, settings

# Built once: these run for every page, and a few times a second.
_PULSES = (
    sa.select(sessions.c.id, sessions.c.name, sessions.c.phase, sessions.c.revision)
    .add_columns(rooms.c.edition, rooms.c.revealed, *COLUMNS)
    .outerjoin_from(sessions, rooms)
    .outerjoin(schedules, schedules.c.session_id == sessions.c.id)
)
_BY_TOKENS = (
    _PULSES.add_columns(links)
    .join(links, links.c.session_id == sessions.c.id)
    .where(links.c.token.in_(sa.bindparam("tokens", expanding=True)))
)
_DRAFTS = sa.select(drafts.c.who, drafts.c.body).filter_by(session_id=sa.bindparam("session"))
_SOME_DRAFTS = _DRAFTS.where(drafts.c.who.in_(sa.bindparam("people", expanding=True)))
_DROP_DRAFT = drafts.delete().filter_by(session_id=sa.bindparam("id"), who=sa.bindparam("whose"))
_SETTINGS = sa.select(settings)


class LinkRole(StrEnum):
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
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._lookups = Batcher(self._by_tokens)
        self._settings = Batcher(self._read_settings)
        self._known: dict[str, tuple[Link, int]] = {}  # by token, with its room's edition then

    async def versions(self, session: str | None = None) -> list[SessionVersion]:
        query = _PULSES if session is None else _PULSES.where(sessions.c.id == session)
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
        """Skips any whose holder, token or code is taken."""
        async with beside_a_session(self._engine) as connection:
            await put_all(connection, links, [vars(link) for link in new], replace=False)

    async def drop_link(self, link: Link) -> None:
        async with beside_a_session(self._engine) as connection:
            await connection.execute(links.delete().filter_by(token=link.token))
            await new_edition(connection, link.session_id)

    async def set_revealed(self, session: str, revealed: int | None) -> None:
        async with beside_a_session(self._engine) as connection:
            await new_edition(connection, session, revealed=revealed)

    async def redraw_all(self) -> None:
        """After a change that bears on every room's pages."""
        async with beside_a_session(self._engine) as connection:
            for session in await connection.scalars(sa.select(sessions.c.id).order_by("id")):
                await new_edition(connection, session)

    async def drafts(self, session: str, people: list[str] | None = None) -> dict[str, Ranking]:
        query = _DRAFTS if people is None else _SOME_DRAFTS
        rows = await rows_of(self._engine, query, session=session, people=people)
        return {who: as_ranking(json.loads(body)) for who, body in rows}

    async def set_drafts(self, session: str, new: Mapping[str, Ranking | None]) -> None:
        """None removes one."""
        kept = [
            {"session_id": session, "who": who, "body": json.dumps(ranking)}
            for who, ranking in sorted(new.items())  # the order in which `drop_drafts` locks them
            if ranking is not None
        ]
        async with beside_a_session(self._engine) as connection:
            await put_all(connection, drafts, kept, replace=True)
            await drop_drafts(connection, session, [who for who in new if new[who] is None])

    async def setting(self, name: str) -> str | None:
        return (await self._settings.join(name)).get(name)

    async def put_setting(self, name: str, value: str, *, replace: bool) -> None:
        async with beside_a_session(self._engine) as connection:
            await put_all(connection, settings, [{"name": name, "value": value}], replace=replace)

    async def _read_settings(self, _names: list[str]) -> dict[str, str]:
        return dict(await rows_of(self._engine, _SETTINGS))

    async def _by_tokens(self, tokens: list[str]) -> dict[str, tuple[Link, SessionVersion]]:
        """No link ends without a new edition, so one link of an edition vouches for the others."""
        known = {token: self._known[token] for token in tokens if token in self._known}
        samples = {(link.session_id, edition): token for token, (link, edition) in known.items()}
        asked = {*samples.values(), *(token for token in tokens if token not in known)}
        found = await self._read_links(asked)
        versions = {
            (version.session_id, version.room_version): version for _, version in found.values()
        }
        for token, (link, edition) in known.items():
            if version := versions.get((link.session_id, edition)):
                found[token] = link, version
        if doubtful := known.keys() - asked - found.keys():
            found |= await self._read_links(doubtful)
        return found

    async def _read_links(self, tokens: Collection[str]) -> dict[str, tuple[Link, SessionVersion]]:
        rows = await rows_of(self._engine, _BY_TOKENS, tokens=list(tokens))
        found = {row.token: (_link(row), _version(row)) for row in rows}
        if len(self._known) > capacity.PEOPLE:
            self._known.clear()
        self._known |= {
            token: (link, version.room_version) for token, (link, version) in found.items()
        }
        return found


async def drop_drafts(connection: AsyncConnection, session: str, people: list[str]) -> None:
    if people:
        rows = [{"id": session, "whose": who} for who in sorted(people)]
        await connection.execute(_DROP_DRAFT, rows)


def _link(row: Any) -> Link:
    return Link(row.session_id, LinkRole(row.role), row.who, row.token, row.code)


def _version(row: Any) -> SessionVersion:
    phase, edition = Phase(row.phase), row.edition or 0
    return SessionVersion(
        row.id, row.name, phase, row.revision, edition, row.revealed, as_schedule(row)
    )
