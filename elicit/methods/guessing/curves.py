"""How well each option probably serves each person, beside their first choice.

People differ in how steeply their liking falls down their ranking, and in where it drops. So keep a
stock of such curves, weigh them for each person by their answers, and learn from everybody's which
steepness is usual in this group. Beliefs steer the questions; no proof rests on them.
"""

from collections.abc import Mapping
from itertools import product

import numpy as np

from elicit.methods.arrays import Table, Vector
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds
from elicit.model.questions import STEPS

_STOCK = 384  # curves
_FALL = 1.6  # down a whole ranking, the usual person's liking falls to exp(-this) of the first's
_SHORTEST = 8  # a shorter ranking is taken for the top of one this long
_SHAPE = 0.8  # of the gamma distribution of each drop: below 1, a few drops do the most
# In logarithms of the steepness: the stock's range, how groups differ, and how people in one do.
_RANGE, _GROUP_SPREAD, _PERSON_SPREADS = 3.0, 0.5, (0.35, 0.6, 0.9)
_CENTRES = np.linspace(-2, 2, 21)  # of the priors: four deviations of a group either way
_MISFIT = 0.09  # the share of the scale by which an answer strays from its giver's curve
_SLIP = 1e-3  # the weight of a curve that an answer does not fit at all
_SURE = 0.998  # nothing that was not said is likelier than this


class Curves:
    """A distribution over the stock of curves for each person, cut off at each pair's bounds.

    While every answer is one of the five steps (`in_steps`), the curves are rounded to steps too.
    """

    def __init__(
        self, ranks: Vector, answers: Mapping[Pair, float], bounds: Bounds, scale: float
    ) -> None:
        self._bounds, self._places = bounds, _places(ranks)
        steepness, curves = _stock(self._places)
        self.in_steps = set(answers.values()) <= {step * scale for step in STEPS}
        stepped = np.round(curves / STEPS[1]) * STEPS[1]
        self._curves = scale * (stepped if self.in_steps else curves)
        # Everybody who has said nothing shares the first row.
        spoke = sorted({person for person, _ in answers})
        self._row = np.zeros(len(ranks), dtype=int)
        self._row[spoke] = np.arange(1, len(spoke) + 1)
        self._fits = np.ones((len(spoke) + 1, _STOCK))
        for pair, value in answers.items():
            misfit = (curves[:, self._places[pair]] - value / scale) / _MISFIT
            fit = self._fits[self._row[pair[0]]]
            fit *= np.exp(-(misfit**2) / 2) + _SLIP
            fit /= fit.max()
        self._priors, self._prior_chances = _priors(steepness, self._fits[1:])
        self._weights = _normalised(self._fits * (self._prior_chances @ self._priors))

    def medians(self) -> Table:
        """A central value for each distance.

        It is the mean, since medians in five steps would tie nearly everywhere.
        """
        return np.clip(self._expected(self._curves), self._bounds.low, self._bounds.high)

    def squares(self, bounds: Bounds) -> Table:
        """The expected square of each distance, within these bounds."""
        return np.clip(self._expected(self._curves**2), bounds.low**2, bounds.high**2)

    def within(self, radius: float) -> Table:
        """For each pair, the chance that its distance is at most `radius`."""
        chances = np.clip(self._expected(self._curves <= radius), 1 - _SURE, _SURE)
        return np.where(self._bounds.high <= radius, 1, chances * (self._bounds.low <= radius))

    def scenario(self, rng: np.random.Generator) -> Table:
        """A random table of distances: one prior for the group, then a curve for each person."""
        prior = self._priors[rng.choice(len(self._priors), p=self._prior_chances)]
        below = _normalised(self._fits * prior).cumsum(axis=1)[self._row, :-1]
        drawn = (below < rng.random((len(below), 1))).sum(axis=1, keepdims=True)
        table: Table = self._curves[drawn, self._places]
        return np.clip(table, self._bounds.low, self._bounds.high)

    def _expected(self, values: Vector) -> Table:
        """Each pair's expectation of `values`, which has an entry for each curve and place."""
        return np.asarray((self._weights @ values)[self._row[:, None], self._places])


def _places(ranks: Vector) -> Vector:
    """How many drops lie between each pair and a first choice. A tie stands at its middle."""
    tiers = np.where(ranks == UNRANKED, 0, ranks).astype(np.intp)
    count = int(tiers.max(initial=1)) + 1
    keys = np.arange(len(ranks))[:, None] * count + tiers
    widths = np.bincount(keys[tiers > 0], minlength=len(ranks) * count).reshape(-1, count)
    middles = widths.cumsum(axis=1) - (widths + 1) // 2
    middles[:, :2] = 0
    return np.take_along_axis(middles, tiers, axis=1)


def _stock(places: Vector) -> tuple[Vector, Table]:
    """Each curve's steepness, and its distance at each place as a share of the scale."""
    lasts = places.max(axis=1, initial=0)
    length = max(float(np.median(lasts)) if len(lasts) else 0, _SHORTEST)
    steepness = np.linspace(-_RANGE, _RANGE, _STOCK)
    drops = np.random.default_rng(0).gamma(_SHAPE, 1 / _SHAPE, (lasts.max(initial=0) + 1, _STOCK))
    drops[0] = 0
    falls = drops.cumsum(axis=0) * np.exp(steepness) * _FALL / length
    return steepness, 1 - np.exp(-falls.T)


def _priors(steepness: Vector, fits: Table) -> tuple[Table, Vector]:
    """Candidate distributions over the stock, one to a row, and the chance of each.

    They differ in the group's usual steepness and in its spread. Their chances follow from the
    answers by Bayes' rule.
    """
    centres, spreads = np.array(list(product(_CENTRES, _PERSON_SPREADS))).T
    priors = _normalised(np.exp(-(((steepness - centres[:, None]) / spreads[:, None]) ** 2) / 2))
    logs = np.log(fits @ priors.T).sum(axis=0) - (centres / _GROUP_SPREAD) ** 2 / 2
    return priors, _normalised(np.exp(logs - logs.max()))


def _normalised(weights: Vector) -> Vector:
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))
