"""What one person can gain by a short ballot or by exaggerating, under each guard.

python -m benchmarks.tricks [--rooms FOLDER]
"""

import argparse
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks import untidy
from benchmarks.families import Group
from benchmarks.folders import read_populations
from benchmarks.runs import play, print_head, print_row
from elicit.model.problem import Kind
from elicit.model.share_cap import barred

SEEDS = range(100, 108)
BUDGET_GUARDS = {
    "none": {"max_shares": None},
    "--outliers 1": {"max_shares": None, "outliers": 1},
    "--max-shares 3": {"max_shares": 3},
    "both": {"max_shares": 3, "outliers": 1},
    "--max-shares 1": {"max_shares": 1},
}
COMMITTEE_GUARDS = {
    "certified": {"method": "certified"},
    "certified --outliers 1": {"method": "certified", "outliers": 1},
    "frugal": {},
    "frugal --outliers 1": {"outliers": 1},
}
# Given a group and what it funds if all are honest: the projects on the first voter's new ballot.
Trick = Callable[[Group, tuple[str, ...]], list[str]]


def three_unloved(group: Group, funded: tuple[str, ...]) -> list[str]:
    votes = Counter(one for ballot in group.problem.rankings.values() for (one,) in ballot)
    return sorted(_unfunded(group, funded), key=lambda one: votes[one])[:3]


def dearest_alone(group: Group, funded: tuple[str, ...]) -> list[str]:
    """It takes knowing all the other ballots, to pick one that the guard just lets through."""
    unfunded = _unfunded(group, funded)
    return [one for one in unfunded if one not in barred(_voting(group, [one]).problem)][:1]


def _unfunded(group: Group, funded: tuple[str, ...]) -> list[str]:
    """Dearest first."""
    items, budget = group.problem.items, group.problem.limits.budget or 0
    affordable = (item for item in items if item.id not in funded and item.price <= budget)
    return [item.id for item in sorted(affordable, key=lambda item: -item.price)]


def _voting(group: Group, ballot: list[str]) -> Group:
    problem, table = group.problem, group.distances.copy()
    table[0] = [0 if item.id in ballot else np.inf for item in problem.items]
    rankings = {**problem.rankings, problem.people[0].id: tuple((one,) for one in ballot)}
    return Group(replace(problem, rankings=rankings), table)


def _taken(group: Group, funded: tuple[str, ...], trick: Trick) -> float:
    """The share of the budget that goes to the trickster's projects."""
    ballot, problem = trick(group, funded), group.problem
    won = set(play(_voting(group, ballot)).result.selected).intersection(ballot)
    spent = sum(item.price for item in problem.items if item.id in won)
    return float(spent) / float(problem.limits.budget or 1)


def short_ballots(populations: dict[str, list[Group]]) -> None:
    tricks = ["Three unloved projects", "The dearest, alone"]
    print_head("A short ballot", ["Rooms", "Guard"], [*tricks, "Left out if all are honest"])
    for title, groups in populations.items():
        for number, (guard, rules) in enumerate(BUDGET_GUARDS.items()):
            ruled, cells = [group.ruled(**rules) for group in groups], []
            honest = [(group, play(group).result) for group in ruled]
            for trick in (three_unloved, dearest_alone):
                shares = [_taken(group, result.selected, trick) for group, result in honest]
                won = [share for share in shares if share]
                cells.append(f"{len(won)}, with {np.mean(won):.0%}" if won else "0")
            left = np.mean([result.left_out / len(group.distances) for group, result in honest])
            print_row("" if number else f"{len(groups)} {title}", guard, *cells, f"{left:.1%}")


def exaggeration(populations: dict[str, list[Group]]) -> None:
    """The least-liked member answers "not at all" about everybody. Cells: honest → exaggerating."""
    gains = ["Has a seat", "Has a seat, or their first choice"]
    print_head("Exaggerating", ["Rooms", "Guard"], gains)
    for title, groups in populations.items():
        for number, (guard, rules) in enumerate(COMMITTEE_GUARDS.items()):
            before, after = np.sum([_gains(group.ruled(**rules)) for group in groups], axis=0)
            cells = (f"{honest} → {sly}" for honest, sly in zip(before, after, strict=True))
            print_row("" if number else f"{len(groups)} {title}", guard, *cells)


def _gains(group: Group) -> list[tuple[bool, bool]]:
    row, table = int(group.distances.sum(axis=0).argmax()), group.distances.copy()
    table[row] = 100 * (np.arange(len(table)) != row)
    who = group.problem.people[row].id
    (first,) = group.problem.rankings[who][0]
    seated = (play(one).result.selected for one in (group, Group(group.problem, table)))
    return [(who in seats, who in seats or first in seats) for seats in seated]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rooms", type=Path, help="a folder of rooms to add")
    folder = parser.parse_args().rooms
    budgets = {
        f"made-up, of {voters}": [untidy.neighbourhood(voters, seed, 3).steps for seed in SEEDS]
        for voters in (30, 100)
    }
    committees = {"made-up, of 24": [untidy.classroom(24, seed).steps for seed in SEEDS]}
    for population in read_populations(folder) if folder else ():
        if population.kind is not Kind.SHORTLIST:
            populations = budgets if population.kind is Kind.BUDGET else committees
            populations.setdefault("from the folder", []).append(population.steps)
    short_ballots(budgets)
    exaggeration(committees)


if __name__ == "__main__":
    main()
