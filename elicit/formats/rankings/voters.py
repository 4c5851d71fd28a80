"""Work out whose ranking each row of a table is."""

import re
from collections import Counter

from elicit.formats.rankings.surveys import Survey
from elicit.formats.setup.contacts import email_in, is_contact, without_email
from elicit.formats.setup.entries import PeopleFile
from elicit.formats.setup.names import as_id, joined
from elicit.formats.tables import headings
from elicit.formats.tables.cells import Row
from elicit.formats.tables.hints import Resolution
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import ReadLog, quoted
from elicit.formats.tables.table import Table
from elicit.model.checks import check_entry
from elicit.model.errors import ElicitError, Message, NotFound, located
from elicit.model.names import fold
from elicit.model.options import Person

Parts = tuple[int, ...]  # one column, or those of a name
_SAMPLE_ROWS = 200
_ABOUT_SOMEONE = {
    *headings.ANY_PERSON,
    *headings.keys("number, no, nr, code, número, numéro, numer"),
}


def known_voters(survey: Survey, roster: PeopleFile, log: ReadLog) -> tuple[list[str], Parts]:
    """The id of the person in each row ("" if it names nobody), and the columns that say so."""
    table, columns, people = survey.table, survey.columns, Lookup(roster.people, "person")
    aliases = {(who, fold(alias)) for who, alias in (*roster.emails.items(), *roster.aliases)}
    sharing = Counter(alias for _, alias in aliases)
    owners = {alias: who for who, alias in aliases if alias and sharing[alias] == 1}

    def meant(row: Row, parts: Parts) -> str:
        text = joined(row, parts)
        return text if text in people else owners.get(fold(email_in(text) or text), text)

    def reading(parts: Parts) -> list[str | None]:
        found = (people.matches(meant(row, parts)) for row in table.rows[:_SAMPLE_ROWS])
        return [ids[0] if len(ids) == 1 else None for ids in found]

    candidates = [tuple(columns.all("who"))] if columns.all("who") else _candidates(survey)
    if len(candidates) > 1:
        candidates = _best(survey, {parts: reading(parts) for parts in candidates})
    if not candidates:
        raise ElicitError(
            f"{table.name}: No column says which of the people gave each ranking. "
            "Add a column 'who' with their ids or names, or leave out the people."
        )
    parts = candidates[0]
    if parts != tuple(columns.all("name")):
        columns.roles["who"] = list(parts)
    log.note(f"{table.name}: Whose ranking a row is comes from {_titles(table, parts)}.")
    ids = []
    for row in table.rows:
        try:
            with located(table.where(row)):
                ids.append(people.find(text) if (text := meant(row, parts)) else "")
        except NotFound as error:
            others = [n for n, *more in _candidates(survey) if not more and all(reading((n,)))]
            raise columns.ambiguity(str(error), columns.answers("who", others)) from None
    if "who" not in columns.told:
        _refuse_other_names(survey, ids, people)
    return ids, parts


def _refuse_other_names(survey: Survey, ids: list[str], people: Lookup) -> None:
    """A column that only counts the rows can pass for the people's ids."""
    table, columns, names = survey.table, survey.columns, survey.columns.all("name")
    for row, who in zip(table.rows, ids, strict=True):
        name = joined(row, names)
        if who and people.spelt_out(name) and who not in people.matches(name):
            raise columns.ambiguity(
                f"{table.where(row)}: This is the ranking of {quoted(who)}, but its name "
                f"{quoted(name)} is somebody else's.",
                [
                    *columns.answers("ignore", columns.all("who")),
                    *columns.answers("who", columns.all("who")),
                ],
            )


def _candidates(survey: Survey) -> list[Parts]:
    names = tuple(survey.columns.all("name"))
    # A tool counts its responses and their seconds, and such numbers can pass for ids.
    singles = [
        (column,)
        for column in sorted([*survey.columns.free(), *names])
        if not survey.is_own(column) or re.search(r"[^\W\d]", "".join(survey.table.cells(column)))
    ]
    return [names] * (len(names) > 1) + singles


