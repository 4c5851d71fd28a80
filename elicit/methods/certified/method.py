"""`certified`: guess from the rankings, then ask only what proves or corrects the guess."""

from dataclasses import replace

import numpy as np

from elicit.methods import planning
from elicit.methods.certified import mutual, mutuality_test, own_words
from elicit.methods.choosing.state import Standing
from elicit.methods.known import Asking, Pair
from elicit.methods.run import Run
from elicit.model.result import Ending, Result, WhyNotAssumed

_EFFORT = 10  # of the search for a selection that needs nothing more from those passed over


def certified(run: Run) -> Asking[Result]:
    """Bound every distance, see what that proves, and then stop or ask."""
    while True:
        standing = _warranted(run, run.standing())
        step = run.stop() or _with_the_test(standing, _next_questions(run, standing))
        if not isinstance(step, Ending):
            yield from run.ask(step, standing)
        elif result := run.conclude(standing, step):
            return result


def _warranted(run: Run, standing: Standing) -> Standing:
    """Go by own words if it is too late to test that distances are mutual."""
    if not standing.mutual or mutuality_test.tested(standing):
        return standing
    # Before any answer the assumption bounds nothing, and only helps to guess.
    too_late = bool(run.answers) if run.stop() else not mutuality_test.questions(standing, [])
    bounds = standing.evidence.own_words(WhyNotAssumed.UNTESTED) if too_late else standing.bounds
    return replace(standing, bounds=bounds)


def _with_the_test(standing: Standing, step: list[Pair] | Ending) -> list[Pair] | Ending:
    """The test goes first in the round that is due anyway, so that it costs no wait."""
    if not standing.mutual:
        return step
    planned = [] if isinstance(step, Ending) else step
    test = mutuality_test.questions(standing, planned) or mutuality_test.questions(standing, [])
    return list(dict.fromkeys(test + planned)) or step


def _next_questions(run: Run, standing: Standing) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    run.progress("Choosing the next questions")
    if standing.settled:
        ending = Ending.COMPLETE if standing.proven else Ending.TOO_LARGE
        # With mutual distances the map has chosen well already.
        return ending if standing.mutual else planning.something_better(standing) or ending
    supposed = standing.supposed
    if supposed.settled:
        return _addressed(standing, _despite_the_passed(standing)) or Ending.NOBODY_TO_ASK
    planner = mutual if supposed.mutual else planning if run.in_last_round else own_words
    return planner.questions(supposed) or _addressed(supposed, planning.the_hope(supposed))


def _despite_the_passed(standing: Standing) -> list[Pair]:
    """Try for a proof in which what the passed have said already is enough for them."""
    bounds, ranks = standing.bounds, standing.known.profile.ranks
    reach = np.where(standing.closed, bounds.high, bounds.low) <= standing.enough
    reach[~standing.askable] &= ranks[~standing.askable] > 0  # silence must not win a seat
    selection = standing.field.rival(reach, standing.supposed.safest, _EFFORT).selection
    if selection is None:
        return []
    return planning.pairs(standing, selection, reach, bounds.high <= standing.enough)


def _addressed(standing: Standing, pairs: list[Pair]) -> list[Pair]:
    return mutual.spread(standing, pairs) if standing.mutual else pairs
