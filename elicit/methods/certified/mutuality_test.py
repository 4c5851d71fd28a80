"""Test that distances are mutual before a proof rests on it: ask a few pairs in both directions.

Rankings cannot tell. People who agree on every order may still each use a scale of their own.
"""

from collections.abc import Iterator

import numpy as np

from elicit.methods.choosing.state import SearchState
from elicit.methods.known import Pair

# Two people with scales of their own give the same whole number about one time in ten.
_PAIRS = 3
_PAIRS_AT_THE_ENDS = 2 * _PAIRS  # at 0 or the top all scales agree, but some groups say little else


def pairs_lacking(state: SearchState) -> int:
    """How many more pairs must be answered in both directions; 0 once the test is done."""
    done = state.evidence.both_ways
    informative = sum(_informative(state, pair) for pair in done)
    return max(min(_PAIRS - informative, _PAIRS_AT_THE_ENDS - len(done)), 0)


def questions(state: SearchState, planned: list[Pair]) -> list[Pair]:
    """The questions that would complete the test. Empty if it is done, or cannot be completed.

    No person is in two of its pairs.
    """
    answers, lacking = state.known.answers, pairs_lacking(state)
    busy = {one for pair in state.evidence.both_ways if _informative(state, pair) for one in pair}
    wanted: list[Pair] = []
    for a, b in _candidates(state, planned) if lacking else ():
        unasked = [pair for pair in ((a, b), (b, a)) if pair not in answers]
        if unasked and busy.isdisjoint((a, b)) and all(state.askable[who] for who, _ in unasked):
            wanted += unasked
            busy |= {a, b}
            lacking -= 1
            if not lacking:
                return wanted
    return []


def _informative(state: SearchState, pair: Pair) -> bool:
    """Whether the pair's answer lies between the ends of the scale, where scales can differ."""
    return 0 < state.known.answers[pair] < state.scale


def _candidates(state: SearchState, planned: list[Pair]) -> Iterator[Pair]:
    """Pairs to test, cheapest first.

    Those that are answered or planned cost one question more. The others come from the middle of
    the rankings outwards.
    """
    yield from (pair for pair in state.known.answers if _informative(state, pair))
    yield from planned
    order = state.evidence.chain.order
    places = np.arange(1, len(order))
    for place in places[np.argsort(abs(places - len(order) // 2), kind="stable")]:
        yield from enumerate(order[:, place].tolist())
