"""The next questions when distances are mutual, so that one answer settles many pairs.

Pick a bar for `lower` to reach, and look at pairs that seem to lie between it and target × bar.
A low answer about one vouches for all the pairs before it in the chain, and a high answer rules out
all those after it. Take as few as confirm the likeliest selection and refute every rival.
"""

from collections import Counter

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served
from elicit.methods.choosing.state import Standing
from elicit.methods.known import Pair
from elicit.methods.proof.chain import Chain

_POOL_WORK = 60_000_000  # candidates × table cells
_SEARCH_WORK, _FEWEST_TRIES = 30_000_000, 3  # rivals × table cells; and rivals, in any group
_MARGIN = 0.35  # the share of the target's slack, on each side, that allows for a wrong estimate
_FLAT_MARGIN = 0.15  # a flat map is seldom far wrong
_LATER_MARGIN = 0.3  # answers have mended the estimate a little
_BAR = 0.5  # halfway from the expected optimum to optimum / target, so both proofs have room
_EASIER = (1.0, 0.93, 0.85)  # shares of the bar; the solver's work falls steeply below the optimum
_EFFORT = 10  # of a search for a rival, which the solver follows up
_BATCH = 64  # candidates that the chain traces in one sweep
# With that many members and table cells, tracing the members' pairs would use up the pool's work.
_MANY_MEMBERS, _MANY_CELLS = 16, 250_000
_BLIND = 4  # questions against unknown rivals, besides one for each that is planned
_HASTE = 60  # further questions against the last rival that may be tried; far fewer before


def questions(standing: Standing) -> list[Pair]:
    """Most useful first. Empty if the estimate suggests nothing that has not been asked."""
    bounds, estimate, target = standing.bounds, standing.estimate, standing.target
    chain, selection = standing.evidence.chain, standing.likeliest
    expected = standing.field.cost(estimate, selection)
    share = _LATER_MARGIN if standing.known.answers else _MARGIN
    margin = target ** (_FLAT_MARGIN if standing.sketch.map.flat else share)
    bar = expected / target**_BAR
    if standing.enough >= expected * margin:
        bar = standing.hope.cost
    elif standing.needed * margin <= expected:
        bar = standing.needed
    least, most = min(bar * margin, expected), max(bar * target / margin, expected)

    members = np.flatnonzero(selection)
    closest = members[chain.ranks[:, members].argmin(axis=1)]
    doubtful = served(bounds.high, selection) > bar * target
    doubtful &= served(estimate, selection) <= most  # the rest are outliers
    unknown = bounds.low < bounds.high
    doubtful &= unknown[np.arange(len(closest)), closest]
    farthest = _farthest(chain, closest, doubtful)
    pool = _Pool(standing, chain, unknown, farthest, least, most)
    chosen = pool.confirming(closest, doubtful)
    if bar > standing.hope.cost:
        chosen = pool.refuting(bounds.low < bar, chosen)
    pairs = [pool.pairs[one] for one in chosen]
    if standing.field.large and not standing.known.answers:
        # Should the bar be too close to the optimum for the solver, these leave it an easier proof.
        pairs += [_nearest(estimate, unknown, bar * share) for share in _EASIER]
    return spread(standing, pairs)


def _nearest(estimate: Table, among: Reach, distance: float) -> Pair:
    gaps = np.abs(estimate - distance)
    gaps[~among] = np.inf
    return divmod(int(gaps.argmin()), len(estimate))


def _farthest(chain: Chain, closest: Vector, doubtful: Vector) -> list[Pair]:
    """Each member, with the farthest of the doubtful people who are closest to them."""
    pairs = []
    for member in np.unique(closest[doubtful]).tolist():
        places = chain.ranks[member] * (doubtful & (closest == member))
        pairs.append((member, int(places.argmax())))
    return pairs


def _least_of_each(table: Table) -> list[Pair]:
    """Each row's least finite entry, the least of those first."""
    about, least = table.argmin(axis=1), table.min(axis=1)
    return [(who, about[who]) for who in np.argsort(least, kind="stable") if least[who] < np.inf]


