"""A whole session on a made-up group, with no files."""

import asyncio
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from elicit.log.history import Phase
from elicit.sessions import demo as groups
from elicit.sessions.database import Database, connect
from elicit.sessions.session import Session
from elicit.sessions.simulation import simulate
from elicit.terminal.interview.keyboard import Keyboard, Quit
from elicit.terminal.interview.seat import Seat
from elicit.terminal.interview.turns import take_turn
from elicit.terminal.invocation import command, command_line, given_db
from elicit.terminal.screen import err, working
from elicit.terminal.streams import at_keyboard
from elicit.terminal.views.result import show_result


@command("elicit demo", "elicit demo --budget", "elicit demo --web", "elicit demo --db demo.db")
@click.option("--budget", is_flag=True, help="Fund projects, in place of choosing a committee.")
@click.option("--web", is_flag=True, help="Take part in a browser.")
def demo(budget: bool, web: bool) -> None:
    """Play one person of a made-up group, while the rest are simulated.

    Without a terminal it plays everybody. Nothing is kept, unless you give --db.
    """
    if web:
        from elicit.terminal.commands.serve import demo_web

        demo_web(given_db(), budget)
        return
    group = groups.budget() if budget else groups.committee()
    with TemporaryDirectory(prefix="elicit-demo-") as folder:
        asyncio.run(_run(group, given_db() or Path(folder, "demo.db")))
    if not budget:
        err.offer("To try a budget:", "elicit demo --budget")
    err.offer("To set up a session of your own:", "elicit new --help")


async def _run(group: groups.Demo, location: str | Path) -> None:
    err.say(group.story)
    async with connect(location) as database:
        session = await _session_for(database, group)
        try:
            await _play(session, group)
        except Quit:
            err.say("Stopped before the result.")
        else:
            err.say()
            show_result(session.name, session.history)
            err.say()
        if given_db():
            err.offer("The session is kept:", command_line("status", session.name))


async def _session_for(database: Database, group: groups.Demo) -> Session:
    """An earlier demo that was left unfinished, or else a new one under a free name."""
    taken = {listing.name.casefold(): listing for listing in await database.sessions()}
    name, number = group.name, 1
    while name in taken:
        earlier = await database.open_id(taken[name].id)
        if not earlier.history.results and earlier.history.setup == group.problem.setup:
            return earlier
        number += 1
        name = f"{group.name}-{number}"
    return await database.create(name, group.problem)


async def _play(session: Session, group: groups.Demo) -> None:
    history, you = session.history, group.you if at_keyboard() else None
    while True:
        with working("The others are answering") as progress:
            await simulate(session, group.distances, but=you, progress=progress)
        if you is None:
            return
        if you not in history.awaited:
            if all(question.who != you for question in history.asked):
                err.say()
                err.say(
                    "You were asked nothing, since only those whose answer can matter are asked. "
                    "With another first choice, you may be."
                )
            return
        if history.phase is Phase.ASKING:
            err.say()
            err.say(
                "Rankings tell what is better, but not by how much. Your answer can matter here."
                if not history.answers_of(you)
                else "The answers so far leave a doubt, so there is another round."
            )
        await take_turn(Seat(session, you, Keyboard(), group.characters))
        if history.phase is Phase.RANKING:
            err.say("You skipped the ranking, so your part is simulated too.")
            you = None
        elif history.open_for(you):
            await session.pass_over(you)
