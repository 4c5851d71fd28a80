"""The field of selections that are allowed, and the least cost among them under any table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served, worst
from elicit.methods.profile import UNRANKED, Profile
from elicit.methods.proof import contenders
from elicit.methods.solving import clash_programs, covering, enumeration
from elicit.methods.solving.clashes import find_clash
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Outcome, Program
from elicit.model import share_cap
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem

_LARGE = 400  # people in a committee, past which the solver is kept for the lower bound alone
# Radii that the solver may try for one optimum: table cells in all, but enough to bisect roughly.
_PROOF_WORK, _FEWEST_PROOFS, _MOST_PROOFS, _LARGE_PROOFS = 1_000_000, 6, 100, 3
_QUICK = 5  # the effort of a search that the solver follows up
_UNAIDED, _LARGE_EFFORT = 50, 30  # of one that it does not, or only seldom
_DEEP = 5  # times the effort, for a search that has the last word
_HALVINGS = 5  # of the range of radii, by the bound that needs no solver
_FALLBACKS = 3  # and by the solver, after it gave up on the bound that was wanted


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best selection found, its cost, and a proven bound on the cost of any."""

    selection: Selection
    cost: float
    bound: float


@dataclass(frozen=True, eq=False)
class Field:
    """Selections within the limits that leave out no more than `disregarded` people."""

    constraints: Constraints
    ranked: Reach
    start: Selection  # one that leaves out the fewest that were found
    least_left_out: int
    outliers: int

    @classmethod
    def of(cls, problem: Problem, profile: Profile) -> "Field":
        """Raises `Clash` if the limits cannot be met."""
        barred = share_cap.barred(problem)
        constraints = Constraints.of(profile.options, problem.limits, barred)
        start: Selection | None = np.arange(len(profile.options)) < (constraints.size or 0)
        if start is not None and not constraints.allow(start):
            start = Program(constraints).solve(clash_programs.NODES).selection
        if start is None:
            raise find_clash(problem.options, problem.limits, barred) or ElicitError(
                "No selection was found that meets the quotas, though one may exist. Loosen them."
            )
        ranked = profile.ranks != UNRANKED
        start, fewest = covering.fewest_missed(constraints, ranked, start)
        return cls(constraints, ranked, start, fewest, problem.rules.outliers)

    @cached_property
    def disregarded(self) -> int:
        return missed(self.ranked, self.start) + self.outliers

    @cached_property
    def contenders(self) -> Selection:
        """The options in some selection that leaves out no more than `start`, and maybe others."""
        if missed(self.ranked, self.start) > self.least_left_out:
            return self.constraints.possible  # the solver gave up on an easier proof
        return contenders.contenders(self.constraints, self.ranked, self.start)

    @property
    def large(self) -> bool:
        return self.ranked.size > _LARGE**2

    @property
    def _proofs(self) -> int:
        """How many radii the solver may try in one search for an optimum."""
        afforded = _PROOF_WORK // (self.ranked.size + 1)
        return _LARGE_PROOFS if self.large else min(max(afforded, _FEWEST_PROOFS), _MOST_PROOFS)

    def knowing(self, selection: Selection) -> "Field":
        """This field, or a narrower one if `selection` leaves out fewer than any before."""
        fewer = missed(self.ranked, selection) < missed(self.ranked, self.start)
        return replace(self, start=selection) if fewer else self

    def cost(self, table: Table, selection: Selection) -> float:
        return worst(served(table, selection), self.disregarded)

    def floor(self, table: Table) -> float:
        """The cost if everybody had their closest option: a bound that needs no solver."""
        return self.cost(table, self.constraints.possible)

    def cover(self, reach: Reach, start: Selection, effort: int) -> Selection | None:
        """Search for a selection that reaches all but the disregarded."""
        found = covering.search(self.constraints, reach, self.disregarded, start, effort)
        return found if missed(reach, found) <= self.disregarded else None

    def rival(self, reach: Reach, start: Selection, effort: int) -> Outcome:
        """The same, and in a group that is not large the solver makes sure of it."""
        found = self.cover(reach, start, effort * _DEEP if self.large else effort)
        if found is not None or self.large:
            return Outcome(found, 0)
        return covering.solve(self.constraints, reach, self.disregarded, start)

    def search(self, table: Table, start: Selection, effort: int) -> Selection:
        """A selection of low cost, by bisection on the radius. Nothing is proven."""
        radii = np.unique(table[(table >= self.floor(table)) & (table < self.cost(table, start))])
        # Quick searches get near; only the last steps, one radius at a time, get the full effort.
        failed = -1
        while (count := int(np.searchsorted(radii, self.cost(table, start)))) > 0:
            last = failed >= count - 1
            place = count - 1 if last else (failed + count) // 2
            found = self.cover(
                table <= radii[place], start, effort if last else effort // _DEEP + 1
            )
            if found is not None:
                start = found
            elif last:
                break
            else:
                failed = place
        return start

    def least(self, table: Table, start: Selection, effort: int) -> Selection:
        """The same, and in a group that is not large the solver makes sure of it."""
        best = self.search(table, start, max(effort, _UNAIDED) if self.large else effort)
        for _ in range(0 if self.large else self._proofs):
            reach = table < self.cost(table, best)
            better = covering.solve(self.constraints, reach, self.disregarded, best).selection
            if better is None or not self.cost(table, best):
                break
            best = self.search(table, better, effort)
        return best

    def optimum(self, table: Table, start: Selection, enough: float = np.inf) -> Optimum:
        """The least cost under `table`, proven as far as the solver's work allows.

        Where proofs are dear, a bound of `enough` will do.
        """
        best, bound = (
            self.search(table, start, _LARGE_EFFORT if self.large else _QUICK),
            self.floor(table),
        )
        radii, dear = np.unique(table[table > bound]), self.large
        for attempt in range(self._proofs):
            dear = dear or attempt >= self._proofs // 4
            if bound >= (cost := self.cost(table, best)) or (dear and bound >= enough):
                return Optimum(best, cost, bound)
            radius = float(radii[np.searchsorted(radii, min(cost, enough) if dear else cost)])
            outcome = covering.solve(self.constraints, table < radius, self.disregarded, best)
            if outcome.impossible:
                bound = radius
            elif outcome.selection is not None:
                best = self.search(table, outcome.selection, _QUICK)
            elif dear or enough >= radius:
                break
            else:
                dear = True
        cost = self.cost(table, best)

        def refuted(radius: float) -> bool:
            return covering.refuted(self.constraints, table < radius, self.disregarded)

        return Optimum(best, cost, _bisect(radii[radii <= cost], bound, refuted, _HALVINGS))

    def fallback(self, table: Table, found: Optimum, enough: float) -> float:
        """Where the solver gave up on a bound of `enough`, the best lesser one that it proves."""
        # A program that may miss people takes seconds, and in a large group seldom gains anything.
        tries = _FALLBACKS if not self.disregarded else 0 if self.large else 1

        def refuted(radius: float) -> bool:
            reach, start = table < radius, found.selection
            return covering.solve(self.constraints, reach, self.disregarded, start).impossible

        radii = np.unique(table[table < min(found.cost, enough)])
        return _bisect(radii, found.bound, refuted, tries)


