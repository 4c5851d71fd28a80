"""Rankings that the organiser enters: a file of them, or sheets of paper one by one."""

from functools import partial
from typing import Any

import click

from elicit.formats.late_ballots import Unlisted, read_late_ballots
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.source import Source
from elicit.log.history import Phase
from elicit.model.errors import OutOfTurn
from elicit.sessions.session import Session
from elicit.terminal.commands.paper import type_ballots
from elicit.terminal.file_flags import FILE, read_asking, survey_hints, table_hints
from elicit.terminal.invocation import advise, command, command_line
from elicit.terminal.running import move_on_and_tell, on_session
from elicit.terminal.screen import out


@command(
    "elicit ballots town --file library.csv",
    "elicit ballots town --file postal.xlsx --new",
    "elicit ballots town",
)
@on_session
@click.option("--file", type=FILE, help="Rankings, as for new. All are saved, or none.")
@click.option("--new", is_flag=True, help="Admit unknown voters, though joining is closed.")
@table_hints
@survey_hints
async def ballots(session: Session, file: Source | None, new: bool, **hints: Any) -> None:
    """Add rankings while ranking is open, as they were cast, however short.

    Without --file, type one paper ballot a line: the sheet's number or a name, a colon, and the
    options' numbers, as in "12: 1, 7, 21". A line with no colon is a new voter without a name.

    A person's later ranking replaces their earlier one.
    """
    history = session.history
    new = new or history.joining
    try:
        if history.phase is Phase.JOINING:
            raise OutOfTurn("People are still joining, so nobody can rank yet. Use start first.")
        if history.phase is Phase.DONE:
            raise OutOfTurn("The session has its result, so ranking is closed.")
        if file:
            await _from_file(session, file, Hints(**hints), new)
        else:
            await type_ballots(session, new)
    except OutOfTurn as error:
        if history.phase in (Phase.ASKING, Phase.DONE):
            advise(error, "To rank again:", command_line("reopen", session.name, "--ranking"))
        raise
    await move_on_and_tell(session)


async def _from_file(session: Session, file: Source, hints: Hints, new: bool) -> None:
    try:
        read = read_asking(partial(read_late_ballots, file, session.history, new=new), hints)
    except Unlisted as error:
        error.add_note("If the file has voters who are new to the session, add --new.")
        raise
    await session.rank_all(read.rankings, newcomers=read.newcomers)
    out.say(read.outcome)
