"""Answers that the organiser enters: one, a file of them, or a whole table's."""

from functools import partial
from typing import Any

import click

from elicit.formats.answers import AnswerRow, read_answers
from elicit.formats.distances import read_distances
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.numbers import parse_number
from elicit.formats.tables.source import Source
from elicit.i18n.english import counted
from elicit.log import commands
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, StoreError
from elicit.model.names import Directory
from elicit.model.problem import Kind
from elicit.model.questions import Question, format_number
from elicit.sessions import simulation
from elicit.sessions.session import Session
from elicit.terminal.commands.paper import type_answers
from elicit.terminal.file_flags import FILE, read_asking, table_hints
from elicit.terminal.invocation import command
from elicit.terminal.running import move_on_and_tell, on_session
from elicit.terminal.screen import err, out, working
from elicit.terminal.views.phrases import named
from elicit.terminal.views.result import show_result, warn_organiser
from elicit.terminal.views.status import show_next_step


@command(
    "elicit answer panel p3 p7 40",
    'elicit answer panel "Ana Silva" "Ben Okoro" 12.5',
    "elicit answer panel --file answers.csv",
    "elicit answer panel --paper",
    context_settings={"ignore_unknown_options": True},  # so that -5 is a value, and refused as one
)
@on_session
@click.argument("words", nargs=-1, metavar="[WHO ABOUT VALUE]")
@click.option("--file", type=FILE, help="A table of who, about, value. All are saved, or none.")
@click.option("--paper", is_flag=True, help='Type in printed sheets, one a line, as in "12: 2 5".')
@table_hints
async def answer(
    session: Session, words: tuple[str, ...], file: Source | None, paper: bool, **hints: Any
) -> None:
    """Save how far ABOUT is from WHO. Answering a question again corrects it.

    WHO and ABOUT may be ids or names.
    """
    if unknown := [word for word in words if word.startswith("--")]:
        raise click.NoSuchOption(unknown[0])
    if [bool(words), bool(file), paper].count(True) != 1 or len(words) not in (0, 3):
        raise click.UsageError(
            "Give either WHO ABOUT VALUE, or --file with a table of them, or --paper."
        )
    if file:
        await _answer_from_file(session, file, Hints(**hints))
    elif paper:
        await type_answers(session)
    else:
        await _answer_one(session, *words)
    await move_on_and_tell(session)


@command("elicit simulate panel --distances distances.csv")
@on_session
@click.option(
    "--distances",
    type=FILE,
    required=True,
    help="A table with people down the side and options along the top.",
)
@table_hints
async def simulate(session: Session, distances: Source, **hints: Any) -> None:
    """Answer every round from a table, and show the result, marked as simulated.

    Whoever has not ranked is ranked by their row.
    """
    history = session.history
    if history.phase is Phase.DONE:
        err.say("The session had its result already, so nothing was simulated.")
    people, options = history.people.values(), history.options.values()
    table = read_asking(partial(read_distances, distances, people, options), Hints(**hints))
    with working("Simulating") as progress:
        await simulation.simulate(session, table, progress=progress)
    if session.history.phase is Phase.DONE:
        show_result(session.name, history)
        warn_organiser(history)
    else:
        show_next_step(session)


async def _answer_one(session: Session, who: str, about: str, typed: str) -> None:
    history = session.history
    people, options = history.roster.directory(), history.roster.ever_listed()
    noun = "person" if history.kind is Kind.COMMITTEE else "option"
    question = Question(people.find(who), Directory(options, noun).find(about))
    value, earlier = float(parse_number(typed)), history.answers.get(question)
    await session.answer(*question, value)
    corrected = "" if earlier in (None, value) else f", in place of {format_number(earlier or 0)}"
    out.say(f"Saved: {question.who} puts {question.about} at {format_number(value)}{corrected}.")
    low, high = history.implied_range(question)
    if not low <= value <= high and question.who in history.people:
        err.warn(
            f"The ranking and other answers of {named(history.people[question.who])} suggest "
            f"{format_number(low)} to {format_number(high)}. If this was a slip, answer again."
        )


async def _answer_from_file(session: Session, file: Source, hints: Hints) -> None:
    history = session.history
    # The withdrawn too, so that an error can say that they left, not that they are unknown.
    people, options = history.roster.everybody.values(), history.roster.ever_listed()
    rows = read_asking(partial(read_answers, file, people, options), hints)
    if not rows:
        raise ElicitError(f"{file.name} has no answers. Fill in its column 'value'.")
    repeated = sum(history.answers.get(row.question) == row.value for row in rows)
    try:
        await session.answer_all({row.question: row.value for row in rows})
    except StoreError:
        raise
    except ElicitError:
        _blame_row(history, rows)
        raise
    known = f"; {repeated:,} had been saved before" if repeated else ""
    out.say(f"Saved {counted(len(rows) - repeated, 'answer')}{known}.")


def _blame_row(history: History, rows: list[AnswerRow]) -> None:
    for row in rows:
        try:
            commands.answer(history, {row.question: row.value}, live=False, simulated=False)
        except ElicitError as error:
            raise ElicitError(f"{row.where}: {error} None of the file was saved.") from None
