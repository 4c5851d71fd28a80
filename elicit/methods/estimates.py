"""Guesses at the distances. They steer the questions; no proof rests on them."""

import numpy as np

from elicit.core.profile import UNRANKED
from elicit.methods.arrays import Table
from elicit.methods.asking import Known
from elicit.methods.bounds import Bounds


def estimate(known: Known, bounds: Bounds) -> Table:
    ranks = known.profile.ranks
    places = np.where(ranks == UNRANKED, np.inf, ranks)
    ratios = [value / ranks[pair] for pair, value in known.answers.items()]
    unit = float(np.median(ratios)) if ratios else known.problem.rules.scale / ranks.shape[1] / 2
    return np.clip(places * max(unit, 1e-9), bounds.low, bounds.high)
