"""The organiser's commands for correcting the people and the options."""

from decimal import Decimal

import click

from elicit.formats.tables.cells import tidy
from elicit.formats.tables.hints import DECIMALS, Hints
from elicit.formats.tables.money import one_currency, parse_money
from elicit.i18n.voice import ENGLISH
from elicit.log.history import History
from elicit.log.joining import namesake
from elicit.model.errors import ElicitError, located
from elicit.model.names import Directory
from elicit.model.options import Option, Person, Traits
from elicit.model.problem import Kind
from elicit.sessions.session import Session
from elicit.terminal.invocation import advise, command, command_line
from elicit.terminal.running import move_on_and_tell, on_session
from elicit.terminal.screen import err, out
from elicit.terminal.views.phrases import named, people_named

# NAME, the session's, has taken the parameter `name`.
_name = click.option("--name", "label", metavar="TEXT", help="What people read.")
_description = click.option("--description", metavar="TEXT", help="For a person, their statement.")
_price = click.option("--price", metavar="AMOUNT", help="What a project costs.")
_decimal = click.option(
    "--decimal",
    type=click.Choice(DECIMALS),
    help="The decimal mark, where 1,200 could be read in two ways.",
)
_traits = click.option(
    "--trait",
    "traits",
    multiple=True,
    metavar="TRAIT=VALUE",
    help="What the quotas and caps need to know. Repeatable.",
)


@command(
    'elicit amend town pond --name "Duck pond" --price 12500',
    "elicit amend panel p7 --eligible no",
)
@on_session
@click.argument("id")
@_name
@_description
@_price
@click.option(
    "--eligible",
    type=click.Choice(["yes", "no"], case_sensitive=False),
    help="Whether they will serve. Their ranking and answers count either way.",
)
@click.option("--person", is_flag=True, help="Mean the person, where an option has the same id.")
@_decimal
async def amend(
    session: Session,
    id: str,
    label: str | None,
    description: str | None,
    price: str | None,
    eligible: str | None,
    person: bool,
    decimal: str | None,
) -> None:
    """Correct an option or a person, at any time. ID may also be their present name.

    Once somebody has ranked, the result states the change. If there is a result already, a new
    one follows; a new name or description alone leaves the selection as it is.
    """
    if (label, description, price, eligible) == (None,) * 4:
        raise click.UsageError("Say what to change: --name, --description, --price or --eligible.")
    history, seen = session.history, len(session.history.log)
    roster = history.roster
    items, people = Directory(roster.items.values(), "option"), roster.directory()
    person = person or roster.committee or bool(people.matches(id) and not items.matches(id))
    id = (people if person else items).find(id)
    await session.amend(
        id,
        name=label and tidy(label),
        description=description and description.strip(),
        price=None if price is None else _money(history, price, decimal),
        eligible=None if eligible is None else eligible == "yes",
        person=person,
    )
    entry = (roster.everybody if person else roster.items)[id]
    outcome = "Amended" if len(history.log) > seen else "Nothing changed"
    out.say(f"{outcome}: {_described(history, entry)}.")
    await _go_on(session)


@command('elicit add town pond --name "Duck pond" --price 12500', "elicit add town pond")
@on_session
@click.argument("id")
@_name
@_description
@_price
@_traits
@_decimal
async def add(
    session: Session,
    id: str,
    label: str | None,
    description: str | None,
    price: str | None,
    traits: tuple[str, ...],
    decimal: str | None,
) -> None:
    """Add a project or a shortlist's option, before anybody has ranked.

    At any time, ID alone brings back one that was struck, with every vote and answer about it.
    """
    history = session.history
    option: Option | str = tidy(id)
    if label or description or price is not None or traits:
        if price is None and history.kind is Kind.BUDGET:
            raise ElicitError("Say what the project costs, with --price.")
        option = Option(
            tidy(id),
            tidy(label or ""),
            description=(description or "").strip(),
            price=Decimal(0) if price is None else _money(history, price, decimal),
            traits=_parsed(traits),
        )
    elif len(struck := Directory(history.struck.values(), "option").matches(id)) == 1:
        option = struck[0]
    await session.add(option)
    added = history.options[option if isinstance(option, str) else option.id]
    out.say(f"On the ballot: {_described(history, added)}.")
    _warn_of_missing_traits(history, added)
    await _go_on(session)