def _best(survey: Survey, readings: dict[Parts, list[str | None]]) -> list[Parts]:
    """The columns that name the most people, which must agree on who they are."""
    table = survey.table
    named = {columns: len(set(ids) - {None}) for columns, ids in readings.items()}
    most = max(named.values())
    best = [columns for columns in readings if named[columns] == most and (most or not table.rows)]
    for other in best[1:]:
        if readings[other] != readings[best[0]]:
            raise survey.columns.ambiguity(
                f"{table.name}: Either {_titles(table, best[0])} or {_titles(table, other)} could "
                "say whose ranking a row is.",
                survey.columns.answers("who", (parts[0] for parts in best if len(parts) == 1)),
            )
    return best


def new_voters(survey: Survey, log: ReadLog) -> tuple[list[Person | None], Parts]:
    """A person for each row (None if it names nobody), and the columns of their ids."""
    table, names, ids = survey.table, survey.columns.all("name"), _id_columns(survey, log)
    if ids:
        log.note(f"{table.name}: The voters are the rows, known by {_titles(table, ids)}.")
    else:
        log.note(f"{table.name}: The voters are the rows, numbered v1, v2 and so on.")
    people: list[Person | None] = []
    for number, row in enumerate(table.rows, 1):
        one = as_id(without_email(typed := joined(row, ids)))
        if not one and (survey.is_export or typed or not ids):
            one = f"v{number}"  # a survey may be answered without a name
        if email_in(typed):
            log.warn("An e-mail address is never stored, so it is no id.", table.where(row))
        people.append(person := Person(one, without_email(joined(row, names))) if one else None)
        if person:
            with located(table.where(row)):
                check_entry(person)
    _warn_of_second_responses(table, ids, log)
    return people, ids


def _id_columns(survey: Survey, log: ReadLog) -> Parts:
    table, columns, names = survey.table, survey.columns, survey.columns.all("name")
    if columns.all("who") or "who" in columns.told:
        return tuple(columns.all("who"))
    if any(joined(row, names) for row in table.rows):
        return tuple(names)
    # In a plain table, a first column under a heading of the organiser's own is the voter.
    first = next((n for n in range(len(table.headings)) if any(table.cells(n))), None)
    if survey.is_export or first is None or first not in columns.free():
        return ()
    heading, words = table.headings[first], headings.words(table.headings[first])
    in_a_survey = any(one.endswith("]") for one in table.headings)
    is_question = heading.endswith(("?", "؟")) or len(words) > (1 if in_a_survey else 3)
    cells = table.cells(first)
    if (
        is_contact(heading, cells)
        or headings.stem(heading) in headings.WEIGHT + headings.PERSONAL
        or (headings.stem(heading) in headings.CATEGORIES and len(set(cells) - {""}) < len(cells))
        or (is_question and _ABOUT_SOMEONE.isdisjoint(words))
    ):
        return ()
    if len(words) > 1 and _ABOUT_SOMEONE.isdisjoint(words):
        log.warn(
            f"{table.name}: {table.title(first)} was taken for the voters' ids, which are stored. "
            + Message("To number the voters instead, ", Resolution.of("", column="who="))
        )
    columns.roles["who"] = [first]
    return (first,)


def _warn_of_second_responses(table: Table, ids: Parts, log: ReadLog) -> None:
    """A survey gives each response a new id, even if one person answers twice."""
    for column, heading in enumerate(table.headings):
        if headings.stem(heading) not in headings.EMAIL and column not in ids:
            continue
        seen: dict[str, Row] = {}
        for row in table.rows:
            if "@" in (email := fold(row.cells[column])) and seen.setdefault(email, row) is not row:
                log.warn(
                    f"An earlier row has the same {quoted(heading)}. Both count; "
                    "if one person answered twice, delete one.",
                    table.where(row),
                )


def _titles(table: Table, columns: Parts) -> str:
    return " with ".join(f"column {table.title(column)}" for column in columns)
