"""The one table reader: any CSV, TSV or workbook, as headings and numbered rows of tidy text."""

import re
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from elicit.formats.tables.cells import MOST_CELLS, MOST_ROWS, Row, column_letters
from elicit.formats.tables.delimited import delimited_rows, split_separator
from elicit.formats.tables.encoding import decoded
from elicit.formats.tables.headings import key, language, stem
from elicit.formats.tables.hints import Ambiguity, Hints, Resolution
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.workbook import is_workbook, read_sheets
from elicit.i18n.english import counted
from elicit.model import capacity
from elicit.model.errors import ElicitError, located
from elicit.model.names import fold

_TITLE_ROWS = 30  # how far down the headings are looked for
_HEAD = r"\D{0,4}\d{1,3}"  # of a number that a comma has split
_TOTAL = r"(grand |sub[- ]?)?totals?( costs?| amount| budget| requested)?"
# Some of these are names too, so they count only at the foot, beside a number.
_FOOT = r"sum|summe|gesamt|totaal|totale|suma|razem|average|mean"
_LABEL = re.compile(rf"(?:(?P<sure>{_TOTAL})|{_FOOT})( ?\(.*\))?(: ?[\d .,]*)?", re.IGNORECASE)
_AMOUNT = re.compile(r"(\D{1,3} |\W{0,2})\d[\d .,'’]*\D{0,4}")

# A test may give its reason. Two rows running with the same reason are data.
HeaderTest = Callable[[list[str]], bool | str]


@dataclass(frozen=True, kw_only=True)
class Shape:
    """What kind of table to look for."""

    noun: str  # what it lists, and so the likely name of its sheet
    example: str  # its headings in the clean form
    header_tests: Sequence[HeaderTest]  # the surest first
    # The headings to assume for rows that have none, or nothing if that would be a guess.
    assumed: Callable[[list[Row]], list[str]] = lambda rows: []
    first_row: HeaderTest = lambda cells: False  # too weak a sign to look further down for
    most_rows: int = MOST_ROWS
    people: Container[str] = ()  # whose rows are no totals, even if one is called Suma


