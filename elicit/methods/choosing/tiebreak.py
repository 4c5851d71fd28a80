"""The choice among selections that serve the worst-served equally well, and what to say of it.

`Preference` makes the choice. In order, it wants fewer people left out, a low sum of squared
distances, high ranks, and most votes. The first three become one whole-number penalty for each
pair, whose sum a search lowers; `leftovers` sees to the votes.

The functions after it compare selections. `dominates` and `for_one_person` go by what people would
gain. `twins` and `may_be_as_good` find selections that the ballots and the answers cannot tell from
a given one, so that a result can own up to a tie.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, served
from elicit.methods.choosing import leftovers
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds
from elicit.methods.proof.feasible import EnumeratedSet, FeasibleSet
from elicit.methods.solving import covering
from elicit.methods.solving.local_search import RefillSearch
from elicit.methods.solving.solver import Program, distinct

_WORK, _WORK_A_PAIR = 60_000_000, 200  # table cells that the search may read
_PATIENCE = 150  # tries without a gain
_QUICK_WORK, _QUICK_PATIENCE = 3_000_000, 12  # for a selection that only steers the questions
_SMALL = 600  # pairs, up to which the solver finishes what the search began
_FINE = 10**8  # the largest square in whole numbers, beside which ranks only break ties
_COARSE = 10**4  # divides the penalties for the solver, which is slow on large costs
_MOST_TWINS = 200  # swaps that are tried; there are more only if many options are near copies


@dataclass(frozen=True, eq=False)
class Preference:
    """An order on the selections that keep all but the disregarded within `reach`."""

    feasible: FeasibleSet
    reach: Reach
    squares: Table | None = None  # without them, ranks decide
    raw_bounds: Bounds | None = None  # so that `completed` keeps what is known to be closer

    def improved(self, start: Selection) -> Selection:
        """The best selection that a full search from `start` finds, `completed`.

        On a small problem the solver follows up the search. Of twins that score alike, the cheapest
        is taken.
        """
        feasible, search = self.feasible, self.search
        best = self._searched(start, _WORK + _WORK_A_PAIR * feasible.ranks.size, _PATIENCE)
        if not isinstance(feasible, EnumeratedSet) and np.count_nonzero(feasible.ranked) <= _SMALL:
            best = min(best, self._solver_best(best), key=search.score)
        prices = feasible.constraints.use[0]
        equals = [best, *twins(feasible, best)]
        return self.completed(min(equals, key=lambda one: (search.score(one), prices[one].sum())))

    def quickly_improved(self, start: Selection) -> Selection:
        """The best selection that a quick search from `start` finds. It is not `completed`."""
        return self._searched(start, _QUICK_WORK, _QUICK_PATIENCE)

    def completed(self, selection: Selection) -> Selection:
        """The selection with its unused seats or money put to use, and then undominated."""
        spent = leftovers.spend(self.feasible, self.search, selection)
        return leftovers.undominated(self.feasible, self._as_good_as(spent), spent)

    def penalty_sum(self, selection: Selection) -> int:
        """The sum of everybody's penalties, which is led by their squared distances."""
        return self.search.score(selection)[1]

    @cached_property
    def search(self) -> RefillSearch:
        """The local search over these penalties, which also scores selections."""
        return RefillSearch(self.feasible.constraints, *self._penalties, self.feasible.disregarded)

    @cached_property
    def _penalties(self) -> tuple[Vector, Vector, int]:
        """Each pair's penalty, each person's if left out, and what being out of reach adds.

        These are the `penalties`, `ceiling` and `miss` of `RefillSearch`.
        """
        ranked, reach = self.feasible.ranked, self.reach & self.feasible.ranked
        # Being left out counts as the next place on the person's own ballot.
        beyond = self.feasible.ranks.max(axis=1, where=ranked, initial=0).astype(np.int64) + 1
        penalties = np.minimum(self.feasible.ranks, beyond[:, None])
        if self.squares is not None:
            # Whoever is out of reach counts as the farthest within it, or exaggerating would pay.
            top = float(self.squares.max(where=reach, initial=0)) or 1.0
            scaled = np.minimum(self.squares, top) / top * _FINE
            penalties += np.where(reach, scaled, _FINE).astype(np.int64)
            beyond += _FINE
        if self.feasible.outliers:  # one more left out outweighs everything else
            beyond += beyond.sum()
            penalties = np.where(ranked, penalties, beyond[:, None])
        miss = 4 * int(beyond.max(initial=1))
        kind = np.int32 if 2 * miss < 2**31 else np.int64
        return (penalties + miss * ~reach).astype(kind), (beyond + miss).astype(kind), miss

    def _searched(self, start: Selection, work: int, patience: int) -> Selection:
        """The best selection found within this much work. In an enumerated set, the very best."""
        if isinstance(self.feasible, EnumeratedSet):
            return self.search.best_of(np.vstack([start, self.feasible.reaching(self.reach)]))
        return self.search.improve(start, work, patience)

    def _as_good_as(self, selection: Selection) -> Reach:
        """The pairs that keep a person within reach, and are not known to serve them worse.

        Whoever the selection does not reach need not be reached.
        """
        reached = self.reach[:, selection].any(axis=1, keepdims=True)
        fine = self.reach | ~reached
        if self.raw_bounds is not None:
            fine &= self.raw_bounds.low <= served(self.raw_bounds.high, selection)[:, None]
        return np.asarray(fine | selection & self.reach)

    def _solver_best(self, start: Selection) -> Selection:
        """The solver's selection with the least sum of penalties; `start` if it finds none.

        The sum becomes a covering problem: sort each person's penalties, and charge each rise from
        one to the next unless something below it is selected.
        """
        penalties, ceiling, miss = self._penalties
        levels = np.sort(np.column_stack([penalties, ceiling]) % miss, axis=1)
        people, steps = np.nonzero(np.diff(levels, axis=1))
        rows = penalties[people] % miss <= levels[people, steps, None]
        rises = np.diff(levels, axis=1)[people, steps] / (1 if self.squares is None else _COARSE)
        program = Program(self.feasible.constraints)
        program.add_cover(*distinct(self.reach), may_miss=self.feasible.disregarded)
        program.add_cover(rows, rises)
        found = program.find(covering.nodes_for(rows, slack=True), start)
        return start if found is None else found


