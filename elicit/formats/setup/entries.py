"""Tables of people, of projects and of a shortlist's options."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import product

from elicit.formats.setup import names
from elicit.formats.setup.contacts import EMAIL, email_in
from elicit.formats.setup.prices import COST, priced_rows, read_prices, refuse_other_sums
from elicit.formats.setup.traits import KEEP, TraitColumns, Wanted
from elicit.formats.tables import headings
from elicit.formats.tables.cells import NO, YES, Row, tidy
from elicit.formats.tables.columns import (
    Cells,
    ColumnLog,
    ColumnRole,
    Columns,
    decide,
    empty,
    headed,
    speaking,
)
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.lookup import misspelling_of
from elicit.formats.tables.read_log import quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import Shape, Table, has_heading, read_table
from elicit.model import capacity
from elicit.model.checks import check_entry
from elicit.model.errors import ElicitError, located
from elicit.model.names import fold
from elicit.model.options import Option, Person

_BLOCK = re.compile(r"</?(?:p|div|br|li|ul|ol|h\d|blockquote|t[dh])\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"</?[a-z][a-z\d]*(?:\s[^<>]*)?/?>", re.IGNORECASE)


def _names_options(heading: str, cells: Cells) -> int | None:
    """Beside "Project title", a "Name" or a "Title" may be the proposer's."""
    priority = headings.priority(heading, headings.OPTION_NAME, headings.OF_OPTION)
    near = {"name": 0, "projectname": 1, "projecttitle": 1, "title": 2}
    return near.get(headings.stem(heading), priority)


_NAME = names.name_roles(headings.OF_PERSON)
_PERSON_ROLES = (
    ColumnRole("id", "the ids", headed(headings.PERSON_ID), names.only_addresses),
    *_NAME,
    EMAIL,
    ColumnRole("eligible", "who may serve", headed(headings.ELIGIBLE)),
    ColumnRole(
        "statement",
        "the statements",
        headed(headings.STATEMENT, headings.OF_PERSON),
        empty,
        any_one=True,
    ),
    KEEP,
)
_OPTION_ROLES = (
    ColumnRole("id", "the ids", headed(headings.OPTION_ID)),
    ColumnRole("name", "the names", _names_options, empty, several=True),
    ColumnRole(
        "description", "the descriptions", headed(headings.DESCRIPTION, headings.OF_OPTION), empty
    ),
    KEEP,
)


def _a_bare_list(rows: list[Row]) -> list[str]:
    """One column with no heading is a list of names, or of addresses."""
    columns = {n for row in rows for n, cell in enumerate(row.cells) if cell}
    first = rows[0].cells[-1]
    known = has_heading(
        headings.PERSON_ID, headings.NAME, headings.EMAIL, headings.PRICE, at_least=2
    )
    # Whole rows in one cell, or a web page, are not names.
    is_unsplit = known(re.split("[,;| ]", first)) or first.startswith(("<", "[", "{"))
    return [""] * min(columns) + ["name"] if len(columns) == 1 and not is_unsplit else []


_PEOPLE = Shape(
    noun="people",
    example="id,name",
    header_tests=[
        speaking(_PERSON_ROLES, at_least=2),
        has_heading(headings.PERSON_ID, headings.NAME, headings.FIRST_NAME),
        has_heading(headings.PERSON, headings.EMAIL),
    ],
    assumed=_a_bare_list,
    most_rows=capacity.PEOPLE,
)
_OPTIONS = Shape(
    noun="options",
    example="id,name",
    header_tests=[
        speaking([*_OPTION_ROLES, COST], at_least=2),
        has_heading(headings.OPTION_ID, headings.NAME),
        has_heading(headings.OPTION_NAME),
    ],
    first_row=speaking(_OPTION_ROLES[:2]),
    assumed=_a_bare_list,
    most_rows=capacity.OPTIONS,
)
_PROJECTS = replace(
    _OPTIONS,
    noun="projects",
    example="id,name,cost",
    header_tests=[*_OPTIONS.header_tests, has_heading(headings.PRICE, headings.AMOUNT)],
    assumed=lambda rows: [],
)


@dataclass(frozen=True)
class PeopleFile:
    """The people, and what else a survey may know them by. That is no part of a problem."""

    people: tuple[Person, ...] = ()
    emails: Mapping[str, str] = field(default_factory=dict, repr=False)  # by person
    aliases: Sequence[tuple[str, str]] = field(default=(), repr=False)  # a person, and a login


def read_people(source: Source, wanted: Wanted, hints: Hints, log: ColumnLog) -> PeopleFile:
    is_trait = has_heading(
        headings.PERSONAL, headings.CATEGORIES, [*map(headings.key, wanted.names)]
    )
    shape = replace(_PEOPLE, first_row=lambda cells: is_trait(cells) or speaking(_NAME[:1])(cells))
    table = _entry_table(source, shape, hints, log)
    columns = decide(table, _PERSON_ROLES, hints, log)
    names.join_parts(columns)
    identities = names.identities(columns, wanted.names, log, "person")
    traits = TraitColumns(columns, wanted, log)
    eligible, statement = columns.one("eligible"), columns.all("statement")
    people = [
        Person(
            *identity,
            traits=traits.of(row),
            eligible=eligible is None or _is_yes(table, row, eligible),
            statement=_without_tags(names.joined(row, statement)),
        )
        for row, identity in zip(table.rows, identities, strict=True)
    ]
    _check_each(table, people)
    _review_eligibility(table, eligible, people, log)
    if unwilling := sum(not person.eligible for person in people):
        log.note(f"{table.name}: {unwilling:,} of them will not serve.")
    columns.tell(log)
    return _roster(columns, people)