@command("elicit strike town pond")
@on_session
@click.argument("option")
async def strike(session: Session, option: str) -> None:
    """Take a project or a shortlist's option off the ballot. OPTION is its id or its name.

    The rest of each ranking stands, and whoever had ranked nothing else is asked to rank again.
    To undo this, use add.
    """
    history = session.history
    if history.kind is not Kind.COMMITTEE:
        option = Directory(history.roster.items.values(), "option").find(option)
    await session.strike(option)
    out.say(f"{named(history.struck[option])} is off the ballot.")
    await _go_on(session)


@command('elicit admit panel p13 --name "Ana Silva"', "elicit admit panel p7")
@on_session
@click.argument("who", metavar="ID")
@_name
@_traits
async def admit(session: Session, who: str, label: str | None, traits: tuple[str, ...]) -> None:
    """Let in a latecomer, or bring back someone withdrawn with all that they had said.

    They can rank while the others answer, and the next step waits for them. On a committee,
    someone who was not on the ballot when ranking began cannot serve.
    """
    history, people = session.history, session.history.roster.directory()
    # With --name, ID is an id: a newcomer may well be called what somebody else is.
    known = [one for one in people.matches(who) if not label or one.casefold() == who.casefold()]
    who = people.find(who) if known else tidy(who)
    if not (known or label) and (other := namesake(history, Person(who))):
        error = ElicitError(f"There is {named(other)} already, so {who} was not admitted.")
        if other.id in history.withdrawn:
            advise(error, "To bring them back:", command_line("admit", session.name, other.id))
        flags = ["--name", who, *(word for trait in traits for word in ("--trait", trait))]
        advise(error, "If this is somebody else:", command_line("admit", session.name, who, *flags))
        raise error
    present = who in history.people
    await session.admit(Person(who, tidy(label or ""), traits=_parsed(traits)))
    outcome = "Taking part already" if present else "Brought back" if known else "Admitted"
    out.say(f"{outcome}: {_described(history, history.people[who])}.")
    if history.kind is Kind.COMMITTEE and who in history.options and not known:
        _warn_of_missing_traits(history, history.options[who])
    await _go_on(session)


async def _go_on(session: Session) -> None:
    history = session.history
    if emptied := [who for who in history.unranked if history.emptied(who)]:
        err.say(f"Left with no ballot, and asked to rank again: {people_named(history, emptied)}.")
    await move_on_and_tell(session)


def _described(history: History, entry: Person | Option) -> str:
    if isinstance(entry, Option) and history.kind is Kind.BUDGET:
        return f"{named(entry)}, for {ENGLISH.money(entry.price, history.limits.currency)}"
    if isinstance(entry, Person) and history.kind is Kind.COMMITTEE:
        return f"{named(entry)}, who {'may' if entry.eligible else 'counts but does not'} serve"
    return named(entry)


def _money(history: History, typed: str, decimal: str | None) -> Decimal:
    with located("--price"):
        amount, currency = parse_money(typed, Hints(decimal=decimal or ""))
        one_currency(history.limits.currency, currency)
    return amount


def _parsed(typed: tuple[str, ...]) -> Traits:
    values: dict[str, tuple[str, ...]] = {}
    for text in typed:
        trait, _, value = map(tidy, text.partition("="))
        if not (trait and value):
            raise ElicitError(f"Cannot read the trait {text!r}. Write it as district=north.")
        values[trait] = (*values.get(trait, ()), value)
    return {trait: held[0] if len(held) == 1 else held for trait, held in values.items()}


def _warn_of_missing_traits(history: History, option: Option) -> None:
    limits = history.limits
    limited = [*(quota.trait for quota in limits.quotas), *(cap.trait for cap in limits.caps)]
    for trait in dict.fromkeys(limited):
        if not option.values(trait):
            err.warn(f"{option.label} has no {trait}, so no limit on it counts them.")
