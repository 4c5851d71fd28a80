"""Everybody's rankings from a table: find the layout, then the voters, then read each row."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from elicit.formats.rankings import ambiguity
from elicit.formats.rankings.choice import find_layout
from elicit.formats.rankings.layouts import RANKING_HEADINGS, Form, Layout, mostly, names_option
from elicit.formats.rankings.places import is_worded_place, split_place
from elicit.formats.rankings.rows import BallotReader, Ballots, named_options
from elicit.formats.rankings.surveys import Survey, read_survey
from elicit.formats.rankings.voters import known_voters, new_voters
from elicit.formats.setup.entries import PeopleFile
from elicit.formats.tables import headings
from elicit.formats.tables.cells import Row
from elicit.formats.tables.columns import ColumnLog
from elicit.formats.tables.hints import Ambiguity, Hints, Resolution
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import listed, quoted
from elicit.formats.tables.table import Shape, Table, has_heading
from elicit.i18n.english import counted
from elicit.model import capacity
from elicit.model.errors import ElicitError, located, with_flags
from elicit.model.names import fold
from elicit.model.options import Option, Person
from elicit.model.rankings import Ranking, flat

_SAMPLE_ROWS = 200
_has_known_heading = has_heading(
    headings.ANY_PERSON, headings.EMAIL, headings.SURVEY, RANKING_HEADINGS
)


def shape(roster: PeopleFile | None, options: Sequence[Option]) -> Shape:
    lookup = Lookup(options, "option")
    return Shape(
        noun="rankings",
        example="id,1,2,3",
        header_tests=[_has_known_heading, lambda cells: _could_be_header(cells, lookup)],
        most_rows=capacity.PEOPLE,
        people=Lookup(roster.people, "person") if roster else (),
    )


def read_ballots(
    table: Table, roster: PeopleFile | None, options: Sequence[Option], hints: Hints, log: ColumnLog
) -> Ballots:
    """The table's ballots. Without a `roster` or `options`, the table names those itself."""
    lookup = Lookup(options, "option")
    if hints.grade and not hints.layout:
        hints = replace(hints, layout="scores")
    survey = read_survey(table, lookup, hints, log, listed=bool(roster))
    layout = find_layout(survey, lookup, hints)
    if not (layout or survey.table.rows or table.unsure):
        raise ElicitError(f"{table.name} has headings but no rankings. Add some, or leave it out.")
    if not layout:
        raise ambiguity.no_layout(survey, lookup, hints.layout)
    survey.columns.give(layout.role, [column.number for column in layout.columns])
    if not hints.layout:
        ambiguity.review(survey, layout, lookup, log)
    if not options:
        options = _own_options(survey, layout, log)
        lookup = Lookup(options, "option")
    people, rankings = _read_rows(survey, layout, roster, lookup, log)
    if layout.form is Form.LIST and not hints.layout:
        _refuse_tick_boxes(survey.table, layout, rankings.values())
    return Ballots(people, tuple(options), rankings)


def _could_be_header(cells: list[str], options: Lookup) -> bool | str:
    if any(is_worded_place(c) or split_place(c) for c in cells if c not in options):
        return "places"
    words = [cell for cell in cells if cell and not cell.isdigit()]
    if any(b == f"{a[:-1]}2" for a, b in pairwise(words) if a.endswith(" 1") and a not in options):
        return bool(options.ids)
    if sum(word in options or word.endswith("]") for word in words) > 1:
        return "options"
    # Where the options are numbered, Ann,1,2,3 is a ballot, and only an empty corner is not.
    numbers = [cell for cell in cells if cell.isdigit()]
    if options.ids and "1" not in options:
        return numbers[:2] == ["1", "2"]
    return not cells[0] and not words and numbers[:2] == ["1", "2"]


def _own_options(survey: Survey, layout: Layout, log: ColumnLog) -> tuple[Option, ...]:
    options = named_options(survey, layout, log)
    if not options:
        advice = with_flags("List them with {--options}.")
        raise ElicitError(f"{survey.table.name} names no options. " + advice)
    sentence = (
        f"{survey.table.name}: With no file of options, they are the {len(options):,} named here: "
        f"{listed([option.label for option in options])}."
    )
    if survey.is_export or layout.role == "option":
        log.note(sentence)
    else:
        log.warn(f"{sentence} A misspelling counts as an option of its own.")
    return options


