"""Good choices from the rankings, where the article allows any. No theorem rests on them."""

import numpy as np
from numpy.typing import NDArray

Ranks = NDArray[np.int16]

_SMOOTHINGS = 3  # more change the guess little
_STARTS = 256  # first centres that are tried; each is a row of memory
# A sum of high powers is led by its largest term, as the cost is, yet tells equal maxima apart.
_POWER = 8


def burdens(ranks: Ranks) -> NDArray[np.float64]:
    """For each pair, a number that grows steeply with the distance that the rankings suggest.

    A remote person ranks far people early, but is ranked late by them. So average the two
    directions, put each row back in its person's order, and repeat.
    """
    guess = ranks.astype(np.float64)
    for _ in range(_SMOOTHINGS):
        guess = np.take_along_axis(np.sort(guess + guess.T) / 2, ranks, axis=1)
    return ((guess + guess.T) / len(ranks)) ** _POWER


def first_centre(ranks: Ranks, k: int) -> int:
    """The start from which farthest-first ends best, on the distances that the rankings suggest."""
    burden = burdens(ranks)
    served = burden[:_STARTS]
    for _ in range(k - 1):
        served = np.minimum(served, burden[served.argmax(axis=1)])
    return int(served.sum(axis=1).argmin())


def best_beside(burden: NDArray[np.float64], others: list[int], allowed: NDArray[np.bool_]) -> int:
    """The one among `allowed` who seems to do most for those whom `others` serve worst."""
    served = burden[:, others].min(axis=1, keepdims=True)
    return int(np.where(allowed, np.minimum(burden, served).sum(axis=0), np.inf).argmin())
