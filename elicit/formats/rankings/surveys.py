"""Sort a table's columns into questions, as survey tools head them.

Google Forms and LimeSurvey write `Question [Label]`. Qualtrics writes a code such as `Q1_3`, with
`Question - Label` in the row below. SurveyMonkey writes the question once, with the labels in the
row below. Microsoft Forms, like a plain table, writes the label alone.
"""

import os
import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from elicit.formats.rankings.places import is_unranked, place, split_place
from elicit.formats.setup.names import join_parts, name_roles
from elicit.formats.tables import headings
from elicit.formats.tables.cells import NO, YES, tidy, untypeset
from elicit.formats.tables.columns import ColumnLog, ColumnRole, Columns, decide, headed
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.table import Table
from elicit.model.names import fold

TICKED = YES | {"✓", "✔"}
# These are filled by `layouts`, unless the user points at them.
_RANKING_ROLES = (
    ColumnRole("place", "a place in the ranking", several=True),
    ColumnRole("option", "an option's rank, score or tick", several=True),
    ColumnRole("list", "the whole ranking"),
)
_SAMPLE_CELLS = 300
_COUNTERS_CODE = re.compile(r"(?:(?<=\d) of \d+\D*)? \(\d+\)$")  # Mayor Choice 1 of 5 (2043)
_BRACKETED = re.compile(r"(.*?) ?\[(.+)\]")
_STAMP = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?[ T]\d\d?:\d\d")
_QUALTRICS_CODE = re.compile(r"(.+)_\d+")
_LONGEST_HEADING = 2_000
# Qualtrics' types of response, as words and as the numbers of an export of values.
_NOT_RESPONSES = re.compile(r".*(preview|test|spam)|1|2|8|9|12|17", re.IGNORECASE)
# How a tool marks a response that was never sent, by the heading of the column.
_UNFINISHED = {"finished": ("false", "0"), "submitdate": ("",), "datesubmitted": ("",)}


class Column(NamedTuple):
    number: int
    label: str
    write_in: bool = False
    numbered: bool = False  # the label is only the number that ends its heading


@dataclass(frozen=True)
class Survey:
    """A table's responses, and its columns by question. Those of no question are under ""."""

    columns: Columns
    questions: dict[str, list[Column]]
    is_export: bool  # from a survey tool, where nobody could correct a slip
    blanks: Sequence[str]  # those that the user named
    grades: Sequence[str]  # likewise, best first

    @property
    def table(self) -> Table:
        return self.columns.table

    def is_blank(self, cell: str) -> bool:
        return is_unranked(cell) or fold(cell) in self.blanks

    def is_tick(self, cell: str) -> bool:
        """Or the lack of one."""
        return fold(cell) in TICKED or fold(cell) in NO

    def is_own(self, column: int) -> bool:
        """Whether the survey tool filled this column."""
        own = headings.RESPONSE_ID + headings.SURVEY + headings.SURVEY_EXTRAS
        return self.is_export and headings.key(self.table.headings[column]) in own

    def sample(self, columns: Sequence[int]) -> list[str]:
        cells = (row.cells[column] for row in self.table.rows for column in columns)
        return list(islice((cell for cell in cells if not self.is_blank(cell)), _SAMPLE_CELLS))

    def cells(self, columns: Sequence[Column]) -> list[str]:
        return self.sample([column.number for column in columns])

    def whole(self, column: Column) -> Column:
        """With all of its heading for a label."""
        return Column(column.number, self.table.headings[column.number])


def read_survey(
    table: Table, options: Container[str], hints: Hints, log: ColumnLog, *, listed: bool
) -> Survey:
    """The people are `listed` if they have a file of their own."""
    keys = [headings.key(heading) for heading in table.headings]
    is_export = any(key in headings.SURVEY for key in keys) or _is_stamped(table)
    table, wordings = _without_qualtrics_rows(table, keys, log)
    if _has_labels_below(table, is_export):
        table = _with_labels(table)
        is_export = is_export or _is_stamped(table)
    if is_export:
        _warn_of_unfinished(table, keys, log)
    ids = headings.PERSON_ID + headings.RESPONSE_ID
    if listed:
        ids = ("who",) if is_export else ("who", *headings.PERSON_ID)  # a tool's id is its own
    roles = [ColumnRole("who", "the voters", headed(ids)), *name_roles(), *_RANKING_ROLES]
    join_parts(columns := decide(table, roles, hints, log, ragged=True))
    told = {n for role in ("who", "name", "ignore") for n in columns.told.get(role, ())}
    reserved = headings.PERSON_ID + headings.NAME + headings.EMAIL
    if is_export:
        reserved += headings.SURVEY + headings.SURVEY_EXTRAS
    present = set(table.headings)
    questions: dict[str, list[Column]] = {}
    for index, heading in enumerate(table.headings):
        if index in told or keys[index] in reserved or (wordings and heading.endswith("_TEXT")):
            continue
        if wordings and (coded := _QUALTRICS_CODE.fullmatch(heading)):
            column = Column(index, wordings[index], write_in=f"{heading}_TEXT" in present)
            questions.setdefault(coded[1], []).append(column)
        else:
            question, column = _split(index, heading, options)
            questions.setdefault(question, []).append(column)
    if wordings:
        questions = dict(_worded(code, parts) for code, parts in questions.items())
    blanks, grades = ([fold(tidy(one)) for one in told] for told in (hints.blank, hints.grade))
    return Survey(columns, questions, is_export, blanks, grades)


