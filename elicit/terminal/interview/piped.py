"""An interview without a terminal: one answer a line, and no confirmations."""

import sys
from collections.abc import Iterator
from functools import partial

from elicit.explain import prompts
from elicit.explain.scale import Scale
from elicit.formats.preferences import parse_ranking
from elicit.formats.tables.numbers import parse_number
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError
from elicit.model.questions import Question, format_number
from elicit.sessions.session import Session
from elicit.terminal.interview.keyboard import interruptible
from elicit.terminal.running import catch_up
from elicit.terminal.screen import err
from elicit.terminal.views.phrases import named
from elicit.terminal.views.status import status_sentence

_LONGEST_LINE = 2**20


async def read_lines(session: Session, only: str | None) -> None:
    """Go on, round after round, until the input ends or nothing is open."""
    lines = _lines()
    while True:
        await catch_up(session)
        # A list fixed for the round: what others do meanwhile must not shift the lines.
        if not (wanted := _wanted(session.history, only)):
            _refuse_surplus(session.history, only, lines)
            return
        for item in wanted:
            err.say(_prompt(session.history, item))
            with interruptible():
                numbered = next(lines, None)
            if numbered is None:
                return
            number, line = numbered
            try:
                await _save(session, item, line)
            except ElicitError as error:
                raise ElicitError(f"Line {number} of the input: {error}") from None
            err.say("Saved.")


def _wanted(history: History, only: str | None) -> list[Question | str]:
    """The people whose ranking is missing, or else the open questions."""
    if unranked := [w for w in history.unranked if only in (None, w) and history.may_rank(w)]:
        return list(unranked)
    return [question for question in history.open if only in (None, question.who)]


def _refuse_surplus(history: History, only: str | None, lines: Iterator[tuple[int, str]]) -> None:
    """Refuse input that is left before the questions: it is a ballot, and would be lost."""
    if not (history.phase is Phase.JOINING or (history.phase is Phase.RANKING and only is None)):
        return
    with interruptible():
        surplus = next(lines, None)
    if surplus:
        way_out = (
            "Admit everybody, and start the session, first."
            if history.phase is Phase.JOINING
            else "Give the ballots to elicit ballots, which takes new voters too."
        )
        raise ElicitError(
            f"Nothing from line {surplus[0]} of the input on was saved, since no ranking is "
            f"awaited. {status_sentence(history)} {way_out}"
        )


def _prompt(history: History, item: Question | str) -> str:
    everybody = history.roster.everybody
    if isinstance(item, str):
        return f"{named(everybody[item])}: What is your ranking?"
    about = history.roster.items.get(item.about) or everybody[item.about]
    question = prompts.question(history.kind, history.rules, named(about))
    if anchor := prompts.anchor(history, item):
        steps = (
            f"{format_number(at)} {words}"
            for at, words in Scale.of(history.kind, history.rules).labels
        )
        question = f"{anchor} {question} ({', '.join(steps)})"
    return f"{named(everybody[item.who])}: {question}"


async def _save(session: Session, item: Question | str, line: str) -> None:
    history = session.history
    if isinstance(item, Question):
        await session.answer(*item, float(parse_number(line)))
    elif line.lower() == "abstain":
        await session.rank(item, ())
    else:
        await session.rank(item, parse_ranking(line, history.roster.ever_listed()))


def _lines() -> Iterator[tuple[int, str]]:
    """The input's lines with their numbers. An empty one is refused, unless at the end."""
    empty = None
    read = partial(sys.stdin.readline, _LONGEST_LINE)
    for number, raw in enumerate(iter(read, ""), 1):
        if len(raw) == _LONGEST_LINE:
            raise ElicitError(f"Line {number} of the input is too long. Give one answer a line.")
        if not (line := raw.lstrip("\ufeff").strip()):
            empty = empty or number
        elif empty:
            raise ElicitError(f"Line {empty} of the input is empty. Give one answer a line.")
        else:
            yield number, line
