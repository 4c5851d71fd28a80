"""A table of distances: options along the top, people down the side."""

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain, islice

from elicit.formats.tables import headings
from elicit.formats.tables.cells import Numeral, Row, column_letters
from elicit.formats.tables.columns import Cells, ColumnLog, ColumnRole, decide
from elicit.formats.tables.hints import NO_HINTS, Hints
from elicit.formats.tables.lookup import Lookup, misspelling_of
from elicit.formats.tables.numbers import distance_mark, read_number
from elicit.formats.tables.read_log import quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import Shape, Table, has_heading, read_table
from elicit.model import capacity
from elicit.model.errors import ElicitError, located
from elicit.model.options import Option, Person
from elicit.model.questions import Question

_ABSENT = ("", "-", "–", "—", "x", "X", "NA", "N/A", "n/a")
_MOST_COMPARED = 100


class _Distances(Mapping[Question, float]):
    """Rows of numbers, so that a large table needs no key for each cell."""

    def __init__(self, rows: dict[str, list[float | None]], columns: dict[str, int]) -> None:
        self._rows, self._columns = rows, columns

    def __getitem__(self, question: Question) -> float:
        who, about = question
        if (distance := self._rows[who][self._columns[about]]) is None:
            raise KeyError(question)
        return distance

    def __iter__(self) -> Iterator[Question]:
        for who, row in self._rows.items():
            for about, distance in zip(self._columns, row, strict=True):
                if distance is not None:
                    yield Question(who, about)

    def __len__(self) -> int:
        return sum(len(row) - row.count(None) for row in self._rows.values())


def read_distances(
    source: Source,
    people: Iterable[Person],
    options: Iterable[Option],
    hints: Hints = NO_HINTS,
    log: ColumnLog | None = None,
) -> Mapping[Question, float]:
    """Each person's own view. Blank cells are absent; other people and options are passed over."""
    askers, asked = Lookup(people, "person"), Lookup(options, "option")
    shape = Shape(
        noun="distances",
        example=",".join(["id", *asked.ids[:2], "…"]),
        header_tests=[_has_id_heading, lambda cells: _lists_options(cells, asked)],
        most_rows=capacity.PEOPLE,
        people=askers,
    )
    log = log or ColumnLog()
    table = read_table(source, shape, hints, log)
    side = _side_column(table, asked, hints, log)
    top = ["" if column == side else text for column, text in enumerate(table.headings)]
    columns = _matched(table, top, asked, [f"column {column_letters(n)}" for n in range(len(top))])
    rows = _matched(table, table.cells(side), askers, [f"row {row.number}" for row in table.rows])
    _refuse_misspelling(table, top, asked, columns)
    _refuse_misspelling(table, table.cells(side), askers, rows)
    if not (rows and columns):
        raise ElicitError(
            f"{table.name} has no distance from any of this session's people. "
            "Put their ids down the side, and the options' ids along the top."
        )
    cells = ([table.rows[row].cells[n] for n in columns.values()] for row in rows.values())
    numbers = _Numbers(distance_mark(chain.from_iterable(cells), table.separator, hints))
    return _Distances(
        {who: numbers.of(table, table.rows[row], columns.values()) for who, row in rows.items()},
        {about: place for place, about in enumerate(columns)},
    )


def _has_id_heading(cells: list[str]) -> bool:
    return len(cells) > 1 and bool(has_heading(headings.PERSON_ID)(cells))


def _lists_options(cells: list[str], asked: Lookup) -> bool:
    # A row of distances can hit numeric ids by chance, but it tends to repeat itself.
    top = list(filter(None, cells[1:]))
    return any(map(asked.spelt_out, top)) and len(set(top)) == len(top)


def _side_column(table: Table, asked: Lookup, hints: Hints, log: ColumnLog) -> int:
    def priority(heading: str, cells: Cells) -> int | None:
        return None if asked.spelt_out(heading) else headings.priority(heading, headings.ANY_PERSON)

    if table.unsure:
        raise ElicitError(table.unsure)
    named = decide(table, [ColumnRole("who", "the people", priority)], hints, log).all("who")
    return next(chain(named, (n for n in range(len(table.headings)) if any(table.cells(n))), [0]))


def _matched(table: Table, texts: list[str], lookup: Lookup, places: list[str]) -> dict[str, int]:
    """Where each known id stands among `texts`."""
    exact: dict[str, int] = {}
    loose: dict[str, int] = {}
    for index, text in enumerate(texts):
        if text and lookup.matches(text):
            with located(f"{table.name}, {places[index]}"):
                found = exact if lookup.spelt_out(text) else loose
                if (first := found.setdefault(lookup.find(text), index)) != index:
                    raise ElicitError(f"{quoted(text)} is also in {places[first]}. Keep one.")
    return loose | exact


def _refuse_misspelling(
    table: Table, texts: list[str], lookup: Lookup, found: Container[str]
) -> None:
    """A stranger is passed over, unless they are nearly someone whom the table lacks."""
    missing = [one for one in lookup.ids if one not in found][:_MOST_COMPARED]
    strangers = (text for text in texts if text and text not in lookup)
    for text in islice(strangers, _MOST_COMPARED if missing else 0):
        if meant := misspelling_of(text, missing):
            raise ElicitError(
                f"{table.name} has {quoted(text)}, but not {quoted(meant)}. "
                "Correct the spelling, or delete that row or column."
            )


class _Numbers:
    """Reads each distinct cell once."""

    def __init__(self, mark: str | None) -> None:
        self._mark = mark
        self._known: dict[str, float | None] = dict.fromkeys(_ABSENT)

    def of(self, table: Table, row: Row, columns: Iterable[int]) -> list[float | None]:
        numbers: list[float | None] = []
        for column in columns:
            text = row.cells[column]
            if isinstance(text, Numeral) and not text.startswith("-"):
                numbers.append(float(text))
                continue
            if text not in self._known:
                with located(table.where(row, column)):
                    self._known[text] = self._distance(text)
            numbers.append(self._known[text])
        return numbers

    def _distance(self, text: str) -> float:
        if not 0 <= (number := float(read_number(text, self._mark))) < math.inf:
            raise ElicitError(f"The distance is {quoted(text)}; give a number from 0 upwards.")
        return number
