"""Made-up populations that answer like real ones: in steps, on their own scales, or not at all."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from benchmarks.families import Group, Random
from elicit.model.limits import Limits
from elicit.model.options import Option, Person
from elicit.model.problem import Kind, Problem, Rules

STEP = 25


@dataclass(frozen=True, eq=False)
class Population:
    """The same people twice: in five steps that fit each ranking, and in numbers that may not."""

    steps: Group
    given: Group

    @property
    def kind(self) -> Kind:
        return self.steps.problem.kind

    def ruled(self, **rules: object) -> "Population":
        return Population(self.steps.ruled(**rules), self.given.ruled(**rules))


def neighbourhood(voters: int, seed: int, top: int | None = None) -> Population:
    """Short ballots on projects of very unequal fame and price, with money for about a quarter."""
    rng = np.random.default_rng([seed, voters])
    count = int(rng.integers(15, 45)) if voters < 1000 else 100
    fame = rng.normal(size=count)
    prices = np.round(rng.lognormal(4 + 0.3 * fame, 0.9)).astype(int) * 100 + 100
    liking = _liking(rng, voters, count, camps=0.8) + rng.uniform(0.5, 1) * fame
    items = tuple(Option(f"j{n}", price=Decimal(int(price))) for n, price in enumerate(prices))
    limits = Limits(budget=Decimal(int(prices.sum() * rng.uniform(0.12, 0.35))))
    return _population(rng, liking, items, limits, top or int(rng.choice([3, 3, 5])))


def electorate(voters: int, seed: int) -> Population:
    """Everybody ranks about ten options, mostly by their place on the same few questions."""
    rng = np.random.default_rng([seed, voters])
    count = int(rng.integers(8, 15))
    liking = _liking(rng, voters, count, camps=1.2) + rng.uniform(0.4, 1) * rng.normal(size=count)
    items = tuple(Option(f"j{n}") for n in range(count))
    return _population(rng, liking, items, Limits(size=int(rng.integers(2, 5))), count)


def classroom(people: int, seed: int) -> Population:
    """Liking that is partly popularity, partly returned, and mostly one's own."""
    rng = np.random.default_rng([seed, people])
    own = rng.normal(size=(people, people))
    liking = own + 0.4 * own.T + rng.uniform(0.4, 0.9) * rng.normal(size=people)
    np.fill_diagonal(liking, -np.inf)
    return _population(rng, liking, (), Limits(size=max(3, round(people**0.5 * 0.7))), people - 1)


FAMILIES: dict[str, list[Callable[[int], Population]]] = {
    "budget": [partial(neighbourhood, voters) for voters in (30, 100, 400)],
    "shortlist": [partial(electorate, voters) for voters in (30, 100)],
    "committee": [partial(classroom, people) for people in (16, 24, 40)],
}


def _liking(rng: Random, people: int, options: int, camps: float) -> np.ndarray:
    leanings = rng.normal(size=(people, 2)) @ rng.normal(size=(2, options)) / 2**0.5
    return camps * leanings + rng.normal(size=(people, options))


def _population(
    rng: Random, liking: np.ndarray, items: tuple[Option, ...], limits: Limits, top: int
) -> Population:
    people = [f"p{n}" for n in range(len(liking))]
    ids = [item.id for item in items] or people
    order = np.argsort(-liking, axis=1)[:, :top]
    ordered = np.take_along_axis(liking, order, axis=1)
    # How much worse than one's first choice a thing must be to be no use, by group and by person.
    patience = (ordered[:, 0] - np.median(liking, axis=1)).mean() * rng.uniform(0.9, 2.4)
    patience = patience * rng.lognormal(0, 0.35, (len(people), 1))
    felt = np.minimum(100 * (ordered[:, :1] - ordered) / patience, 100)
    # Numbers start above 0, stray from the ranking, and are mostly multiples of 5.
    numbers = felt + rng.exponential(6, (len(people), 1)) + rng.laplace(0, 5, felt.shape)
    grain = np.where(rng.random((len(people), 1)) < 0.7, 5, 1)
    problem = Problem(
        people=tuple(map(Person, people)),
        items=items,
        limits=limits,
        rules=Rules(method="frugal"),
        rankings={
            who: tuple((ids[n],) for n in row) for who, row in zip(people, order, strict=True)
        },
    )
    tables = []
    for values in (np.round(felt / STEP) * STEP, np.round(numbers / grain) * grain):
        table = np.full(liking.shape, np.inf)
        np.put_along_axis(table, order, np.clip(values, 0, 100), axis=1)
        if not items:
            np.fill_diagonal(table, 0)
        tables.append(table)
    return Population(*(Group(problem, table) for table in tables))
