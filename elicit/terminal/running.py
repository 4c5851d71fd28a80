"""Run a command's coroutine on its database or session, and move that session on."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import click

from elicit.log.history import Phase
from elicit.model.errors import ElicitError, Message, StoreError
from elicit.model.limits import Clash
from elicit.rooms.registry import Rooms
from elicit.sessions.database import Database, connect
from elicit.sessions.session import Session
from elicit.terminal.invocation import advise, command_line, given_db
from elicit.terminal.screen import Screen, err, working
from elicit.terminal.views.phrases import people_named
from elicit.terminal.views.status import show_next_step, show_schedule

Work = Callable[..., Awaitable[None]]


def on_database(work: Work) -> Callable[..., None]:
    """Make a command of `async def work(database, **parameters)`."""

    async def connected(**parameters: Any) -> None:
        async with connect(given_db()) as database:
            await work(database, **parameters)

    @wraps(work)
    def run(**parameters: Any) -> None:
        asyncio.run(connected(**parameters))

    return run


def on_session(work: Work) -> Callable[..., None]:
    """Make a command of `async def work(session, **parameters)`, with the argument NAME."""

    @wraps(work)
    async def opened(database: Database, name: str, **parameters: Any) -> None:
        session = await database.open(name)
        with _advising_on_clashes(session):
            await work(session, **parameters)

    # Click lists arguments from the outermost decorator in: put this above any others.
    return click.argument("name")(on_database(opened))


def on_room(work: Work) -> Callable[..., None]:
    """Like `on_session`, for `async def work(room, **parameters)`."""

    @wraps(work)
    async def opened(database: Database, name: str, **parameters: Any) -> None:
        room = await Rooms(database).open((await database.find(name)).id)
        with _advising_on_clashes(room.session):
            await work(room, **parameters)

    return click.argument("name")(on_database(opened))


async def catch_up(session: Session) -> None:
    """Open the next round or decide, if nobody is awaited or their time is up."""
    if missing := await session.keep_time():
        names = people_named(session.history, missing, most=20)
        err.say(f"The deadline has passed, so the session goes on without {names}.")
    if session.history.due:
        with working("Working out the next step") as progress:
            try:
                await session.advance(progress)
            except StoreError as error:
                # The store speaks of its own transaction; a reader would think of their answer.
                instead: dict[object, str] = {error.NOTHING_SAVED: "The next step was not taken"}
                parts = (instead.get(part, part) for part in Message(*error.args).parts)
                raise StoreError(Message(*parts)) from error


async def move_on(session: Session) -> bool:
    """Take the step after a saved change, and say whether that worked.

    Whatever fails from here on, that change stands, so a failure is only a warning.
    """
    try:
        await catch_up(session)
        await require_no_clash(session)
    except Clash as clash:
        err.warn(str(clash), label="Saved, but the limits can no longer be met")
        offer_remedy(err, session, clash)
    except ElicitError as error:
        err.warn(str(error), label="Saved, but the step after it failed")
        err.offer("To try that step again:", command_line("questions", session.name))
    else:
        return True
    return False


async def move_on_and_tell(session: Session) -> None:
    if await move_on(session):
        await tell_progress(session)


async def tell_progress(session: Session) -> None:
    show_schedule(err, session, await session.schedule())
    show_next_step(session)


async def new_clash(session: Session) -> Clash | None:
    """The clash that a change has caused, if any. The solver loads only if one is possible."""
    history = session.history
    changed = tuple(history.options.values()) != history.setup.options or history.changes
    at_risk = changed or history.rules.shares
    return await session.clash() if at_risk and history.phase is not Phase.DONE else None


async def require_no_clash(session: Session) -> None:
    if clash := await new_clash(session):
        raise clash


def offer_remedy(screen: Screen, session: Session, clash: Clash) -> None:
    if clash.remedy:
        screen.offer(*_remedy(session, clash))


@contextmanager
def _advising_on_clashes(session: Session) -> Iterator[None]:
    try:
        yield
    except Clash as clash:
        if clash.remedy:
            advise(clash, *_remedy(session, clash))
        raise


def _remedy(session: Session, clash: Clash) -> tuple[str, str]:
    flags = [word for quota in clash.remedy for word in ("--quota", str(quota))]
    return "To make that change:", command_line("relax", session.name, *flags)
