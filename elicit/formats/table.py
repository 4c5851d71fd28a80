"""The one table reader: any CSV, TSV or workbook, as headings and numbered rows of tidy text."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from elicit.core import capacity
from elicit.core.errors import ElicitError
from elicit.core.names import fold
from elicit.formats.cells import MOST_CELLS, MOST_ROWS, Row, column_letters
from elicit.formats.delimited import delimited_rows, split_separator
from elicit.formats.encoding import decoded
from elicit.formats.headings import key, stem
from elicit.formats.hints import Hints
from elicit.formats.remarks import Remarks, counted, listed, located, quoted
from elicit.formats.source import Source
from elicit.formats.workbook import is_workbook, read_sheets

_TITLE_ROWS = 30  # how far down the headings are looked for
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|totaal|totale|suma|razem):?", re.I)

HeaderTest = Callable[[list[str]], bool]


@dataclass(frozen=True, kw_only=True)
class Shape:
    """What kind of table to look for."""

    noun: str  # what it lists, and so the likely name of its sheet
    example: str  # its headings in the clean form
    header_tests: Sequence[HeaderTest]  # the surest first
    # The headings to assume for rows that have none, or nothing if that would be a guess.
    assumed: Callable[[list[Row]], list[str]] = lambda rows: []
    most_rows: int = MOST_ROWS


@dataclass(frozen=True)
class Table:
    """Every row has a cell under each heading. A heading may be empty."""

    name: str
    headings: list[str]
    rows: list[Row]
    separator: str = ""  # none in a workbook

    def where(self, row: Row, column: int | None = None) -> str:
        place = f"{self.name}, row {row.number}"
        return place if column is None else f"{place}, column {self.title(column)}"

    def title(self, column: int) -> str:
        return quoted(self.headings[column]) if self.headings[column] else column_letters(column)

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def column(self, keys: Iterable[str]) -> int | None:
        """The column with the first of these headings that the table has."""
        for wanted in keys:
            for form in (key, stem):
                found = [n for n, heading in enumerate(self.headings) if form(heading) == wanted]
                if len(found) > 1:
                    raise ElicitError(
                        f"{self.name}: Columns {' and '.join(map(column_letters, found[:2]))} are "
                        f"both headed {self.title(found[0])}. Rename or delete one."
                    )
                if found:
                    return found[0]
        return None

    def refuse_overflow(self) -> None:
        """A cell beyond the last heading means that its row may have slipped sideways."""
        width = max((n for n, heading in enumerate(self.headings, 1) if heading), default=0)
        for row in self.rows:
            if extra := next(filter(None, row.cells[width:]), None):
                slip = f", or put quotes round any cell with {self.separator!r} in it"
                raise ElicitError(
                    f"{self.where(row)}: {quoted(extra)} is beyond the last heading. "
                    f"Give its column a heading{slip if self.separator else ''}."
                )

    def note_unused(self, used: Collection[int | None], remarks: Remarks) -> None:
        unused = [
            heading or f"column {column_letters(column)}"
            for column, heading in enumerate(self.headings)
            if column not in used and (heading or any(self.cells(column)))
        ]
        if unused:
            remarks.note(f"{self.name}: Not stored: {listed(unused)}.")


def has_heading(*keys: Sequence[str], at_least: int = 1) -> HeaderTest:
    """A test for a row with some of these headings."""
    known = {one for group in keys for one in group}
    return lambda cells: len(known.intersection(map(stem, cells))) >= at_least


def read_table(source: Source, shape: Shape, hints: Hints, remarks: Remarks) -> Table:
    if is_workbook(source):
        sheets = read_sheets(source, remarks)
        sheet = _chosen_sheet(source, sheets, shape, hints.sheet, remarks)
        name = f"{source.name}, sheet {quoted(sheet)}" if len(sheets) > 1 else source.name
        return _table(name, sheets[sheet], "", shape, remarks)
    return text_table(source.name, decoded(source, hints.encoding, remarks), shape, remarks)


def text_table(name: str, text: str, shape: Shape, remarks: Remarks) -> Table:
    separator, text = split_separator(text)
    return _table(name, delimited_rows(name, text, separator), separator, shape, remarks)


def _chosen_sheet(
    source: Source, sheets: dict[str, list[Row]], shape: Shape, wanted: str, remarks: Remarks
) -> str:
    if not sheets:
        raise _empty(source.name, shape)
    named = {fold(name): name for name in sheets}
    if len(sheets) == 1 or fold(wanted) in named:
        return named.get(fold(wanted), next(iter(sheets)))
    fitting = [name for name, rows in sheets.items() if _header_index(rows, shape) is not None]
    if shape.noun in named:
        fitting = [named[shape.noun]]
    if len(fitting) != 1:
        problem = f"no sheet {quoted(wanted)}" if wanted else "several sheets"
        raise ElicitError(
            f"{source.name} has {problem}. Say which holds the {shape.noun} with --sheet, "
            f"or name that sheet {shape.noun!r}. Its sheets are {listed(sheets)}."
        )
    if wanted and shape.noun not in named:
        remarks.warn(f"{source.name} has no sheet {quoted(wanted)}; {quoted(fitting[0])} was read.")
    return fitting[0]


def _header_index(rows: list[Row], shape: Shape) -> int | None:
    top = rows[:_TITLE_ROWS]
    # A line such as "Name: Spring budget" above the table is narrower than the headings.
    wide = min(3, max(len(row.cells) for row in top))
    for test in shape.header_tests:
        if found := [index for index, row in enumerate(top) if test(row.cells)]:
            return min(found, key=lambda index: len(top[index].cells) < wide)
    return None


def _table(
    name: str, found: Iterable[Row], separator: str, shape: Shape, remarks: Remarks
) -> Table:
    most = shape.most_rows + _TITLE_ROWS
    rows = list(islice(found, most + 1))
    if not rows:
        raise _empty(name, shape)
    if len(rows) > most:
        raise ElicitError(f"{name}: Too many {shape.noun}: the limit is {shape.most_rows:,} rows.")
    if (index := _header_index(rows, shape)) is not None:
        headings = rows[index].cells
        _tell_of_title(name, rows[:index], headings, remarks)
        rows = _without_extras(name, rows[index + 1 :], headings, remarks)
    elif headings := shape.assumed(rows):
        remarks.warn(
            f"{name} has no headings, so {quoted(next(filter(None, rows[0].cells)))} in row "
            f"{rows[0].number} was read as the first of the {shape.noun}. "
            f"If it is a heading, change it to {','.join(filter(None, headings))}."
        )
    else:
        raise ElicitError(
            f"{name}, row {rows[0].number}: Cannot find the headings of a table of {shape.noun} "
            f"among {listed(rows[0].cells, 5)}. Start with a row such as {shape.example}."
        )
    width = max([len(headings), *(len(row.cells) for row in rows)])
    with located(name):
        capacity.require("cells", width * len(rows), MOST_CELLS)
    for cells in (headings, *(row.cells for row in rows)):
        cells.extend([""] * (width - len(cells)))
    return Table(name, headings, rows, separator)


def _empty(name: str, shape: Shape) -> ElicitError:
    return ElicitError(f"{name} is empty. Give a table of {shape.noun}, headed {shape.example}.")


def _tell_of_title(name: str, above: list[Row], headings: list[str], remarks: Remarks) -> None:
    if not above:
        return
    start = quoted(next(filter(None, above[0].cells)))
    sentence = f"{name}: Skipped {counted(len(above), 'row')} above the headings, from {start}."
    could_be_data = any(sum(map(bool, row.cells)) >= sum(map(bool, headings)) for row in above)
    (remarks.warn if could_be_data else remarks.note)(sentence)


def _without_extras(name: str, rows: list[Row], headings: list[str], remarks: Remarks) -> list[Row]:
    """The rows without a sum at the foot, or the headings again where two files were joined."""
    kept = []
    for row in rows:
        if row.cells == headings:
            remarks.warn("The headings come again, and were skipped.", f"{name}, row {row.number}")
        elif row is rows[-1] and _is_total(row.cells):
            remarks.warn("This looks like a total, and was skipped.", f"{name}, row {row.number}")
        else:
            kept.append(row)
    return kept


def _is_total(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell and not re.search(r"\d", cell)]
    return len(words) == 1 and bool(_TOTAL.fullmatch(words[0]))
