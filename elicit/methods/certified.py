"""`certified`: guess from the rankings, then ask only what proves or corrects the guess."""

import numpy as np

from elicit.core.result import Ending
from elicit.methods.asking import Pair
from elicit.methods.standing import Standing


def next_questions(standing: Standing) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    if standing.proven:
        return Ending.COMPLETE
    known, bounds = standing.known, standing.bounds
    enough = known.problem.rules.target * standing.hope.cost
    if standing.upper <= enough:
        return Ending.TOO_LARGE
    reach = bounds.low <= enough
    selection = standing.likeliest
    if standing.field.cost(bounds.low, selection) > enough:
        selection = standing.hope.selection
    pairs = []
    for person in np.flatnonzero(~(bounds.high[:, selection] <= enough).any(axis=1)).tolist():
        options = np.flatnonzero(selection & reach[person])
        if len(options) and person not in known.passed:
            pairs.append((person, int(options[np.argmin(known.profile.ranks[person, options])])))
    return pairs or Ending.NOBODY_TO_ASK
