"""The Lagrangian bound on how many people every selection misses. It needs no solver.

Put a value on reaching each person and a fee on using each limit. No selection reaches more value
than its options bring after fees, plus the fees on the whole of the limits. By weak duality that
holds for any values and fees, so a rough search for good ones (Chambolle and Pock's primal-dual
method) is safe. The bound that they give is then reckoned in exact arithmetic.
"""

import math
from fractions import Fraction

import numpy as np

from elicit.methods.arrays import Reach, Vector
from elicit.methods.solving.constraints import Constraints

_WORK = 60_000_000  # entries × steps
_STEPS = 1000  # by then the bound has all but stopped rising
_LIMIT_WEIGHT = 0.25  # of a limit's row against an option's people; it only sets the pace
_TINY = 1e-9  # keeps an empty row or column from dividing by zero
_PARTS = 2**24  # of a person, in which values are counted exactly
_SURPLUS = 0.01  # of a person: more than a bound loses by being made exact
_RESCALINGS = 2  # of the charges in `plainly_impossible`; more rule out little more


def least_missed(
    constraints: Constraints, rows: Reach, weights: Vector, wanted: float = math.inf
) -> int:
    """A proven lower bound on the weight of the rows that any selection misses.

    The search stops once the bound is as high as `wanted`.
    """
    values, fees = _search(constraints, rows, weights, wanted)
    people, options = np.nonzero(rows)
    parts = np.clip((values * _PARTS).astype(np.int64), 0, weights * _PARTS)
    brought = np.zeros(rows.shape[1], dtype=np.int64)
    np.add.at(brought, options, parts[people])
    exact = np.array([Fraction(fee) * _PARTS for fee in fees.tolist()])
    use, least, most = (
        side.astype(object) for side in (constraints.use, constraints.least, constraints.most)
    )
    profits = brought.astype(object) - exact @ use
    reached = np.maximum(profits, 0).sum() + np.maximum(exact * least, exact * most).sum()
    return max(math.ceil(Fraction(int(parts.sum()) - reached, _PARTS)), 0)


def plainly_impossible(constraints: Constraints, reach: Reach, may_miss: int) -> bool:
    """Whether the size or budget alone shows that every selection misses more than `may_miss`.

    Charge people so that those whom an option reaches pay no more than its price together. Then a
    selection costs at least the charges of all whom it reaches. This is quick, but in floating
    point: it may spare a search, but no proof rests on it.
    """
    rows = reach[reach.any(axis=1)]
    charges = 1 / rows.sum(axis=1) ** 2  # most to those who are hardest to reach
    for _ in range(_RESCALINGS):
        allowed = constraints.prices / (charges @ rows + _TINY)
        charges *= np.where(rows, allowed, np.inf).min(axis=1, initial=np.inf)
    to_reach = max(len(reach) - may_miss, 0)
    return to_reach > len(rows) or bool(np.sort(charges)[:to_reach].sum() > 1 + _TINY)


def _search(
    constraints: Constraints, rows: Reach, weights: Vector, wanted: float
) -> tuple[Vector, Vector]:
    """Values for the rows and fees for the limits that give a high bound, in floating point."""
    people, options = np.nonzero(rows)
    count = rows.shape[1]
    use = constraints.use.astype(float)
    unit = np.maximum(use.sum(axis=1), _TINY) / max(weights[people].sum(), 1) / _LIMIT_WEIGHT
    use /= unit[:, None]
    least, most = (side.astype(float) / unit for side in (constraints.least, constraints.most))
    pace = 1 / (np.bincount(options, weights[people], count) + use.sum(axis=0) + _TINY)
    value_pace, fee_pace = weights / np.maximum(rows.sum(axis=1), 1), 1 / (use.sum(axis=1) + _TINY)
    shares, values, fees = np.zeros(count), np.zeros(len(rows)), np.zeros(len(use))
    best, found = 0.0, (values, fees)
    for _ in range(min(_WORK // (len(people) + use.size + 1), _STEPS)):
        profits = np.bincount(options, values[people], count) - fees @ use
        reached = np.maximum(profits, 0).sum() + np.maximum(fees * least, fees * most).sum()
        if (bound := values.sum() - reached) > best:
            best, found = bound, (values, fees / unit)
        if best > wanted - 1 + _SURPLUS:
            break
        before, shares = shares, (shares + pace * profits).clip(0, 1)
        ahead = 2 * shares - before
        lacking = 1 - np.bincount(people, ahead[options], len(rows))
        values = (values + value_pace * lacking).clip(0, weights)
        fees = fees + fee_pace * (use @ ahead)
        fees -= fee_pace * (fees / fee_pace).clip(least, most)
    return found
