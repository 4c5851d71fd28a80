"""If distances are mutual, everybody's rankings link up into one partial order on pairs.

(a, b) and (b, a) are one pair, and each pair is no farther than the next in either ranking.
"""

import numpy as np

from elicit.methods.arrays import Vector

_TANGLE = 0.1  # metric data has about 3% of pairs in its largest cycle, or less; people, over 90%
_PROBES = 64


class Chain:
    """For complete, strict rankings of everybody by everybody."""

    def __init__(self, ranks: Vector) -> None:
        self.ranks = ranks.astype(np.intp)
        self.order = np.argsort(self.ranks, axis=1)  # who is at each place of each ranking

    def outwards(self, table: Vector, combine: np.ufunc) -> Vector:
        """Combine each pair's entry with those of all the pairs that are no farther."""
        return self._spread(table, combine, self.order)

    def inwards(self, table: Vector, combine: np.ufunc) -> Vector:
        """Combine each pair's entry with those of all the pairs that are no closer."""
        return self._spread(table, combine, self.order[:, ::-1])

    def _spread(self, table: Vector, combine: np.ufunc, order: Vector) -> Vector:
        table = combine(table, table.T)
        # One ranking at a time, each seeing what the last has written: few sweeps are needed.
        stale = np.ones(len(table), dtype=bool)
        while stale.any():
            for person in np.flatnonzero(stale):
                others = order[person]
                before = table[person, others]
                after = combine.accumulate(before)
                changed = before != after
                others, after = others[changed], after[changed]
                table[person, others] = table[others, person] = after
                stale[others], stale[person] = True, False
        return table

    def tangled(self) -> bool:
        """Whether over a tenth of all pairs lie on one cycle, and so would have to be equal.

        It measures the strongly connected components of 64 pairs, spread evenly over people and
        places, all at once: one bit for each.
        """
        people = len(self.ranks)
        probes = np.arange(_PROBES)
        rows = probes * 37 % _PROBES * people // _PROBES
        columns = self.order[rows, 1 + probes * (people - 1) // _PROBES]
        bits = np.uint64(1) << probes.astype(np.uint64)
        marks = np.zeros((people, people), dtype=np.uint64)
        np.bitwise_or.at(marks, (rows, columns), bits)
        both = self.outwards(marks, np.bitwise_or) & self.inwards(marks, np.bitwise_or)
        _, sizes = np.unique(both[both > 0], return_counts=True)
        return bool(sizes.max() > _TANGLE * people * (people - 1))