class _Pool:
    """Candidate questions, and how far into each ranking an answer to each would carry."""

    def __init__(
        self,
        standing: Standing,
        chain: Chain,
        unknown: Reach,
        farthest: list[Pair],
        least: float,
        most: float,
    ) -> None:
        self._standing, self._ranks = standing, chain.ranks
        estimate, people = standing.estimate, np.arange(len(unknown))
        # Each person's first pair in the window and their last.
        edges = [
            _least_of_each(np.where(unknown & (estimate >= least), estimate, np.inf)),
            _least_of_each(np.where(unknown & (estimate <= most), -estimate, np.inf)),
        ]
        mixed = [side[place] for place in people for side in edges if place < len(side)]
        self.pairs = list(dict.fromkeys((int(min(p)), int(max(p))) for p in [*farthest, *mixed]))
        crowded = len(farthest) > _MANY_MEMBERS and unknown.size > _MANY_CELLS
        skipped = len(farthest) if crowded else 0
        traced = slice(skipped, skipped + max(_POOL_WORK // unknown.size // _BATCH, 1) * _BATCH)
        self._vouches, self._rules_out = chain.carries(self.pairs, traced)
        values = np.array([estimate[pair] for pair in self.pairs])
        self._vouches[values > most] = 0
        self._rules_out[values < least] = len(people)

    def confirming(self, closest: Vector, doubtful: Vector) -> list[int]:
        """Few questions that vouch for all the doubtful: a greedy set cover."""
        places = self._ranks[np.arange(len(closest)), closest]
        covers = self._vouches[:, doubtful] >= places[doubtful]
        refutes = (len(closest) - self._rules_out).sum(axis=1) / self._ranks.size
        chosen, left = [], covers.any(axis=0)
        while left.any():
            chosen.append(int(np.argmax(covers[:, left].sum(axis=1) + refutes)))
            left &= ~covers[chosen[-1]]
        for one in chosen[::-1]:
            if (covers[chosen].sum(axis=0) > covers[one])[covers[one]].all():
                chosen.remove(one)
        return chosen

    def refuting(self, reach: Reach, confirming: list[int]) -> list[int]:
        """Add questions until no rival is left, then drop those that later ones made needless."""
        field, chosen = self._standing.field, list(confirming)
        tries = _SEARCH_WORK // reach.size + _FEWEST_TRIES
        rivals, rival = [], self._standing.hope.selection
        for attempt in range(tries):
            left = self._left(reach, chosen)
            outcome = field.rival(left, rival, _EFFORT)
            if outcome.impossible:
                break
            if outcome.selection is None:  # too close a call for the solver
                return chosen + self._against(None, left, len(chosen) + _BLIND)
            rivals.append(rival := outcome.selection)
            # With few tries left, each must do more.
            added = self._against(rival, left, 1 + _HASTE // (tries - attempt) ** 2)
            if not added:
                return chosen
            chosen += added
        else:
            return chosen
        for one in chosen[len(confirming) : -1][: tries - len(rivals)]:
            left = self._left(reach, [other for other in chosen if other != one])
            start = min(rivals, key=lambda rival: missed(left, rival))
            if field.rival(left, start, _EFFORT // 2).impossible:
                chosen.remove(one)
        return chosen

    def _left(self, reach: Reach, chosen: list[int]) -> Reach:
        ends = self._rules_out[chosen].min(axis=0, initial=len(reach))
        return np.asarray(reach & (self._ranks < ends[:, None]))

    def _against(self, rival: Selection | None, left: Reach, count: int) -> list[int]:
        """Questions that take people from the rival, if one is known, and rule out the most."""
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


def spread(standing: Standing, pairs: list[Pair]) -> list[Pair]:
    """Put each question to whichever of the two has been asked less."""
    load = Counter(person for person, _ in standing.known.answers)
    questions = []
    for pair in dict.fromkeys((min(pair), max(pair)) for pair in pairs):
        who, about = sorted(pair, key=lambda one: (not standing.askable[one], load[one]))
        load[who] += 1
        questions.append((who, about))
    return questions
