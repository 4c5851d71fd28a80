"""Small groups of every kind, and the truth about them by brute force."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import combinations
from unittest.mock import patch

import numpy as np
from hypothesis import strategies as st

import elicit
from elicit.methods.proof.feasible import enumerated_if_few
from elicit.methods.registry import steps
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import Question
from elicit.model.result import Result

SCALE = 200
VIEWS = ("metric", "overlapping", "mutual", "noisy", "one-sided")
seeds = st.integers(0, 2**32).map(np.random.default_rng)
_SELECTIONS = {}  # the latest, since a test looks at the same limits under several tables


@dataclass(frozen=True)
class Run:
    rounds: list
    answers: dict
    result: Result


@dataclass(frozen=True)
class Instance:
    problem: Problem
    table: dict[Question, float]  # ranked pairs only, and oneself
    listing: bool = True  # if not, search and solver work as they would in a large group

    @cached_property
    def _columns(self):
        """Each option's distance from everybody who ranked."""
        people = [who for who, ranking in self.problem.rankings.items() if ranking]
        columns = {
            option.id: [self.table.get((who, option.id), math.inf) for who in people]
            for option in self.problem.options
        }
        return columns, [math.inf] * len(people)

    def served(self, selected):
        """The distance of everybody who ranked, worst first."""
        columns, nothing = self._columns
        rows = zip(nothing, *(columns[one] for one in selected), strict=True)
        return sorted(map(min, rows), reverse=True)

    def left_out(self, selected):
        return self.served(selected).count(math.inf)

    def cost(self, selected, spare=0):
        return max(self.served(selected)[spare:], default=0)

    @cached_property
    def selections(self):
        options, limits = self.problem.options, self.problem.limits
        options = [option for option in options if option.id not in self.barred]
        key = repr((options, limits))
        if key not in _SELECTIONS:
            sizes = [limits.size] if limits.size else range(len(options) + 1)
            every = (one for size in sizes for one in combinations(options, size))
            within = (one for one in every if not limits.broken_by(one))
            _SELECTIONS.clear()
            _SELECTIONS[key] = [tuple(option.id for option in one) for one in within]
        return _SELECTIONS[key]

    @cached_property
    def barred(self):
        shares, budget = self.problem.rules.shares, self.problem.limits.budget
        voters = sum(map(bool, self.problem.rankings.values()))
        votes = Counter(about for _, about in self.table)
        return tuple(
            item.id
            for item in self.problem.items
            if shares and budget and item.price * voters > Decimal(shares) * votes[item.id] * budget
        )

    def optimum(self, spare=0):
        return min(self.cost(one, spare) for one in self.selections)

    def changed(self, **fields):
        return replace(self, problem=replace(self.problem, **fields))

    def ruled(self, **rules):
        return self.changed(rules=replace(self.problem.rules, **rules))

    def run(self, known=(), finish=False):
        answers, rounds, replies = dict(known), [], None
        asking = steps(self.problem, answers, finish=finish)
        try:
            while True:
                with self._listing():
                    rounds.append(asking.send(replies))
                assert rounds[-1].questions, "an empty round would never end"
                assert not answers.keys() & set(rounds[-1]), "asked twice"
                replies = {question: self.table[question] for question in rounds[-1]}
                answers |= replies
        except StopIteration as end:
            return Run(rounds, answers, end.value)

    def next_round(self, known):
        with self._listing():
            return next(steps(self.problem, known))

    def _listing(self):
        listed = enumerated_if_few if self.listing else lambda one: one
        return patch("elicit.methods.run.enumerated_if_few", listed)

    def extreme(self, answers, pick):
        """The same people, as far (`max`) or as near (`min`) as their own words allow."""
        table = {(who, about): 0 for who, about in self.table if who == about}
        for who, ranking in self.problem.rankings.items():
            for place, tier in enumerate(ranking):
                others = ranking[place + 1 :] if pick is max else ranking[:place]
                said = [answers[who, o] for t in others for o in t if (who, o) in answers]
                edge = min(said, default=SCALE) if pick is max else max(said, default=0)
                table |= {(who, about): answers.get((who, about), edge) for about in tier}
        return replace(self, table=table)


def assert_true_claims(instance, result):
    spare = result.disregarded
    assert result.selected in instance.selections
    assert result.left_out == instance.left_out(result.selected) <= spare
    assert result.least_left_out <= min(map(instance.left_out, instance.selections))
    assert instance.cost(result.selected, spare) <= result.upper
    assert result.lower <= instance.optimum(spare)


def _distances(rng, views, people, options):
    """Whole numbers, so that many are equal. Only a square table can be mutual."""
    if views == "one-sided":
        return rng.integers(0, rng.choice([3, SCALE]), (people, options))
    if views == "mutual":  # but with shortcuts
        table = np.triu(rng.integers(0, SCALE, (people, people)), 1)
        return table + table.T
    homes = rng.integers(0, 2 if views == "overlapping" else 50, (people, 2))
    sites = homes if people == options else rng.integers(0, 50, (options, 2))
    table = np.abs(homes[:, None] - sites).sum(axis=2)
    return table + rng.integers(0, 30, table.shape) * (views == "noisy")


