"""The photos of the options. They lie beside the log, so no record or fingerprint holds them."""

import asyncio
import secrets
from collections.abc import Mapping

from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError, NotFound
from elicit.model.problem import Kind
from elicit.sessions.session import Session
from elicit.store.engine import Engine
from elicit.store.photos import Photo, PhotoStore


class Photos:
    """A database's photos. Each upload gets a new token for its address, so it may be cached."""

    def __init__(self, engine: Engine) -> None:
        self._store = PhotoStore(engine)

    async def tokens(self, session: Session) -> dict[str, str]:
        """The token of each option's photo, by the option's id."""
        return await self._store.tokens(session.id)

    async def image(self, token: str, *, small: bool = False) -> bytes:
        if (image := await self._store.image(token, small=small)) is None:
            raise NotFound("There is no such photo.")
        return image

    async def put(self, session: Session, files: Mapping[str, Source]) -> None:
        """Give these options a photo each, in place of any they had. One bad file stops all."""
        from elicit.formats.photos import shrunk  # few commands need Pillow

        if session.history.kind is Kind.COMMITTEE:
            raise ElicitError("People have no photos here. Projects and a shortlist's options do.")
        photos = []
        for option, file in files.items():
            if option not in session.history.roster.items:
                raise NotFound(f"There is no option {option!r}.")
            large, small = await asyncio.to_thread(shrunk, file)
            photos.append(Photo(option, _new_token(), small, large))
        await self._store.put(session.id, photos)

    async def remove(self, session: Session, option: str) -> None:
        await self._store.remove(session.id, option)

    async def copy(self, session: Session, target: Session) -> None:
        options = (await self.tokens(session)).keys() & target.history.options.keys()
        if options:
            await self._store.copy(session.id, target.id, {one: _new_token() for one in options})


def _new_token() -> str:
    return secrets.token_urlsafe(16)
