"""`frugal` beside `certified`, on people who answer in steps, untidily, or not at all.

python -m benchmarks.rooms [--rooms FOLDER]
"""

import argparse
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import untidy
from benchmarks.exact import Truth, truth
from benchmarks.folders import read_populations
from benchmarks.runs import apart, play, print_head, print_row
from benchmarks.untidy import STEP, Population
from elicit.model.methods import FRUGAL
from elicit.model.problem import Kind

SEEDS = range(100, 104)
ABSENT = 7  # one person in this many
WAYS = {
    "in five steps": {},
    "in their own numbers": {},
    "every seventh silent": {},
    "--max-rounds 1": {"max_rounds": 1},
    "ballots alone": {"max_rounds": 0},
    "certified, in five steps": {"method": "certified"},
}
LARGE = {
    "Budget, 400 voters": (untidy.neighbourhood, 400),
    "Budget, 5,000 voters": (untidy.neighbourhood, 5000),
    "Shortlist, 400 voters": (untidy.electorate, 400),
    "Shortlist, 5,000 voters": (untidy.electorate, 5000),
    "Committee, 100 people": (untidy.classroom, 100),
    "Committee, 400 people": (untidy.classroom, 400),
}


@dataclass(frozen=True)
class Trial:
    questions: float  # a person
    rounds: int
    steps_over: float  # the worst-served who lacks their best, above the optimum
    rms: float
    pause: float


def trial(way: str, population: Population, best: Truth) -> Trial:
    """Whatever people were made to say, the selection is judged by their five steps."""
    population = population.ruled(
        max_shares=FRUGAL.default_shares if population.kind is Kind.BUDGET else None, **WAYS[way]
    )
    people = [person.id for person in population.steps.problem.people]
    silent = frozenset(people[::ABSENT] if way == "every seventh silent" else ())
    run = play(
        population.given if way == "in their own numbers" else population.steps, silent=silent
    )
    result, served = run.result, population.steps.served(run.result.selected)
    chosen = [option.id in result.selected for option in population.steps.problem.options]
    counted = np.isfinite(served) & ~best.best_pairs[:, chosen].any(axis=1)
    cost = served.max(where=counted & ~np.isin(people, list(silent)), initial=0)
    exact = result.method == "frugal" and way != "in their own numbers"
    if exact and (cost > result.upper or result.lower > best.optimum):
        sys.exit(f"A false bound, {way}: {result}")
    rms = np.sqrt(np.mean(np.minimum(served, 100) ** 2))
    over = (served.max(where=counted, initial=0) - best.optimum) / STEP
    return Trial(result.questions / len(people), run.rounds, over, rms, max(run.pauses))


def compare(title: str, populations: list[Population]) -> None:
    figures = ["Questions a person", "Rounds", "Steps over the optimum", "RMS / least"]
    print_head(title, ["Rooms", "Answered"], figures)
    for kind in (Kind.BUDGET, Kind.SHORTLIST, Kind.COMMITTEE):
        some = [
            (population, truth(population.steps))
            for population in populations
            if population.kind is kind
        ]
        for number, way in enumerate(WAYS if some else ()):
            done = [trial(way, population, best) for population, best in some]
            print_row(
                "" if number else f"{len(some)} {kind}s",
                way,
                f"{np.mean([one.questions for one in done]):.2f}",
                f"{np.mean([one.rounds for one in done]):.1f}",
                f"{np.mean([one.steps_over for one in done]):.2f}",
                f"{sum(one.rms for one in done) / sum(best.least_rms for _, best in some):.2f}",
            )


def timed(name: str) -> list[tuple[float, int, bool, float]]:
    family, people = LARGE[name]
    runs = [play(family(people, seed).steps) for seed in SEEDS]
    return [
        (run.result.questions / people, run.rounds, run.proven, max(run.pauses)) for run in runs
    ]


def grow() -> None:
    pauses = ["Typical longest pause, s", "Longest, s", "Peak MB"]
    print_head("Large rooms", ["Room"], ["Questions a person", "Rounds", "Proven", *pauses])
    for name in LARGE:
        rows, megabytes = apart(timed, name)
        questions, rounds, proven, longest = zip(*rows, strict=True)
        print_row(
            name,
            f"{np.mean(questions):.2f}",
            f"{np.mean(rounds):.1f}",
            f"{sum(proven)}/{len(rows)}",
            f"{np.median(longest):.1f}",
            f"{max(longest):.1f}",
            f"{megabytes:.0f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rooms", type=Path, help="a folder of rooms to add")
    if folder := parser.parse_args().rooms:
        if not (populations := read_populations(folder)):
            parser.error(f"No folder in {folder} has a case.json.")
        compare("Rooms from the folder", populations)
    families = [family for some in untidy.FAMILIES.values() for family in some]
    compare("Made-up rooms", [family(seed) for family in families for seed in SEEDS])
    grow()


if __name__ == "__main__":
    main()
