"""Made-up groups whose true distances are known. The same seed gives the same group."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from elicit.model.limits import Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import Question
from elicit.model.rankings import Ranking

Random = np.random.Generator
SCALE = 1000


@dataclass(frozen=True, eq=False)
class Group:
    """A problem, and what each person (row) would answer about each option (column)."""

    problem: Problem
    distances: np.ndarray  # infinite where unranked

    @cached_property
    def _row(self) -> dict[str, int]:
        return {person.id: row for row, person in enumerate(self.problem.people)}

    @cached_property
    def _column(self) -> dict[str, int]:
        return {option.id: column for column, option in enumerate(self.problem.options)}

    def answer(self, question: Question) -> float:
        return float(self.distances[self._row[question.who], self._column[question.about]])

    def served(self, selected: tuple[str, ...]) -> np.ndarray:
        """Each person's true distance to their closest selected option."""
        columns = [self._column[option] for option in selected]
        return self.distances[:, columns].min(axis=1, initial=np.inf)

    def ruled(self, **rules: object) -> "Group":
        problem = replace(self.problem, rules=replace(self.problem.rules, **rules))
        return Group(problem, self.distances)


def plane(rng: Random, people: int) -> np.ndarray:
    """Spread evenly over a square."""
    return _between(rng.random((people, 2)))


def clusters(rng: Random, people: int) -> np.ndarray:
    """A few camps of different sizes and widths."""
    return _between(_camps(rng, people, int(rng.integers(3, 9))))


def opinions(rng: Random, people: int) -> np.ndarray:
    """Votes on 200 motions, driven by a few leanings and by chance."""
    leanings = rng.normal(size=(people, 4)) * [1, 0.6, 0.4, 0.3]
    leanings[:, 0] += rng.choice([-1.5, 1.5], people)
    whims = rng.normal(size=(people, 200)) * rng.uniform(0.4, 1.2, (people, 1))
    votes = np.sign(leanings @ rng.normal(size=(4, 200)) + whims)
    return (200 - votes @ votes.T) ** rng.choice([0.5, 1])


def tree(rng: Random, people: int) -> np.ndarray:
    """Paths in a random tree."""
    return _paths(rng, people, shortcuts=0)


