"""The guard on a budget: no project may cost more than a few times its voters' equal shares."""

import math
from dataclasses import dataclass
from fractions import Fraction

from elicit.model.problem import Problem
from elicit.model.rankings import count_votes


@dataclass(frozen=True)
class Shortfall:
    """How many votes a barred project has, and how many its price needs."""

    votes: int
    needed: int  # more than there are voters, if no number of them would do


def barred(problem: Problem) -> dict[str, Shortfall]:
    """The projects that too few ranked for their price. Whoever abstains has no share."""
    shares, budget = problem.rules.shares, problem.limits.budget
    if shares is None or not budget:
        return {}
    voters = sum(map(bool, problem.rankings.values()))
    votes = count_votes(problem.rankings.values())
    allowance = Fraction(str(shares)) * Fraction(budget)  # 0.3 as typed, not as a float holds it
    needed = {o.id: math.ceil(Fraction(o.price) * voters / allowance) for o in problem.options}
    return {id: Shortfall(votes[id], least) for id, least in needed.items() if votes[id] < least}
