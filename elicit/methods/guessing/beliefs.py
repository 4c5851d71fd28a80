"""How far each person probably is from each option, judging by everybody's own words.

The logarithm of a distance is a trend, fitted to all the answers, plus the person's own deviation,
which drifts as they go down their ranking. Beliefs steer the questions; no proof rests on them.
"""

from collections.abc import Mapping

import numpy as np

from elicit.methods.arrays import Table, Vector
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds

# Before any answer: how distance grows with the place in a ranking, without a map and beside one.
_BY_PLACE = (0.5,)
_BY_PLACE_AND_MAP = (0.2, 0.7)
_LAST = 0.1  # and the share of the scale at which the last place is put, so that none is cut off
_DEVIATION = 0.3  # of a logarithm from the trend, until answers tell better
_MEMORY = 2.5  # the drift's time constant, in logarithms of the place
_STEEPNESS = 1.7  # makes the logistic curve a close copy of the normal one
_TIE, _WIDEST_TIE = 0.22, 0.5  # deviation within a tie, for each logarithm of its width; at most
_PERSONAL = 0.25  # the share of the variance, at least, that ties do not explain
_SLOPES = 0.3  # how far a group's slopes stray from the usual ones
_FLATTEST = 0.02  # a later place is always believed a little farther
_FITS = 3  # slopes and variance depend on each other, and settle this soon
# Added before a logarithm is taken, so that 0 is not infinitely far below the rest: a share of
# the mean answer, and of the median distance on the map.
_ANSWER_OFFSET, _MAP_OFFSET = 1 / 8, 1 / 50
_UNSURE = 0.001, 0.999  # nothing that was not said is impossible, or certain


class Beliefs:
    """A logistic distribution for each ranked pair's logarithm, cut off at the pair's bounds.

    `on_map` has the distances on a map of the group, if there is one, as a second guide to the
    trend besides the place in a ranking.
    """

    def __init__(
        self,
        ranks: Vector,
        answers: Mapping[Pair, float],
        bounds: Bounds,
        scale: float,
        on_map: Table | None,
    ) -> None:
        self._bounds = bounds
        self._pairs, first, last = _places(ranks)
        people, places = self._pairs[0], np.log((first + last) / 2)
        self._low, self._high = bounds.low[self._pairs], bounds.high[self._pairs]
        asked = np.zeros(ranks.shape, dtype=bool)
        asked[tuple(np.array(list(answers), dtype=int).reshape(-1, 2).T)] = True
        said = asked[self._pairs]
        usual = float(self._low[said].mean()) if said.any() else 0
        self._offset = max(usual * _ANSWER_OFFSET, scale * 1e-9)
        features = [places]
        if on_map is not None:
            along = np.sort(on_map)[people, first]
            features.append(np.log(along + np.median(along) * _MAP_OFFSET + 1e-12))
        values = np.log(self._low + self._offset)
        trend, variance = _trend(np.array(features).T, values, said, scale)
        # Within a tie, each option has a deviation of its own besides.
        self._in_tie = np.minimum(np.log(last / first) * _TIE, _WIDEST_TIE)
        from_ties = (self._in_tie[said] ** 2).sum() / max(said.sum(), 1)
        variance = max(variance - from_ties, variance * _PERSONAL)
        # The answers within one tier count as one: their mean, trusted more the more there are.
        tiers = np.cumsum(np.diff(people * (UNRANKED + 1) + first, prepend=0) > 0)
        count = np.bincount(tiers, said)[tiers]
        errors = np.bincount(tiers, (values - trend) * said)[tiers] / np.maximum(count, 1)
        trust = count / (count + self._in_tie**2 / variance + 1e-3)
        drift, uncertainty = _drift(people, places, errors, trust)
        self._centre, self._personal = trend + drift, np.sqrt(variance) * uncertainty + 1e-3
        self._spread = np.hypot(self._personal, self._in_tie)
        self._from, self._to = self._below(self._low), self._below(self._high)

    def medians(self) -> Table:
        """The median of each distance."""
        return self._table(np.array(0.5))

    def scenario(self, rng: np.random.Generator) -> Table:
        """A random table of distances, in which one person's deviations go together."""
        deviation = rng.normal(size=len(self._bounds.low))[self._pairs[0]] * self._personal
        deviation += rng.normal(size=len(deviation)) * self._in_tie
        return self._table(_logistic(deviation / self._spread))

    def _table(self, quantiles: Vector) -> Table:
        """The distances at these quantiles of each pair's distribution."""
        share = self._from + (self._to - self._from) * quantiles
        logs = self._centre + self._spread * np.log(share / (1 - share)) / _STEEPNESS
        table = self._bounds.low.copy()
        table[self._pairs] = np.clip(np.exp(logs) - self._offset, self._low, self._high)
        return table

    def within(self, radius: float) -> Table:
        """For each pair, the chance that its distance is at most `radius`."""
        share = (self._below(np.array(radius)) - self._from) / (self._to - self._from + 1e-12)
        chances = (self._bounds.high <= radius).astype(np.float32)
        unsure = np.clip(share, *_UNSURE) * (self._low <= radius)
        chances[self._pairs] = np.where(self._high <= radius, 1, unsure)
        return chances

    def _below(self, distances: Vector) -> Vector:
        """Each ranked pair's chance of being within these distances, before the cut-off."""
        return _logistic((np.log(distances + self._offset) - self._centre) / self._spread)


