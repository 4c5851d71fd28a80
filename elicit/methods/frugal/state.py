"""The search state of `frugal`, in which whoever has the best that they could get counts as 0."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector
from elicit.methods.choosing.state import SearchState
from elicit.methods.guessing.curves import Curves
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds


@dataclass(frozen=True, eq=False)
class FrugalState(SearchState):
    """A search state whose `bounds` are adjusted to what `frugal` proves.

    First choices and `best_pairs` are at 0. What somebody who was passed over left unsaid is as
    close as it can be.
    """

    anchored: Bounds  # on the distances themselves, of which a first choice's is 0
    best_pairs: Reach  # those that give somebody the best that they could get

    @classmethod
    def of(cls, state: SearchState) -> "FrugalState":
        """The same state, as `frugal` counts it."""
        known, feasible = state.known, state.feasible
        anchored = _at_zero(state.bounds, state.ranks <= 1)
        best_pairs = _best_pairs(state.ranks, feasible.contenders)
        bounds = _at_zero(anchored, best_pairs)
        bounds = replace(bounds, high=np.where(state.unaskable, bounds.low, bounds.high))
        return cls(known, feasible, state.evidence, state.lazy_map, bounds, anchored, best_pairs)

    @property
    def raw_bounds(self) -> Bounds:
        return self.anchored

    @property
    def imputed(self) -> SearchState:
        return self  # the bounds leave nothing open that cannot be asked

    @cached_property
    def beliefs(self) -> Curves:
        return Curves(self.ranks, self.known.answers, self.bounds, self.scale)

    @cached_property
    def squares(self) -> Table:
        """The expected square of each distance itself, even for somebody who has their best."""
        return self.beliefs.squares(self.anchored)

    @property
    def judged_distances(self) -> Table:
        return self.estimate

    def at_best(self, selection: Selection) -> Vector:
        return np.asarray(self.best_pairs[:, selection].any(axis=1))


def _best_pairs(ranks: Vector, contenders: Selection) -> Reach:
    """Each person's own seat, their highest-ranked contenders, and all that they rank higher."""
    others = np.where(contenders & (ranks > 0), ranks, UNRANKED)
    best = others.min(axis=1, keepdims=True, initial=UNRANKED)
    return np.asarray((ranks < best) | ((others == best) & (ranks < UNRANKED)))


def _at_zero(bounds: Bounds, pairs: Reach) -> Bounds:
    """The bounds, with these pairs at exactly 0."""
    low, high = (np.where(pairs, 0.0, table) for table in (bounds.low, bounds.high))
    return replace(bounds, low=low, high=high)
