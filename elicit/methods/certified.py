"""`certified`: guess from the rankings, then ask only what proves or corrects the guess."""

import numpy as np

from elicit.core.result import Ending
from elicit.methods import mutual, own_words
from elicit.methods.arrays import Reach, Selection
from elicit.methods.asking import Pair
from elicit.methods.standing import Standing


def next_questions(standing: Standing) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    if standing.settled:
        return Ending.COMPLETE if standing.proven else Ending.TOO_LARGE
    supposed = standing.supposed
    if supposed.settled:
        return _despite_the_passed(standing) or Ending.NOBODY_TO_ASK
    planned = (mutual if supposed.mutual else own_words).questions(supposed)
    # Testing the hope either confirms it, which settles the matter, or raises a distance under it.
    return planned or _testing(
        supposed, supposed.hope.selection, supposed.bounds.low <= supposed.enough
    )


def _despite_the_passed(standing: Standing) -> list[Pair]:
    """Try for a proof in which what the passed have said already is enough for them."""
    bounds, ranks = standing.bounds, standing.known.profile.ranks
    reach = np.where(standing.closed, bounds.high, bounds.low) <= standing.enough
    reach[~standing.askable] &= ranks[~standing.askable] > 0  # silence must not win a seat
    selection = standing.field.rival(reach, standing.supposed.safest, effort=10).selection
    return [] if selection is None else _testing(standing, selection, reach)


def _testing(standing: Standing, selection: Selection, reach: Reach) -> list[Pair]:
    """Ask everybody who may be too far from the selection about their best of it within reach."""
    ranks, pairs = standing.known.profile.ranks, []
    content = (standing.bounds.high[:, selection] <= standing.enough).any(axis=1)
    for person in np.flatnonzero(~content).tolist():
        if len(options := np.flatnonzero(selection & reach[person])):
            pairs.append((person, int(options[np.argmin(ranks[person, options])])))
    return mutual.spread(standing, pairs) if standing.mutual else pairs
