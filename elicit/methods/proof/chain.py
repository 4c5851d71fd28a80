"""The order on pairs that everybody's rankings imply together, if distances are mutual.

(a, b) and (b, a) are one pair, and each pair is no farther than the next in either person's
ranking. So one answer bounds every pair that a path of such steps leads to, or comes from.
"""

from collections.abc import Sequence

import numpy as np

from elicit.methods.arrays import Vector
from elicit.methods.known import Pair

_TANGLE = 0.1  # metric data has about 3% of pairs in its largest cycle, or less; people, over 90%
_BITS = 64  # pairs that are traced at once, one to each bit of a word
_STRIDE = 37  # shares no factor with that, so that people and places are paired evenly


class Chain:
    """That order on pairs. It needs complete, strict rankings of everybody by everybody."""

    def __init__(self, ranks: Vector) -> None:
        self.ranks = ranks
        self.order = np.argsort(ranks).astype(ranks.dtype)  # who is at each place of each ranking

    def outwards(self, table: Vector, combine: np.ufunc) -> Vector:
        """The table with each entry combined with those of all pairs that are no farther.

        With `np.maximum`, this carries lower bounds out to the farther pairs.
        """
        return self._spread(table, combine, self.order)

    def inwards(self, table: Vector, combine: np.ufunc) -> Vector:
        """The table with each entry combined with those of all pairs that are no closer.

        With `np.minimum`, this carries upper bounds in to the closer pairs.
        """
        return self._spread(table, combine, self.order[:, ::-1])

    def _spread(self, table: Vector, combine: np.ufunc, order: Vector) -> Vector:
        """A symmetric table, with `combine` run along each row of `order` until nothing changes."""
        table = combine(table, table.T)
        # One ranking at a time, each seeing what the last has written: few sweeps are needed.
        stale = np.ones(len(table), dtype=bool)
        while stale.any():
            for person in np.flatnonzero(stale):
                others = order[person].astype(np.intp)
                before = table[person, others]
                after = combine.accumulate(before)
                changed = before != after
                others, after = others[changed], after[changed]
                table[person, others] = table[others, person] = after
                stale[others], stale[person] = True, False
        return np.asarray(table)

    def carries(self, pairs: Sequence[Pair], traced: slice) -> tuple[Vector, Vector]:
        """How far into each ranking an answer about each of these pairs would carry.

        Two tables, with a row for each pair and a column for each person: the last place in that
        person's ranking that is no farther than the pair, and the first that is no closer. Only the
        `traced` pairs are followed beyond their own two rankings.
        """
        people = len(self.ranks)
        last = np.zeros((len(pairs), people), dtype=np.int16)
        first = np.full_like(last, people)
        for number, (a, b) in enumerate(pairs):
            last[number, [a, b]] = first[number, [a, b]] = self.ranks[[a, b], [b, a]]
        numbers = np.arange(len(pairs))[traced]
        for start in range(0, len(numbers), _BITS):
            batch = numbers[start : start + _BITS]
            marks = self._marks(*np.array([pairs[number] for number in batch]).T)
            before = _bit_counts(self.inwards(marks, np.bitwise_or))[: len(batch)]
            after = _bit_counts(self.outwards(marks, np.bitwise_or))[: len(batch)]
            last[batch], first[batch] = np.maximum(before - 1, 0), people - after
        return last, first

    def _marks(self, rows: Vector, columns: Vector) -> Vector:
        """A table in which each of these pairs has a bit of its own."""
        marks = np.zeros(self.ranks.shape, dtype="<u8")
        bits = np.uint64(1) << np.arange(len(rows), dtype=np.uint64)
        np.bitwise_or.at(marks, (rows, columns), bits)
        return marks

    def tangled(self) -> bool:
        """Whether over a tenth of all pairs lie on one cycle, and so would have to be equal.

        It measures the strongly connected components of 64 pairs, spread evenly over people and
        places, all at once: one bit for each.
        """
        people = len(self.ranks)
        probes = np.arange(_BITS)
        rows = probes * _STRIDE % _BITS * people // _BITS
        columns = self.order[rows, 1 + probes * (people - 1) // _BITS]
        marks = self._marks(rows, columns)
        both = self.outwards(marks, np.bitwise_or) & self.inwards(marks, np.bitwise_or)
        _, sizes = np.unique(both[both > 0], return_counts=True)
        return bool(sizes.max() > _TANGLE * people * (people - 1))


def _bit_counts(marks: Vector) -> Vector:
    """For each bit and each row of `marks`, how many entries have that bit set."""
    rows = (np.unpackbits(row.view(np.uint8), bitorder="little") for row in marks)
    return np.array([bits.reshape(-1, _BITS).sum(axis=0, dtype=np.int16) for bits in rows]).T
