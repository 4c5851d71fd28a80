"""The selections that are allowed, and the least cost among them under any table of distances.

A selection costs at most r if it reaches all but the disregarded people within r. So the least cost
is found by trying radii, each of which is a question for `solving.covering`.

`FeasibleSet` answers by local search, and proves its bounds with the solver as far as a fixed
amount of work allows. `EnumeratedSet` has so few selections that it tries each, so it needs neither
and its answers are exact. `enumerated_if_few` turns the first into the second.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served, worst
from elicit.methods.profile import UNRANKED, Profile
from elicit.methods.proof import contenders
from elicit.methods.solving import clash_programs, covering, duals, enumeration
from elicit.methods.solving.clashes import find_clash
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Outcome, Program
from elicit.model import share_cap
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem

_LARGE = 400  # people in a committee, past which the solver is kept for the lower bound alone
_SMALL = 5_000  # table cells, up to which a glance at a bound costs less than a search that fails
# Radii that the solver may try for one optimum: table cells in all, but enough to bisect roughly.
_PROOF_WORK, _FEWEST_PROOFS, _MOST_PROOFS, _LARGE_PROOFS = 1_000_000, 6, 100, 3
_QUICK = 5  # the effort of a search that the solver follows up
_UNAIDED, _LARGE_EFFORT = 50, 30  # of one that it does not, or only seldom
_DEEP = 5  # times the effort, for a search that has the last word
_HALVINGS = 5  # of the range of radii, by the bound that needs no solver
_FALLBACKS = 3  # and by the solver, after it gave up on the bound that was wanted
# Selections × table cells in an enumerated set; a planner reads them a few hundred times a round.
_ENUMERATION_WORK = 30_000_000


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best selection found, its cost, and a proven bound on the cost of any."""

    selection: Selection
    cost: float
    bound: float


