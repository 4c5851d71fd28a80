"""Where the asking stands, when whoever has the best that they could get is content."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector
from elicit.methods.choosing.state import Standing
from elicit.methods.guessing.curves import Curves
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds


@dataclass(frozen=True, eq=False)
class FrugalStanding(Standing):
    """Its `bounds` put the content at 0, and what the passed over left unsaid at its floor."""

    anchored: Bounds  # on the distances themselves, of which a first choice's is 0
    content: Reach

    @classmethod
    def of(cls, standing: Standing) -> "FrugalStanding":
        known, field = standing.known, standing.field
        ranks = known.profile.ranks
        anchored = _at_zero(standing.bounds, ranks <= 1)
        content = _content(ranks, field.contenders)
        bounds = _at_zero(anchored, content)
        bounds = replace(bounds, high=np.where(standing.closed, bounds.low, bounds.high))
        return cls(known, field, standing.evidence, standing.sketch, bounds, anchored, content)

    @property
    def said(self) -> Bounds:
        return self.anchored

    @property
    def supposed(self) -> Standing:
        return self  # the bounds leave nothing open that cannot be asked

    @cached_property
    def beliefs(self) -> Curves:
        known = self.known
        return Curves(known.profile.ranks, known.answers, self.bounds, known.problem.rules.scale)

    @cached_property
    def squares(self) -> Table:
        return self.beliefs.squares(self.anchored)

    @property
    def judged(self) -> Table:
        return self.estimate

    def at_best(self, selection: Selection) -> Vector:
        return np.asarray(self.content[:, selection].any(axis=1))


def _content(ranks: Vector, contenders: Selection) -> Reach:
    """One's own seat, one's highest-ranked contenders, and whatever one ranks higher still."""
    others = np.where(contenders & (ranks > 0), ranks, UNRANKED)
    best = others.min(axis=1, keepdims=True, initial=UNRANKED)
    return np.asarray((ranks < best) | ((others == best) & (ranks < UNRANKED)))


def _at_zero(bounds: Bounds, pairs: Reach) -> Bounds:
    low, high = (np.where(pairs, 0.0, table) for table in (bounds.low, bounds.high))
    return replace(bounds, low=low, high=high)
