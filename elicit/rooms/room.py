"""A session with what lies beside its log: links, drafts, deadlines, photos and the reveal."""

import asyncio
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from itertools import count

from elicit.explain.summary import Summary, summarise
from elicit.log.deadlines import Schedule
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, OutOfTurn, StoreError
from elicit.model.options import Person
from elicit.model.rankings import Ranking, restricted
from elicit.model.result import Result
from elicit.rooms.tokens import new_code, new_token
from elicit.sessions.compute import in_background
from elicit.sessions.photos import Photos
from elicit.sessions.session import Session
from elicit.store.batching import Batcher
from elicit.store.rooms import Link, LinkRole, RoomStore, SessionVersion

__all__ = ["Link", "LinkRole", "Room", "SessionVersion"]


class Room:
    """A session as people reach it. It is a cache of the database: `catch_up` before reading it."""

    def __init__(self, store: RoomStore, photo_files: Photos, session: Session) -> None:
        self.session, self.photo_files = session, photo_files
        self.version = 0
        self.schedule = Schedule()
        self._store = store
        self._revealed: int | None = None
        self._summary: Summary | None = None
        self._photos: tuple[int, dict[str, str]] = (0, {})  # with the version that they are of
        self._refreshing = Batcher(self._read_up_to)
        self._summing = asyncio.Lock()
        self._reserving = Batcher(store.add_links)
        self._reading_drafts = Batcher(partial(store.drafts, session.id))
        self._writing_drafts = Batcher(self._write_drafts)

    @property
    def history(self) -> History:
        return self.session.history

    @property
    def deadline(self) -> datetime | None:
        """When the session goes on without those who are awaited."""
        return self.schedule.deadline(self.history)

    @property
    def holds_back(self) -> bool:
        """Whether the organiser sees each result first."""
        return self._revealed is not None

    @property
    def shown(self) -> Result | None:
        """The result that the room may see now."""
        if self.history.phase is not Phase.DONE:
            return None
        result = self.history.results[-1]
        return result if self._revealed is None or result.number <= self._revealed else None

    async def catch_up(self, version: SessionVersion) -> None:
        """Read whatever is needed to be at least as new as this version."""
        self.session.name = version.name
        if version.room_version > self.version:
            self.version, self._revealed = version.room_version, version.revealed
            self.schedule = version.schedule
        if version.revision > len(self.history.log):
            await self._refreshing.join(version.revision)

    async def refresh(self) -> None:
        """Catch up, for a caller who has no version at hand."""
        for version in await self._store.versions(self.session.id):
            await self.catch_up(version)

    async def summary(self, result: Result) -> Summary:
        """The counts that explain a result. The latest that was asked for is kept."""
        async with self._summing:
            if self._summary is None or self._summary.result.number != result.number:
                problem = self.history.as_decided(result.number).problem()
                self._summary = await in_background(partial(summarise, problem, result))
            return self._summary

    async def photos(self) -> dict[str, str]:
        """The token of each option's photo, if it has one."""
        if self._photos[0] != self.version:
            self._photos = (self.version, await self.photo_files.tokens(self.session))
        return self._photos[1]

    async def hold_back(self, hold: bool) -> None:
        """Keep results from the room until `reveal`, or show them as they come."""
        await self._store.set_revealed(self.session.id, 0 if hold else None)

    async def reveal(self, number: int) -> None:
        """Show the result with this number. A later one is held back again."""
        if number != len(self.history.results) or self.history.phase is not Phase.DONE:
            raise OutOfTurn("That is no longer the session's result. Look at it again first.")
        if self.holds_back:
            await self._store.set_revealed(self.session.id, number)

    async def link(self, role: LinkRole, who: str = "") -> Link:
        """The link for this role or person. It is made on first use, and the same from then on."""
        while not (found := await self._store.links(self.session.id, role, who)):
            await self._store.add_links([self._new_link(role, who)])
        return found[who]

    async def links(self, people: Collection[str]) -> list[Link]:
        """These people's links, in their order."""
        while True:
            found = await self._store.links(self.session.id, LinkRole.PERSON)
            if not (missing := sorted(set(people) - found.keys())):
                return [found[who] for who in people]
            await self._store.add_links([self._new_link(LinkRole.PERSON, who) for who in missing])

    async def tokens(self) -> set[str]:
        """The token of every link that works."""
        by_role = [await self._store.links(self.session.id, role) for role in LinkRole]
        return {link.token for links in by_role for link in links.values()}

    async def replace_link(self, role: LinkRole, who: str, code: str) -> None:
        """End the link that has this code, so that a repeated request spares its successor."""
        if (link := await self.link(role, who)).code == code:
            await self._store.drop_link(link)

    async def enrol(self, person: Person, token: str) -> Link:
        """Admit a newcomer under this token, once however often it is asked for.

        A name that is taken gets a number, so that others can tell the two apart.
        """
        # The link comes first: it reserves the id, and a crash then strands nobody.
        ids = self._free_ids(person.id)
        found = None
        while not found:
            if joining := self.history.joining:  # a repeat reserves nothing: its token is taken
                await self._reserving.join(self._new_link(LinkRole.PERSON, next(ids), token))
            if not (found := await self._store.by_token(token)) and not joining:
                raise OutOfTurn("Joining has closed.")
        link, version = found
        await self.catch_up(version)
        if link.who not in self.history.roster.everybody:
            name = person.name + link.who.removeprefix(person.id)
            try:
                await self.session.join(replace(person, id=link.who, name=name))
            except ElicitError as error:
                if link.who in self.history.people:  # a second tap came first
                    return link
                if not isinstance(error, StoreError):
                    await self._store.drop_link(link)
                raise
        return link

    async def draft(self, who: str) -> Ranking:
        """What this person has ranked so far, whether or not they have handed it in."""
        draft = (await self._reading_drafts.join(who)).get(who)
        if draft is None:
            return self.history.ranking_of(who)
        return restricted(draft, self.history.options)

    async def unsaved(self) -> dict[str, Ranking]:
        """The drafts of those who have begun a ballot, and have handed none in."""
        if not self.history.missing_ballots:
            return {}
        drafts = await self._store.drafts(self.session.id)
        return {
            who: draft
            for who in self.history.unranked
            if (draft := restricted(drafts.get(who, ()), self.history.options))
        }

    async def keep_draft(self, who: str, ranking: Ranking | None) -> None:
        """Store what this person has ranked so far. None ends the draft, as a saved ballot does."""
        await self._writing_drafts.join((who, ranking))

    async def _read_up_to(self, revisions: list[int]) -> None:
        if max(revisions) > len(self.history.log):
            await self.session.refresh()

    async def _write_drafts(self, drafts: list[tuple[str, Ranking | None]]) -> None:
        await self._store.set_drafts(self.session.id, dict(drafts))

    def _new_link(self, role: LinkRole, who: str, token: str = "") -> Link:
        return Link(self.session.id, role, who, token or new_token(), new_code())

    def _free_ids(self, wanted: str) -> Iterator[str]:
        """Tom, Tom (2), Tom (3) and so on, without those that are somebody's name or id."""
        for number in count(1):
            candidate = wanted if number == 1 else f"{wanted} ({number})"
            if not self.history.roster.called(candidate):
                yield candidate
