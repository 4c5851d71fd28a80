"""Committees chosen without asking: by lot, or with every distance known."""

import highspy
import numpy as np

from benchmarks.families import Group, Random

_SECONDS = 20  # for each radius


def by_lot(group: Group, rng: Random) -> list[int]:
    return _seat(group, lambda _: rng.random(len(group.distances)))


def farthest_first(group: Group) -> list[int]:
    """Start from the most central person; add whoever is worst served and the quotas allow."""
    table = group.distances
    return _seat(group, lambda seated: table[:, seated].min(axis=1) if seated else -table.max(0))


def optimum(group: Group, attained: float) -> tuple[float, bool]:
    """The least cost and True; if the solver runs out of time, a bound below it and False.

    It shares no code with the methods. `attained` is the cost of some committee.
    """
    radii = np.unique(group.distances[group.distances <= attained])
    low, high, exact = 0, len(radii) - 1, True
    while low < high:
        middle = (low + high) // 2
        status = _cover(group, radii[middle])
        if status == highspy.HighsModelStatus.kInfeasible:
            low = middle + 1
        else:
            high, exact = middle, status == highspy.HighsModelStatus.kOptimal
    return float(radii[low]), exact


def _quotas(group: Group) -> list[tuple[np.ndarray, int]]:
    """The members and the minimum of each district."""
    people = group.problem.people
    return [
        (np.array([person.has(quota.trait, quota.value) for person in people]), quota.min)
        for quota in group.problem.limits.quotas
    ]


def _seat(group: Group, priority) -> list[int]:
    size, quotas, seated = group.problem.limits.size, _quotas(group), []
    while len(seated) < size:
        owed = [(members, max(least - members[seated].sum(), 0)) for members, least in quotas]
        allowed = np.ones(len(group.distances), dtype=bool)
        if sum(count for _, count in owed) == size - len(seated):
            allowed = np.any([members for members, count in owed if count], axis=0)
        allowed[seated] = False
        seated.append(int(np.where(allowed, priority(seated), -np.inf).argmax()))
    return seated


def _cover(group: Group, radius: float) -> highspy.HighsModelStatus:
    highs, size = highspy.Highs(), group.problem.limits.size
    highs.silent()
    highs.setOptionValue("time_limit", _SECONDS)
    seats = highs.addBinaries(len(group.distances))
    highs.addConstr(seats.sum() == size)
    for members, least in [*_quotas(group), *((row, 1) for row in group.distances <= radius)]:
        columns = np.flatnonzero(members)
        highs.addRow(least, np.inf, len(columns), columns, np.ones(len(columns)))
    highs.run()
    return highs.getModelStatus()
