"""Ballots as counting programs keep them: numbered alternatives, and how many cast each order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from elicit.formats.rankings.rows import LISTED_TWICE, Ballots, without_repeats
from elicit.formats.tables.cells import tidy
from elicit.formats.tables.delimited import split_lines
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import ReadLog, quoted
from elicit.i18n.english import counted
from elicit.model import capacity
from elicit.model.checks import check_entry
from elicit.model.errors import ElicitError, located
from elicit.model.options import Option, Person
from elicit.model.rankings import Ranking

_LONGEST_LINE = 20 * capacity.OPTIONS


@dataclass
class Tally:
    name: str
    format: str
    stated: str = ""  # how many voters the file says that it has
    alternatives: dict[str, Option] = field(default_factory=dict)  # by number
    orders: list[tuple[str, int, Ranking]] = field(default_factory=list)  # where, and how many

    def add(self, number: str, name: str) -> None:
        if number in self.alternatives:
            raise ElicitError(f"Alternative {number} is named twice. Keep one line.")
        self.alternatives[number] = Option(number, name)
        check_entry(self.alternatives[number])
        capacity.require("options", len(self.alternatives), capacity.OPTIONS)


def lines_of(name: str, text: str) -> Iterator[tuple[str, str]]:
    """Where each line that holds something is, and its tidy text."""
    with located(name):
        capacity.require("places on ballots", max(map(text.count, ", ")), capacity.PAIRS)
    for number, raw in enumerate(split_lines(name, text), 1):
        with located(where := f"{name}, line {number}"):
            capacity.require("characters", len(raw), _LONGEST_LINE)
        if line := tidy(raw):
            yield where, line


def read_tally(tally: Tally, options: Sequence[Option], log: ReadLog) -> Ballots:
    """The ballots, as voters v1, v2 and so on. With no `options`, the file's own are used."""
    ids = _matched(tally.name, tally.alternatives, options, log)
    options = options or list(tally.alternatives.values())
    rankings: dict[str, Ranking] = {}
    for where, count, order in tally.orders:
        with located(where):
            capacity.require_size(len(rankings) + count, len(options))
            if unknown := [number for tier in order for number in tier if number not in ids]:
                raise ElicitError(
                    f"There is no alternative {unknown[0]}. Name it, or correct the ballot."
                )
        ranking, twice = without_repeats(
            tuple(tuple(ids[n] for n in tier) for tier in order if tier)
        )
        if twice:
            log.warn(LISTED_TWICE, where)
        first = len(rankings) + 1
        rankings.update((f"v{number}", ranking) for number in range(first, first + count))
    log.note(
        f"{tally.name}: A {tally.format} file of {counted(len(rankings), 'ballot')} over "
        f"{counted(len(ids), 'option')}. The voters are numbered v1, v2 and so on."
    )
    if tally.stated not in ("", str(len(rankings))):
        log.warn(
            f"{tally.name} says that it has {tally.stated} voters, but {len(rankings)} were found."
        )
    return Ballots(tuple(map(Person, rankings)), tuple(options), rankings)


def _matched(
    name: str, alternatives: dict[str, Option], options: Sequence[Option], log: ReadLog
) -> dict[str, str]:
    """The option that each alternative's number stands for."""
    if not options:
        return {number: number for number in alternatives}
    lookup = Lookup(options, "option")
    # Numbers are trusted only where no name speaks against them.
    by_number = any(len(lookup.matches(one.name)) != 1 for one in alternatives.values()) and all(
        number in lookup
        and (one.name not in lookup or lookup.find(number) in lookup.matches(one.name))
        for number, one in alternatives.items()
    )
    ids: dict[str, str] = {}
    for number, one in alternatives.items():
        with located(f"{name}, alternative {number}"):
            if (option := lookup.find(number if by_number else one.label)) in ids.values():
                raise ElicitError(f"Another alternative is {quoted(option)} too. Rename one.")
        ids[number] = option
    if by_number and any(option.name for option in options):
        log.warn(f"{name}: Its names differ from the options', so its numbers were used as ids.")
    else:
        log.note(f"{name}: Matched to the options by {'number' if by_number else 'name'}.")
    return ids
