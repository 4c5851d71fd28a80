"""People's addresses, and the organiser's words for them. None of it is in the log."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

import sqlalchemy as sa

from elicit.store import erasing
from elicit.store.engine import Engine
from elicit.store.rows import beside_a_session, changing_room, put, rows_of
from elicit.store.tables import mailings, outbox, recipients

ORGANISER = ""  # in place of a person. Their address is the sender's, and is not stored


@dataclass(frozen=True)
class Recipient:
    session_id: str
    who: str
    email: str
    token: str
    stopped: bool = False


@dataclass(frozen=True)
class Mailing:
    opening: str = ""
    public_url: str = ""


class Recipients:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    async def of(self, session: str) -> dict[str, Recipient]:
        return {one.who: one for one in await self._where(session_id=session)}

    async def one(self, session: str, who: str) -> Recipient | None:
        return next(iter(await self._where(session_id=session, who=who)), None)

    async def by_token(self, token: str) -> Recipient | None:
        return next(iter(await self._where(token=token)), None)

    async def add(self, session: str, new: Sequence[Recipient]) -> None:
        """Store addresses. Somebody who is known keeps their token, and any wish for no mail."""
        async with changing_room(self._engine, session) as connection:
            await put(connection, recipients, *map(asdict, new), replace=("email",))

    async def set_stopped(self, recipient: Recipient, stopped: bool) -> None:
        change = recipients.update().filter_by(token=recipient.token).values(stopped=stopped)
        async with changing_room(self._engine, recipient.session_id) as connection:
            await connection.execute(change)

    async def forget(self, session: str) -> None:
        """Drop the addresses, and the outbox too, since a mail server's reply may quote one."""
        async with changing_room(self._engine, session) as connection:
            for table in (recipients, outbox, mailings):
                await connection.execute(table.delete().filter_by(session_id=session))
        await erasing.scrub(self._engine, "The addresses are dropped, but traces of them")

    async def mailing(self, session: str) -> Mailing:
        rows = await rows_of(self._engine, sa.select(mailings).filter_by(session_id=session))
        return Mailing(rows[0].opening, rows[0].public_url) if rows else Mailing()

    async def set_mailing(self, session: str, mailing: Mailing) -> None:
        async with beside_a_session(self._engine) as connection:
            await put(connection, mailings, {"session_id": session, **asdict(mailing)})

    async def mailed_sessions(self) -> set[str]:
        rows = await rows_of(self._engine, sa.select(mailings.c.session_id))
        return {row.session_id for row in rows}

    async def _where(self, **values: str) -> list[Recipient]:
        rows = await rows_of(self._engine, sa.select(recipients).filter_by(**values))
        return [Recipient(**row._asdict()) for row in rows]
