"""The arrays that the methods pass around, and the measures that all of them take.

Rows are people and columns are options, in the order of `Profile`. `Reach` also serves as the type
of a stack of selections, one to a row.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.floating[Any]]  # a distance for each pair; infinite where unranked
Reach = NDArray[np.bool_]  # for each pair, whether the option is close enough to the person
Selection = NDArray[np.bool_]  # for each option, whether it is selected
Vector = NDArray[Any]


def served(table: Table, selection: Selection) -> Vector:
    """Each person's distance to their closest selected option."""
    return np.asarray(table[:, selection].min(axis=1, initial=np.inf))


def worst(distances: Vector, disregarded: int) -> float:
    """The largest distance once the `disregarded` largest are set aside; 0 if none is left."""
    place = len(distances) - 1 - disregarded
    return float(np.partition(distances, place)[place]) if place >= 0 else 0.0


def missed(reach: Reach, selection: Selection) -> int:
    """How many people have no selected option within reach."""
    return int(np.count_nonzero(~reach[:, selection].any(axis=1)))