def _bisect(radii: Vector, bound: float, refuted: Callable[[float], bool], tries: int) -> float:
    """Raise `bound` to the largest of these radii at which every selection is refuted."""
    for _ in range(tries):
        if len(radii := radii[radii > bound]):
            if refuted(radius := float(radii[len(radii) // 2])):
                bound = radius
            else:
                radii = radii[radii < radius]
    return bound


_WORK = 30_000_000  # selections × table cells; a planner reads them a few hundred times a round


def if_few(field: Field) -> Field:
    """The same field, listed if it can be."""
    most = _WORK // (field.ranked.size + 1)
    every = enumeration.fullest(field.constraints, field.ranked, field.disregarded, most)
    if every is None:
        return field
    misses = enumeration.misses(field.ranked, every)
    start = field.knowing(every[misses.argmin()]).start
    fewest = int(misses.min())
    return ListedField(field.constraints, field.ranked, start, fewest, field.outliers, every)


@dataclass(frozen=True, eq=False)
class ListedField(Field):
    """One more option harms nobody, so only selections with no room for more are listed."""

    every: Reach

    @cached_property
    def contenders(self) -> Selection:
        return np.asarray(self.reaching(self.ranked, self.least_left_out).any(axis=0))

    def reaching(self, reach: Reach, spare: int | None = None) -> Reach:
        """The selections that reach all but `spare` people, or all but the disregarded."""
        spare = self.disregarded if spare is None else spare
        return np.asarray(self.every[enumeration.misses(reach, self.every) <= spare])

    def cover(self, reach: Reach, start: Selection, effort: int) -> Selection | None:
        if missed(reach, start) <= self.disregarded:
            return start
        return next(iter(self.reaching(reach)), None)

    def rival(self, reach: Reach, start: Selection, effort: int) -> Outcome:
        found = self.cover(reach, start, effort)
        return Outcome(found, np.inf if found is None else 0)

    def search(self, table: Table, start: Selection, effort: int) -> Selection:
        left = self.every
        while cost := self.cost(table, start):
            left = left[enumeration.misses(table < cost, left) <= self.disregarded]
            if not len(left):
                break
            start = left[len(left) // 2]
        return start

    def least(self, table: Table, start: Selection, effort: int) -> Selection:
        return self.search(table, start, effort)

    def optimum(self, table: Table, start: Selection, enough: float = np.inf) -> Optimum:
        best = self.search(table, start, 0)
        return Optimum(best, self.cost(table, best), self.cost(table, best))
