"""Tables of people, of projects and of a shortlist's options."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from elicit.core import capacity
from elicit.core.checks import check_entry
from elicit.core.errors import ElicitError
from elicit.core.names import fold
from elicit.core.options import Option, Person
from elicit.formats import headings
from elicit.formats.cells import Row
from elicit.formats.hints import Hints
from elicit.formats.money import MoneyColumn, one_currency
from elicit.formats.remarks import Remarks, counted, located, quoted
from elicit.formats.source import Source
from elicit.formats.table import Shape, Table, has_heading, read_table
from elicit.formats.traits import TraitColumns, Wanted

_YES = {"", "yes", "y", "true", "1", "1.0", "x", "ja", "oui", "sí", "si", "sim", "tak", "wahr"}
_NO = {"no", "n", "false", "0", "0.0", "nein", "nee", "non", "não", "nie", "falsch"}


def _a_bare_list(rows: list[Row]) -> list[str]:
    """One column with no heading is a list of names."""
    columns = {n for row in rows for n, cell in enumerate(row.cells) if cell}
    return [""] * min(columns) + ["name"] if len(columns) == 1 else []


_PEOPLE = Shape(
    noun="people",
    example="id,name",
    header_tests=[
        has_heading(headings.PERSON_ID, headings.NAME, headings.EMAIL, at_least=2),
        has_heading(headings.PERSON_ID, headings.NAME, headings.FIRST_NAME),
        has_heading(headings.PERSON),
    ],
    assumed=_a_bare_list,
    most_rows=capacity.PEOPLE,
)
_OPTIONS = Shape(
    noun="options",
    example="id,name",
    header_tests=[
        has_heading(headings.OPTION_ID, headings.OPTION_NAME, headings.PRICE, at_least=2),
        has_heading(headings.OPTION_ID, headings.NAME),
        has_heading(headings.OPTION_NAME),
    ],
    assumed=_a_bare_list,
    most_rows=capacity.OPTIONS,
)
_PROJECTS = replace(_OPTIONS, noun="projects", example="id,name,cost", assumed=lambda rows: [])


@dataclass(frozen=True)
class Roster:
    """The people, and the e-mails by which a survey may name them. Those are never stored."""

    people: tuple[Person, ...] = ()
    by_email: dict[str, str] = field(default_factory=dict, repr=False)


def read_people(source: Source, wanted: Wanted, hints: Hints, remarks: Remarks) -> Roster:
    table = _entry_table(source, _PEOPLE, hints, remarks)
    ids, names = table.column(headings.PERSON_ID), name_columns(table)
    eligible = table.column(headings.ELIGIBLE)
    traits = TraitColumns(table, wanted, remarks)
    people = []
    for row, (one, name) in zip(table.rows, _identities(table, ids, names, remarks), strict=True):
        serves = eligible is None or _is_yes(table, row, eligible)
        people.append(Person(one, name, traits=traits.of(row), eligible=serves))
    _check_each(table, people)
    remarks.note(f"{table.name}: {counted(len(people), 'person', 'people')}, {_known(table, ids)}.")
    if unwilling := sum(not person.eligible for person in people):
        remarks.note(f"{table.name}: {unwilling:,} of them will not serve.")
    table.note_unused({ids, *names, eligible, *traits.columns.values()}, remarks)
    return Roster(tuple(people), _by_email(table, people))


def read_options(
    source: Source, wanted: Wanted, hints: Hints, remarks: Remarks, *, priced: bool
) -> tuple[tuple[Option, ...], str]:
    """The options, and the currency if their prices name one."""
    table = _entry_table(source, _PROJECTS if priced else _OPTIONS, hints, remarks)
    ids, description = table.column(headings.OPTION_ID), table.column(headings.DESCRIPTION)
    names = [name] if (name := table.column(headings.OPTION_NAME)) is not None else []
    price = table.column(headings.PRICE) if priced else None
    if priced and price is None:
        raise ElicitError(
            f"{table.name} has no column 'cost'. Give the prices that heading, "
            "or use --options with --size for things that have no price."
        )
    identities = _identities(table, ids, names, remarks)
    prices, currency = _prices(table, price, hints, remarks)
    traits = TraitColumns(table, wanted, remarks, harmless=headings.CATEGORIES)
    options = [
        Option(
            *identity,
            traits=traits.of(row),
            description="" if description is None else str(row.cells[description]),
            price=amount,
        )
        for row, identity, amount in zip(table.rows, identities, prices, strict=True)
    ]
    _check_each(table, options)
    count = counted(len(options), "project" if priced else "option")
    remarks.note(f"{table.name}: {count}, {_known(table, ids)}.")
    if price is not None:
        span = f"{min(prices):f} to {max(prices):f}"
        remarks.note(f"{table.name}: The prices in {table.title(price)} run from {span}.")
    table.note_unused({ids, *names, description, price, *traits.columns.values()}, remarks)
    return tuple(options), currency


def name_columns(table: Table) -> list[int]:
    """The column of a person's name, or those of its parts."""
    whole, first, last = map(table.column, (headings.NAME, headings.FIRST_NAME, headings.LAST_NAME))
    if {whole, first, last, table.column(headings.PERSON_ID)} == {None}:
        whole = table.column(headings.PERSON)
    # Beside a first or a last name, a column "name" holds the other.
    parts = [first, last] if None not in (first, last) else [first, whole, last]
    if whole is not None and headings.key(table.headings[whole]) == "fullname":
        parts = [whole]
    return [column for column in parts if column is not None]


