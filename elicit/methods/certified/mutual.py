"""The next questions when distances are mutual, so that one answer settles many pairs.

Pick a bar for `lower` to reach, and look at the pairs that seem to lie between it and target × bar.
A low answer about one of them bounds from above all the pairs before it in the chain, and a high
answer rules out all those after it. Take as few as confirm the best selection on the estimate, and
refute every rival: a selection that may cost less than the bar.
"""

from collections import Counter

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served
from elicit.methods.choosing.state import SearchState
from elicit.methods.known import Pair

_POOL_WORK = 60_000_000  # candidates × table cells
_SEARCH_WORK, _FEWEST_TRIES = 30_000_000, 3  # rivals × table cells; and rivals, in any group
_MARGIN = 0.35  # the share of the target's slack, on each side, that allows for a wrong estimate
_FLAT_MARGIN = 0.15  # a flat map is seldom far wrong
_LATER_MARGIN = 0.3  # answers have mended the estimate a little
_BAR = 0.5  # halfway from the expected optimum to optimum / target, so both proofs have slack
_EASIER = (1.0, 0.93, 0.85)  # shares of the bar; the solver's work falls steeply below the optimum
_EFFORT = 10  # of a search for a rival, which the solver follows up
_BATCH = 64  # candidates that the chain traces in one sweep
# With that many members and table cells, tracing the members' pairs would use up the pool's work.
_MANY_MEMBERS, _MANY_CELLS = 16, 250_000
_AGAINST_UNKNOWN = 4  # questions against unknown rivals, besides one for each that is planned
_HASTE = 60  # further questions against the last rival that may be tried; far fewer before


def questions(state: SearchState) -> list[Pair]:
    """The next round, most useful first. Empty if the estimate suggests nothing new to ask."""
    bounds, estimate, target = state.bounds, state.estimate, state.target
    selection = state.best_on_estimate
    expected = state.feasible.cost(estimate, selection)
    share = _LATER_MARGIN if state.known.answers else _MARGIN
    margin = target ** (_FLAT_MARGIN if state.lazy_map.map.flat else share)
    bar = expected / target**_BAR
    if state.upper_wanted >= expected * margin:
        bar = state.optimistic.cost
    elif state.lower_wanted * margin <= expected:
        bar = state.lower_wanted
    # The window: estimated distances whose answers should serve both proofs.
    least, most = min(bar * margin, expected), max(bar * target / margin, expected)

    members = np.flatnonzero(selection)
    closest = members[state.ranks[:, members].argmin(axis=1)]
    doubtful = served(bounds.high, selection) > bar * target
    doubtful &= served(estimate, selection) <= most  # the rest are outliers
    unknown = bounds.low < bounds.high
    doubtful &= unknown[np.arange(len(closest)), closest]
    farthest = _farthest(state.ranks, closest, doubtful)
    pool = _Pool(state, unknown, farthest, least, most)
    chosen = pool.confirming(closest, doubtful)
    if bar > state.optimistic.cost:
        chosen = pool.refuting(bounds.low < bar, chosen)
    pairs = [pool.pairs[one] for one in chosen]
    if state.feasible.large and not state.known.answers:
        # Should the bar be too close to the optimum for the solver, these leave it an easier proof.
        pairs += [_nearest(estimate, unknown, bar * share) for share in _EASIER]
    return spread(state, pairs)


def _nearest(estimate: Table, among: Reach, distance: float) -> Pair:
    """The pair, of those `among`, whose estimate is closest to this distance."""
    gaps = np.abs(estimate - distance)
    gaps[~among] = np.inf
    return divmod(int(gaps.argmin()), len(estimate))


def _farthest(ranks: Vector, closest: Vector, doubtful: Vector) -> list[Pair]:
    """Each member, with the farthest of the doubtful people who are closest to them."""
    pairs = []
    for member in np.unique(closest[doubtful]).tolist():
        places = ranks[member] * (doubtful & (closest == member))
        pairs.append((member, int(places.argmax())))
    return pairs


def _least_of_each(table: Table) -> list[Pair]:
    """The pair at each row's least finite entry, in rising order of those entries."""
    about, least = table.argmin(axis=1), table.min(axis=1)
    return [(who, about[who]) for who in np.argsort(least, kind="stable") if least[who] < np.inf]


