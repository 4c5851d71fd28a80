"""Is there a selection within the limits that reaches all but a few people?

`covering` asks HiGHS, and its "no" is a proof. The program has a 0-or-1 variable for each option
(selected), and one for each person (missed):

    for each person     missed + the selected options that reach them >= 1
    over all people     the sum of missed <= may_miss
    for each limit      least <= what the selected options use of it <= most

HiGHS works in floating point, so it gets limits that are a little too loose, and what it finds is
checked in exact arithmetic. It can overlook a selection, so it must find nothing twice.

`climbed` is a plain search for a selection that reaches more people. It proves nothing, but finds
at once what is far better, where in a large town the solver may not.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from elicit.audit.tables import Mask, missed
from elicit.model.limits import Limits
from elicit.model.options import Option

_MARGIN = 1e-5  # the share by which a limit is loosened; ten times the solver's own tolerance
# All else is the solver's default, so these runs differ from the methods', which tune it.
_RUNS = (("on", 101), ("off", 102))  # presolve, and a seed
_FREE = 1e-12  # added to a share of the budget, so that nothing is divided by zero


class GaveUp(Exception):
    """The solver neither found a selection nor proved that there is none."""


class Limit(NamedTuple):
    """One limit: what the selected options use of it must lie between `least` and `most`."""

    uses: list[Decimal]  # by option
    least: int
    most: Decimal

    def in_shares(self) -> tuple[float, list[float], float]:
        """The least, the uses and the most, as shares of `most` and a little loose.

        In shares, no amount is too large or too small for the solver.
        """
        shares = [2 if use > self.most else float(use / (self.most or 1)) for use in self.uses]
        return self.least / float(self.most or 1) - _MARGIN, shares, 1 + _MARGIN


@dataclass(frozen=True, eq=False)
class Allowed:
    """The selections within the limits that hold nothing barred."""

    options: Sequence[Option]
    limits: Limits
    barred: Mask

    def __contains__(self, selection: Mask) -> bool:
        return not ((selection & self.barred).any() or self.limits.broken_by(self.of(selection)))

    def of(self, selection: Mask) -> list[Option]:
        """The options that a selection holds."""
        return list(compress(self.options, selection))

    @cached_property
    def rows(self) -> list[Limit]:
        """Every limit as a `Limit`: first the size or budget, and last one that bars options."""
        return list(self._rows())

    def _rows(self) -> Iterator[Limit]:
        options, limits = self.options, self.limits
        if limits.size is not None:
            yield Limit([Decimal(1)] * len(options), limits.size, Decimal(limits.size))
        if limits.budget is not None:
            yield Limit([option.price for option in options], 0, limits.budget)
        for quota in limits.spelt_out(options).quotas:
            most = len(options) if quota.max is None else min(quota.max, len(options))
            least = min(quota.min, len(options) + 1)
            yield Limit([Decimal(quota.count([one])) for one in options], least, Decimal(most))
        for cap in limits.caps:
            yield Limit([cap.spent([option]) for option in options], 0, cap.amount)
        yield Limit([Decimal(one) for one in self.barred.tolist()], 0, Decimal(0))


def covering(
    allowed: Allowed, reaches: Mask, may_miss: int, until: float, one_of: Mask | None = None
) -> Mask | None:
    """An allowed selection that misses at most `may_miss` rows, or None if there is none.

    It must hold one of `one_of`, if that is given. Raises `GaveUp` when `time.monotonic()` reaches
    `until`.
    """
    if missed(reaches, ~allowed.barred) > may_miss or (one_of is not None and not one_of.any()):
        return None
    for presolve, seed in _RUNS:
        highs = _program(allowed, reaches, min(may_miss, len(reaches)), one_of)
        highs.setOptionValue("presolve", presolve)
        highs.setOptionValue("random_seed", seed)
        while (found := _solution(highs, len(allowed.options), until)) is not None:
            lacks_one = one_of is not None and not found[one_of].any()
            if lacks_one or missed(reaches, found) > may_miss:
                raise GaveUp("its reply was wrong")
            if found in allowed:
                return found
            _cut_off(highs, allowed, found)
    return None


def _solution(highs: highspy.Highs, options: int, until: float) -> Mask | None:
    """The selection that one run of the solver finds, or None if it says that there is none."""
    if (seconds := until - time.monotonic()) <= 0:
        raise GaveUp("time limit reached")
    highs.setOptionValue("time_limit", seconds)
    # HiGHS keeps the workers of an earlier run, and would refuse another number of them.
    highspy.Highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)
    status, solution = highs.getModelStatus(), highs.getSolution()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None
    if not solution.value_valid:
        raise GaveUp(highs.modelStatusToString(status).lower())
    return np.array(solution.col_value[:options]) > 0.5


def _cut_off(highs: highspy.Highs, allowed: Allowed, selection: Mask) -> None:
    """Forbid a selection that overspends by less than the solver can see.

    As many of its options and the dearer ones would overspend too, so they are forbidden with it.
    """
    overspent = [row.uses for row in allowed.rows if sum(compress(row.uses, selection)) > row.most]
    if not overspent:
        raise GaveUp("its reply was wrong")
    for uses in overspent:
        used = [use for use in compress(uses, selection) if use]
        alike = [j for j, use in enumerate(uses) if use >= max(used) or (use and selection[j])]
        _require(highs, 0, alike, np.ones(len(alike)), len(used) - 1)


def _program(allowed: Allowed, reaches: Mask, may_miss: int, one_of: Mask | None) -> highspy.Highs:
    """The module's program, loaded into a solver that stops at its first solution."""
    options = len(allowed.options)
    kinds, people = np.unique(reaches, axis=0, return_counts=True)  # like people share a variable
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_max_improving_sols", 1)
    highs.cbMipInterrupt.subscribe(lambda _: None)  # returns to Python, so that Ctrl-C stops it
    highs.addBinaries(options)
    highs.addVars(len(kinds), np.zeros(len(kinds)), (people <= may_miss).astype(float))
    slacks = np.arange(options, options + len(kinds), dtype=np.int32)
    highs.changeColsCost(len(slacks), slacks, people.astype(float))  # only to guide the search
    for kind, slack in zip(kinds, slacks, strict=True):
        columns = [*np.flatnonzero(kind), slack]
        _require(highs, 1, columns, np.ones(len(columns)), np.inf)
    _require(highs, 0, slacks, people, may_miss)
    for row in allowed.rows:
        least, shares, most = row.in_shares()
        _require(highs, least, range(options), shares, most)
    if one_of is not None:
        _require(highs, 1, range(options), one_of, np.inf)
    return highs


