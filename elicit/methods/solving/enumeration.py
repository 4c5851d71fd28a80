"""List every selection that misses few enough people, where there are not many.

Leaving out the fewest is a hard demand, so even a wide ballot often allows only a handful.
"""

import math

import numpy as np

from elicit.methods.arrays import Reach, Vector
from elicit.methods.solving.cache import memoised
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import distinct

_MOST = 60_000  # selections, complete or not, at any one time
_WORK = 3_000_000_000  # multiplications, which take about a tenth of a second


@memoised
def maximal(constraints: Constraints, reach: Reach, may_miss: int, most: int) -> Reach | None:
    """Every selection within the limits that misses at most `may_miss` and can take no more.

    They come one to a row. None if there are over `most`, or listing them is too much work. Options
    are decided one at a time, and a partial selection is dropped once nothing can save it.
    """
    options, size = np.flatnonzero(constraints.possible), constraints.size
    if size is not None and reach.all() and math.comb(len(options), size) > most:
        return None
    rows, weights = distinct(reach)
    # The popular first: what lacks one of them is soon seen to be hopeless.
    options = options[np.argsort(-(weights @ rows[:, options]), kind="stable")]
    undecided, work = constraints.possible.copy(), 0
    partial = np.zeros((1, len(undecided)), dtype=bool)
    used = np.zeros((1, len(constraints.most)), dtype=constraints.use.dtype)
    for option in options:
        undecided[option] = False
        more = used + constraints.use[:, option]
        fits = (more <= constraints.most).all(axis=1)
        taken = partial[fits]
        taken[:, option] = True
        partial, used = np.vstack([partial, taken]), np.vstack([used, more[fits]])
        work += partial.size * (len(rows) + len(constraints.most))
        if len(partial) > _MOST or work > _WORK:
            return None
        at_most = partial | (undecided & _addable(constraints, used))
        viable = (used + constraints.used(undecided) >= constraints.least).all(axis=1)
        viable &= misses(rows, at_most, weights) <= may_miss
        partial, used = partial[viable], used[viable]
    full: Reach = partial[~(_addable(constraints, used) & ~partial).any(axis=1)]
    return full if len(full) <= most else None


def misses(reach: Reach, selections: Reach, weights: Vector | None = None) -> Vector:
    """How many people each selection misses, where a row of `reach` is `weights` people or one.

    It multiplies in floating point, in which counts this small are exact.
    """
    missed = selections.astype(np.float32) @ reach.T.astype(np.float32) == 0
    if weights is None:
        return np.asarray(np.count_nonzero(missed, axis=1))
    return np.asarray(missed.astype(np.float32) @ weights.astype(np.float32))


def _addable(constraints: Constraints, used: Vector) -> Reach:
    """For each row of `used`, the options that break no maximum on top of it."""
    addable = np.ones((len(used), len(constraints.possible)), dtype=bool)
    for use, left in zip(constraints.use, (constraints.most - used).T, strict=True):
        addable &= use <= left[:, None]
    return addable
