"""What rankings and answers say about each distance: at least `low`, at most `high`."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elicit.model.problem import Kind, Problem
from elicit.model.questions import Question

Table = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Evidence:
    """The rankings and answers, with a row for each voter and a column for each option."""

    tiers: Table  # where the person ranked the option: 0 for themself, infinity if not at all
    answers: dict[int, dict[int, float]]  # by row, then column
    scale: float

    @classmethod
    def of(cls, problem: Problem, answers: Mapping[Question, float]) -> "Evidence":
        row = {who: number for number, who in enumerate(voters(problem))}
        column = {option.id: number for number, option in enumerate(problem.options)}
        tiers = np.full((len(row), len(column)), np.inf)
        for who in row:
            own = [who] if problem.kind is Kind.COMMITTEE and who in column else []
            for tier, options in enumerate([own, *problem.rankings[who]]):
                for option in options:
                    tiers[row[who], column[option]] = tier
        said: dict[int, dict[int, float]] = {}
        for (who, about), value in answers.items():
            if who in row and about in column and tiers[row[who], column[about]] < np.inf:
                said.setdefault(row[who], {})[column[about]] = value
        return cls(tiers, said, problem.rules.scale)

    def conflicts(self) -> int:
        """How many people answered higher for one option than for another that they rank later."""
        return sum(
            any(self.tiers[i, a] < self.tiers[i, b] and x[a] > x[b] for a in x for b in x)
            for i, x in self.answers.items()
        )


def voters(problem: Problem) -> list[str]:
    """The ids of the people who did not abstain, in the order of the rows."""
    return [person.id for person in problem.people if problem.rankings.get(person.id)]


def missed(reaches: Mask, selection: Mask) -> int:
    """How many people have no selected option within reach."""
    return int(np.sum(~reaches[:, selection].any(axis=1)))


def closest(table: Table, selection: Mask) -> Table:
    """Each person's least entry among the selected options; infinite if nothing is selected."""
    return np.asarray(table[:, selection].min(axis=1, initial=np.inf))


def best_pairs(evidence: Evidence, contenders: Mask) -> Mask:
    """Each person's own seat, their highest-ranked contenders, and all that they rank higher."""
    tiers = evidence.tiers
    best = closest(np.where(tiers > 0, tiers, np.inf), contenders)[:, None]
    return np.asarray((tiers < best) | ((tiers == best) & contenders & np.isfinite(tiers)))


def own_words(evidence: Evidence) -> tuple[Table, Table]:
    """`low` and `high`, from each person's own ranking and answers alone.

    An answer bounds what its giver ranks earlier from above, and what they rank later from below.
    """
    low = np.zeros_like(evidence.tiers)
    high = np.where(evidence.tiers == 0, 0.0, evidence.scale)
    for person, said in evidence.answers.items():
        tier = evidence.tiers[person]
        for option, value in said.items():
            # These differ from the answer only for someone who contradicts their own ranking.
            most = max([value, *(said[other] for other in said if tier[other] < tier[option])])
            least = min([value, *(said[other] for other in said if tier[other] > tier[option])])
            earlier, later = tier < tier[option], tier > tier[option]
            high[person, earlier] = np.minimum(high[person, earlier], most)
            low[person, later] = np.maximum(low[person, later], least)
        low[person, list(said)] = high[person, list(said)] = list(said.values())
    low[np.isinf(evidence.tiers)] = high[np.isinf(evidence.tiers)] = np.inf
    return low, high


def mutual(evidence: Evidence) -> tuple[Table, Table]:
    """`low` and `high` if (a, b) and (b, a) are one distance.

    An answer then carries on through everybody's rankings.
    """
    low = np.zeros_like(evidence.tiers)
    high = np.where(evidence.tiers == 0, 0.0, evidence.scale)
    for person, said in evidence.answers.items():
        low[person, list(said)] = high[person, list(said)] = list(said.values())
    order = evidence.tiers.argsort()
    return _carried(low, order, np.maximum), _carried(high, order[:, ::-1], np.minimum)


def metric(evidence: Evidence) -> tuple[Table, Table]:
    """`low` and `high` if distances are mutual, and no detour is shorter than the direct way.

    The mutual `high` is closed under shortest paths (Floyd and Warshall).
    """
    low, high = mutual(evidence)
    for via in range(len(high)):
        high = np.minimum(high, high[:, [via]] + high[[via]])
    return low, high


def tangled(evidence: Evidence) -> bool:
    """Whether most distances would have to be equal, for mutual ones to fit the rankings."""
    order = evidence.tiers.argsort()
    # A pair in the middle of a ranking is the likeliest to lie on so large a cycle.
    for person in range(min(len(order), 3)):
        pair = np.zeros_like(evidence.tiers)
        pair[person, order[person, len(order) // 2]] = 1
        cycle = _carried(pair, order, np.maximum) * _carried(pair, order[:, ::-1], np.maximum)
        if cycle.mean() > 0.5:
            return True
    return False


def _carried(table: Table, orders: NDArray[np.intp], pick: np.ufunc) -> Table:
    """The table, with the least or greatest value carried along each order until it is stable."""
    table = np.asarray(pick(table, table.T))
    before = None
    while before is None or (table != before).any():
        before = table.copy()
        for person, order in enumerate(orders):
            table[person, order] = table[order, person] = pick.accumulate(table[person, order])
    return table