def _read_rows(
    survey: Survey, layout: Layout, roster: PeopleFile | None, options: Lookup, log: ColumnLog
) -> tuple[tuple[Person, ...], dict[str, Ranking]]:
    table, columns = survey.table, survey.columns
    question = f" to {quoted(layout.question)}" if layout.question else ""
    rows = counted(len(table.rows), "response" if question else "row")
    log.note(f"{table.name}: {rows}{question}, with {layout.form.value}.")
    if roster:
        people, (ids, used) = roster.people, known_voters(survey, roster, log)
    else:
        voters, used = new_voters(survey, log)
        people, ids = tuple(filter(None, voters)), [one.id if one else "" for one in voters]
    with located(table.name):
        capacity.require_size(len(people), len(options.ids))
    if len(table.headings) - 1 in columns.free():
        columns.refuse_overflow()
    _review_unused(survey, layout, options, log)
    stored = {*columns.all(layout.role), *used, *([] if roster else columns.all("name"))}
    table.note_unused(stored, log)
    # People who are listed cannot be numbered instead.
    numbered = [Resolution("the voters are to be numbered", [columns.flag("who", None)])] * (
        not roster
    )
    reader = BallotReader(survey, layout, options, log)
    rankings: dict[str, Ranking] = {}
    seen: dict[str, Row] = {}
    for row, who in zip(table.rows, ids, strict=True):
        ranking = reader.ranking(row, who)
        if not who and ranking:
            raise columns.ambiguity(
                f"{table.where(row)}: Nothing says whose ranking this is. Fill that in.", numbered
            )
        if not who:
            log.warn("A row with no name and no ranking was skipped.", table.where(row))
        elif (first := seen.setdefault(who if roster else fold(who), row)) is not row:
            raise columns.ambiguity(
                f"{table.where(row, *used[:1])}: {quoted(who)} also has a ranking in row "
                f"{first.number}. If that is one voter, keep only the ranking that should count.",
                numbered,
            )
        else:
            rankings[who] = ranking
    return people, rankings


def _review_unused(survey: Survey, layout: Layout, options: Lookup, log: ColumnLog) -> None:
    """A column that is not read may hold part of somebody's ranking, or say how much it counts."""
    table = survey.table
    for column in survey.columns.free():
        heading = table.headings[column]
        if column in layout.rivals or _has_known_heading([heading]):
            continue
        filled = [row for row in table.rows if row.cells[column]]
        if filled and headings.stem(heading) in headings.WEIGHT:
            log.warn(f"{table.name}: {quoted(heading)} was not read. Each row is one voter.")
            continue
        # A survey's numbers, such as its durations, can match numbered options by chance.
        cells = [row.cells[column] for row in filled[:_SAMPLE_ROWS]]
        if survey.is_export and all(map(str.isdigit, cells)):
            continue
        if not mostly([names_option(cell, options) for cell in cells]):
            continue
        where = table.where(filled[0], column)
        if (
            not heading
            and column > min(layout.columns).number
            and layout.role not in survey.columns.told
        ):
            raise survey.columns.ambiguity(
                f"{where}: This option is in a column with no heading. "
                "Head the columns of places 1, 2, 3 and so on.",
                survey.columns.answers("ignore", [column]),
            )
        if len(layout.columns) == 1 and layout.role == "place" and not survey.columns.told:
            places = [survey.columns.flag("place", n) for n in (layout.columns[0].number, column)]
            raise survey.columns.ambiguity(
                f"{where}: This column names options too.",
                [
                    Resolution("it is the second place", places),
                    *survey.columns.answers("ignore", [column]),
                ],
            )
        log.warn("This column names options, but was not read as a place.", where)


def _refuse_tick_boxes(table: Table, layout: Layout, rankings: Iterable[Ranking]) -> None:
    """Survey tools write ticked boxes as a list too, but their rankings are complete."""
    heading = table.headings[layout.columns[0].number]
    if headings.stem(heading) in RANKING_HEADINGS:
        return
    has_order = any(";" in cell or ">" in cell for cell in table.cells(layout.columns[0].number))
    if not has_order or len({frozenset(flat(ranking)) for ranking in rankings if ranking}) > 1:
        raise Ambiguity(
            f"{table.name}: The lists under {quoted(heading)} could be ticked boxes or rankings.",
            [
                Resolution.of("their order means nothing", layout="approvals"),
                Resolution.of("the closest comes first", layout="items"),
            ],
        )
