"""The last word among selections that serve the worst-served equally well.

In order: fewer people left out, a low sum of squared distances, high ranks, and most votes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, served
from elicit.methods.choosing import leftovers
from elicit.methods.choosing.leftovers import support
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds
from elicit.methods.proof.feasible import Field, ListedField
from elicit.methods.solving import covering
from elicit.methods.solving.local_search import Refills
from elicit.methods.solving.solver import Program, distinct

_WORK, _WORK_A_PAIR = 60_000_000, 200  # table cells that the search may read
_PATIENCE = 150  # tries without a gain
_QUICK_WORK, _QUICK_PATIENCE = 3_000_000, 12  # for a selection that only steers the questions
_SMALL = 600  # pairs, up to which the solver finishes what the search began
_FINE = 10**8  # the largest square in whole numbers, beside which ranks only break ties
_COARSE = 10**4  # of those make one for the solver, which is slow on large costs


@dataclass(frozen=True, eq=False)
class Preference:
    """An order on the selections that keep all but the disregarded within `reach`."""

    field: Field
    ranks: Vector
    reach: Reach
    squares: Table | None = None  # without them, ranks decide
    said: Bounds | None = None

    def improved(self, start: Selection) -> Selection:
        """The best selection found, with nothing left over that could be put to use."""
        refills = self.refills
        best = self._sought(start, _WORK + _WORK_A_PAIR * self.ranks.size, _PATIENCE)
        if (
            not isinstance(self.field, ListedField)
            and np.count_nonzero(self.field.ranked) <= _SMALL
        ):
            best = min(best, self._solved(best), key=refills.score)
        prices = self.field.constraints.use[0]
        equals = [best, *twins(self.field, self.ranks, best)]
        return self.completed(min(equals, key=lambda one: (refills.score(one), prices[one].sum())))

    def searched(self, start: Selection) -> Selection:
        """What a quick search makes of `start`."""
        return self._sought(start, _QUICK_WORK, _QUICK_PATIENCE)

    def completed(self, selection: Selection) -> Selection:
        """The same for those whom it serves, and as much more for anybody as the limits allow."""
        spent = leftovers.spend(self.field, self.ranks, self.refills, selection)
        return leftovers.unbeaten(self.field, self.ranks, self._as_good_as(spent), spent)

    def burden(self, selection: Selection) -> int:
        return self.refills.score(selection)[1]

    @cached_property
    def refills(self) -> Refills:
        penalties, ceiling, miss = self._penalties
        return Refills(self.field.constraints, penalties, ceiling, miss, self.field.disregarded)

    @cached_property
    def _penalties(self) -> tuple[Vector, Vector, int]:
        """What each pair costs, what being left out does, and what being out of reach adds."""
        ranked, reach = self.field.ranked, self.reach & self.field.ranked
        # Being left out counts as the next place on the person's own ballot.
        beyond = self.ranks.max(axis=1, where=ranked, initial=0).astype(np.int64) + 1
        penalties = np.minimum(self.ranks, beyond[:, None])
        if self.squares is not None:
            # Whoever is out of reach counts as the farthest within it, or exaggerating would pay.
            top = float(self.squares.max(where=reach, initial=0)) or 1.0
            penalties += np.where(reach, np.minimum(self.squares, top) / top * _FINE, _FINE).astype(
                np.int64
            )
            beyond += _FINE
        if self.field.outliers:  # one more left out outweighs everything else
            beyond += beyond.sum()
            penalties = np.where(ranked, penalties, beyond[:, None])
        miss = 4 * int(beyond.max(initial=1))
        kind = np.int32 if 2 * miss < 2**31 else np.int64
        return (penalties + miss * ~reach).astype(kind), (beyond + miss).astype(kind), miss

    def _sought(self, start: Selection, work: int, patience: int) -> Selection:
        if isinstance(self.field, ListedField):
            return self.refills.best_of(np.vstack([start, self.field.reaching(self.reach)]))
        return self.refills.improve(start, work, patience)

    def _as_good_as(self, selection: Selection) -> Reach:
        """For each person, what keeps them within reach, and is not known to serve them worse."""
        reached = self.reach[:, selection].any(axis=1, keepdims=True)
        fine = self.reach | ~reached
        if self.said is not None:
            fine &= self.said.low <= served(self.said.high, selection)[:, None]
        return np.asarray(fine | selection & self.reach)

    def _solved(self, start: Selection) -> Selection:
        """A person pays for each rise in their penalties that has nothing selected below it."""
        penalties, ceiling, miss = self._penalties
        levels = np.sort(np.column_stack([penalties, ceiling]) % miss, axis=1)
        people, steps = np.nonzero(np.diff(levels, axis=1))
        rows = penalties[people] % miss <= levels[people, steps, None]
        rises = np.diff(levels, axis=1)[people, steps] / (1 if self.squares is None else _COARSE)
        program = Program(self.field.constraints)
        program.serve(*distinct(self.reach), spare=self.field.disregarded)
        program.serve(rows, rises)
        found = program.find(covering.nodes_for(rows, slack=True), start)
        return start if found is None else found


def beats(ranks: Vector, one: Selection, other: Selection) -> bool:
    """Whether everybody has as many selected down to each place of their ranking, and some more."""
    count = max(int(one.sum()), int(other.sum()))
    ours, theirs = (
        np.pad(
            np.sort(ranks[:, chosen]), ((0, 0), (0, count - chosen.sum())), constant_values=UNRANKED
        )
        for chosen in (one, other)
    )
    return bool((ours <= theirs).all() and (ours < theirs).any())


def for_one_person(field: Field, ranks: Vector, reach: Reach, selection: Selection) -> list[int]:
    """Options on which just one person depends, and without which more others gain than lose."""
    alone = reach[:, selection].sum(axis=1) == 1
    dependants = (reach & alone[:, None]).sum(axis=0)
    refills, found = Preference(field, ranks, field.ranked).refills, []
    for option in np.flatnonzero(selection & (dependants == 1)).tolist():
        barred = np.arange(len(selection)) == option
        instead = refills.refill(selection & ~barred, barred)
        if instead is None:
            continue
        change = refills.paid(instead) - refills.paid(selection)
        change[alone & reach[:, option]] = 0
        if np.count_nonzero(change < 0) > np.count_nonzero(change > 0):
            found.append(option)
    return found


_MOST = 200  # swaps that are tried; only a room of near copies has more


def twins(field: Field, ranks: Vector, selection: Selection) -> Iterator[Selection]:
    """One swap away, with as many votes, and as many people who get each place of their ranking."""
    votes, places = support(ranks)
    members = np.flatnonzero(selection)
    alike = (votes[members, None] == votes) & (places[members, None] == places) & ~selection
    got = _places_got(ranks, selection)
    for member, other in np.argwhere(alike)[:_MOST]:
        twin = selection.copy()
        twin[members[member]], twin[other] = False, True
        if field.constraints.allow(twin) and (_places_got(ranks, twin) == got).all():
            yield twin


def may_be_as_good(bounds: Bounds, twin: Selection, selection: Selection) -> bool:
    """Whether nothing that was said gives the twin a higher sum of squares."""
    least, most = served(bounds.low, twin), served(bounds.high, selection)
    return bool(np.sum(least[np.isfinite(least)] ** 2) <= np.sum(most[np.isfinite(most)] ** 2))


def _places_got(ranks: Vector, selection: Selection) -> Vector:
    return np.sort(ranks[:, selection].min(axis=1, initial=np.iinfo(ranks.dtype).max))
