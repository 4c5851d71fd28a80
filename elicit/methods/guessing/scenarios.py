"""Ways in which everything unasked might turn out, and what would be best in each."""

from functools import cached_property
from typing import Protocol

import numpy as np

from elicit.methods.arrays import Selection, Table, Vector
from elicit.methods.proof.feasible import FeasibleSet

_MOST, _FEWEST = 96, 6  # scenarios
_WORK = 6_000_000  # table cells in all of them
_SEARCHED = 3  # one scenario in this many is searched; the rest only judge what was found
_EFFORT = 1  # of each search


class Guess(Protocol):
    """What is believed about every distance, within its bounds."""

    def medians(self) -> Table:
        """A central value for each distance."""

    def within(self, radius: float) -> Table:
        """For each pair, the chance that its distance is at most `radius`."""

    def scenario(self, rng: np.random.Generator) -> Table:
        """A random table of all the distances."""


class Scenarios:
    """Tables drawn from a guess, with a fixed seed. The larger they are, the fewer.

    `candidates` come from the first `searched` of them.
    """

    def __init__(self, feasible: FeasibleSet, guess: Guess, start: Selection) -> None:
        self._feasible, self._found = feasible, {start.tobytes(): start}
        rng = np.random.default_rng(0)
        count = max(min(_WORK // (feasible.ranked.size + 1), _MOST), _FEWEST)
        self.tables = [guess.scenario(rng) for _ in range(count)]
        self._by_option = np.stack([table.T for table in self.tables], axis=1)
        self.searched = count // _SEARCHED
        self._optima: dict[int, tuple[Selection, float]] = {}

    def costs(self, selection: Selection) -> Vector:
        """The selection's cost in each scenario."""
        distances = self._by_option[selection].min(axis=0, initial=np.inf)
        place = distances.shape[1] - 1 - self._feasible.disregarded
        return np.partition(distances, place)[:, place] if place >= 0 else np.zeros(len(distances))

    def optimum(self, number: int) -> tuple[Selection, float]:
        """The best selection that a quick search finds in one scenario, and its cost there."""
        if number not in self._optima:
            feasible, table = self._feasible, self.tables[number]
            start = min(self._found.values(), key=lambda one: feasible.cost(table, one))
            best = feasible.search(table, start, _EFFORT)
            self._found.setdefault(best.tobytes(), best)
            self._optima[number] = best, feasible.cost(table, best)
        return self._optima[number]

    @cached_property
    def candidates(self) -> list[Selection]:
        """The start, and the selections that are best in some scenario."""
        for number in range(self.searched):
            self.optimum(number)
        return list(self._found.values())
