"""Take sessions out of a database, bring them in, and remove them."""

import os
import sys
from pathlib import Path

import click

from elicit.formats.exchange.record import read_record
from elicit.formats.exports import export as exports
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError
from elicit.model.names import fold
from elicit.sessions.database import Database
from elicit.sessions.session import Session
from elicit.terminal.file_flags import FILE
from elicit.terminal.interview.keyboard import interruptible
from elicit.terminal.invocation import advise, command, command_line
from elicit.terminal.running import move_on_and_tell, on_database, on_session
from elicit.terminal.screen import err, out, working
from elicit.terminal.streams import STANDARD_OUTPUT, at_keyboard, without_controls
from elicit.terminal.views.status import purpose

_SQLITE_HEADER = b"SQLite format 3\0"

output_option = click.option(
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True),
    default="-",
    help="Write to this file, in place of standard output.",
)


@command(
    "elicit export panel --format report --output report.html",
    "elicit export panel --format csv --answers > answers.csv",
    "elicit export panel --format record --anonymous --output record.json",
)
@on_session
@click.option("--format", type=click.Choice(exports.FORMATS), required=True, help="See above.")
@output_option
@click.option("--answers", is_flag=True, help="With csv or json: the answers, not the result.")
@click.option("--anonymous", is_flag=True, help="Replace people's names and ids.")
async def export(
    session: Session, format: str, output: str, answers: bool, anonymous: bool
) -> None:
    """Write a session out.

    \b
    report    a printable page, fit to publish
    csv json  the result
    record    the whole session, for import and verify
    preflib   the rankings
    pabulib   a budget's projects and ballots
    """
    with working("Writing"):
        history = session.history
        data = exports.export(
            session.name, history, format, anonymous=anonymous, answers=answers
        ).data
    private = answers or format in exports.PRIVATE
    write_output(output, data, private=private)
    if private:
        whose = "preferences, by which they may be recognised" if anonymous else "preferences"
        err.warn(f"This holds people's {whose}. Take care with whom you share it.", label="Note")


@command("elicit import record.json", "elicit import record.json --name panel-copy", name="import")
@on_database
@click.argument("file", type=FILE)
@click.option("--name", metavar="NAME", help="Call it this, in place of the name in the record.")
async def import_record(database: Database, file: Source, name: str | None) -> None:
    """Bring in a session from its record, finished or part-way, and go on with it here."""
    with working("Reading"):
        record = read_record(file)
    if name is None:
        name = record.name
        try:
            await database.check_name(name)
        except ElicitError as error:
            error.add_note("Give it another with --name.")
            raise
    session = await database.restore(name, record.history)
    out.say("Imported ", (name, "bold"), f": {purpose(session.history)}.")
    await move_on_and_tell(session)


@command("elicit backup copy.db", "elicit list --db copy.db")
@on_database
@click.argument("file", type=click.Path())
async def backup(database: Database, file: str) -> None:
    """Copy the whole database, as of one moment, to a new SQLite file.

    It is safe while a session is live. The copy is a database like any other: name it with --db.
    """
    with working("Copying"):
        await database.back_up(file)
    out.say(f"Copied {database.engine.location} to {file}.")


@command('elicit rename panel "Residents\' panel 2027"')
@on_database
@click.argument("name")
@click.argument("new_name")
async def rename(database: Database, name: str, new_name: str) -> None:
    """Give a session another name. Its links, codes and fingerprint stay as they are."""
    await database.rename(name, new_name)
    out.say(f"Renamed {name} to ", (new_name, "bold"), ".")


@command("elicit duplicate panel rehearsal")
@on_database
@click.argument("name")
@click.argument("new_name")
async def duplicate(database: Database, name: str, new_name: str) -> None:
    """Copy a session's set-up, for a rehearsal or a fresh start.

    The copy has the options, the rules and the people whom you listed, with links of its own. It
    has no rankings, answers, deadlines or addresses, and nobody who joined. If results are held
    back from the room, so are the copy's.
    """
    session = await database.duplicate(name, new_name)
    out.say("Created ", (new_name, "bold"), f": {purpose(session.history)}.")
    await move_on_and_tell(session)


@command("elicit erase panel", "elicit erase panel --yes")
@on_database
@click.argument("name")
@click.option("--yes", "-y", is_flag=True, help="Do not ask for confirmation.")
async def erase(database: Database, name: str, yes: bool) -> None:
    """Remove a session for good, with its people, rankings, answers and results.

    Backups and exports that you made are not touched.
    """
    name = (await database.find(name)).name
    if not yes:
        _confirm_erasing(name)
    with working("Erasing"):
        copies = await database.erase(name)
    out.say(f"Erased {name}.")
    for copy in copies:
        err.warn(f"{copy}, a backup from before an upgrade, may still hold it. Delete that too.")


def _confirm_erasing(name: str) -> None:
    err.say("This removes ", (name, "bold"), " for good, with all its rankings and answers.")
    with interruptible():
        click.echo("Erase it? (y/n) ", nl=False, err=True)
        reply = sys.stdin.readline()
    if not (at_keyboard() and reply):
        err.say()
    if fold(reply) not in ("y", "yes"):
        error = ElicitError("That was not confirmed, so nothing is erased.")
        if not at_keyboard():
            advise(error, "To erase it from a script:", command_line("erase", name, "--yes"))
        raise error


def write_output(output: str, data: bytes, *, private: bool) -> None:
    if output not in STANDARD_OUTPUT:
        _write_file(Path(output), data, private)
        err.say(f"Wrote {output}.")
    elif sys.stdout.isatty():
        click.echo(without_controls(data.decode("utf-8-sig")), nl=False)
    else:
        click.echo(data, nl=False)


def _write_file(path: Path, data: bytes, private: bool) -> None:
    """Only its owner may read a new file of preferences."""
    try:
        if path.is_file():
            with path.open("rb") as old:
                if old.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER:
                    raise ElicitError(f"{path} is a database. Name another file for the export.")
        mode = 0o600 if private else 0o666
        with open(path, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(data)
    except OSError as error:
        raise ElicitError(f"Cannot write {path} ({error.strerror}). Name another place.") from None
