"""The budget rule beside pabutools' greedy rule and Method of Equal Shares.

python -m benchmarks.budgets [--pabulib FOLDER]
"""

import argparse
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.families import Group, town
from benchmarks.runs import play, print_head, print_row
from elicit.formats.intake import Request, read_problem
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem

TOWNS = {
    "300 voters, top 5 of 40": partial(town, 300, 40, top=5),
    "300 voters approve 5 of 40": partial(town, 300, 40, top=5, tie=5),
    # Scattered tastes and a tight budget: many must be left out, and the least is hard to prove.
    "5,000 scattered voters, top 5 of 100": partial(town, 5000, 100, top=5, noise=0.5, share=0.15),
}
SEED = 100
RAISE = 100  # Equal Shares is tried with every share raised by one part in this many at a time
OURS = {
    "frugal": {"method": "frugal"},
    "certified": {},
    "frugal, ballots alone": {"method": "frugal", "max_rounds": 0},
    "certified, ballots alone": {"max_rounds": 0},
}
PEERS = ("greedy", "Equal Shares")


@dataclass(frozen=True)
class Choice:
    selected: tuple[str, ...]
    seconds: float
    questions: int = 0
    rounds: int = 0
    least_left_out: int | None = None


def by_peer(rule: str, problem: Problem) -> Choice:
    """A ballot approves what it ranks.

    As cities run it, Equal Shares raises the shares for as long as the outcome fits the budget,
    and the greedy rule spends what is left.
    """
    from pabutools import election, fractions, rules

    prices = {item.id: fractions.str_as_frac(f"{item.price:f}") for item in problem.items}
    projects = {name: election.Project(name, price) for name, price in prices.items()}
    instance = election.Instance(
        projects.values(), budget_limit=fractions.str_as_frac(f"{problem.limits.budget:f}")
    )
    profile = election.ApprovalProfile(
        election.ApprovalBallot(projects[name] for tier in ranking for name in tier)
        for ranking in problem.rankings.values()
        if ranking
    ).as_multiprofile()
    began, funded = time.perf_counter(), []
    if rule == "Equal Shares":
        step = fractions.frac(instance.budget_limit, RAISE * profile.num_ballots())
        funded = rules.method_of_equal_shares(
            instance, profile, election.Cost_Sat, voter_budget_increment=step
        )
    funded = rules.greedy_utilitarian_welfare(
        instance, profile, election.Cost_Sat, initial_budget_allocation=funded
    )
    return Choice(tuple(project.name for project in funded), time.perf_counter() - began)


def choose(rule: str, group: Group) -> Choice:
    if rule in PEERS:
        return by_peer(rule, group.problem)
    run = play(group.ruled(**OURS[rule]))
    result = run.result
    return Choice(
        result.selected, sum(run.pauses), result.questions, run.rounds, result.least_left_out
    )


def funded_each(problem: Problem, selected: tuple[str, ...]) -> np.ndarray:
    """How many of their projects each voter gets."""
    ballots = filter(None, problem.rankings.values())
    return np.array([sum(one in selected for tier in b for one in tier) for b in ballots])


def made_up() -> None:
    outcome = ["Left with nothing", "Proven least", "Projects a voter"]
    print_head("Made-up towns", ["Ballots", "Rule"], [*outcome, "Questions a voter", "Rounds"])
    for title, make in TOWNS.items():
        group = make(seed=SEED)
        for number, rule in enumerate(("frugal", "certified", *PEERS)):
            choice = choose(rule, group)
            funded = funded_each(group.problem, choice.selected)
            ours = choice.least_left_out is not None
            print_row(
                "" if number else title,
                rule,
                f"{np.count_nonzero(funded == 0):,}",
                choice.least_left_out if ours else "",
                f"{funded.mean():.1f}",
                f"{choice.questions / len(funded):.2f}" if ours else "",
                choice.rounds if ours else "",
            )


def real(folder: Path) -> None:
    numbers = ["Voters", "Projects", "Left with nothing", "Projects a voter", "Seconds"]
    print_head("Pabulib: certified / frugal / greedy / Equal Shares", ["Election"], numbers)
    for path in sorted(folder.glob("*.pb")):
        try:
            problem = read_problem(Request(pabulib=Source.from_path(path))).problem
        except ElicitError as error:
            print_row(path.stem, error)
            continue
        group = Group(problem, np.empty(0))  # nobody can be asked
        ours = [choose(f"{rule}, ballots alone", group) for rule in ("certified", "frugal")]
        choices = ours + [choose(rule, group) for rule in PEERS]
        funded = [funded_each(problem, choice.selected) for choice in choices]
        print_row(
            path.stem.replace("_", " ") + " (caps)" * bool(problem.limits.caps),
            f"{len(funded[0]):,}",
            len(problem.items),
            " / ".join(f"{np.count_nonzero(each == 0):,}" for each in funded),
            " / ".join(f"{each.mean():.1f}" for each in funded),
            " / ".join(f"{choice.seconds:.1f}" for choice in ours),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pabulib", type=Path, help="a folder of .pb files to add")
    folder = parser.parse_args().pabulib
    if folder and not any(folder.glob("*.pb")):
        parser.error(f"There are no .pb files in {folder}.")
    made_up()
    if folder:
        real(folder)


if __name__ == "__main__":
    main()
