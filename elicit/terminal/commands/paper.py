"""Sheets to print, and typing in what people wrote on them, a sheet a line."""

import sys
from collections.abc import Awaitable, Callable
from functools import partial

import click

from elicit.formats.late_ballots import Unlisted
from elicit.formats.paper import typed
from elicit.formats.paper.printing import awaited_sheets, write_sheets
from elicit.i18n.locales import voice_for
from elicit.log.history import Phase
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.problem import LANGUAGES
from elicit.sessions.session import Session
from elicit.terminal.commands.database import output_option, write_output
from elicit.terminal.interview.keyboard import interruptible
from elicit.terminal.invocation import command
from elicit.terminal.running import catch_up, on_session
from elicit.terminal.screen import err, out
from elicit.terminal.streams import at_keyboard
from elicit.terminal.views.status import status_sentence

# Given whose sheet it is, what is on it, and whether that may replace something.
_Save = Callable[[str, str, bool], Awaitable[None]]


@command(
    "elicit sheets town --output sheets.html",
    "elicit sheets town --blank --output ballot.html",
    'elicit sheets town --for "Ana Silva" --for 12 --output sheets.html',
)
@on_session
@click.option("--for", "people", multiple=True, metavar="ID", help="Only for them. Repeatable.")
@click.option("--blank", is_flag=True, help="One ballot without a name, to photocopy.")
@click.option("--language", type=click.Choice(list(LANGUAGES)), help="If not the session's.")
@output_option
async def sheets(
    session: Session, people: tuple[str, ...], blank: bool, language: str | None, output: str
) -> None:
    """Write a page to print: for everybody who is awaited, a numbered ballot or their questions.

    Type them in again with ballots, or with answer --paper.
    """
    if blank and people:
        raise click.UsageError("Give either --blank or --for.")
    await catch_up(session)
    history = session.history
    whose = [typed.whose_sheet(one, history) for one in people] or awaited_sheets(history)
    if not (whose or blank or history.phase is Phase.JOINING):
        raise OutOfTurn(
            f"Nobody needs a sheet. {status_sentence(history)} For a ballot, add --blank."
        )
    voice = voice_for(language or history.rules.language)
    page = write_sheets(session.name, history, None if blank else whose, voice)
    write_output(output, page.encode(), private=bool(history.open) and not blank)


async def type_ballots(session: Session, new: bool) -> None:
    await _type_in(partial(_save_ballot, session, new), "12: 1, 7, 21")


async def type_answers(session: Session) -> None:
    """Read sheets of answers, all for the round that is open now, though they may close it."""
    await catch_up(session)
    if not session.history.open:
        raise OutOfTurn(f"No question is open. {status_sentence(session.history)}")
    await _type_in(partial(_save_answers, session, len(session.history.rounds)), "12: 2 5")


async def _type_in(save: _Save, example: str) -> None:
    """Save a sheet for each line. At a keyboard a slip is typed again; in a pipe it ends all."""
    if typing := at_keyboard():
        err.say(f'One sheet a line, such as "{example}". An empty line ends.')
    number, before = 0, ""
    while True:
        with interruptible():
            read, number = sys.stdin.readline(), number + 1
        line = read.lstrip("\ufeff").strip()
        if not read or (typing and not line):
            return
        try:
            if line:
                whose, colon, rest = line.partition(":")
                sure = not typing or line == before
                await (save(whose, rest, sure) if colon else save("", line, sure))
        except ElicitError as error:
            if not typing:
                saved = " The lines before it are saved." if number > 1 else ""
                error.args = (f"Line {number}: {error}{saved}",)
                raise
            err.warn(str(error), label="Not saved")
        before = line


async def _save_ballot(session: Session, new: bool, whose: str, numbers: str, sure: bool) -> None:
    history = await session.refresh()
    try:
        admit_as = typed.nameless_id() if new else None
        ballot = typed.read_ballot(whose, numbers, history, admit_as=admit_as)
    except Unlisted as error:
        raise ElicitError(f"{error} To admit new voters, add --new.") from None
    who = ballot.voter.id
    if ballot.replaces and not sure:
        raise ElicitError(
            f"{typed.sheet_label(who, history)} has another ballot. "
            "To replace it, type the line again."
        )
    await session.rank_all({who: ballot.ranking}, newcomers=ballot.newcomers)
    how = ", who is new" if ballot.new else ", in place of another" if ballot.replaces else ""
    label = typed.sheet_label(who, history)
    out.say(f"Saved for {label}{how}: {typed.ballot_read_back(who, history)}.")
    for option in ballot.skipped:
        err.warn(f"{typed.numbered(option, history)} is not on their ballot.", label="Skipped")


async def _save_answers(session: Session, round: int, whose: str, words: str, sure: bool) -> None:
    history = await session.refresh()
    answers = typed.read_answers(whose, words, history, round)
    who = next(iter(answers)).who
    label = typed.sheet_label(who, history)
    if typed.changes_answers(answers, history) and not sure:
        raise ElicitError(f"{label} has answered otherwise. To correct that, type the line again.")
    await session.answer_all(answers)
    out.say(f"Saved for {label}: {typed.answers_read_back(answers, history)}.")