def read_options(
    source: Source, wanted: Wanted, hints: Hints, log: ColumnLog, *, priced: bool
) -> tuple[tuple[Option, ...], str]:
    """The options, and the currency if their prices name one."""
    table = _entry_table(source, _PROJECTS if priced else _OPTIONS, hints, log)
    columns = decide(table, [*_OPTION_ROLES, *[COST] * priced], hints, log)
    if (cost := columns.one("cost")) is not None:
        refuse_other_sums(columns, cost)
        columns.table = table = replace(table, rows=priced_rows(table, cost, log))
    identities = names.identities(columns, wanted.names, log, "project" if priced else "option")
    prices, currency = [Decimal(0)] * len(identities), ""
    if cost is not None:
        prices, currency = read_prices(table, cost, hints, log)
    traits = TraitColumns(columns, wanted, log, harmless=headings.CATEGORIES)
    options = [
        Option(
            *identity,
            traits=traits.of(row),
            description=_without_tags(names.joined(row, columns.all("description"))),
            price=amount,
        )
        for row, identity, amount in zip(table.rows, identities, prices, strict=True)
    ]
    _check_each(table, options)
    columns.tell(log)
    return tuple(options), currency


def _without_tags(text: str) -> str:
    """A platform's export has the HTML of its pages."""
    if not re.search(r"</\w+>|<br", text):
        return text
    return tidy(html.unescape(_TAG.sub("", _BLOCK.sub(" ", text))))


def _entry_table(source: Source, shape: Shape, hints: Hints, log: ColumnLog) -> Table:
    table = read_table(source, shape, hints, log)
    if len(table.headings) == 2 and not table.headings[1] and table.separator == ",":
        # A single column needs no quotes round "Doe, Jane".
        rows = [Row(row.number, [", ".join(filter(None, row.cells))]) for row in table.rows]
        if (
            headings.stem(table.headings[0])
            in headings.NAME + headings.PERSON + headings.OPTION_NAME
        ):
            log.warn(f"{table.name} has one heading, so its commas were kept in the names.")
            table = replace(table, headings=table.headings[:1], rows=rows)
    _review_rows(table, log)
    _fill_translations(table)
    if not table.rows and shape.noun != "people":
        raise ElicitError(f"{table.name} has headings but no {shape.noun}. Add a row for each.")
    return table


def _fill_translations(table: Table) -> None:
    """Where title/en is empty, title/ca stands in."""
    fields: dict[str, list[int]] = {}
    for column, heading in enumerate(table.headings):
        if headings.language(heading):
            fields.setdefault(heading.rpartition("/")[0], []).append(column)
    for row, columns in product(table.rows, fields.values()):
        text = next(filter(None, (row.cells[column] for column in columns)), "")
        for column in columns:
            row.cells[column] = row.cells[column] or text


def _review_rows(table: Table, log: ColumnLog) -> None:
    for row in table.slipped():
        log.warn(
            "This row has more cells than the headings, so some may be in the wrong column. "
            f"Put quotes round any cell with {table.separator!r} in it.",
            table.where(row),
        )
    lone = [row for row in table.rows if row.cells.count("") == len(row.cells) - 1]
    if 2 * len(lone) > len(table.rows):
        return
    # With two columns one is often blank, so there a row must also stand apart.
    is_wide, numbers = sum(map(bool, table.headings)) > 2, {row.number for row in table.rows}
    for row in lone:
        if is_wide or (row is not table.rows[0] and row.number - 1 not in numbers):
            log.warn(
                "Only one cell is filled. If this row is a subheading or a remark, delete it.",
                table.where(row),
            )


def _check_each(table: Table, entries: Sequence[Person | Option]) -> None:
    for row, entry in zip(table.rows, entries, strict=True):
        with located(table.where(row)):
            check_entry(entry)


def _is_yes(table: Table, row: Row, column: int) -> bool:
    if (word := fold(row.cells[column])) not in YES | NO | {""}:
        raise ElicitError(f"{table.where(row, column)}: Write yes or no, not {quoted(word)}.")
    return word not in NO


def _review_eligibility(
    table: Table, column: int | None, people: list[Person], log: ColumnLog
) -> None:
    if column is None:
        for heading in table.headings:
            if misspelling_of(headings.key(heading), headings.ELIGIBLE):
                log.warn(
                    f"{table.name}: The column {quoted(heading)} was not read. "
                    "If it says who may serve, head it 'eligible'."
                )
    elif any(cells := table.cells(column)) and not all(cells) and all(p.eligible for p in people):
        log.warn(
            f"{table.name}: A blank under {table.title(column)} means yes, so everybody may "
            "serve. Write no for anyone who will not."
        )


def _roster(columns: Columns, people: list[Person]) -> PeopleFile:
    table, emails, aliases = columns.table, {}, []
    logins = [n for n, one in enumerate(table.headings) if headings.stem(one) in headings.EMAIL]
    for row, person in zip(table.rows, people, strict=True):
        if email := email_in(names.joined(row, columns.all("email") + columns.all("name"))):
            emails[person.id] = email
        aliases += [(person.id, row.cells[column]) for column in logins]
    return PeopleFile(tuple(people), emails, aliases)
