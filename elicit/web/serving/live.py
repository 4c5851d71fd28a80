"""Wake the open pages whose content has changed, and no others.

Each page has a *mark*, a word that changes when the page should. Marks are worked out in memory,
after one poll of the database for the whole server. News for everybody goes out a few phones at a
time: a hall that reloads together gets its pages no sooner, and nobody could save meanwhile.
"""

import asyncio
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import islice

from elicit.log import facts
from elicit.rooms.room import Link, Room, SessionVersion

GONE = "gone"  # the mark of a page whose link or session is no more

_OWN_BUSINESS = (facts.Answered, facts.Ranked)  # these change no screen but their giver's
_BOARDS = ""  # in place of a person: the projector and the organiser, who follow everything
_AT_A_TIME, _BREATH = 10, 0.005  # people, and seconds: the busier the server, the longer it takes


class Watcher:
    def __init__(self, read_mark: Callable[[], str], token: str | None) -> None:
        self.token = token
        self.mark = read_mark()
        self.ended = False
        self._read_mark = read_mark
        self._woken = asyncio.Event()

    def look(self) -> None:
        if not self.ended and (mark := self._read_mark()) != self.mark:
            self.mark = mark
            self._woken.set()

    def end(self, mark: str | None = None) -> None:
        self.mark, self.ended = mark or self.mark, True
        self._woken.set()

    async def wait(self, seen: str, seconds: float) -> None:
        """Wait until the mark is no longer `seen`, or time is up."""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while self.mark == seen and not self.ended:
                    self._woken.clear()
                    await self._woken.wait()


@dataclass
class _Audience:
    room: Room
    revision: int
    room_version: int
    watchers: dict[str, set[Watcher]] = field(default_factory=dict)
    untold: dict[str, None] = field(default_factory=dict)  # an ordered set
    telling: asyncio.Task[None] | None = None

    def everybody(self) -> list[Watcher]:
        return [watcher for group in self.watchers.values() for watcher in group]

    async def update(self, version: SessionVersion) -> None:
        await self.room.catch_up(version)
        room_version = self.room.version
        if general := room_version != self.room_version:
            await self._end_replaced()
        new = self.room.history.log[self.revision :]
        self.revision, self.room_version = self.revision + len(new), room_version
        touched = {_BOARDS}
        for fact in new:
            if isinstance(fact, _OWN_BUSINESS):
                touched.add(fact.who)
            elif not isinstance(fact, facts.Joined):
                general = True
        self._tell(touched)
        if general:
            self.untold |= dict.fromkeys(self.watchers)
            if not self.telling or self.telling.done():
                self.telling = asyncio.create_task(self._tell_everybody())

    async def _tell_everybody(self) -> None:
        while self.untold and self.watchers:
            self._tell(list(islice(self.untold, _AT_A_TIME)))
            await asyncio.sleep(_BREATH)

    def _tell(self, people: Iterable[str]) -> None:
        for who in people:
            self.untold.pop(who, None)
            for watcher in self.watchers.get(who, ()):
                watcher.look()

    async def _end_replaced(self) -> None:
        watchers = self.everybody()  # first: a later one may have a link newer than these tokens
        tokens = await self.room.tokens()
        for watcher in watchers:
            if watcher.token and watcher.token not in tokens:
                watcher.end(GONE)


class Live:
    def __init__(self) -> None:
        self._audiences: dict[str, _Audience] = {}

    @contextmanager
    def watching(
        self, room: Room, link: Link | None, read_mark: Callable[[], str]
    ) -> Iterator[Watcher]:
        """A watcher of one page's mark. The organiser watches without a link."""
        id, who = room.session.id, link.who if link else _BOARDS
        fresh = _Audience(room, len(room.history.log), room.version)
        watchers = self._audiences.setdefault(id, fresh).watchers
        watcher = Watcher(read_mark, link.token if link else None)
        watchers.setdefault(who, set()).add(watcher)
        try:
            yield watcher
        finally:
            watchers[who].discard(watcher)
            if not watchers[who]:
                del watchers[who]
            if not watchers:
                del self._audiences[id]

    def sessions(self) -> list[str]:
        """The ids of the sessions that somebody is watching."""
        return list(self._audiences)

    async def update(self, session_id: str, version: SessionVersion | None) -> None:
        """Wake the pages of this session that are out of date. Its version is None if erased."""
        if not (audience := self._audiences.get(session_id)):
            return
        if version:
            await audience.update(version)
        else:
            for watcher in audience.everybody():
                watcher.end(GONE)

    def close(self) -> None:
        """Let every open stream end, or the server could not stop."""
        for audience in self._audiences.values():
            for watcher in audience.everybody():
                watcher.end()
