"""Read and write the photos of a session's options."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field

import sqlalchemy as sa

from elicit.store.engine import Engine
from elicit.store.rows import changing_room, put, rows_of
from elicit.store.tables import photos


@dataclass(frozen=True)
class Photo:
    option: str
    token: str
    small: bytes = field(repr=False)
    large: bytes = field(repr=False)


class PhotoStore:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    async def tokens(self, session: str) -> dict[str, str]:
        query = sa.select(photos.c.option, photos.c.token).filter_by(session_id=session)
        return {row.option: row.token for row in await rows_of(self._engine, query)}

    async def image(self, token: str, *, small: bool) -> bytes | None:
        query = sa.select(photos.c.small if small else photos.c.large).filter_by(token=token)
        rows = await rows_of(self._engine, query)
        return rows[0][0] if rows else None

    async def put(self, session: str, new: Iterable[Photo]) -> None:
        async with changing_room(self._engine, session) as connection:
            for photo in new:
                await put(connection, photos, {"session_id": session, **asdict(photo)})

    async def remove(self, session: str, option: str) -> None:
        async with changing_room(self._engine, session) as connection:
            await connection.execute(photos.delete().filter_by(session_id=session, option=option))

    async def copy(self, session: str, target: str, tokens: dict[str, str]) -> None:
        """Copy to `target` the photos of the options in `tokens`, each under its new token."""
        async with changing_room(self._engine, target) as connection:
            for option, token in tokens.items():
                keys = map(sa.literal, (target, option, token))
                row = sa.select(*keys, photos.c.small, photos.c.large).where(
                    photos.c.session_id == session, photos.c.option == option
                )
                await connection.execute(photos.insert().from_select(photos.c.keys(), row))
