"""Small groups whose distances are known, and the truth about them by brute force."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, permutations

import numpy as np
from hypothesis import strategies as st

from elicit.methods.kcenter import method as entries
from elicit.methods.kcenter.algorithms import choose
from elicit.methods.known import Known
from elicit.model.limits import Limits, Quota
from elicit.model.options import Person
from elicit.model.problem import Problem, Rules

SCALE = 10_000


@dataclass(frozen=True)
class Space:
    problem: Problem
    table: dict[tuple[str, str], float]

    @cached_property
    def ids(self):
        return [person.id for person in self.problem.people]

    @property
    def k(self):
        return self.problem.limits.size

    def cost(self, selected):
        return max(min(self.table[who, one] for one in selected) for who in self.ids)

    def allows(self, selected):
        options = [option for option in self.problem.options if option.id in selected]
        return len(selected) == self.k and not self.problem.limits.broken_by(options)

    @cached_property
    def _optimal(self):
        return next(filter(self.allows, sorted(combinations(self.ids, self.k), key=self.cost)))

    def optimal(self):
        return self._optimal

    def optimum(self):
        return self.cost(self.optimal())

    def least_radius(self, centres):
        """λ by its definition: try every way to give each centre a seat."""
        seats = [
            [person.id for person in self.problem.people if person.has(quota.trait, quota.value)]
            for quota in self.problem.limits.quotas
            for _ in range(quota.min)
        ]
        seats += [self.ids] * (self.k - len(seats))
        gaps = [[min(self.table[c, one] for one in seat) for seat in seats] for c in centres]
        return min(
            max(row[seat] for row, seat in zip(gaps, order, strict=True))
            for order in permutations(range(self.k), len(centres))
        )

    def changed(self, **fields):
        return replace(self, problem=replace(self.problem, **fields))


def space_of(table, k, groups=(), minimums=(), tie_breaks=None):
    """People p0, p1, … who rank by `table`, each breaking ties in their own way."""
    n = len(table)
    ids = [f"p{i}" for i in range(n)]
    order = np.lexsort((np.zeros((n, n)) if tie_breaks is None else tie_breaks, table))
    problem = Problem(
        people=tuple(
            Person(ids[i], traits={"group": str(groups[i] if len(groups) else 0)}) for i in range(n)
        ),
        rankings={ids[i]: tuple((ids[j],) for j in order[i] if j != i) for i in range(n)},
        limits=Limits(
            size=k, quotas=tuple(Quota("group", str(g), least) for g, least in enumerate(minimums))
        ),
        rules=Rules(scale=SCALE),
    )
    return Space(problem, {(ids[i], ids[j]): float(table[i][j]) for i, j in np.ndindex(n, n)})


def _metric(random, n):
    """Coarse grids and graphs give ties, zeros and overlaps; powers give far-apart scales."""
    shape = random.choice(["grid", "graph", "powers"])
    if shape == "graph":
        table = np.triu(random.choice([0, 1, 1, 2, 3, 9, 40], (n, n)), 1)
        table += table.T
        for via in range(n):
            table = np.minimum(table, table[:, [via]] + table[[via]])
        return table
    points = random.integers(0, random.choice([2, 4, 30]), (n, random.integers(1, 4)))
    if shape == "powers":
        points = 3 ** (points % 7) + random.integers(0, 2, points.shape)
    return np.abs(points[:, None] - points).sum(axis=2)


@st.composite
def spaces(draw, quotas=True, metric=True, most=9, most_seats=None):
    """Without `metric`, answers are unrelated to each other and to the rankings."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = int(random.integers(2, most + 1))
    k = int(random.integers(1, min(n, most_seats or n) + 1))
    groups = random.integers(0, random.integers(1, 6), n)
    # Counts from some committee, so that the minimums can be met.
    seated = random.permutation(groups)[: random.choice([k, k, random.integers(0, k + 1)])]
    minimums = np.bincount(seated).tolist() if quotas else ()
    table = _metric(random, n) if metric else random.random((n, n))
    space = space_of(table, k, groups, minimums, random.random((n, n)))
    if metric:
        return space
    top = random.choice([2, 100])
    return replace(space, table={pair: float(random.integers(0, top)) for pair in space.table})


def spaces_for(method, **options):
    return spaces(quotas=method.startswith("fair"), **options)


def answer(asking, space):
    """Answer a coroutine to its end; return its value and its rounds."""
    rounds, replies = [], None
    try:
        while True:
            rounds.append(asking.send(replies))
            replies = {question: space.table[question] for question in rounds[-1]}
    except StopIteration as end:
        return end.value, rounds


@dataclass(frozen=True)
class Run:
    selected: list[str]
    factor: int | None
    rounds: list

    @property
    def questions(self):
        return [question for round in self.rounds for question in round]


def run(method, space, answers=(), known=None):
    known = known or Known(space.problem, {question: space.table[question] for question in answers})
    known.problem = replace(known.problem, rules=Rules(scale=SCALE, method=method))
    (algorithm,) = getattr(entries, method).args
    choice, rounds = answer(choose(algorithm, known), space)
    return Run([known.profile.options[j].id for j in choice.selected], choice.factor, rounds)