@dataclass(frozen=True)
class Table:
    """Headings, which may be empty, and rows with a cell under each."""

    name: str
    headings: list[str]
    rows: list[Row]
    separator: str = ""  # none in a workbook
    top: Sequence[Row] = ()  # any rows above the headings, and then theirs
    noun: str = ""
    unsure: str = ""  # what to say, if nothing is known in the row that was taken for the headings

    def where(self, row: Row, column: int | None = None) -> str:
        """The place of a row or a cell, as a message names it."""
        place = f"{self.name}, row {row.number}"
        return place if column is None else f"{place}, column {self.title(column)}"

    def title(self, column: int) -> str:
        """What a message calls the column: its heading, its letter, or both."""
        heading, letters = self.headings[column], column_letters(column)
        if heading and self.headings.count(heading) > 1:
            return f"{letters} ({quoted(heading)})"
        return quoted(heading) if heading else letters

    def cells(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def column(self, wanted: str) -> int | None:
        """The column with this heading, however it is typed."""
        for form in (key, stem):
            found = [n for n, heading in enumerate(self.headings) if form(heading) == key(wanted)]
            if len(found) > 1 and not language(self.headings[found[0]]):
                raise ElicitError(
                    f"{self.name}: Columns {' and '.join(map(column_letters, found[:2]))} are "
                    f"both headed {self.title(found[0])}. Rename or delete one."
                )
            if found:
                return max(found, key=lambda n: language(self.headings[n]) == "en")
        return None

    def overflow(self, excused: Container[int] = ()) -> tuple[str, list[int]] | None:
        """A sentence on the first cell beyond the last heading, and the columns of such cells."""
        width = max((n for n, heading in enumerate(self.headings, 1) if heading), default=0)
        beyond = [n for n in range(width, len(self.headings)) if n not in excused]
        for row in self.rows if width and beyond and not self.unsure else ():
            if extra := next(filter(None, (row.cells[n] for n in beyond)), None):
                slip = f", or put quotes round any cell with {self.separator!r} in it"
                return (
                    f"{self.where(row)}: {quoted(extra)} is beyond the last heading. "
                    f"Give its column a heading{slip if self.separator else ''}."
                ), [n for n in beyond if any(self.cells(n))]
        return None

    def slipped(self) -> list[Row]:
        """The rows that a stray separator may have pushed into an empty last column."""
        width = self.top[-1].width if self.top else 0
        longer = [row for row in self.rows if row.width > width > 0]
        if len(longer) == len(self.rows) > 1:
            return []  # some programs end every row with a separator
        return [row for row in longer if row.cells[min(width, len(row.cells)) - 1]]

    def split_numbers(self, column: int, tail: str) -> Iterator[Row]:
        """The rows where the comma of, say, 12,000 may have sent a `tail` to the next column."""
        if self.separator != "," or column + 1 == len(self.headings):
            return
        beside = self.cells(column + 1)
        holds_numbers = all(re.fullmatch(r"(?!0\d)[\d.]+", cell) for cell in beside)
        slipped = {row.number for row in self.slipped()}
        for row, cell in zip(self.rows, beside, strict=True):
            is_odd = row.number in slipped or not holds_numbers
            if is_odd and re.fullmatch(tail, cell) and re.fullmatch(_HEAD, row.cells[column]):
                yield row

    def note_unused(self, used: Collection[int | None], log: ReadLog) -> None:
        unused = [
            heading or f"column {column_letters(column)}"
            for column, heading in enumerate(self.headings)
            if column not in used and (heading or any(self.cells(column)))
        ]
        if unused:
            log.note(f"{self.name}: Not stored: {listed(unused)}.")


def has_heading(*keys: Sequence[str], at_least: int = 1) -> HeaderTest:
    """A test for a row with some of these headings."""
    known = {one for group in keys for one in group}
    return lambda cells: len(known & {*map(stem, cells), *map(key, cells)}) >= at_least


def read_table(source: Source, shape: Shape, hints: Hints, log: ReadLog) -> Table:
    """The table of this shape in a text file or a workbook."""
    if is_workbook(source):
        sheets = read_sheets(source, shape.most_rows + _TITLE_ROWS, log)
        sheet = _chosen_sheet(source, sheets, shape, hints.sheet, log)
        name = f"{source.name}, sheet {quoted(sheet)}" if len(sheets) > 1 else source.name
        return _table(name, sheets[sheet], "", shape, hints, log)
    return text_table(source.name, decoded(source, hints.encoding, log), shape, hints, log)


def text_table(name: str, text: str, shape: Shape, hints: Hints, log: ReadLog) -> Table:
    separator, text = split_separator(text)
    rows = delimited_rows(name, text, separator, log)
    return _table(name, rows, separator, shape, hints, log)


def _chosen_sheet(
    source: Source, sheets: dict[str, list[Row]], shape: Shape, wanted: str, log: ReadLog
) -> str:
    if not sheets:
        raise _empty(source.name, shape)
    named = {fold(name): name for name in sheets}
    if len(sheets) == 1 or fold(wanted) in named:
        return named.get(fold(wanted), next(iter(sheets)))
    fitting = [
        name for name, rows in sheets.items() if _header_index(rows, shape.header_tests) is not None
    ]
    if shape.noun in named:
        fitting = [named[shape.noun]]
    if len(fitting) != 1:
        problem = f"no sheet {quoted(wanted)}" if wanted else "several sheets"
        raise Ambiguity(
            f"{source.name} has {problem}. Say which holds the {shape.noun}, "
            f"or name that sheet {shape.noun!r}.",
            (Resolution.of(f"it is {quoted(name)}", sheet=name) for name in sheets),
        )
    if wanted and shape.noun not in named:
        log.warn(f"{source.name} has no sheet {quoted(wanted)}; {quoted(fitting[0])} was read.")
    return fitting[0]


def _header_index(rows: list[Row], tests: Iterable[HeaderTest]) -> int | None:
    top = rows[:_TITLE_ROWS]
    # A line such as "Name: Spring budget" above the table is narrower than the headings.
    wide = min(3, max(len(row.cells) for row in top))
    for surety, test in enumerate(tests):
        reasons = [bool(row.cells) and test(row.cells) for row in top]
        twins = {
            n + step
            for n, (one, following) in enumerate(pairwise(reasons))
            for step in (0, 1)
            if isinstance(one, str) and one == following
        }
        found = [index for index, reason in enumerate(reasons) if reason and index not in twins]
        if found := [index for index in found if not (surety and _is_like_data(index, top))]:
            return min(found, key=lambda index: len(top[index].cells) < wide)
    return None


def _is_like_data(index: int, rows: list[Row]) -> bool:
    """Whether other rows have its words, as ballots do. Below a row as wide, less will do."""
    own = rows[index].cells
    words = {cell for cell in own if cell and not cell.isdigit()}
    shared = max((len(words & {*row.cells}) for row in rows if row.cells != own), default=0)
    is_below = index > 0 and len(rows[index - 1].cells) >= len(own)
    return shared > 1 or (
        is_below and len(rows[0].cells) > 1 and (shared > 0 or own is rows[-1].cells)
    )


def _table(
    name: str, found: Iterable[Row], separator: str, shape: Shape, hints: Hints, log: ReadLog
) -> Table:
    most = shape.most_rows + _TITLE_ROWS
    rows = list(islice(found, most + 1))
    if len(rows) > most:
        raise ElicitError(f"{name}: Too many {shape.noun}: the limit is {shape.most_rows:,} rows.")
    if not (rows := [row for row in rows if row.cells]):
        raise _empty(name, shape)
    top: list[Row] = []
    index, sure = _header(name, rows, shape, hints)
    if index is not None:
        top, headings = rows[: index + 1], rows[index].cells
        _tell_of_title(name, rows[:index], headings, log)
        rows = _without_extras(name, rows[index + 1 :], headings, shape.people, log)
    elif (headings := shape.assumed(rows)) and not sure:
        log.warn(
            f"{name} has no headings, so {quoted(next(filter(None, rows[0].cells)))} in row "
            f"{rows[0].number} was read as the first of the {shape.noun}. "
            + Resolution.of("it is a heading", headings=f"{shape.noun}={rows[0].number}").advice
        )
    unsure = (
        ""
        if sure or not top
        else (
            f"{name}, row {top[-1].number}: Cannot find the headings of a table of {shape.noun} "
            f"among {listed(headings, 5)}. Start with a row such as {shape.example}, "
            "with each heading in a cell of its own."
        )
    )
    width = max([len(headings), *(len(row.cells) for row in rows)])
    with located(name):
        capacity.require("cells", width * len(rows), MOST_CELLS)
    for cells in (headings, *(row.cells for row in rows)):
        cells.extend([""] * (width - len(cells)))
    return Table(name, headings, rows, separator, top, shape.noun, unsure)


def _header(name: str, rows: list[Row], shape: Shape, hints: Hints) -> tuple[int | None, bool]:
    """Which of the rows holds the headings, if any does, and whether that is sure."""
    if told := hints.heading_row(shape.noun):
        numbers = [str(row.number) for row in rows]
        if told != "none" and told not in numbers:
            raise ElicitError(f"{name} has nothing in row {told}, so the headings are not there.")
        return None if told == "none" else numbers.index(told), True
    pointed = [key(one.heading) for one in hints.pointers(shape.noun) if one.heading]
    index = _header_index(rows, [*shape.header_tests, has_heading(pointed)])
    first = _header_index(rows, [any]) or 0
    if index is not None or shape.first_row(rows[first].cells):
        return first if index is None else index, True
    return None if shape.assumed(rows) else first, False


def _empty(name: str, shape: Shape) -> ElicitError:
    return ElicitError(f"{name} is empty. Give a table of {shape.noun}, headed {shape.example}.")


def _tell_of_title(name: str, above: list[Row], headings: list[str], log: ReadLog) -> None:
    """Note the rows above the headings, or warn of them if one is full enough to be data."""
    if not above:
        return
    start = quoted(next(filter(None, above[0].cells)))
    sentence = f"{name}: Skipped {counted(len(above), 'row')} above the headings, from {start}."
    could_be_data = any(sum(map(bool, row.cells)) >= sum(map(bool, headings)) for row in above)
    (log.warn if could_be_data else log.note)(sentence)


def _without_extras(
    name: str, rows: list[Row], headings: list[str], known: Container[str], log: ReadLog
) -> list[Row]:
    """The rows without totals, or the headings again where two files were joined."""
    keys = list(map(key, headings))
    kept = []
    for row in rows:
        if key(row.cells[0]) == keys[0] and list(map(key, row.cells)) == keys:
            log.warn("The headings come again, and were skipped.", f"{name}, row {row.number}")
        elif _is_total(row.cells, known, at_foot=row is rows[-1]):
            log.warn("This looks like a total, and was skipped.", f"{name}, row {row.number}")
        else:
            kept.append(row)
    return kept


def _is_total(cells: list[str], known: Container[str], *, at_foot: bool) -> bool:
    first, *others = filter(None, cells)
    if not (label := _LABEL.fullmatch(first)) or not all(map(_AMOUNT.fullmatch, others)):
        return False
    return first not in known and bool(label["sure"] or (at_foot and others))