def _has_labels_below(table: Table, is_export: bool) -> bool:
    """Whether the first row is a second row of headings: no response lacks its first cell."""
    if len(table.rows) < 2 or not table.headings[0]:
        return False
    first, *others = table.rows
    if first.cells[0] or not all(row.cells[0] for row in others):
        return False
    spread = [n for n, cell in enumerate(first.cells) if cell and not table.headings[n]]
    if spread:
        return place(table.headings[spread[0] - 1]) is None
    return is_export and any(cell.endswith("Response") for cell in first.cells)


def _with_labels(table: Table) -> Table:
    """With the headings as Google Forms would write them."""
    merged, question = [], ""
    for heading, label in zip(table.headings, table.rows[0].cells, strict=True):
        question = heading or question
        merged.append(
            heading if not label or label.endswith("Response") else f"{question} [{label}]"
        )
    labels, *rows = table.rows
    for row in rows:  # a ticked box holds its own label
        pairs = zip(row.cells, labels.cells, strict=True)
        row.cells[:] = ("x" if c and c == label and not place(c) else c for c, label in pairs)
    return replace(table, headings=merged, rows=rows, unsure="")


def _is_stamped(table: Table) -> bool:
    """In any language, a response starts with its time, or has a start and an end."""
    stamps = [bool(_STAMP.match(cell)) for row in table.rows[:1] for cell in row.cells]
    return any(stamps[:1]) or sum(stamps) > 1


def _warn_of_unfinished(table: Table, keys: list[str], log: ColumnLog) -> None:
    for column in (n for n, key in enumerate(keys) if key in _UNFINISHED):
        for row in table.rows:
            if row.cells[column].casefold() in _UNFINISHED[keys[column]]:
                log.warn(
                    "This response was never finished. It counts, unless you delete it.",
                    table.where(row),
                )


def _split(index: int, heading: str, options: Container[str]) -> tuple[str, Column]:
    if heading in options or place(heading) is not None or len(heading) > _LONGEST_HEADING:
        return "", Column(index, heading)
    if found := _BRACKETED.fullmatch(heading):
        return found[1], Column(index, found[2])
    for dash in re.finditer(" - ", untypeset(heading)):
        if (label := heading[dash.end() :]) in options or place(label) is not None:
            return heading[: dash.start()], Column(index, label)
    plain = _COUNTERS_CODE.sub("", heading)
    if parts := split_place(plain):
        return parts[0], Column(index, parts[1])
    question = plain.rstrip("0123456789")
    if (number := plain[len(question) :]) and question.endswith(tuple(" _.-")):
        return question.rstrip(" _.-"), Column(index, number, numbered=True)
    return "", Column(index, heading)


def _worded(code: str, columns: list[Column]) -> tuple[str, list[Column]]:
    """Move the wording that all of a Qualtrics question's labels start with into its title."""
    shared = os.path.commonprefix([untypeset(one.label) for one in columns])  # noqa: RUF071
    wording, dash, _ = shared.rpartition(" - ")
    if not (code and dash):
        return code, columns
    start = len(wording + dash)
    return f"{code}: {wording}", [one._replace(label=one.label[start:]) for one in columns]


def _without_qualtrics_rows(
    table: Table, keys: list[str], log: ColumnLog
) -> tuple[Table, list[str]]:
    """The responses alone, and the row with the questions' wording if there is one."""
    rows, wordings = table.rows, []
    top = [row.cells for row in rows[:2]]
    imports = [n for n, cells in enumerate(top) if any('{"ImportId"' in cell for cell in cells)]
    if imports:
        wordings, rows = top[0] if imports[0] else [], rows[imports[0] + 1 :]
    elif top and set(keys) & set(map(headings.key, top[0])) & set(headings.SURVEY):
        wordings, rows = top[0], rows[1:]  # its workbooks have no row of import ids
    if wordings and "status" in keys:
        status, responses = keys.index("status"), []
        for row in rows:
            if _NOT_RESPONSES.fullmatch(row.cells[status]):
                log.warn("A preview, a test or spam was skipped.", table.where(row))
            else:
                responses.append(row)
        rows = responses
    return replace(table, rows=rows), wordings
