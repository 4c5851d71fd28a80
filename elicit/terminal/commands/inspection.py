"""Commands that show sessions."""

import click

from elicit.log import codec
from elicit.log.history import Phase
from elicit.model.errors import OutOfTurn
from elicit.sessions.database import Database
from elicit.sessions.session import Session
from elicit.terminal.invocation import advise, command, command_line, json_option
from elicit.terminal.running import (
    catch_up,
    new_clash,
    offer_remedy,
    on_database,
    on_session,
    tell_progress,
)
from elicit.terminal.screen import err, out, print_json
from elicit.terminal.views import status as status_view
from elicit.terminal.views.result import show_result, warn_organiser
from elicit.terminal.views.status import schedule_json, show_schedule


@command("elicit list", "elicit list --json", name="list")
@on_database
@json_option
async def list_sessions(database: Database, as_json: bool) -> None:
    """List the sessions, oldest first."""
    listings = await database.sessions()
    pending = {
        one.id: one.phase is Phase.ASKING and (await database.open_id(one.id)).history.due
        for one in listings
    }
    if as_json:
        print_json(
            [
                {
                    "name": one.name,
                    "phase": one.phase,
                    "created": one.created.isoformat(timespec="seconds"),
                    "pending": pending[one.id],
                }
                for one in listings
            ]
        )
    elif listings:
        rows = [
            (
                (one.name, "bold"),
                f"{one.phase} (a step is pending)" if pending[one.id] else one.phase,
                f"{one.created.astimezone():%Y-%m-%d %H:%M}",
            )
            for one in listings
        ]
        out.table(("Session", "Phase", "Created"), rows)
    else:
        err.say(f"There are no sessions in {database.engine.location}.")
        err.offer("To see how to set one up:", "elicit new --help")


@command("elicit status panel", "elicit status panel --json")
@on_session
@json_option
async def status(session: Session, as_json: bool) -> None:
    """Show who is awaited, and how the proof has closed from round to round."""
    schedule = await session.schedule()
    if as_json:
        print_json(status_view.status_json(session) | schedule_json(session.history, schedule))
    else:
        status_view.show_status(session)
        err.say()
        show_schedule(err, session, schedule)
    if clash := await new_clash(session):
        err.warn(str(clash), label="The session cannot end yet")
        offer_remedy(err, session, clash)
    elif not as_json:
        status_view.show_next_step(session)


@command("elicit questions panel", "elicit questions panel --json")
@on_session
@json_option
async def questions(session: Session, as_json: bool) -> None:
    """List the open questions: how far is ABOUT from WHO?"""
    await catch_up(session)
    history = session.history
    if as_json:
        print_json([question._asdict() for question in history.open])
    elif history.open:
        status_view.show_questions(history)
    else:
        err.say("There are no open questions.")
        await tell_progress(session)


@command("elicit result panel", "elicit result panel --json", "elicit result panel --number 1")
@on_session
@click.option(
    "--number", type=int, metavar="N", help="An earlier result, of a session that was reopened."
)
@json_option
async def result(session: Session, number: int | None, as_json: bool) -> None:
    """Show the selection, whom it serves, and what is proven about it."""
    history = session.history
    if number is None or number > len(history.results):
        await catch_up(session)
    if not history.results:
        error = OutOfTurn(
            f"{session.name} has no result yet. {status_view.status_sentence(history)}"
        )
        advise(error, "To go on:", command_line("interview", session.name))
        if history.rankings:
            advise(error, "To decide on what is known:", command_line("finish", session.name))
        raise error
    decided = history.as_decided(number)
    if as_json:
        changes = {"changes": codec.encode(decided.changes)} if decided.changes else {}
        print_json(codec.encode(decided.results[-1]) | changes)
    else:
        show_result(session.name, decided)
        warn_organiser(decided)
    if history.phase is not Phase.DONE:
        err.warn("The session has been reopened since, so a new result may follow.", label="Note")
