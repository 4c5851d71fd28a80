"""The limits as linear constraints in whole numbers, so that money is exact."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Selection, Vector
from elicit.model import capacity
from elicit.model.limits import Limits, holders
from elicit.model.options import Option

_Row = tuple[list[int], int, int]


@dataclass(frozen=True, eq=False)
class Constraints:
    """The limits as a matrix: a selection x is within them if `least <= use @ x <= most`.

    The first row is the size or the budget; the quotas follow, spelt out, then the caps, and last a
    row for any options that are barred.
    """

    use: Vector
    least: Vector
    most: Vector
    size: int | None

    @classmethod
    def of(
        cls, options: Sequence[Option], limits: Limits, barred: Collection[str] = ()
    ) -> "Constraints":
        if limits.budget is not None:
            rows = [_spending([option.price for option in options], limits.budget)]
        else:
            rows = [([1] * len(options), limits.size or 0, limits.size or 0)]
        held = {trait: holders(options, trait) for trait in {q.trait for q in limits.quotas}}
        for quota in limits.spelt_out(options).quotas:
            members = [0] * len(options)
            for position in held[quota.trait].get(quota.group[1], ()):
                members[position] = 1
            most = max(quota.min, len(options)) if quota.max is None else quota.max
            rows.append((members, quota.min, most))
        for cap in limits.caps:
            prices = [option.price * option.has(cap.trait, cap.value) for option in options]
            rows.append(_spending(prices, cap.amount))
        if barred:
            rows.append(([int(option.id in barred) for option in options], 0, 0))
        # Python's own integers are slow in an array, but they cannot overflow.
        kind = np.int64 if all(sum(use) + most < 2**62 for use, _, most in rows) else object
        use, least, most_used = (np.array(column, dtype=kind) for column in zip(*rows, strict=True))
        return cls(use, least, most_used, limits.size)

    @cached_property
    def prices(self) -> Vector:
        """Each option's share of the seats or the budget. Approximate: for heuristics only."""
        return np.asarray(self.use[0].astype(float) / max(float(self.most[0]), 1))

    @cached_property
    def possible(self) -> Selection:
        """The options that break no maximum on their own."""
        return self.addable(np.zeros_like(self.most))

    def used(self, selection: Selection) -> Vector:
        """How much of each limit the selection uses."""
        return np.asarray(self.use @ selection)

    def addable(self, used: Vector) -> Selection:
        """The options that break no maximum on top of what is `used`."""
        return np.asarray((self.use <= (self.most - used)[:, None]).all(axis=0))

    def allow(self, selection: Selection) -> bool:
        """Whether the selection is within the limits, in exact arithmetic."""
        used = self.used(selection)
        return bool((self.least <= used).all() and (used <= self.most).all())


def _spending(prices: Sequence[Decimal], amount: Decimal) -> _Row:
    """The row for a limit on spending, in the largest unit that keeps every price whole."""
    most = int(amount.scaleb(capacity.MONEY_DECIMALS))
    whole = [int(price.scaleb(capacity.MONEY_DECIMALS)) for price in prices]
    unit = math.gcd(*whole) or 1
    most = min(most, sum(whole)) // unit
    return [min(price // unit, most + 1) for price in whole], 0, most