def _ballots(rng, people, options, distances, untidy):
    """With `untidy`, rankings are cut short, some to nothing, and neighbours in them are tied."""
    table, rankings, ids = {}, {}, [option.id for option in options]
    top, width = (rng.choice([1, 2, 4, 20]), rng.integers(1, 4)) if untidy else (len(ids), 1)
    for person, row in zip(people, distances, strict=True):
        order = [n for n in np.lexsort((rng.random(len(ids)), row)) if ids[n] != person.id]
        order = order[: 0 if untidy and rng.random() < 0.05 else top]
        tiers = [order[start : start + width] for start in range(0, len(order), width)]
        rankings[person.id] = tuple(tuple(ids[n] for n in tier) for tier in tiers)
        table |= {Question(person.id, ids[n]): float(row[n]) for n in order}
        if person.id in ids:
            table[Question(person.id, person.id)] = 0.0
    return rankings, table


def traits(rng):
    return {"side": f"s{rng.integers(3)}", "age": f"a{rng.integers(2)}"}


GROUPS = [("side", "s0"), ("side", "s1"), ("side", "s2"), ("age", "a0"), ("age", "a1")]


def _quotas_met_by(rng, selected):
    quotas = []
    for trait, value in (group for group in GROUPS if rng.random() < 0.4):
        count = Quota(trait, value).count(selected)
        least = max(count - int(rng.integers(2)), 0)
        quotas.append(Quota(trait, value, least, [None, count, count + 1][rng.integers(3)]))
    return tuple(quotas)


def _rules(rng):
    target, outliers = rng.choice([1, 1.25, 1.25, 2]), rng.choice([0, 0, 0, 1, 2])
    return Rules(scale=SCALE, target=float(target), outliers=int(outliers))


def committee(rng, views=None, untidy=None):
    views = views or rng.choice(VIEWS)
    untidy = rng.random() < 0.4 if untidy is None else untidy
    count = int(rng.choice([rng.integers(2, 10), 10, 11, 12, 13]))
    people = tuple(
        Person(f"p{n}", traits=traits(rng), eligible=not untidy or n < 2 or rng.random() < 0.8)
        for n in range(count)
    )
    serving = [n for n, person in enumerate(people) if person.eligible]
    seated = [people[n] for n in rng.permutation(serving)[: rng.integers(1, 5)]]
    distances = _distances(rng, views, count, count)[:, serving]
    rankings, table = _ballots(rng, people, [people[n] for n in serving], distances, untidy)
    limits = Limits(size=len(seated), quotas=_quotas_met_by(rng, seated))
    problem = Problem(people=people, limits=limits, rules=_rules(rng), rankings=rankings)
    return Instance(problem, table, listing=rng.random() < 0.6)


def budget(rng):
    """The budget is often met to the cent, or missed by one."""
    voters = tuple(Person(f"v{n}") for n in range(rng.integers(1, 20)))
    cents = rng.integers(1, rng.choice([10, 10**4, 10**11]), rng.integers(2, 9))
    projects = tuple(
        Option(f"j{n}", traits=traits(rng), price=Decimal(int(price)) / 100)
        for n, price in enumerate(cents)
    )
    funded = [project for project in projects if rng.random() < 0.4]
    extra = rng.choice([Decimal(0), *(project.price - Decimal("0.01") for project in projects[:2])])
    cap = Cap("age", "a0", Cap("age", "a0", Decimal(0)).spent(funded) + extra)
    limits = Limits(
        budget=sum((project.price for project in funded), extra),
        quotas=_quotas_met_by(rng, funded) if rng.random() < 0.4 else (),
        caps=(cap,) if rng.random() < 0.4 else (),
    )
    distances = _distances(rng, rng.choice(["noisy", "one-sided"]), len(voters), len(projects))
    rankings, table = _ballots(rng, voters, projects, distances, rng.random() < 0.8)
    problem = Problem(
        people=voters, items=projects, limits=limits, rules=_rules(rng), rankings=rankings
    )
    return Instance(problem, table, listing=rng.random() < 0.6)


def shortlist(rng):
    instance = budget(rng)
    items = tuple(replace(item, price=Decimal(0)) for item in instance.problem.items)
    listed = [items[n] for n in rng.permutation(len(items))[: rng.integers(1, 4)]]
    limits = Limits(size=len(listed), quotas=_quotas_met_by(rng, listed))
    return instance.changed(items=items, limits=limits)


def meeting(prices, amount, views, **rules):
    """`views` has each voter's distances, closest first."""
    problem = elicit.budget(
        [Option(name, price=Decimal(price)) for name, price in prices.items()],
        amount=amount,
        rankings={who: list(view) for who, view in views.items()},
        rules=Rules(**rules),
    )
    table = {Question(who, one): far for who, view in views.items() for one, far in view.items()}
    return Instance(problem, table)


def some(rng, things, share):
    return [thing for thing in things if rng.random() < share]


def committees(views=None, untidy=None):
    return seeds.map(lambda rng: committee(rng, views, untidy))


def budgets():
    return seeds.map(budget)


def instances():
    return committees() | budgets()