class _Pool:
    """Candidate questions, and how far into each ranking an answer to each would carry.

    A candidate is expected to confirm if its estimate is at most `most`, and to refute if it is at
    least `least`. The methods name candidates by their index in `pairs`.
    """

    def __init__(
        self, state: SearchState, unknown: Reach, farthest: list[Pair], least: float, most: float
    ) -> None:
        self._state, self._ranks = state, state.ranks
        estimate, people = state.estimate, np.arange(len(unknown))
        # Each person's first pair in the window and their last.
        edges = [
            _least_of_each(np.where(unknown & (estimate >= least), estimate, np.inf)),
            _least_of_each(np.where(unknown & (estimate <= most), -estimate, np.inf)),
        ]
        mixed = [side[place] for place in people for side in edges if place < len(side)]
        self.pairs = list(dict.fromkeys((int(min(p)), int(max(p))) for p in [*farthest, *mixed]))
        crowded = len(farthest) > _MANY_MEMBERS and unknown.size > _MANY_CELLS
        skipped = len(farthest) if crowded else 0
        batches = max(_POOL_WORK // unknown.size // _BATCH, 1)
        traced = slice(skipped, skipped + batches * _BATCH)
        self._confirms, self._rules_out = state.evidence.chain.carries(self.pairs, traced)
        values = np.array([estimate[pair] for pair in self.pairs])
        self._confirms[values > most] = 0
        self._rules_out[values < least] = len(people)

    def confirming(self, closest: Vector, doubtful: Vector) -> list[int]:
        """Few candidates that confirm the closest member of each doubtful person.

        This is a greedy set cover, in which a tie goes to the candidate that rules out more.
        """
        places = self._ranks[np.arange(len(closest)), closest]
        covers = self._confirms[:, doubtful] >= places[doubtful]
        refutes = (len(closest) - self._rules_out).sum(axis=1) / self._ranks.size
        chosen, left = [], covers.any(axis=0)
        while left.any():
            chosen.append(int(np.argmax(covers[:, left].sum(axis=1) + refutes)))
            left &= ~covers[chosen[-1]]
        for one in chosen[::-1]:  # drop any whose people are all covered by the others
            if (covers[chosen].sum(axis=0) > covers[one])[covers[one]].all():
                chosen.remove(one)
        return chosen

    def refuting(self, reach: Reach, confirming: list[int]) -> list[int]:
        """`confirming`, with more candidates until no rival is left or the work runs out.

        Once no rival is left, those that later ones made needless are dropped again.
        """
        feasible, chosen = self._state.feasible, list(confirming)
        tries = _SEARCH_WORK // reach.size + _FEWEST_TRIES
        rivals, rival = [], self._state.optimistic.selection
        for attempt in range(tries):
            left = self._still_in_reach(reach, chosen)
            outcome = feasible.solve_cover(left, rival, _EFFORT)
            if outcome.impossible:
                break
            if outcome.selection is None:  # too close a call for the solver
                return chosen + self._against(None, left, len(chosen) + _AGAINST_UNKNOWN)
            rivals.append(rival := outcome.selection)
            # With few tries left, each must do more.
            added = self._against(rival, left, 1 + _HASTE // (tries - attempt) ** 2)
            if not added:
                return chosen
            chosen += added
        else:
            return chosen
        for one in chosen[len(confirming) : -1][: tries - len(rivals)]:
            left = self._still_in_reach(reach, [other for other in chosen if other != one])
            start = min(rivals, key=lambda rival: missed(left, rival))
            if feasible.solve_cover(left, start, _EFFORT // 2).impossible:
                chosen.remove(one)
        return chosen

    def _still_in_reach(self, reach: Reach, chosen: list[int]) -> Reach:
        """`reach`, without the pairs that high answers to the chosen candidates would rule out."""
        ends = self._rules_out[chosen].min(axis=0, initial=len(reach))
        return np.asarray(reach & (self._ranks < ends[:, None]))

    def _against(self, rival: Selection | None, left: Reach, count: int) -> list[int]:
        """Up to `count` candidates that rule out the most, and take people from any known rival."""
        ends = left.sum(axis=1)
        added: list[int] = []
        for _ in range(count):
            places = ends - 1 if rival is None else self._ranks[:, rival].min(axis=1)
            taken = ((self._rules_out <= places) & (places < ends)).sum(axis=1)
            if not taken.any():
                break
            shrunk = ends / self._rules_out
            gains = np.log(np.maximum(shrunk, 1, out=shrunk), out=shrunk).sum(axis=1)
            del shrunk  # the largest table of a large group
            added.append(int(np.argmax(gains * np.sqrt(taken))))
            ends = np.minimum(ends, self._rules_out[added[-1]])
        return added


def spread(state: SearchState, pairs: list[Pair]) -> list[Pair]:
    """The pairs as questions, each put to whichever of its two people has been asked less.

    Somebody who was passed over comes last, and no pair is asked in both directions.
    """
    load = Counter(person for person, _ in state.known.answers)
    questions = []
    for pair in dict.fromkeys((min(pair), max(pair)) for pair in pairs):
        who, about = sorted(pair, key=lambda one: (not state.askable[one], load[one]))
        load[who] += 1
        questions.append((who, about))
    return questions
