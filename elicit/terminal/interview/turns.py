"""Whose turn it is. The session moves on only between turns, so that undo stays possible."""

import asyncio

from elicit.log.ballot import people_labels
from elicit.log.facts import Answered, Ranked
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.sessions.session import Session
from elicit.terminal.interview.asking import collect_answers
from elicit.terminal.interview.joining import admit
from elicit.terminal.interview.keyboard import SKIP, Keyboard
from elicit.terminal.interview.menu import Menu
from elicit.terminal.interview.ranking import collect_ranking
from elicit.terminal.interview.seat import Seat
from elicit.terminal.running import catch_up
from elicit.terminal.screen import err, working
from elicit.terminal.views.status import status_sentence

_POLL_SECONDS = 1


async def take_turn(seat: Seat) -> None:
    collect = collect_answers if seat.history.open_for(seat.who) else collect_ranking
    try:
        await collect(seat)
    except OutOfTurn as error:  # the organiser or the web moved the session on meanwhile
        seat.keyboard.caution(error)
        seat.keyboard.read("Press Enter to go on.")


async def interview_one(session: Session, who: str, wait: bool) -> None:
    """Ask one person until they have nothing open, or with `wait` until the result."""
    keyboard, history = Keyboard(), session.history
    while True:
        await catch_up(session)
        if who in history.awaited:
            stage = _stage(history)
            await _private_turn(Seat(session, who, keyboard))
            if _stage(history) == stage and who in history.awaited:
                return  # they skipped something
        elif wait and history.phase is not Phase.DONE and who in history.people:
            await _wait_for_others(session, who)
        else:
            return


async def interview_all(session: Session) -> None:
    """Pass one keyboard round until nobody is awaited."""
    keyboard, history = Keyboard(), session.history
    had_turn: list[tuple[object, str]] = []
    while True:
        await catch_up(session)
        stage, waiting = _stage(history), history.awaited
        if not (waiting or history.joining):
            return
        # Whoever was skipped, or skipped a question, goes to the back.
        order = {who: n for n, (when, who) in enumerate(had_turn) if when == stage}
        due = min(waiting, key=lambda who: order.get(who, -1), default=None)
        who = await _hand_over(session, keyboard, due, again=due in order)
        await session.refresh()
        if who and who in history.awaited:
            await _private_turn(Seat(session, who, keyboard))
        elif who and history.phase is not Phase.JOINING:
            keyboard.screen.say("That turn was settled elsewhere in the meantime.")
        if last := who or due:
            had_turn.append((stage, last))


def _stage(history: History) -> tuple[Phase, int]:
    return history.phase, len(history.rounds)


async def _private_turn(seat: Seat) -> None:
    keyboard, seen = seat.keyboard, len(seat.history.log)
    label = people_labels(seat.history)[seat.who]
    with keyboard.private():
        keyboard.screen.say((f" {label} ", "bold reverse"), (f"  {seat.session.name}", "dim"))
        await take_turn(seat)
    news = seat.history.log[seen:]
    if any(isinstance(fact, Ranked | Answered) and fact.who == seat.who for fact in news):
        keyboard.acknowledge(f"Thank you, {label}. That is saved.")


async def _hand_over(
    session: Session, keyboard: Keyboard, due: str | None, again: bool
) -> str | None:
    """Who has the keyboard now, or None if `due` is skipped."""
    history, screen = session.history, keyboard.screen
    screen.say()
    screen.say((session.name, "bold"), f": {status_sentence(history)}")
    if again:
        screen.say("Everybody else has had a turn. To go on without someone, quit to see how.")
    while True:
        try:
            if due is None:
                return await _newcomer(session, keyboard)
            label = people_labels(history)[due]
            screen.say("It is the turn of ", (label, "bold"), ".")
            join = "j join · " if history.joining else ""
            keys = f"s skip for now · type a name to go first · {join}q quit"
            reply = keyboard.read(f"{label}, press Enter to begin.", keys)
            if reply.lower() in SKIP:
                return None
            if join and reply.lower() in ("j", "join"):
                return await _newcomer(session, keyboard)
            return _volunteer(history, reply) if reply else due
        except ElicitError as error:
            keyboard.caution(error)
            if due not in (await session.refresh()).awaited:
                return None


async def _newcomer(session: Session, keyboard: Keyboard) -> str | None:
    if not (name := keyboard.read("To join, type your name:", "q quit, once everybody is in")):
        return None
    with keyboard.private():  # traits are nobody else's business
        keyboard.screen.say((f" {name} ", "bold reverse"))
        who = await admit(session, keyboard, name)
    keyboard.acknowledge(f"Welcome, {who}.")
    return who


def _volunteer(history: History, reply: str) -> str:
    menu = Menu(history.people.values(), "person")
    if reply.isdecimal() and reply not in history.people:  # an answer, typed too soon
        raise ElicitError("Press Enter first, or type the name of the person at the keyboard.")
    if (who := menu.pick(reply)) not in history.awaited:
        raise ElicitError(f"There is nothing to ask {menu.label(who)} just now.")
    return who


async def _wait_for_others(session: Session, who: str) -> None:
    history = session.history
    err.say("Waiting for the others. Ctrl-C leaves, and loses nothing.")
    with working("Waiting") as progress:
        while not (history.due or history.phase is Phase.DONE or who in history.awaited):
            if who not in history.people:
                return
            progress(status_sentence(history).removesuffix("."))
            await asyncio.sleep(_POLL_SECONDS)
            await session.refresh()