@dataclass(frozen=True, eq=False)
class FeasibleSet:
    """The selections within the limits that leave out no more than `disregarded` people."""

    constraints: Constraints
    ranks: Vector  # as in `Profile`
    start: Selection  # of the selections found so far, one that leaves out the fewest
    least_left_out: int  # proven: no selection leaves out fewer
    outliers: int

    @classmethod
    def of(cls, problem: Problem, profile: Profile) -> "FeasibleSet":
        """The feasible set of a problem. Raises `Clash` if the limits cannot be met."""
        barred = share_cap.barred(problem)
        constraints = Constraints.of(profile.options, problem.limits, barred)
        start: Selection | None = np.arange(len(profile.options)) < (constraints.size or 0)
        if start is not None and not constraints.allow(start):
            start = Program(constraints).solve(clash_programs.NODES).selection
        if start is None:
            raise find_clash(problem.options, problem.limits, barred) or ElicitError(
                "No selection was found that meets the quotas, though one may exist. Loosen them."
            )
        start, fewest = covering.fewest_missed(constraints, profile.ranks != UNRANKED, start)
        return cls(constraints, profile.ranks, start, fewest, problem.rules.outliers)

    @cached_property
    def ranked(self) -> Reach:
        """For each pair, whether the person ranked the option."""
        return np.asarray(self.ranks != UNRANKED)

    @cached_property
    def disregarded(self) -> int:
        """How many people a cost ignores: the fewest found left out, plus the outliers."""
        return missed(self.ranked, self.start) + self.outliers

    @cached_property
    def contenders(self) -> Selection:
        """The options in some selection that leaves out no more than `start`.

        Where the solver gives up, it may hold other options too.
        """
        if missed(self.ranked, self.start) > self.least_left_out:
            return self.constraints.possible  # the solver gave up on an easier proof
        return contenders.contenders(self.constraints, self.ranked, self.start)

    @property
    def large(self) -> bool:
        """Whether the table is so large that the solver is kept for the lower bound alone."""
        return self.ranked.size > _LARGE**2

    @property
    def _proofs(self) -> int:
        """How many radii the solver may try in one search for an optimum."""
        afforded = _PROOF_WORK // (self.ranked.size + 1)
        return _LARGE_PROOFS if self.large else min(max(afforded, _FEWEST_PROOFS), _MOST_PROOFS)

    def narrowed_by(self, selection: Selection) -> "FeasibleSet":
        """This set, or a narrower one if `selection` leaves out fewer than any before."""
        fewer = missed(self.ranked, selection) < missed(self.ranked, self.start)
        return replace(self, start=selection) if fewer else self

    def cost(self, table: Table, selection: Selection) -> float:
        """The worst-served person's distance to the selection, the disregarded aside."""
        return worst(served(table, selection), self.disregarded)

    def floor(self, table: Table) -> float:
        """The cost if everybody had their closest option: a bound that needs no solver."""
        return self.cost(table, self.constraints.possible)

    def find_cover(self, reach: Reach, start: Selection, effort: int) -> Selection | None:
        """A selection that reaches all but the disregarded, if local search finds one.

        None proves nothing.
        """
        small = reach.size <= _SMALL
        if small and duals.plainly_impossible(self.constraints, reach, self.disregarded):
            return None
        found = covering.search(self.constraints, reach, self.disregarded, start, effort)
        return found if missed(reach, found) <= self.disregarded else None

    def solve_cover(self, reach: Reach, start: Selection, effort: int) -> Outcome:
        """As `find_cover`, but it may also prove that there is no such selection.

        In a large group it only searches harder, and proves nothing.
        """
        found = self.find_cover(reach, start, effort * _DEEP if self.large else effort)
        if found is not None or self.large:
            return Outcome(found, 0)
        return self._solve(reach, start)

    def _solve(self, reach: Reach, start: Selection) -> Outcome:
        return covering.solve(self.constraints, reach, self.disregarded, start)

    def search(self, table: Table, start: Selection, effort: int) -> Selection:
        """A selection that costs no more than `start`, by bisection on the radius.

        It uses local search alone, so nothing is proven.
        """
        radii = np.unique(table[(table >= self.floor(table)) & (table < self.cost(table, start))])
        # Quick searches get near; only the last steps, one radius at a time, get the full effort.
        failed = -1
        while (count := int(np.searchsorted(radii, self.cost(table, start)))) > 0:
            last = failed >= count - 1
            place = count - 1 if last else (failed + count) // 2
            step_effort = effort if last else effort // _DEEP + 1
            found = self.find_cover(table <= radii[place], start, step_effort)
            if found is not None:
                start = found
            elif last:
                break
            else:
                failed = place
        return start

    def minimise(self, table: Table, start: Selection, effort: int) -> Selection:
        """As `search`, but unless the group is large, the solver then looks for a better one."""
        best = self.search(table, start, max(effort, _UNAIDED) if self.large else effort)
        for _ in range(0 if self.large else self._proofs):
            better = self._solve(table < self.cost(table, best), best).selection
            if better is None or not self.cost(table, best):
                break
            best = self.search(table, better, effort)
        return best

    def optimum(self, table: Table, start: Selection, wanted: float = np.inf) -> Optimum:
        """The best selection found under `table`, with a bound on the cost of any.

        The solver tries to refute everything cheaper than the best selection. Where proofs turn out
        costly, it aims only at a bound of `wanted`. If it gives up, the Lagrangian bound is tried
        on a few radii.
        """
        best = self.search(table, start, _LARGE_EFFORT if self.large else _QUICK)
        bound = self.floor(table)
        radii, costly = np.unique(table[table > bound]), self.large
        for attempt in range(self._proofs):
            costly = costly or attempt >= self._proofs // 4
            cost = self.cost(table, best)
            if bound >= cost or (costly and bound >= wanted):
                return Optimum(best, cost, bound)
            goal = min(cost, wanted) if costly else cost
            radius = float(radii[np.searchsorted(radii, goal)])
            outcome = self._solve(table < radius, best)
            if outcome.impossible:
                bound = radius
            elif outcome.selection is not None:
                best = self.search(table, outcome.selection, _QUICK)
            elif costly or wanted >= radius:
                break
            else:
                costly = True
        cost = self.cost(table, best)

        def refuted(radius: float) -> bool:
            return covering.refuted(self.constraints, table < radius, self.disregarded)

        return Optimum(best, cost, _bisect(radii[radii <= cost], bound, refuted, _HALVINGS))

    def fallback_bound(self, table: Table, found: Optimum, wanted: float) -> float:
        """The bound of `found`, raised if the solver can prove more at a smaller radius.

        It matters where the solver gave up on a bound of `wanted`.
        """
        # A program that may miss people takes seconds, and in a large group seldom gains anything.
        tries = _FALLBACKS if not self.disregarded else 0 if self.large else 1

        def refuted(radius: float) -> bool:
            return self._solve(table < radius, found.selection).impossible

        radii = np.unique(table[table < min(found.cost, wanted)])
        return _bisect(radii, found.bound, refuted, tries)