def graph(rng: Random, people: int) -> np.ndarray:
    """Shortest paths in a sparse random network."""
    return _paths(rng, people, shortcuts=people * people // 100)


def noisy(rng: Random, people: int) -> np.ndarray:
    """Camps, with every view of every other person off by about a quarter."""
    return clusters(rng, people) * rng.lognormal(0, 0.25, (people, people))


def friends(rng: Random, people: int) -> np.ndarray:
    """Liking that is partly returned, partly popularity and partly whim."""
    dislike = 2 * plane(rng, people) + rng.normal(0, 0.3, people)
    dislike += rng.normal(0, 0.3, (people, people))
    np.fill_diagonal(dislike, -np.inf)
    places = dislike.argsort(axis=1).argsort(axis=1)
    return places.astype(float)  # people answer with the place in their own ranking


def habits(rng: Random, people: int) -> np.ndarray:
    """An even spread, seen with some noise by people who each use the scale in their own way."""
    views = plane(rng, people) * rng.lognormal(0, 0.15, (people, people))
    return views ** rng.uniform(0.7, 1.1, (people, 1)) * rng.lognormal(0, 0.15, (people, 1))


Family = Callable[[Random, int], np.ndarray]
MUTUAL: tuple[Family, ...] = (plane, clusters, opinions, tree, graph)
OWN_WORDS: tuple[Family, ...] = (noisy, friends, habits)


def committee(family: Family, people: int, size: int, seed: int, top: int | None = None) -> Group:
    """A committee with minimums on districts, which follow the distances on odd seeds."""
    rng = np.random.default_rng([seed, people, size])
    exact = family(rng, people)
    distances = np.ceil(exact * (SCALE / exact.max()) - 1e-9)  # rounding up keeps a metric
    count = min(int(rng.integers(2, 5)), size)
    districts = rng.permutation(people) % count
    if seed % 2:
        districts = exact[rng.choice(people, count, replace=False)].argmin(axis=0)
    ids = [f"p{number}" for number in range(people)]
    members = np.bincount(districts, minlength=count)
    quotas = tuple(
        Quota("district", f"d{number}", min(size // count, int(members[number])))
        for number in range(count)
    )
    order = np.lexsort((rng.random(exact.shape), distances - np.eye(people)))  # ties fall anyhow
    if top is not None:
        np.put_along_axis(distances, order[:, top + 1 :], np.inf, axis=1)
    problem = Problem(
        people=tuple(
            Person(who, traits={"district": f"d{district}"})
            for who, district in zip(ids, districts, strict=True)
        ),
        limits=Limits(size=size, quotas=quotas),
        rules=Rules(scale=SCALE),
        rankings={
            who: _ranking(ids, row[1:][:top], 1) for who, row in zip(ids, order, strict=True)
        },
    )
    return Group(problem, distances)


def town(
    voters: int,
    projects: int,
    seed: int,
    top: int | None = None,
    tie: int = 1,
    noise: float = 0.25,
    share: float = 0.25,
) -> Group:
    """Voters in five neighbourhoods rank projects; the budget is a `share` of all the prices."""
    rng = np.random.default_rng([seed, voters, projects])
    places = _camps(rng, voters + projects, 5)
    homes, sites = places[:voters], places[voters:]
    sites[::2] = rng.random(sites[::2].shape)
    exact = np.hypot(*(homes.T[:, :, None] - sites.T[:, None, :]))
    exact *= rng.lognormal(0, noise, exact.shape)
    distances = np.minimum(np.ceil(70 * exact), 100)
    order = np.argsort(exact, axis=1)
    if top is not None:
        np.put_along_axis(distances, order[:, top:], np.inf, axis=1)
    prices = np.round(rng.lognormal(5.2, 0.7, projects)).astype(int) * 100
    categories = ("parks", "streets", "culture")
    items = tuple(
        Option(f"j{number}", traits={"category": categories[number % 3]}, price=Decimal(int(price)))
        for number, price in enumerate(prices)
    )
    ids = [item.id for item in items]
    problem = Problem(
        people=tuple(Person(f"v{number}") for number in range(voters)),
        items=items,
        limits=Limits(budget=Decimal(int(prices.sum() * share))),
        rankings={f"v{number}": _ranking(ids, row[:top], tie) for number, row in enumerate(order)},
    )
    return Group(problem, distances)


def _ranking(ids: list[str], order: np.ndarray, tie: int) -> Ranking:
    listed = [ids[option] for option in order]
    return tuple(tuple(listed[start : start + tie]) for start in range(0, len(listed), tie))


def _between(points: np.ndarray) -> np.ndarray:
    return np.linalg.norm(points[:, None] - points[None], axis=2)


def _camps(rng: Random, people: int, count: int) -> np.ndarray:
    camp = rng.choice(count, people, p=rng.dirichlet(np.full(count, 4.0)))
    widths = rng.uniform(0.03, 0.1, (count, 1))
    return rng.random((count, 2))[camp] + rng.normal(size=(people, 2)) * widths[camp]


def _paths(rng: Random, people: int, shortcuts: int) -> np.ndarray:
    lengths = np.full((people, people), np.inf)
    edges = [(child, rng.integers(child)) for child in range(1, people)]
    for a, b in [*edges, *rng.integers(people, size=(shortcuts, 2))]:
        lengths[a, b] = lengths[b, a] = rng.integers(1, 101)
    np.fill_diagonal(lengths, 0)
    for via in range(people):
        np.minimum(lengths, lengths[:, via, None] + lengths[via], out=lengths)
    return lengths