def _require(
    highs: highspy.Highs, least: float, columns: ArrayLike, factors: ArrayLike, most: float
) -> None:
    """Add the constraint `least <= factors @ x[columns] <= most`."""
    indices = np.array(columns, dtype=np.int32)
    status = highs.addRow(least, most, len(indices), indices, np.array(factors, dtype=float))
    if status == highspy.HighsStatus.kError:
        raise GaveUp("it refused the program")


def climbed(allowed: Allowed, reaches: Mask, start: Mask) -> Mask | None:
    """The selection that reaches more, of a climb from `start` and a climb from nothing.

    A climb is made only from a selection that is allowed. None if neither is.
    """
    ends = [_climb(allowed, reaches, one) for one in (start, start & False) if one in allowed]
    return min(ends, key=lambda one: missed(reaches, one), default=None)


def _climb(allowed: Allowed, reaches: Mask, selection: Mask) -> Mask:
    """The selection, improved a step at a time until no step reaches more people.

    A step adds the option that brings most for its price, or failing that makes the best swap.
    """
    limits = zip(*(row.in_shares() for row in allowed.rows), strict=True)
    least, uses, most = map(np.array, limits)
    while True:
        times, used = reaches[:, selection].sum(axis=1), uses[:, selection].sum(axis=1)
        gains, once = reaches[times == 0].sum(axis=0), reaches[times == 1]
        moves = []
        for leaver in [None, *np.flatnonzero(selection).tolist()]:
            trial, after, net = selection.copy(), used[:, None] + uses, gains
            if leaver is not None:
                trial[leaver] = False
                after, net = after - uses[:, [leaver]], gains - (~once[once[:, leaver]]).sum(axis=0)
            fits = ((least[:, None] <= after) & (after <= most[:, None])).all(axis=0)
            worth = (net > 0) * fits * (net / (uses[0] + _FREE) if leaver is None else net)
            if worth.any():
                trial[worth.argmax()] = True
                moves.append((leaver is None, worth.max(), trial))
        moves.sort(key=lambda move: move[:2], reverse=True)
        if (better := next((one for *_, one in moves if one in allowed), None)) is None:
            return selection
        selection = better