def _logistic(deviations: Vector) -> Vector:
    """The logistic curve, scaled to stand in for the normal distribution function."""
    return np.asarray(1 / (1 + np.exp(-np.clip(deviations * _STEEPNESS, -20, 20))))


def _places(ranks: Vector) -> tuple[tuple[Vector, Vector], Vector, Vector]:
    """The ranked pairs in each person's order, with the first and last place of each one's tier."""
    people, options = np.nonzero((ranks > 0) & (ranks < UNRANKED))
    tiers = people * (UNRANKED + 1) + ranks[people, options]
    order = np.argsort(tiers, kind="stable")
    tiers, before = tiers[order], np.searchsorted(people, people)
    first = np.searchsorted(tiers, tiers, side="left") - before + 1
    return (people, options[order]), first, np.searchsorted(tiers, tiers, side="right") - before


def _trend(features: Table, values: Vector, said: Vector, scale: float) -> tuple[Vector, float]:
    """Each pair's expected logarithm, and the variance of the answers around that.

    It is a ridge regression on the pairs that were `said`, drawn toward the usual slopes.
    """
    slopes = np.array(_BY_PLACE if features.shape[1] == 1 else _BY_PLACE_AND_MAP)
    if not said.any():
        trend = features @ slopes
        return trend - trend.max(initial=0) + np.log(scale * _LAST), _DEVIATION**2
    features = features - features[said].mean(axis=0)
    known, level = features[said], values[said].mean()
    errors, variance = values[said] - level - known @ slopes, _DEVIATION**2
    for _ in range(_FITS):
        ridge = np.eye(len(slopes)) * variance / _SLOPES**2
        change = np.linalg.solve(known.T @ known + ridge, known.T @ errors)
        variance = (((errors - known @ change) ** 2).sum() + _DEVIATION**2) / (len(known) + 1)
    return level + features @ np.maximum(slopes + change, _FLATTEST), float(variance)


def _drift(people: Vector, places: Vector, errors: Vector, trust: Vector) -> tuple[Vector, Vector]:
    """Each pair's expected deviation from the trend, and the share of its spread that is left.

    The drift is an Ornstein-Uhlenbeck process, so only the nearest answer on either side matters.
    """
    count, said, trust = len(trust), trust > 0, np.sqrt(trust)
    errors = errors * trust
    earlier = np.maximum.accumulate(np.where(said, np.arange(count), 0))
    later = np.minimum.accumulate(np.where(said, np.arange(count), count - 1)[::-1])[::-1]
    a, b = (
        np.exp(-np.abs(places - places[side]) / _MEMORY) * trust[side] * (people[side] == people)
        for side in (earlier, later)
    )
    b[earlier == later] = 0
    both = 1 - (a * b) ** 2
    mean = (a * (1 - b**2) * errors[earlier] + b * (1 - a**2) * errors[later]) / both
    return mean, np.sqrt((1 - a**2) * (1 - b**2) / both)