@dataclass(frozen=True, eq=False)
class EnumeratedSet(FeasibleSet):
    """A feasible set whose selections are all at hand, so that every search is exact.

    One more option harms nobody, so only selections to which nothing can be added are listed.
    """

    selections: Reach  # a row for each

    @cached_property
    def contenders(self) -> Selection:
        return np.asarray(self.reaching(self.ranked, self.least_left_out).any(axis=0))

    def reaching(self, reach: Reach, may_miss: int | None = None) -> Reach:
        """The selections that miss at most `may_miss` people, by default the disregarded."""
        may_miss = self.disregarded if may_miss is None else may_miss
        return np.asarray(self.selections[enumeration.misses(reach, self.selections) <= may_miss])

    def find_cover(self, reach: Reach, start: Selection, effort: int) -> Selection | None:
        if missed(reach, start) <= self.disregarded:
            return start
        return next(iter(self.reaching(reach)), None)

    def solve_cover(self, reach: Reach, start: Selection, effort: int) -> Outcome:
        found = self.find_cover(reach, start, effort)
        return Outcome(found, np.inf if found is None else 0)

    def search(self, table: Table, start: Selection, effort: int) -> Selection:
        left = self.selections
        while cost := self.cost(table, start):
            left = left[enumeration.misses(table < cost, left) <= self.disregarded]
            if not len(left):
                break
            start = left[len(left) // 2]
        return start

    def minimise(self, table: Table, start: Selection, effort: int) -> Selection:
        return self.search(table, start, effort)

    def optimum(self, table: Table, start: Selection, wanted: float = np.inf) -> Optimum:
        best = self.search(table, start, 0)
        return Optimum(best, self.cost(table, best), self.cost(table, best))


def enumerated_if_few(feasible: FeasibleSet) -> FeasibleSet:
    """The same set, as an `EnumeratedSet` if it has few enough selections."""
    constraints, ranked = feasible.constraints, feasible.ranked
    most = _ENUMERATION_WORK // (ranked.size + 1)
    every = enumeration.maximal(constraints, ranked, feasible.disregarded, most)
    if every is None:
        return feasible
    misses = enumeration.misses(ranked, every)
    start = feasible.narrowed_by(every[misses.argmin()]).start
    fewest = int(misses.min())
    return EnumeratedSet(constraints, feasible.ranks, start, fewest, feasible.outliers, every)


def _bisect(radii: Vector, bound: float, refuted: Callable[[float], bool], tries: int) -> float:
    """`bound`, raised to the largest radius that so many steps of bisection find `refuted`.

    A radius is refuted if no selection costs less.
    """
    for _ in range(tries):
        radii = radii[radii > bound]
        if not len(radii):
            break
        radius = float(radii[len(radii) // 2])
        if refuted(radius):
            bound = radius
        else:
            radii = radii[radii < radius]
    return bound
