"""The integer programs behind `clashes`, apart so that numpy loads only if there are quotas."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Program
from elicit.model.limits import Limits, Quota, holders
from elicit.model.options import Option

NODES = 20_000  # programs on the limits alone are small, so that this takes seconds at worst


def impossible(options: Sequence[Option], limits: Limits) -> bool:
    """Whether it is proven that no selection meets the limits."""
    return _impossible(Constraints.of(options, limits))


def minimal_clash(options: Sequence[Option], limits: Limits) -> tuple[Quota, ...]:
    """Quotas that cannot be met together, though they can once any one of them is dropped.

    Each is dropped in turn, and put back unless the rest are proven to clash without it.
    """
    for quota in limits.quotas:
        if quota.count(options) < quota.min:
            return (quota,)
    whole = Constraints.of(options, limits)
    kept = np.ones(len(whole.use), dtype=bool)
    ends = np.cumsum([1, *(len(quota.spelt_out(options)) for quota in limits.quotas)])
    rows = [slice(start, end) for start, end in pairwise(ends)]
    for own in reversed(rows):
        kept[own] = False
        rest = Constraints(whole.use[kept], whole.least[kept], whole.most[kept], whole.size)
        kept[own] = not _impossible(rest)
    return tuple(quota for quota, own in zip(limits.quotas, rows, strict=True) if kept[own].any())


def least_change(options: Sequence[Option], limits: Limits) -> tuple[Quota, ...]:
    """Looser quotas that can be met, moving minimums and maximums by the least in all.

    Where there is a choice, no group loses its last place.
    """
    program = Program(Constraints.of(options, replace(limits, quotas=())))
    step = len(limits.quotas) + 1  # outweighs all that breaks ties
    for quota in limits.quotas:
        if quota.every:
            _let_rise(program, options, quota, step)
            continue
        members = [n for n, option in enumerate(options) if option.has(quota.trait, quota.value)]
        least = min(quota.min, len(members))
        short = program.variable(step, max(least - 1, 0))
        emptied = program.variable(step + 1, min(least, 1))
        over = program.variable(step, len(members))
        columns = np.array([*members, short, emptied, over])
        factors = np.array([1] * (len(members) + 2) + [-1])
        program.require(columns, factors, least, math.inf if quota.max is None else quota.max)
    selection = program.solve(NODES).selection
    if selection is None:  # the solver gave up: any selection shows a change that works
        selection = np.arange(len(options)) < (limits.size or 0)
    selected = [option for option, chosen in zip(options, selection, strict=True) if chosen]
    counts = [(quota, quota.count(selected)) for quota in limits.quotas]
    return tuple(
        replace(quota, min=count) if count < quota.min else replace(quota, max=count)
        for quota, count in counts
        if not quota.allows(count)
    )


def _let_rise(program: Program, options: Sequence[Option], quota: Quota, cost: int) -> None:
    """Add a quota on `*` to the program, with a maximum that may rise at this cost a step.

    It has one maximum for every value, so one rise serves them all.
    """
    over = program.variable(cost, len(options))
    for members in holders(options, quota.trait).values():
        if quota.max is not None and len(members) > quota.max:
            factors = np.array([1] * len(members) + [-1])
            program.require(np.array([*members, over]), factors, -math.inf, quota.max)


def _impossible(constraints: Constraints) -> bool:
    if (constraints.use.sum(axis=1) < constraints.least).any():
        return True
    return Program(constraints).solve(NODES).impossible
