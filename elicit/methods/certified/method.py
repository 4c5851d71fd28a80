"""`certified`: guess from the rankings, then ask only what proves or corrects the guess."""

from dataclasses import replace

import numpy as np

from elicit.methods import planning
from elicit.methods.certified import mutual, mutuality_test, own_words
from elicit.methods.choosing.state import SearchState
from elicit.methods.known import Asking, Pair
from elicit.methods.run import Run
from elicit.model.result import Ending, Result, WhyNotAssumed

_EFFORT = 10  # of the search for a selection that needs nothing more from those passed over


def certified(run: Run) -> Asking[Result]:
    """The method's coroutine: bound every distance, see what that proves, then stop or ask."""
    while True:
        state = _without_untested_assumption(run, run.state())
        step = run.stop() or _with_mutuality_test(state, _next_questions(run, state))
        if not isinstance(step, Ending):
            yield from run.ask(step, state)
        elif result := run.conclude(state, step):
            return result


def _without_untested_assumption(run: Run, state: SearchState) -> SearchState:
    """The state, with bounds by own words if it is too late to test that distances are mutual."""
    if not state.mutual or not mutuality_test.pairs_lacking(state):
        return state
    # Before any answer the assumption bounds nothing, and only helps to guess.
    too_late = bool(run.answers) if run.stop() else not mutuality_test.questions(state, [])
    if not too_late:
        return state
    return replace(state, bounds=state.evidence.own_words(WhyNotAssumed.UNTESTED))


def _with_mutuality_test(state: SearchState, step: list[Pair] | Ending) -> list[Pair] | Ending:
    """The step, led by the questions that the test of mutual distances still lacks.

    They join a round that is due anyway, so that they cost no wait. If the step is an ending, they
    make a round of their own.
    """
    if not state.mutual:
        return step
    planned = [] if isinstance(step, Ending) else step
    test = mutuality_test.questions(state, planned) or mutuality_test.questions(state, [])
    return list(dict.fromkeys(test + planned)) or step


def _next_questions(run: Run, state: SearchState) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    run.progress("Choosing the next questions")
    if state.settled:
        ending = Ending.COMPLETE if state.proven else Ending.TOO_LARGE
        # With mutual distances the map has chosen well already.
        return ending if state.mutual else planning.confirm_better_liked(state) or ending
    imputed = state.imputed
    if imputed.settled:
        return _addressed(state, _confirm_without_passed(state)) or Ending.NOBODY_TO_ASK
    by_own_words = planning.last_round if run.in_last_round else own_words.questions
    plan = mutual.questions if imputed.mutual else by_own_words
    return plan(imputed) or _addressed(imputed, planning.confirm_optimistic(imputed))


def _confirm_without_passed(state: SearchState) -> list[Pair]:
    """The questions that confirm a selection which needs no more answers from the passed over.

    Empty if no such selection is found.
    """
    bounds, passed = state.bounds, ~state.askable
    reach = np.where(state.unaskable, bounds.high, bounds.low) <= state.upper_wanted
    reach[passed] &= state.ranks[passed] > 0  # silence must not win a seat
    selection = state.feasible.solve_cover(reach, state.imputed.pessimistic, _EFFORT).selection
    if selection is None:
        return []
    return planning.confirming(state.ranks, selection, reach, bounds.high <= state.upper_wanted)


def _addressed(state: SearchState, pairs: list[Pair]) -> list[Pair]:
    """The pairs as questions. A mutual one may be put to either of its two people."""
    return mutual.spread(state, pairs) if state.mutual else pairs
