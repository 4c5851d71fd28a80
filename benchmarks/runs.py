"""Run a method on a made-up group, and report what it took."""

import resource
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from multiprocessing import get_context
from typing import TypeVar

from benchmarks.families import Group
from elicit.methods.registry import steps
from elicit.model.result import Ending, Result

T = TypeVar("T")


@dataclass(frozen=True)
class Run:
    result: Result
    rounds: int  # in which somebody answered
    pauses: list[float]  # seconds of computing before each round, and before the result

    @property
    def proven(self) -> bool:
        return self.result.ending is Ending.COMPLETE


def play(group: Group, silent: frozenset[str] = frozenset()) -> Run:
    """As a stored session goes: each round afresh, and the `silent` passed over once asked."""
    problem, answers, rounds, pauses = group.problem, {}, 0, []
    while True:
        began = time.perf_counter()
        try:
            questions = next(steps(problem, answers))
        except StopIteration as end:
            return Run(end.value, rounds, [*pauses, time.perf_counter() - began])
        pauses.append(time.perf_counter() - began)
        replies = {one: group.answer(one) for one in questions if one.who not in silent}
        answers, rounds = answers | replies, rounds + bool(replies)
        passed = problem.passed | silent.intersection(one.who for one in questions)
        problem = replace(problem, passed=passed, rounds=problem.rounds + 1)


def apart(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    """Do the work in a process of its own; return its value, and that process's peak megabytes."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    value = work(*arguments)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return value, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def print_head(title: str, words: Iterable[str], numbers: Iterable[str]) -> None:
    words, numbers = list(words), list(numbers)
    print(f"\n### {title}\n")
    print_row(*words, *numbers)
    print("|" + "---|" * len(words) + "--:|" * len(numbers))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
