"""The rooms of one database, and what all of its servers share."""

from collections import OrderedDict
from weakref import WeakValueDictionary

from elicit.model.errors import NotFound
from elicit.rooms.room import Room
from elicit.rooms.tokens import new_token, typed_code
from elicit.sessions.database import Database
from elicit.sessions.photos import Photos
from elicit.store.rooms import Link, RoomStore, SessionVersion

_KEPT_ROOMS = 32


class Rooms:
    """The rooms of one database. There is one `Room` for a session, however many pages use it."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.photo_files = Photos(database.engine)
        self._store = RoomStore(database.engine)
        self._in_use: WeakValueDictionary[str, Room] = WeakValueDictionary()
        self._recent: OrderedDict[str, Room] = OrderedDict()

    async def versions(self) -> list[SessionVersion]:
        """Every session's version, by one query however large they are."""
        versions = await self._store.versions()
        for erased in self._recent.keys() - {version.session_id for version in versions}:
            del self._recent[erased]
        return versions

    async def open(self, session_id: str) -> Room:
        for version in await self._store.versions(session_id):
            return await self.at(version)
        raise NotFound("There is no such session. It may have been erased.")

    async def at(self, version: SessionVersion) -> Room:
        """The room, at least as new as this version."""
        id = version.session_id
        if (room := self._in_use.get(id)) is None:
            session = await self.database.open_id(id)
            room = self._in_use.setdefault(id, Room(self._store, self.photo_files, session))
        self._recent[id] = room
        self._recent.move_to_end(id)
        if len(self._recent) > _KEPT_ROOMS:
            self._recent.popitem(last=False)
        await room.catch_up(version)
        return room

    async def enter(self, token: str) -> tuple[Room, Link]:
        """The link with this token, and the room that it leads to."""
        if not (found := await self._store.by_token(token)):
            raise NotFound("This link does not work. Ask the organiser for a new one.")
        link, version = found
        return await self.at(version), link

    async def link_for(self, typed: str) -> Link | None:
        """The link whose code somebody typed, if there is one."""
        return await self._store.by_code(typed_code(typed))

    async def secret(self, *, renew: bool = False) -> str:
        """The organiser's secret, made on first use. Renewing it signs every organiser out."""
        if renew:
            await self._store.put_setting("secret", new_token(), replace=True)
        while not (secret := await self._store.setting("secret")):
            await self._store.put_setting("secret", new_token(), replace=False)
        return secret

    async def address(self) -> str | None:
        """Where the server that was started last can be reached."""
        return await self._store.setting("address")

    async def remember_address(self, address: str) -> None:
        await self._store.put_setting("address", address, replace=True)

    async def chosen_address(self) -> str | None:
        """The address that the organiser last picked, which a restarted server prefers."""
        return await self._store.setting("chosen address")

    async def choose_address(self, address: str) -> None:
        await self._store.put_setting("chosen address", address, replace=True)
        await self.remember_address(address)
        await self._store.redraw_all()
