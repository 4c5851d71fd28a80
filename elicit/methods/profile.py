"""Everybody's rankings as one array, in an order that owes nothing to the order of any file."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from elicit.model.options import Option
from elicit.model.problem import Kind, Problem

UNRANKED = np.iinfo(np.int16).max


@dataclass(frozen=True, eq=False)
class Profile:
    """The rankings as a table, with a row for each person who did not abstain.

    Rows and columns (the options) are shuffled by the seed mixed with their ids, so breaking a tie
    by the lowest index is fair and repeatable. Where every person ranks and may serve, row i and
    column i are one person.
    """

    people: tuple[str, ...]
    options: tuple[Option, ...]
    # The tier in which a person put an option, from 1. Oneself is 0; what is left off, UNRANKED.
    ranks: NDArray[np.int16]

    @classmethod
    def of(cls, problem: Problem) -> "Profile":
        seed, committee = problem.rules.seed, problem.kind is Kind.COMMITTEE
        by_id = {option.id: option for option in problem.options}
        column = {one: number for number, one in enumerate(_shuffled(by_id, seed))}
        people = _shuffled((who for who, ranking in problem.rankings.items() if ranking), seed)
        ranks = np.full((len(people), len(column)), UNRANKED, dtype=np.int16)
        for row, who in enumerate(people):
            ranking = problem.rankings[who]
            listed = [column[option] for tier in ranking for option in tier]
            ranks[row, listed] = [number for number, tier in enumerate(ranking, 1) for _ in tier]
            if committee and who in column:
                ranks[row, column[who]] = 0
        return cls(tuple(people), tuple(by_id[one] for one in column), ranks)

    @cached_property
    def row(self) -> dict[str, int]:
        return {who: number for number, who in enumerate(self.people)}

    @cached_property
    def column(self) -> dict[str, int]:
        return {option.id: number for number, option in enumerate(self.options)}


def _shuffled(ids: Iterable[str], seed: int) -> list[str]:
    """The ids in an order that depends on nothing but themselves and the seed."""
    return sorted(ids, key=lambda one: hashlib.sha256(f"{seed}:{one}".encode()).digest())
