"""A record as it stood at a result, and what the checks work out from it."""

import time
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

import numpy as np

from elicit.audit import tables
from elicit.audit.covering import Allowed, climbed, covering
from elicit.audit.tables import Mask, Table
from elicit.audit.verdict import Wrong
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.model.problem import Kind
from elicit.model.result import Assumes, Result

# The methods that the audit knows, with their theorems' factors. None promises the target.
# It is not read from the methods' records, so that no method vouches for itself.
_FACTORS = {"certified": None, "frugal": None, "kcenter2": 2, "kcenter4": 4, "fair3": 3, "fair5": 5}
_FEWEST_FOR_MUTUAL = 10
_SEARCH_SECONDS = 20  # to look for what no claim rules out; a city takes a few


class Unfounded(Wrong):
    """The assumption fails, so what rests on it can be neither confirmed nor refuted."""


class Case:
    """A claimed result, the record that it must follow from, and what the checks share.

    Tables have a row for each person who did not abstain, and a column for each option. A selection
    is a mask of columns.
    """

    def __init__(self, history: History, claim: Result, seconds: float) -> None:
        self.history, self.claim, self._seconds = history.as_decided(), claim, seconds
        self.reopened = self.history is not history
        self.problem = self.history.problem()
        self.rules, method = self.problem.rules, self.problem.rules.method
        self.known_method, self.factor = method in _FACTORS, _FACTORS.get(method)
        # Of a method that is not known, only the result can tell how its bounds are counted.
        self.frugal = method == "frugal" if self.known_method else claim.at_best is not None
        self.evidence = tables.Evidence.of(self.problem, self.history.answers)
        self.voters = tables.voters(self.problem)
        self.ranked = np.isfinite(self.evidence.tiers)
        self.selected = self.mask(claim.selected)
        # Only the sums along a metric's detours are ever rounded.
        self.rounding = 1e-9 + 1e-12 * self.rules.scale if claim.assumes is Assumes.METRIC else 0

    def mask(self, ids: Iterable[str]) -> Mask:
        """The options with these ids, as a mask. An id that is no option's is ignored."""
        wanted = set(ids)
        return np.array([option.id in wanted for option in self.problem.options], dtype=bool)

    def names(self, selection: Mask) -> str:
        """The labels of the selected options, as a list for a sentence."""
        labels = option_labels(self.history)
        return ", ".join(labels[option.id] for option in self.allowed.of(selection)) or "nothing"

    # What may be selected

    @cached_property
    def allowed(self) -> Allowed:
        """The selections that the limits and the cap on shares allow."""
        options, limits, shares = self.problem.options, self.problem.limits, self.rules.shares
        barred = np.zeros(len(options), dtype=bool)
        if limits.budget and shares is not None:
            a_vote = Fraction(str(shares)) * Fraction(limits.budget)
            barred[:] = [
                Fraction(option.price) * len(self.voters) > a_vote * votes
                for option, votes in zip(options, self.ranked.sum(axis=0).tolist(), strict=True)
            ]
        return Allowed(options, limits, barred)

    @property
    def fewest_found(self) -> int:
        """The fewest left out that the method found, by the result's own account."""
        return self.claim.disregarded - self.rules.outliers

    def covering(self, reaches: Mask, may_miss: int, one_of: Mask | None = None) -> Mask | None:
        """A selection that misses at most `may_miss` people, or None if there is proven none.

        It must hold one of `one_of`, if that is given. Raises `GaveUp` when the time is up.
        """
        return covering(self.allowed, reaches, may_miss, time.monotonic() + self._seconds, one_of)

    def search(self, reaches: Mask, may_miss: int) -> Mask | None:
        """As `covering`, for where no proof is owed: it climbs first, and gives up sooner."""
        found = climbed(self.allowed, reaches, self.selected)
        if found is not None and tables.missed(reaches, found) <= may_miss:
            return found
        until = time.monotonic() + min(self._seconds, _SEARCH_SECONDS)
        found = covering(self.allowed, reaches, may_miss, until)
        return None if found is None else climbed(self.allowed, reaches, found)

    # What is known of the distances

    @cached_property
    def passed(self) -> Mask:
        """For each person, whether they were passed over."""
        return np.array([who in self.problem.passed for who in self.voters], dtype=bool)

    @cached_property
    def best_pairs(self) -> Mask:
        """Under `frugal`, the pairs that give somebody the best that they could get."""
        return tables.best_pairs(self.evidence, self.mask(self.claim.contenders))

    @cached_property
    def at_best(self) -> Mask:
        """Under `frugal`, for each person, whether the selection gives them their best."""
        return np.asarray(self.best_pairs[:, self.selected].any(axis=1))

    @cached_property
    def farthest(self) -> Table:
        """The farthest that each person can be from the selection.

        Under `frugal` a first choice is at 0, but the other adjustments of `bounds` are not made.
        """
        high = self._raw_bounds[1]
        if self.frugal:
            high = np.where(self.evidence.tiers <= 1, 0, high)
        return tables.closest(high, self.selected)

    @cached_property
    def bounds(self) -> tuple[Table, Table]:
        """The tables `low` and `high`, of which `lower` and `upper` speak.

        Under `frugal`, first choices and `best_pairs` are at 0, and what somebody who was passed
        over left unsaid is as close as it can be.
        """
        if not self.frugal:
            return self._raw_bounds
        at_zero = self.best_pairs | (self.evidence.tiers <= 1)
        low, high = (np.where(at_zero, 0, table) for table in self._raw_bounds)
        return low, np.where(self.passed[:, None], low, high)

    def cost(self, table: Table, selection: Mask) -> float:
        """The worst-served person's distance to the selection, the disregarded aside."""
        worst_first = np.sort(tables.closest(table, selection))[::-1]
        return float(max(worst_first[max(self.claim.disregarded, 0) :], default=0))

    @property
    def _raw_bounds(self) -> tuple[Table, Table]:
        """Bounds on the distances themselves. Raises `Unfounded` if the assumption fails."""
        if isinstance(self._tables, str):
            raise Unfounded(f"Distances cannot be assumed {self.claim.assumes}: {self._tables}.")
        return self._tables

    @cached_property
    def _tables(self) -> tuple[Table, Table] | str:
        """Each distance's bounds under the result's assumption, or why that may not be made."""
        evidence, people = self.evidence, len(self.problem.people)
        metric = self.claim.assumes is Assumes.METRIC
        if self.claim.assumes is Assumes.NOTHING:
            return tables.own_words(evidence)
        if self.rules.assume_nothing:
            return "the rules say to assume nothing"
        if self.frugal or (metric and self.known_method and not self.factor):
            return f"{self.rules.method} never assumes that"
        if self.problem.kind is not Kind.COMMITTEE or people < _FEWEST_FOR_MUTUAL:
            return f"that takes a committee from {_FEWEST_FOR_MUTUAL} or more people"
        if not np.array_equal(np.sort(evidence.tiers), np.tile(np.arange(people), (people, 1))):
            return "not everybody ranked everybody without ties"
        if tables.tangled(evidence):
            return "most of them would have to be equal, to fit the rankings"
        low, high = (tables.metric if metric else tables.mutual)(evidence)
        return "the answers refute it" if (low > high + self.rounding).any() else (low, high)


def people(count: int) -> str:
    """A number of people in words: "nobody", "1 person", "2 people"."""
    return {0: "nobody", 1: "1 person"}.get(count, f"{count} people")
