"""Set up a session."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import click
from click.core import ParameterSource

from elicit.formats.intake import Intake, Request, read_problem
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.numbers import parse_number
from elicit.log.deadlines import KEEP
from elicit.log.history import Phase
from elicit.model.checks import check_id
from elicit.model.errors import ElicitError
from elicit.model.methods import METHODS
from elicit.model.problem import LANGUAGES, Rules
from elicit.rooms.registry import Rooms
from elicit.sessions.database import Database, new_history
from elicit.sessions.session import Session
from elicit.terminal.commands import control
from elicit.terminal.file_flags import FILE, read_asking, survey_hints, table_hints, together
from elicit.terminal.invocation import command, command_line
from elicit.terminal.running import move_on_and_tell, on_database
from elicit.terminal.screen import err, out, working
from elicit.terminal.views.phrases import people_named
from elicit.terminal.views.setup import show_setup
from elicit.terminal.views.status import purpose

_USUAL = Rules()


def _number(text: str | float) -> float:
    try:
        return float(parse_number(str(text)))
    except ElicitError as error:
        raise click.BadParameter(str(error)) from None


def _shares(text: str) -> float | str | None:
    words = {"auto": "auto", "none": None}
    return words[word] if (word := text.strip().lower()) in words else _number(text)


def _rule(flag: str, help: str, **settings: Any) -> Any:
    default = getattr(_USUAL, flag.removeprefix("--").replace("-", "_"))
    return click.option(flag, default=default, show_default=bool(default), help=help, **settings)


# Each option is named as the field of `Request`, `Rules` or `Hints` that it fills.
_files = together(
    click.option("--people", type=FILE, help="Who takes part: id, name, eligible, traits."),
    click.option("--projects", type=FILE, help="What can be funded: id, cost, name, traits."),
    click.option("--options", type=FILE, help="What can be shortlisted: id, name, traits."),
    click.option(
        "--rankings", type=FILE, help="Rankings so far: a table, a survey, PrefLib or BLT."
    ),
    click.option("--pabulib", type=FILE, help="A whole budget election, in Pabulib's format."),
    click.option("--join", "joining", is_flag=True, help="Let more people join, until you start."),
    click.option(
        "--trait",
        "traits",
        multiple=True,
        metavar="TRAIT=A,B,C",
        help="The values that those who join choose from. Repeatable.",
    ),
)
_limits = together(
    click.option("--size", type=int, metavar="K", help="How many to select."),
    click.option("--budget", metavar="AMOUNT", help="How much there is to spend."),
    click.option("--currency", default="", metavar="SIGN", help="Shown with money, as € or PLN."),
    click.option(
        "--quota",
        "quotas",
        multiple=True,
        metavar="TRAIT=VALUE:MIN..MAX",
        help="2.. is at least, ..3 at most, 2 exactly. Repeatable.",
    ),
    click.option("--quotas", "quota_file", type=FILE, help="Quotas: trait, value, min, max."),
    click.option(
        "--cap",
        "caps",
        multiple=True,
        metavar="TRAIT=VALUE:AMOUNT",
        help="Spend at most this on a category. Repeatable.",
    ),
)
_rules = together(
    _rule(
        "--method", f"One of {', '.join(METHODS)}.", type=click.Choice(list(METHODS)), metavar="M"
    ),
    _rule("--target", "Ask until proven within R times the best.", type=_number, metavar="R"),
    _rule("--assume-nothing", "Rest the proof on each person's own words alone.", is_flag=True),
    _rule("--outliers", "Disregard the N worst-served people.", type=int, metavar="N"),
    _rule("--min-ranked", "Live rankings hold at least N options.", type=int, metavar="N"),
    _rule("--max-questions", "Decide after N questions at most.", type=int, metavar="N"),
    _rule("--max-rounds", "Decide after N rounds of questions at most.", type=int, metavar="N"),
    click.option(
        "--max-shares",
        default="auto",
        type=_shares,
        metavar="N|none",
        help="Fund nothing dearer than N times its voters' shares: 3 with frugal, or else none.",
    ),
    _rule("--scale", "Answers go from 0 to TOP.", type=_number, metavar="TOP"),
    _rule("--seed", "Breaks ties; the same seed gives the same run.", type=int, metavar="N"),
    _rule("--question", "Your own wording, with {option} for the option."),
    _rule("--near-label", "What an answer of 0 means."),
    _rule("--far-label", "What the top of the scale means."),
    _rule(
        "--language",
        f"Of the report, the wall and mail: {', '.join(LANGUAGES)}.",
        metavar="CODE",
    ),
)


@command(
    "elicit new panel --people people.csv --size 5 --method frugal --outliers 1",
    "elicit new town --projects projects.csv --budget 60000 --method frugal",
    "elicit new town --pabulib election.pb --dry-run",
    "elicit new books --options books.csv --size 3",
    "elicit new walk-in --size 4 --join --quota district=north:2..",
    headings={
        "--people": "Who and what",
        "--size": "Limits",
        "--method": "Rules",
        "--ranking-ends": "Deadlines and mail",
        "--encoding": "If a file can be read in two ways",
        "--dry-run": "Other options",
    },
)
@click.argument("name")
@_files
@_limits
@_rules
@control.ranking_ends
@control.round_lasts
@click.option("--keep-emails", is_flag=True, help="Store the people file's addresses, for invite.")
@table_hints
@survey_hints
@click.option(
    "--keep",
    multiple=True,
    metavar="COLUMN",
    help="Store this column as a trait, though no limit names it. Repeatable.",
)
@click.option("--dry-run", is_flag=True, help="Show what was understood, and store nothing.")
def new(name: str, dry_run: bool, keep_emails: bool, **given: Any) -> None:
    """Set up a session, called NAME.

    \b
    A committee:  --people FILE --size K
    A budget:     --projects FILE --budget AMOUNT, or --pabulib FILE
    A shortlist:  --options FILE --size K

    A FILE may be CSV, TSV or xlsx. Rankings that you do not give are collected by interview or
    serve. A budget or shortlist with no people and no rankings is open for anyone to join.
    """
    check_id(name, "a session's name")
    deadlines = {flag: given.pop(flag) for flag in ("ranking_ends", "round_lasts")}
    rules, hints = (
        {field.name: given.pop(field.name) for field in fields(kind)} for kind in (Rules, Hints)
    )
    request = Request(rules=Rules(**rules), **given)
    intake = read_asking(
        lambda told, log: read_problem(replace(request, hints=told), log), Hints(**hints)
    )
    if keep_emails and not intake.emails:
        raise ElicitError(
            "There are no e-mail addresses to keep. Give the people file a column 'email'."
        )
    if dry_run:
        for note in intake.notes:
            out.say(note)
        show_setup(name, new_history(intake.problem, joining=request.joining))
        err.say("This was a dry run, so nothing is stored.")
    else:
        _create(
            name=name,
            intake=intake,
            joining=request.joining,
            deadlines=deadlines,
            keep_emails=keep_emails,
        )
    if click.get_current_context().get_parameter_source("method") is ParameterSource.DEFAULT:
        err.say(("For a room of real people, --method frugal asks fewer, easier questions.", "dim"))


@on_database
async def _create(
    database: Database,
    name: str,
    intake: Intake,
    joining: bool,
    deadlines: dict[str, Any],
    keep_emails: bool,
) -> None:
    with working("Checking the limits"):
        session = await database.create(name, intake.problem, joining=joining)
    if session.history.phase is Phase.ASKING and deadlines["ranking_ends"] not in (KEEP, None):
        err.warn("Everybody has ranked already, so --ranking-ends has nothing to end.")
        del deadlines["ranking_ends"]
    await session.schedule(**deadlines)
    if keep_emails:
        await _keep_emails(Rooms(database), session, intake.emails)
    for note in intake.notes:
        err.say((note, "dim"))
    out.say("Created ", (name, "bold"), f": {purpose(session.history)}.")
    await move_on_and_tell(session)
    if keep_emails:
        err.offer("To mail people their links:", command_line("invite", name))


async def _keep_emails(rooms: Rooms, session: Session, emails: Mapping[str, str]) -> None:
    from elicit.mail.service import MailService

    mail_service, room = MailService(rooms), await rooms.open(session.id)
    await mail_service.keep(room, emails)
    if missing := (await mail_service.report(room)).unreachable:
        err.warn(f"There is no usable address for {people_named(session.history, missing)}.")
