"""Guess distances from complete rankings alone, up to scale, by drawing a map of the group.

This is non-metric multidimensional scaling with Guttman's rank images: give each person the map's
distances in the order of their own ranking, move everybody to fit those, and repeat.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Table, Vector

_WORK = 40_000_000  # table cells for each stage
_FEWEST_STEPS, _MOST_STEPS = 3, 60  # of a stage; by the latter a map has all but stopped moving
_DIMENSIONS = 12  # dimensions, enough for any group's main divisions
_FLAT = (2, 3)  # dimensions of a real place
_FITS = 0.004  # the stress below which a flat map is taken to be right
_MOMENTUM = 0.8  # the share of its last move that a point repeats, so that it settles sooner
_FIRST_SHARE, _LAST_SHARE = 6, 2  # `reconciled`, before and after, gets one in so many steps
_ITERATIONS = 8  # toward the main axes, which need only be roughly right
_THINNEST = 1e-3  # of the widest axis: one of no width could never grow
_CLOSEST = 1e-7  # of the mean square, so that two people in one spot divide nothing by zero


@dataclass(frozen=True, eq=False)
class Map:
    """Guessed distances between all people, the same both ways, on no particular scale."""

    distances: Table
    flat: bool  # two or three dimensions explain every ranking, which leaves little doubt


@dataclass(frozen=True, eq=False)
class LazyMap:
    """A group's map, drawn once and only if needed. It needs everybody to rank everybody."""

    ranks: Vector
    try_flat: bool

    @cached_property
    def map(self) -> Map:
        # Ties yield to how the other person feels.
        places = np.lexsort((self.ranks.T, self.ranks)).argsort(axis=1).astype(np.int16)
        return draw(places, try_flat=self.try_flat)


def draw(ranks: Vector, *, try_flat: bool) -> Map:
    """The map that fits these rankings. With `try_flat`, a flat one is taken if it fits well.

    Each row of `ranks` must number everybody from 0, oneself first.
    """
    steps = max(min(_WORK // ranks.size, _MOST_STEPS), _FEWEST_STEPS)
    start = _points(reconciled(np.sqrt(ranks, dtype=np.float32), ranks, steps // _FIRST_SHARE + 1))
    points, image, _ = _fitted(start, ranks, steps)
    axes = np.linalg.svd(points, full_matrices=False)[2]
    for dimensions in _FLAT if try_flat else ():
        _, flat, stress = _fitted(points @ axes[:dimensions].T, ranks, steps)
        if stress < _FITS:
            return Map(reconciled(flat, ranks, steps // _LAST_SHARE).astype(float), flat=True)
    return Map(reconciled(image, ranks, steps // _LAST_SHARE).astype(float), flat=False)


def reconciled(table: Table, ranks: Vector, steps: int) -> Table:
    """The table, brought closer to being mutual and to following every ranking."""
    for _ in range(steps):
        table = _rank_image(table, ranks)
    return table


def _rank_image(table: Table, ranks: Vector) -> Table:
    """Each row's values put in the order of its ranking, then averaged over both directions."""
    ordered = np.take_along_axis(np.sort(table), ranks, axis=1)
    return np.asarray((ordered + ordered.T) / 2)


def _points(distances: Table) -> Table:
    """Points that lie roughly at these distances, as a start for `_fitted`.

    This is classical scaling, by a few steps of subspace iteration.
    """
    squares = distances**2
    products = (squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares - squares.mean()) / 2
    basis = products[:, :_DIMENSIONS]
    for _ in range(_ITERATIONS):
        basis = np.linalg.qr(products @ basis)[0]
    values, turn = np.linalg.eigh(basis.T @ products @ basis)
    return np.asarray(basis @ turn * np.sqrt(np.maximum(values, values[-1] * _THINNEST)))


def _fitted(points: Table, ranks: Vector, steps: int) -> tuple[Table, Table, float]:
    """The points moved to fit the rankings, their rank image, and the stress that remains.

    Each step is a Guttman transform with momentum. The stress is the mean relative gap between the
    distances and their rank image.
    """
    last = points
    for _ in range(steps):
        lengths = (points**2).sum(axis=1)
        squares = lengths + lengths[:, None] - 2 * points @ points.T
        distances = np.sqrt(np.maximum(squares, lengths.mean() * _CLOSEST))
        image = _rank_image(distances, ranks)
        pulls = image / distances
        np.fill_diagonal(pulls, 0)
        moved = (pulls.sum(axis=1)[:, None] * points - pulls @ points) / len(points)
        points, last = moved + _MOMENTUM * (moved - last), moved
    np.fill_diagonal(image, 0)
    return last, image, float(np.abs(pulls - 1)[ranks > 0].mean())
