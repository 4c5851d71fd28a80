"""Ask people, at a keyboard or from a script."""

from asyncio import CancelledError

import click

from elicit.log.history import Phase
from elicit.log.validation import require_person
from elicit.model.errors import ElicitError
from elicit.model.limits import Clash
from elicit.rooms.room import Room
from elicit.sessions.session import Session
from elicit.terminal.interview.keyboard import Quit
from elicit.terminal.interview.piped import read_lines
from elicit.terminal.interview.turns import interview_all, interview_one
from elicit.terminal.invocation import INTERRUPTED, advise, command, command_line
from elicit.terminal.running import move_on, on_room
from elicit.terminal.screen import err
from elicit.terminal.streams import at_keyboard
from elicit.terminal.views.result import show_result
from elicit.terminal.views.status import show_next_step, status_sentence


@command(
    "elicit interview panel",
    "elicit interview panel --as p3 --wait",
    "elicit resume panel < answers.txt",
)
@on_room
@click.option("--as", "who", metavar="ID", help="Ask only this person, by id or name.")
@click.option("--wait", is_flag=True, help="With --as, stay for this person's later rounds.")
async def interview(room: Room, who: str | None, wait: bool) -> None:
    """Collect the missing rankings, then ask the questions, from wherever the session stopped.

    One keyboard may be passed round: the screen is cleared between people. Every answer is saved
    as it is given, so it is safe to stop at any time.

    Where the input is not a terminal, each line answers the next open question, in the order of
    `elicit questions`. While rankings are missing, each line is the next person's ranking.
    """
    session = room.session
    if wait and not (who and at_keyboard()):
        raise click.UsageError("--wait is for one person at a terminal. Give --as too.")
    if who is not None:
        who = session.history.roster.directory().find(who)
        require_person(session.history, who)
    resume = command_line(
        "resume", session.name, *(["--as", who] if who else []), *["--wait"] * wait
    )
    try:
        if not at_keyboard():
            await read_lines(session, who)
        elif who:
            await interview_one(session, who, wait)
        else:
            await interview_all(session)
    except Quit:
        if not await move_on(session):  # the turn that was cut short may have ended a round
            return
    except (KeyboardInterrupt, CancelledError):
        err.say()
        err.offer(f"Stopped. {_all_saved(session)} To go on:", resume)
        raise click.exceptions.Exit(INTERRUPTED) from None
    except Clash as clash:
        clash.add_note(_all_saved(session))
        raise
    except ElicitError as error:
        advise(error, "Whatever came before that is saved. To go on:", resume)
        raise
    await room.refresh()
    err.say()
    if room.shown:
        show_result(session.name, session.history)
    elif session.history.phase is Phase.DONE:
        err.say("The result is ready, and the organiser will reveal it.")
    else:
        _take_leave(session, who, resume)


def _all_saved(session: Session) -> str:
    if session.history.phase is Phase.JOINING:
        return "Everybody who joined is saved."
    return f"Every {'answer' if session.history.rounds else 'finished ranking'} is saved."


def _take_leave(session: Session, who: str | None, resume: str) -> None:
    history, name = session.history, session.name
    if not (waiting := history.awaited) and not (history.due or history.joining):
        show_next_step(session)
        return
    if who and who not in waiting and not history.due:
        err.say(f"There is nothing to ask {who} just now.")
    err.offer(f"{status_sentence(history)} {_all_saved(session)} To go on:", resume)
    if who:
        return
    if history.phase is not Phase.ASKING and (history.rankings or history.joining):
        purpose = "Once everybody is in:" if history.joining else "To go on without the missing:"
        err.offer(purpose, command_line("start", name))
    elif history.open:
        err.offer("If someone has left the room:", command_line("pass", name, "ID"))
        err.offer("To decide on what is known:", command_line("finish", name))
