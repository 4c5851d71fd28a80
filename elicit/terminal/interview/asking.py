"""One person's turn to answer. Each answer is saved at once; undo goes back to correct it."""

from contextlib import suppress

from elicit.explain import prompts
from elicit.formats.tables.numbers import parse_number
from elicit.model.errors import ElicitError, OutOfTurn, StoreError
from elicit.model.questions import Question, format_number
from elicit.terminal.interview.keyboard import NO, SKIP, UNDO, YES
from elicit.terminal.interview.seat import Seat

_BACK, _ON = -1, 1


async def collect_answers(seat: Seat) -> None:
    """Ask this person's open questions, and let them look back before their turn ends."""
    history = seat.history
    questions = history.round_of(seat.who)
    position, step = 0, _ON
    while True:
        await seat.session.refresh()
        if position == len(questions):
            step = _review(seat, questions)
            if step == _ON:
                return
        elif _worth_showing(seat, questions[position], step):
            step = await _ask(seat, questions[position], position, len(questions))
        position += step
        if position < 0:
            seat.keyboard.caution("There is nothing before this to undo.")
            position, step = 0, _BACK if _worth_showing(seat, questions[0], _BACK) else _ON


def _worth_showing(seat: Seat, question: Question, step: int) -> bool:
    """Going on skips what has been answered, here or on the web. Going back stops at it."""
    if question in seat.history.open:
        return True
    return step == _BACK and question.about in seat.history.answers_of(seat.who)


async def _ask(seat: Seat, question: Question, position: int, total: int) -> int:
    history, keyboard = seat.history, seat.keyboard
    _put(seat, question, f"Question {position + 1} of {total}")
    earlier = history.answers.get(question)
    keep = "" if earlier is None else f"Enter keep {seat.scale.say(earlier)} · "
    queried = seat.scale.worded  # a step is chosen by its words, so it cannot have been misread
    while True:
        line = keyboard.read("Your answer:", f"{keep}u undo · s skip for now · q quit")
        if line.lower() in UNDO:
            return _BACK
        if line.lower() in SKIP or (keep and not line):
            return _ON
        if (value := _read_answer(seat, line)) is None:
            continue
        if not queried and (doubt := _doubt(seat, question, value)):
            queried = True
            if (value := _query(seat, doubt, value)) is None:
                continue
        try:
            await seat.session.answer(*question, value)
        except StoreError as error:  # it may pass
            keyboard.caution(error)
        except OutOfTurn as error:
            if question.about in history.options:
                raise
            keyboard.caution(error)
            return _ON
        else:
            keyboard.acknowledge(f"Saved: {seat.scale.say(value)}.")
            return _ON


def _put(seat: Seat, question: Question, title: str) -> None:
    history, screen, about = seat.history, seat.keyboard.screen, question.about
    kind, rules = history.kind, history.rules
    screen.say()
    screen.say((title, "dim"))
    if anchor := prompts.anchor(history, question):
        screen.say(anchor)
    screen.say((prompts.question(kind, rules, seat.label(about)), "bold"))
    if details := ", ".join(filter(None, (seat.price(about), seat.description(about)))):
        screen.say((f"({details})", "dim"))
    steps = seat.scale.labels
    if seat.scale.worded:
        screen.table(("", ""), [((str(n), "cyan"), words) for n, (_, words) in enumerate(steps, 1)])
        return
    screen.table(
        ("", ""), [((format_number(at), "cyan"), words) for at, words in steps[::2]], align=">"
    )
    low, high = history.implied_range(question)
    if (low, high) == (0, rules.scale):
        screen.say(f"Any number from 0 to {format_number(high)} fits your ranking.")
    else:
        screen.say(f"Your ranking and earlier answers suggest {_span(low, high)}.")


def _read_answer(seat: Seat, line: str) -> float | None:
    """The answer on this line, or None once the person has been told what to type."""
    scale = seat.scale
    with suppress(ElicitError):
        if (value := scale.parse(line, parse_number)) is not None:
            return value
    wanted = "1, 2, 3, 4 or 5" if scale.worded else f"a number from 0 to {format_number(scale.top)}"
    seat.keyboard.caution(f"Please type {wanted}.")
    return None


def _doubt(seat: Seat, question: Question, value: float) -> str:
    """Why this number may be a slip, if it may."""
    low, high = seat.history.implied_range(question)
    typed = format_number(value)
    if value < low:
        return f"You gave {format_number(low)} for one that you ranked closer, and {typed} is less."
    if value > high:
        farthest = format_number(high)
        return f"You gave {farthest} for one that you ranked farther, and {typed} is more."
    if prompts.looks_reversed(seat.history, question, value):
        return f"This is your first choice, and you gave it {seat.scale.say(value)}. 0 is best."
    return ""


def _query(seat: Seat, doubt: str, value: float) -> float | None:
    """The number that the person settles on, or None if they want the question again."""
    seat.keyboard.caution(doubt)
    reply = seat.keyboard.read(
        f"Keep {format_number(value)}?", "Enter keep it · or type another number"
    )
    if reply.lower() in ("", *YES):
        return value
    return None if reply.lower() in (*NO, *UNDO, *SKIP) else _read_answer(seat, reply)


def _review(seat: Seat, questions: list[Question]) -> int:
    history, keyboard = seat.history, seat.keyboard
    given = history.answers_of(seat.who)
    if not any(about in given for _, about in questions):
        return _ON
    keyboard.screen.heading("Your answers")
    rows = [
        (seat.label(about), seat.scale.say(given[about]) if about in given else "skipped")
        for _, about in questions
        if about in history.options
    ]
    keyboard.screen.table(("", ""), rows)
    while True:
        reply = keyboard.read("All done?", "Enter end your turn · u go back and change").lower()
        if reply in ("", *YES, *SKIP):
            return _ON
        if reply in (*UNDO, *NO):
            return _BACK


def _span(low: float, high: float) -> str:
    return (
        format_number(low)
        if low == high
        else f"a number from {format_number(low)} to {format_number(high)}"
    )
