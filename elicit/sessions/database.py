"""The sessions of one database."""

import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

from elicit.log import commands
from elicit.log.history import History
from elicit.model.checks import check_id, checked_problem
from elicit.model.errors import NotFound
from elicit.model.names import fold, suggestion
from elicit.model.problem import Kind, Problem
from elicit.model.times import Clock, system_clock
from elicit.sessions.compute import clash_among, in_background
from elicit.sessions.photos import Photos
from elicit.sessions.session import Session
from elicit.store import backup, erasing, schema
from elicit.store.engine import Engine
from elicit.store.location import Location
from elicit.store.logs import Listing, Logs, name_taken
from elicit.store.rooms import RoomStore

_CACHED_SESSIONS = 32


@asynccontextmanager
async def connect(
    location: str | os.PathLike[str] | None = None, *, clock: Clock = system_clock
) -> AsyncIterator["Database"]:
    """Open a path or a URL; by default ELICIT_DB, or else a file in the user's data folder.

    `clock` tells the time, with a zone, to deadlines and mail.
    """
    engine = Engine(Location.of(location))
    try:
        await schema.prepare(engine)
        yield Database(engine, clock)
    finally:
        await engine.close()


def new_history(problem: Problem, *, joining: bool = False) -> History:
    """The history with which a session would begin, once everything about it has been checked."""
    joining = joining or not problem.people
    problem = checked_problem(problem, joining=joining)
    options_known = not (joining and problem.kind is Kind.COMMITTEE)
    if options_known and (clash := clash_among(problem.options, problem.limits)):
        raise clash
    return commands.begin(problem, joining)


class Database:
    """The sessions in one database, by name. `connect` gives one."""

    def __init__(self, engine: Engine, clock: Clock = system_clock) -> None:
        self.engine, self.clock = engine, clock
        self._logs = Logs(engine)
        self._cached: dict[str, Session] = {}  # least recently used first

    async def sessions(self) -> list[Listing]:
        """Every session's name and phase, oldest first."""
        return await self._logs.listings()

    async def create(self, name: str, problem: Problem, *, joining: bool = False) -> Session:
        """Store a new session. With `joining`, or with no people yet, more may come."""
        history = await in_background(partial(new_history, problem, joining=joining))
        return await self.restore(name, history)

    async def restore(self, name: str, history: History) -> Session:
        """Store a session that began elsewhere."""
        await self.check_name(name)
        return await self.open_id(await self._logs.create(name, history))

    async def rename(self, name: str, new_name: str) -> None:
        """Give a session another name. Its links, codes and fingerprints stay as they are."""
        listing = await self.find(name)
        if fold(new_name) != fold(listing.name):
            await self.check_name(new_name)
        check_id(new_name, "a session's name")
        await self._logs.rename(listing.id, new_name)

    async def duplicate(self, name: str, new_name: str) -> Session:
        """A new session with this one's set-up and photos, and nothing that anybody said in it.

        If this one's results are held back from the room, so are the copy's.
        """
        original = await self.open(name)
        problem, joining = commands.setup_to_copy(original.history)
        copy = await self.create(new_name, problem, joining=joining)
        await Photos(self.engine).copy(original, copy)
        rooms = RoomStore(self.engine)
        if any(version.revealed is not None for version in await rooms.versions(original.id)):
            await rooms.set_revealed(copy.id, 0)
        return copy

    async def check_name(self, name: str) -> None:
        """Refuse a name that a new session cannot have."""
        check_id(name, "a session's name")
        for listing in await self.sessions():
            if fold(listing.name) == fold(name):
                raise name_taken(listing.name)

    async def open(self, name: str) -> Session:
        """The session with this name, up to date."""
        listing = await self.find(name)
        session = await self.open_id(listing.id)
        session.name = listing.name  # a cached one may have been renamed
        return session

    async def open_id(self, id: str) -> Session:
        """The session with this `Listing.id`, up to date."""
        if id not in self._cached:
            name, setup = await self._logs.head(id)
            self._cached.setdefault(id, Session(self._logs, id, name, History(setup), self.clock))
        session = self._cached[id] = self._cached.pop(id)
        if len(self._cached) > _CACHED_SESSIONS:
            del self._cached[next(iter(self._cached))]
        try:
            await session.refresh()
        except NotFound:
            self._cached.pop(id, None)
            raise
        return session

    async def find(self, name: str) -> Listing:
        """The listing of the session with this name, in any case."""
        listings = await self.sessions()
        for listing in sorted(listings, key=lambda listing: listing.name != name):
            if fold(listing.name) == fold(name):
                return listing
        hint = suggestion(name, (listing.name for listing in listings))
        raise NotFound(
            f"There is no session {name!r} in {self.engine.location}."
            + (hint or " See which there are with: elicit list")
        )

    async def erase(self, name: str) -> list[Path]:
        """Remove a session for good. Returns the upgrades' backups, which may still hold it."""
        listing, path = await self.find(name), self.engine.location.path
        self._cached.pop(listing.id, None)
        await erasing.erase(self.engine, listing.id)
        return schema.upgrade_backups(path) if path else []

    async def back_up(self, target: str | os.PathLike[str]) -> None:
        """Copy the whole database, as of one moment, to a new SQLite file.

        Of a damaged one, this copies what can be read, and then raises `StoreError`.
        """
        await backup.back_up(self.engine, Path(target))
