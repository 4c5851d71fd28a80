"""Guesses at mutual distances. They steer the questions; no proof rests on them."""

from collections.abc import Mapping

import numpy as np

from elicit.methods.arrays import Table, Vector
from elicit.methods.guessing.maps import Map, reconciled
from elicit.methods.known import Pair
from elicit.methods.proof.bounds import Bounds

_MOST_ANSWERS = 600  # the regression takes their cube
_WORK, _MOST_STEPS = 6_000_000, 20  # table cells and steps, to bring the guess back in order
_LOCAL = 0.08  # how far a region's distances stray from the map's, in logarithms
_SLOPE = 0.4  # and the exponent that turns the map's distances into answers, from 1
_NOISE = 0.03  # and one answer from its region, as by rounding
_FLATTEST = -0.8  # at -1 the map would count for nothing, and beyond it be read backwards
_CLOSEST = 1e-6  # of the longest distance, since 0 has no logarithm


def mutual_estimate(
    group_map: Map, ranks: Vector, answers: Mapping[Pair, float], bounds: Bounds, scale: float
) -> Table:
    """The map's distances, bent to pass through the answers and to stay within the bounds."""
    guess: Table = group_map.distances * (scale / group_map.distances.max())
    if not answers:
        return guess
    positive = [(pair, value) for pair, value in answers.items() if value > 0][:_MOST_ANSWERS]
    if positive:
        guess = _bent(guess, positive)
    for _ in range(max(min(_WORK // ranks.size, _MOST_STEPS), 1)):
        guess = reconciled(np.clip(guess, bounds.low, bounds.high), ranks, 1)
    return np.clip(guess, bounds.low, bounds.high)


def _bent(guess: Table, positive: list[tuple[Pair, float]]) -> Table:
    """The guess, scaled pair by pair to come close to these answers.

    It is a Gaussian process regression of log(answer / guess): a line in log(guess), and a term for
    each region of the map.
    """
    who, about = np.array([pair for pair, _ in positive]).T
    logs = np.log(np.maximum(guess, guess.max() * _CLOSEST))
    errors = np.log([value for _, value in positive]) - logs[who, about]
    level, shift = logs[who, about].mean(), errors.mean()
    sizes = logs[who, about] - level
    nearby = np.exp(-((guess / np.exp(level)) ** 2))
    nearby /= np.linalg.norm(nearby, axis=1, keepdims=True)
    regions = (nearby[who] + nearby[about]) * (_LOCAL / 2)
    kernel = regions @ regions.T + _SLOPE**2 * np.outer(sizes, sizes) + 1
    weights = np.linalg.solve(kernel + _NOISE**2 * np.eye(len(positive)), errors - shift)
    local = nearby @ (weights @ regions) * (_LOCAL / 2)
    slope = max(_SLOPE**2 * weights @ sizes, _FLATTEST)
    bend = shift + weights.sum() + slope * (logs - level) + local + local[:, None]
    return np.asarray(guess * np.exp(bend))
