"""Turn the rows of a table into rankings, in whichever layout it has."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from elicit.formats.rankings.ambiguity import SCORES, blank
from elicit.formats.rankings.layouts import Form, Layout, mostly
from elicit.formats.rankings.places import LOST, place, score
from elicit.formats.rankings.surveys import TICKED, Survey
from elicit.formats.setup.names import as_id
from elicit.formats.tables.cells import Row
from elicit.formats.tables.headings import key
from elicit.formats.tables.hints import Ambiguity, Resolution
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.model import capacity
from elicit.model.errors import ElicitError, NotFound, located
from elicit.model.names import fold
from elicit.model.options import Option, Person
from elicit.model.rankings import Ranking, flat

LISTED_TWICE = "An option is on a ballot twice. Its better place counts."


@dataclass(frozen=True)
class Ballots:
    """What a file of rankings holds."""

    people: tuple[Person, ...]
    options: tuple[Option, ...]
    rankings: dict[str, Ranking]


def without_repeats(ranking: Ranking) -> tuple[Ranking, str | None]:
    """The ranking with each option in its best place only, and one that was there twice."""
    every = flat(ranking)
    if len(set(every)) == len(every):
        return ranking, None
    best: dict[str, int] = {}
    for number, tier in enumerate(ranking):
        for option in tier:
            if option in best:
                twice = option
            best.setdefault(option, number)
    return by_rank(best.items()), twice


def by_rank(ranks: Iterable[tuple[str, int | Decimal]]) -> Ranking:
    """The lowest rank first. Equal ranks tie."""
    tiers: dict[int | Decimal, list[str]] = {}
    for option, rank in ranks:
        tiers.setdefault(rank, []).append(option)
    return tuple(tuple(tiers[rank]) for rank in sorted(tiers))


def list_places(text: str, options: Lookup) -> list[str]:
    """The places of a ranking that is written on one line."""
    for mark in ";>,":
        if len(places := options.split(text, mark)) > 1 or text.endswith(mark):
            return places
    return [text] if text else []


def named_options(survey: Survey, layout: Layout, log: ReadLog) -> tuple[Option, ...]:
    """The options that a table itself names, for a shortlist with no file of options."""
    names: Iterable[str]
    if layout.role == "option":
        names = [str(column.label) for column in layout.columns if not column.write_in]
    else:
        nothing = Lookup((), "option")
        cells: Iterable[str] = dict.fromkeys(
            row.cells[column.number] for row in survey.table.rows for column in layout.columns
        )
        if layout.form is not Form.PLACES:
            cells = (piece for cell in cells for piece in list_places(cell, nothing))
        names = (name for cell in cells for name in nothing.split(cell, "|"))
    options: dict[str, Option] = {}
    blanks = set()
    with located(survey.table.name):
        for name in names:
            if layout.role != "option" and survey.is_blank(name):
                blanks.add(name)
            elif fold(name) not in options:
                options[fold(name)] = Option(as_id(name)[: capacity.ID_LENGTH], name)
                capacity.require("options", len(options), capacity.OPTIONS)
    if blanks:
        log.note(f"{survey.table.name}: Read as not ranked: {listed(sorted(blanks))}.")
    return tuple(options.values())


class BallotReader:
    def __init__(self, survey: Survey, layout: Layout, options: Lookup, log: ReadLog) -> None:
        self._survey, self._layout, self._options, self._log = survey, layout, options, log
        self._table = survey.table
        self._tiers: dict[str, tuple[str, ...]] = {"": ()}
        self._headed = self._headed_options() if layout.role == "option" else {}

    def ranking(self, row: Row, who: str) -> Ranking:
        match self._layout.form:
            case Form.PLACES:
                ranking = self._from_places(row)
            case Form.RANKS:
                ranking = self._from_ranks(row, who)
            case Form.SCORES:
                ranking = by_rank(self._scores(row))
            case Form.TICKS:
                ranking = by_rank((option, 1) for option in self._ticked(row))
            case Form.LIST | Form.APPROVALS:
                ranking = self._from_list(row)
        ranking, twice = without_repeats(ranking)
        if twice and not self._survey.is_export:
            raise ElicitError(
                f"{self._table.where(row)}: The ranking has {quoted(twice)} twice. "
                "List each option once."
            )
        if twice:
            self._log.warn(LISTED_TWICE, self._table.where(row))
        return ranking

    def _headed_options(self) -> dict[str, int]:
        headed: dict[str, int] = {}
        for column in self._layout.columns:
            where = f"{self._table.name}, column {self._table.title(column.number)}"
            if column.write_in and column.label not in self._options:
                self._log.warn("A write-in is no option, so its rank was left off.", where)
                continue
            ignored = self._survey.columns.answers("ignore", [column.number])
            try:
                option = self._options.find(column.label)
                if headed.setdefault(option, column.number) != column.number:
                    raise ElicitError(f"{quoted(option)} has two columns. Keep one.")
            except ElicitError as error:
                raise self._survey.columns.ambiguity(f"{where}: {error}", ignored) from None
        return headed

    def _tier(self, text: str, row: Row, column: int) -> tuple[str, ...]:
        if (tier := self._tiers.get(text)) is None:
            where = self._table.where(row, column)
            names = [] if self._is_blank(text) else self._options.split(text, "|")
            try:
                with located(where):
                    tier = self._tiers[text] = tuple(map(self._options.find, names))
            except NotFound as error:
                raise Ambiguity(str(error), [blank(text)]) from None
            if any(name.isdigit() and not self._options.spelt_out(name) for name in names):
                self._log.warn("An id was matched without its leading zeros.", where)
        return tier

    def _is_blank(self, text: str) -> bool:
        is_option = text in self._options and fold(text) not in self._survey.blanks
        return self._survey.is_blank(text) and not is_option

    def _from_places(self, row: Row) -> Ranking:
        for cell in (row.cells[column.number] for column in self._layout.columns):
            if (lost := LOST.get(key(cell))) and self._is_blank(cell):
                self._log.warn(f"{lost} was read as an empty place.", self._table.where(row))
        tiers = [self._tier(row.cells[c.number], row, c.number) for c in self._layout.columns]
        ranking = tuple(filter(None, tiers))
        if not all(tiers[: len(ranking)]):
            self._log.warn("A place is empty. The later ones moved up.", self._table.where(row))
        return ranking

    def _from_list(self, row: Row) -> Ranking:
        column = self._layout.columns[0].number
        places = list_places(row.cells[column], self._options)
        tiers: Sequence[tuple[str, ...]] = [self._tier(text, row, column) for text in places]
        if self._layout.form is Form.APPROVALS:
            tiers = [tuple(option for tier in tiers for option in tier)]
        return tuple(filter(None, tiers))

    def _from_ranks(self, row: Row, who: str) -> Ranking:
        ranking = by_rank(self._ranks(row, who))
        cells = (row.cells[column.number] for column in self._layout.columns)
        if ranking and all(place(cell.removeprefix(self._layout.prefix)) != 1 for cell in cells):
            self._log.warn(
                "No option has the rank 1. The lowest number was read as the closest.",
                self._table.where(row),
            )
        return ranking

    def _ranks(self, row: Row, who: str) -> Iterable[tuple[str, int]]:
        most = max(len(self._layout.columns), len(self._options.ids))
        for option, column in self._headed.items():
            text = row.cells[column]
            rank = place(text.removeprefix(self._layout.prefix))
            if self._survey.is_blank(text) or (option == who and fold(text) in ("0", "x")):
                continue
            if not (rank and rank <= most):
                advice = f"Give one from 1 (closest) to {most}, or leave the cell empty."
                raise self._misfit(row, column, f"rank. {advice}", SCORES)
            yield option, rank

    def _scores(self, row: Row) -> Iterable[tuple[str, int | Decimal]]:
        grades = self._survey.grades
        for option, column in self._headed.items():
            if self._survey.is_blank(text := row.cells[column]):
                continue
            if fold(text) in grades:
                yield option, grades.index(fold(text))
            elif (
                not grades and (points := score(text.removeprefix(self._layout.prefix))) is not None
            ):
                yield option, -points
            else:
                raise self._no_score(row, column)

    def _no_score(self, row: Row, column: int) -> Ambiguity:
        """A scale in words is put in order from the best down, a grade at a time."""
        survey, text = self._survey, row.cells[column]
        cells = (one.cells[n] for one in self._table.rows for n in self._headed.values())
        scale = {fold(cell): cell for cell in cells if not survey.is_blank(cell)}
        if not survey.grades and mostly([score(cell) is not None for cell in scale]):
            return self._misfit(row, column, "score. Give a number, or leave the cell empty.")
        best = "the next best" if survey.grades else "the best"
        left = [cell for folded, cell in scale.items() if folded not in survey.grades]
        return Ambiguity(
            f"{self._table.name}: Which grade is {best}?",
            [
                *(Resolution.of(f"{quoted(cell)} is {best}", grade=cell) for cell in left),
                blank(text),
            ],
        )

    def _ticked(self, row: Row) -> Iterable[str]:
        for option, column in self._headed.items():
            if self._survey.is_blank(text := row.cells[column]):
                continue
            if not self._survey.is_tick(text):
                ranks = Resolution.of("the cells are ranks", layout="ranks")
                raise self._misfit(row, column, "tick. Write x, or leave the cell empty.", ranks)
            if fold(text) in TICKED:
                yield option

    def _misfit(self, row: Row, column: int, what: str, *for_numbers: Resolution) -> Ambiguity:
        text = row.cells[column]
        number = score(text)
        answers = [] if number is None else [*for_numbers]
        if number is None or number <= 0 or number in (99, 999):  # codes for no answer
            answers.append(blank(text))
        return Ambiguity(f"{self._table.where(row, column)}: {quoted(text)} is no {what}", answers)