def joined(row: Row, columns: Sequence[int]) -> str:
    return " ".join(filter(None, (row.cells[column] for column in columns)))


def as_id(name: str) -> str:
    """A name without the joiners of emoji and some scripts, which an id cannot have."""
    return name if name.isprintable() else "".join(filter(str.isprintable, name))


def _entry_table(source: Source, shape: Shape, hints: Hints, remarks: Remarks) -> Table:
    table = read_table(source, shape, hints, remarks)
    if len(table.headings) == 2 and not table.headings[1] and table.separator == ",":
        # A single column needs no quotes round "Doe, Jane".
        rows = [Row(row.number, [", ".join(filter(None, row.cells))]) for row in table.rows]
        if (
            headings.stem(table.headings[0])
            in headings.NAME + headings.PERSON + headings.OPTION_NAME
        ):
            remarks.warn(f"{table.name} has one heading, so its commas were kept in the names.")
            table = replace(table, headings=table.headings[:1], rows=rows)
    table.refuse_overflow()
    if not table.rows and shape is not _PEOPLE:
        raise ElicitError(f"{table.name} has headings but no {shape.noun}. Add a row for each.")
    return table


def _identities(
    table: Table, ids: int | None, names: list[int], remarks: Remarks
) -> list[tuple[str, str]]:
    """Each row's id and name. Without a column of ids, the name is the id."""
    word, way_out = ("name", "Add a column 'id'") if ids is None else ("id", "Give each their own")
    identities = []
    seen: dict[str, Row] = {}
    for row in table.rows:
        name = joined(row, names)
        one = as_id(name) if ids is None else str(row.cells[ids])
        if not one:
            raise ElicitError(f"{table.where(row)}: There is no {word}. Add it, or delete the row.")
        if (first := seen.setdefault(fold(one), row)) is not row:
            raise ElicitError(
                f"{table.where(row)}: The {word} {quoted(one)} is also in row {first.number}. "
                f"{way_out}, or delete one row."
            )
        if "@" in one and "." in one.partition("@")[2]:
            remarks.warn("An e-mail address is used as an id, and so is stored.", table.where(row))
        identities.append((one, name))
    return identities


def _known(table: Table, ids: int | None) -> str:
    return "known by name" if ids is None else f"with ids in {table.title(ids)}"


def _check_each(table: Table, entries: Sequence[Person | Option]) -> None:
    for row, entry in zip(table.rows, entries, strict=True):
        with located(table.where(row)):
            check_entry(entry)


def _is_yes(table: Table, row: Row, column: int) -> bool:
    if (word := fold(row.cells[column])) not in _YES | _NO:
        raise ElicitError(f"{table.where(row, column)}: Write yes or no, not {quoted(word)}.")
    return word in _YES


def _by_email(table: Table, people: list[Person]) -> dict[str, str]:
    """The e-mail addresses that belong to one person only."""
    owners: dict[str, set[str]] = {}
    for column, heading in enumerate(table.headings):
        if headings.stem(heading) in headings.EMAIL:
            for email, person in zip(table.cells(column), people, strict=True):
                owners.setdefault(fold(email), set()).add(person.id)
    return {email: ids.pop() for email, ids in owners.items() if email and len(ids) == 1}


def _prices(
    table: Table, column: int | None, hints: Hints, remarks: Remarks
) -> tuple[list[Decimal], str]:
    if column is None:
        return [Decimal(0)] * len(table.rows), ""
    amounts = MoneyColumn(table.cells(column), table.separator, hints)
    prices, currency = [], ""
    for row in table.rows:
        with located(table.where(row, column)):
            money = amounts.read(row.cells[column])
            currency = one_currency(currency, money.currency)
        if amounts.is_doubtful(row.cells[column]):
            remarks.warn(
                "By the other prices, this has three decimals. If it is in thousands, "
                "write it without a separator.",
                table.where(row),
            )
        prices.append(money.amount)
    return prices, currency
