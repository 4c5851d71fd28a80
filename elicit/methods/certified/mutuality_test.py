"""Test that distances are mutual before a proof rests on it: ask a few pairs in both directions.

Rankings cannot tell. People who agree on every order may still each use a scale of their own.
"""

from collections.abc import Iterator

import numpy as np

from elicit.methods.choosing.state import Standing
from elicit.methods.known import Pair

# Two people with scales of their own give the same whole number about one time in ten.
_PAIRS = 3
_PAIRS_AT_THE_ENDS = 2 * _PAIRS  # at 0 or the top all scales agree, but some groups say little else


def _lacking(standing: Standing) -> int:
    done = standing.evidence.both_ways
    telling = sum(_telling(standing, pair) for pair in done)
    return max(min(_PAIRS - telling, _PAIRS_AT_THE_ENDS - len(done)), 0)


def tested(standing: Standing) -> bool:
    return not _lacking(standing)


def questions(standing: Standing, planned: list[Pair]) -> list[Pair]:
    """What would complete the test, with other people in each pair. Empty if nothing can."""
    answers, lacking = standing.known.answers, _lacking(standing)
    busy = {one for pair in standing.evidence.both_ways if _telling(standing, pair) for one in pair}
    wanted: list[Pair] = []
    for a, b in _candidates(standing, planned) if lacking else ():
        unasked = [pair for pair in ((a, b), (b, a)) if pair not in answers]
        if unasked and busy.isdisjoint((a, b)) and all(standing.askable[who] for who, _ in unasked):
            wanted += unasked
            busy |= {a, b}
            if not (lacking := lacking - 1):
                return wanted
    return []


def _telling(standing: Standing, pair: Pair) -> bool:
    return 0 < standing.known.answers[pair] < standing.known.problem.rules.scale


def _candidates(standing: Standing, planned: list[Pair]) -> Iterator[Pair]:
    """First the pairs that cost one question more; then others, from the middle of a ranking."""
    yield from (pair for pair in standing.known.answers if _telling(standing, pair))
    yield from planned
    order = standing.evidence.chain.order
    places = np.arange(1, len(order))
    for place in places[np.argsort(abs(places - len(order) // 2), kind="stable")]:
        yield from enumerate(order[:, place].tolist())