def dominates(ranks: Vector, one: Selection, other: Selection) -> bool:
    """Whether `one` gives somebody more than `other` does, and nobody less, by their rankings.

    More means more selected options down to some place in a ranking.
    """
    count = max(int(one.sum()), int(other.sum()))

    def places(selection: Selection) -> Vector:
        padding = (0, 0), (0, count - selection.sum())
        return np.pad(np.sort(ranks[:, selection]), padding, constant_values=UNRANKED)

    ours, theirs = places(one), places(other)
    return bool((ours <= theirs).all() and (ours < theirs).any())


def for_one_person(feasible: FeasibleSet, reach: Reach, selection: Selection) -> list[int]:
    """The selected options that just one person depends on, at the others' expense.

    A person depends on the only selected option within their reach. It is at the others' expense
    if, were it dropped and the selection refilled, more of them would gain than lose by their
    rankings.
    """
    alone = reach[:, selection].sum(axis=1) == 1
    dependants = (reach & alone[:, None]).sum(axis=0)
    search, found = Preference(feasible, feasible.ranked).search, []
    for option in np.flatnonzero(selection & (dependants == 1)).tolist():
        banned = np.arange(len(selection)) == option
        instead = search.refill(selection & ~banned, banned)
        if instead is None:
            continue
        change = search.paid(instead) - search.paid(selection)
        change[alone & reach[:, option]] = 0
        if np.count_nonzero(change < 0) > np.count_nonzero(change > 0):
            found.append(option)
    return found


def twins(feasible: FeasibleSet, selection: Selection) -> Iterator[Selection]:
    """The selections within the limits, one swap away, that the ballots cannot tell from this one.

    The two swapped options have as many votes and the same sum of places, and as many people get
    their first choice, their second, and so on.
    """
    ranks = feasible.ranks
    votes, places = leftovers.votes_and_places(ranks)
    members = np.flatnonzero(selection)
    alike = (votes[members, None] == votes) & (places[members, None] == places) & ~selection
    got = _places_got(ranks, selection)
    for member, other in np.argwhere(alike)[:_MOST_TWINS]:
        twin = selection.copy()
        twin[members[member]], twin[other] = False, True
        if feasible.constraints.allow(twin) and (_places_got(ranks, twin) == got).all():
            yield twin


def may_be_as_good(bounds: Bounds, twin: Selection, selection: Selection) -> bool:
    """Whether the bounds allow the twin a sum of squares as low as the selection's."""
    least, most = served(bounds.low, twin), served(bounds.high, selection)
    return bool(np.sum(least[np.isfinite(least)] ** 2) <= np.sum(most[np.isfinite(most)] ** 2))


def _places_got(ranks: Vector, selection: Selection) -> Vector:
    """The place of everybody's best selected option, sorted."""
    return np.sort(ranks[:, selection].min(axis=1, initial=UNRANKED))
