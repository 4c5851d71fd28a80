"""What the answers say about every distance: tables `low <= distance <= high`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Table, Vector
from elicit.methods.known import Known, Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.chain import Chain
from elicit.model.problem import Kind
from elicit.model.result import Assumes, WhyNotAssumed

FEWEST_FOR_MUTUAL = 10  # among fewer people, one-sided rankings too often pass for mutual
_ROUNDING = 1e-9  # what adding distances along a path may lose


@dataclass(frozen=True, eq=False)
class Bounds:
    """The least and the most that each distance can be, and what that assumes.

    Both are infinite for a pair that was not ranked.
    """

    low: Table
    high: Table
    assumes: Assumes = Assumes.NOTHING
    why_not_assumed: WhyNotAssumed | None = None


class Evidence:
    """Turns the answers so far into bounds, assuming no more than rankings and answers allow."""

    def __init__(self, known: Known) -> None:
        self._known = known

    @cached_property
    def chain(self) -> Chain:
        return Chain(self._known.profile.ranks)

    @cached_property
    def why_not_assumed(self) -> WhyNotAssumed | None:
        """What rules out mutual distances before anybody has answered; None if nothing does."""
        problem, ranks = self._known.problem, self._known.profile.ranks
        people = len(problem.people)
        if problem.kind is not Kind.COMMITTEE:
            return WhyNotAssumed.NOT_PEOPLE
        if problem.rules.assume_nothing or not problem.rules.spec.may_assume_mutual:
            return WhyNotAssumed.REQUESTED
        if ranks.shape != (people, people) or (ranks.max(axis=1) != people - 1).any():
            return WhyNotAssumed.INCOMPLETE
        if people < FEWEST_FOR_MUTUAL:
            return WhyNotAssumed.FEW_PEOPLE
        return WhyNotAssumed.RANKINGS if self.chain.tangled() else None

    def bounds(self, *, metric: bool = False) -> Bounds:
        """The bounds for mutual distances if nothing speaks against them, or else by own words.

        With `metric`, mutual bounds are tightened by the triangle inequality.
        """
        if self.why_not_assumed is not None:
            return self.own_words(self.why_not_assumed)
        low, high = self._mutual(self._known.problem.rules.scale)
        if metric:
            _shorten(high)
        if (low > high + (_ROUNDING if metric else 0)).any():
            return self.own_words(WhyNotAssumed.ANSWERS)
        return Bounds(low, np.maximum(low, high), Assumes.METRIC if metric else Assumes.MUTUAL)

    def own_words(self, why: WhyNotAssumed) -> Bounds:
        """The bounds that assume nothing, marked with the reason why."""
        known = self._known
        low, high = own_words(known.profile.ranks, known.answers, known.problem.rules.scale)
        return Bounds(low, high, why_not_assumed=why)

    @property
    def both_ways(self) -> list[Pair]:
        """The pairs that were answered in both directions, once each.

        Only for where everybody ranks everybody, so that row i and column i are one person.
        """
        answers = self._known.answers
        return [(a, b) for a, b in answers if a < b and (b, a) in answers]

    def _mutual(self, scale: float) -> tuple[Table, Table]:
        """`low` and `high`, with each answer carried along the chain. They may cross."""
        low = np.zeros(self._known.profile.ranks.shape)
        high = np.full_like(low, scale)
        np.fill_diagonal(high, 0)
        for pair, value in self._known.answers.items():
            low[pair] = high[pair] = value
        return self.chain.outwards(low, np.maximum), self.chain.inwards(high, np.minimum)


def own_words(ranks: Vector, answers: Mapping[Pair, float], scale: float) -> tuple[Table, Table]:
    """`low` and `high`, from each person's own ranking and answers alone.

    An answer is a ceiling on all that its giver ranked earlier, and a floor under all ranked later.
    Where two answers contradict the ranking, each bounds other options by the more cautious value.
    """
    low = np.zeros(ranks.shape)
    high = np.where(ranks == 0, 0.0, float(scale))
    for person, said in _by_person(ranks, answers).items():
        row = ranks[person]
        for _, tier, value in said:
            # Both are `value` itself, unless the answers contradict the ranking.
            most = max(x for _, t, x in said if t < tier or (t, x) == (tier, value))
            least = min(x for _, t, x in said if t > tier or (t, x) == (tier, value))
            np.minimum(high[person], most, out=high[person], where=row < tier)
            np.maximum(low[person], least, out=low[person], where=row > tier)
        for option, _, value in said:
            low[person, option] = high[person, option] = value
    low[ranks == UNRANKED] = high[ranks == UNRANKED] = np.inf
    return low, high


def conflicts(ranks: Vector, answers: Mapping[Pair, float]) -> int:
    """How many people gave answers that contradict their own ranking."""
    return sum(
        any(tier < later and value > x for _, tier, value in said for _, later, x in said)
        for said in _by_person(ranks, answers).values()
    )


def _by_person(
    ranks: Vector, answers: Mapping[Pair, float]
) -> dict[int, list[tuple[int, int, float]]]:
    """Each person's answers as (option, tier, value)."""
    said: dict[int, list[tuple[int, int, float]]] = {}
    for (person, option), value in answers.items():
        if 0 < (tier := int(ranks[person, option])) < UNRANKED:
            said.setdefault(person, []).append((option, tier, value))
    return said


def _shorten(high: Table) -> None:
    """Close the table under shortest paths, in place (Floyd and Warshall)."""
    for via in range(len(high)):
        np.minimum(high, high[:, via, None] + high[via], out=high)
