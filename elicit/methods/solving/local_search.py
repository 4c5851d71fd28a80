"""Local search for a selection with a low sum of penalties: drop a few options, refill greedily."""

import random

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector
from elicit.methods.solving.constraints import Constraints

_STEP = 20_000  # what one greedy step costs in overhead, counted in table cells
_SCORING = 4  # cells of a score that take as long as one of a greedy step
_STUCK = 50  # tries without a gain, after which a worse selection is taken to get away
_PUSHES = 0.3  # the share of tries that force an option in
_MOST_DROPPED = 4  # more, and the refill is hardly better than a fresh start
_BANS = 0.5  # the share of drops in which the first to go may not come straight back
_THRIFTS = (0.0, 0.5, 1.0, 1.0)  # powers of the price; mostly it counts in full
_FREE = 1e-12  # added to each price, so that a free option divides nothing by zero
_FOR_A_QUOTA = 1e-3  # the gain of meeting a minimum, so that the cheapest does where none gains


class Refills:
    """Each person pays the least penalty among the selected options, and at most `ceiling`.

    Whoever pays `miss` or more is missed. The aim is to miss no more than `spare` people, and then
    to lower the sum, in which the missed count for what they pay beyond `miss`.
    """

    def __init__(
        self, constraints: Constraints, penalties: Vector, ceiling: Vector, miss: int, spare: int
    ) -> None:
        self._constraints, self._penalties = constraints, penalties
        self._by_option = np.ascontiguousarray(penalties.T)
        self._ceiling, self._floor = ceiling, penalties.min(axis=1)
        self._miss, self._spare = miss, spare
        self._prices = constraints.prices + _FREE
        self._work = 0

    def paid(self, selection: Selection) -> Vector:
        top = np.iinfo(self._penalties.dtype).max
        least = self._by_option[selection].min(axis=0, initial=top)
        return np.asarray(np.minimum(least, self._ceiling))

    def score(self, selection: Selection) -> tuple[int, int]:
        """How many too many are missed, and the sum. Less is better."""
        paid = self.paid(selection)
        missed = int(np.count_nonzero(paid >= self._miss))
        return max(missed - self._spare, 0), int(paid.sum()) - missed * self._miss

    def improve(self, start: Selection, work: int, patience: int) -> Selection:
        """Search until the work is spent, or `patience` tries in a row bring nothing."""
        rng, self._work = random.Random(0), 0
        best = current = start
        least = score = self.score(start)
        stale = 0
        while self._work < work and stale < patience and least > (0, 0):
            stale += 1
            trial = self._neighbour(current, rng, first=self._work == 0)
            if trial is None:
                continue
            trial_score = self.score(trial)
            if trial_score <= score or stale % _STUCK == 0:
                current, score = trial, trial_score
            if trial_score < least:
                best, least, stale = trial, trial_score, 0
        return best

    def best_of(self, selections: Reach) -> Selection:
        """The first of these rows that has the best score."""
        paid = np.tile(self._ceiling, (len(selections), 1))
        for holders, penalties in zip(selections.T, self._by_option, strict=True):
            paid[holders] = np.minimum(paid[holders], penalties)
        missed = (paid >= self._miss).sum(axis=1)
        sums = paid.sum(axis=1, dtype=np.int64) - missed * self._miss
        return np.asarray(selections[np.lexsort((sums, np.maximum(missed - self._spare, 0)))[0]])

    def _neighbour(self, current: Selection, rng: random.Random, first: bool) -> Selection | None:
        constraints = self._constraints
        self._work += _STEP + len(self._ceiling) * int(current.sum()) // _SCORING
        trial, barred = current.copy(), np.zeros_like(current)
        if first:
            return self.refill(np.zeros_like(current), barred)
        members = np.flatnonzero(current).tolist()
        rng.shuffle(members)
        outside = np.flatnonzero(~current & constraints.possible)
        if len(outside) and rng.random() < _PUSHES:
            # Greed alone would never try an option that is dear for what it brings.
            trial[outside[rng.randrange(len(outside))]] = True
            while (over := constraints.used(trial) > constraints.most).any():
                blocking = np.count_nonzero(constraints.use[over], axis=0)
                trial[next(one for one in members if trial[one] and blocking[one])] = False
        else:
            trial[members[: rng.randint(1, _MOST_DROPPED)]] = False
            barred[members[:1]] = rng.random() < _BANS
        return self.refill(trial, barred, rng.choice(_THRIFTS))

    def refill(self, kept: Selection, barred: Selection, thrift: float = 1.0) -> Selection | None:
        """Add options by gain for the price, unmet minimums first. None if that ends nowhere."""
        constraints, selection = self._constraints, kept.copy()
        used, paid, prices = constraints.used(kept), self.paid(kept), self._prices**thrift
        while True:
            unmet = used < constraints.least
            candidates = constraints.addable(used) & ~selection & ~barred
            if unmet[1:].any():
                helps = constraints.use[1:][unmet[1:]].sum(axis=0) * candidates
                candidates &= helps >= max(helps.max(), 1)
            columns = np.flatnonzero(candidates)
            if not len(columns):
                return None if unmet.any() else selection
            gains = self._gains(paid)[columns]
            if not (gains.any() or unmet.any()):
                return selection
            option = columns[np.argmax((gains + _FOR_A_QUOTA * unmet.any()) / prices[columns])]
            selection[option] = True
            used = used + constraints.use[:, option]
            np.minimum(paid, self._by_option[option], out=paid)

    def _gains(self, paid: Vector) -> Vector:
        rows = np.flatnonzero(paid > self._floor)
        self._work += _STEP + len(rows) * self._penalties.shape[1]
        now = paid[rows]
        after = np.minimum(self._penalties[rows], now[:, None])
        return np.asarray(now.sum() - after.sum(axis=0))


_REST = 2  # steps for which a swap is not undone; one more at random keeps the search from cycling
_BARRED = 2**40  # outweighs any change, and is still exact in a float


def swap_search(
    constraints: Constraints, reach: Reach, spare: int, start: Selection, steps: int
) -> Selection:
    """The selection within the limits that missed the fewest; it stops on missing `spare`."""
    rng = random.Random(0)
    by_option = np.ascontiguousarray(reach.T)
    use, least, most = constraints.use[1:], constraints.least[1:], constraints.most[1:]
    members, selection = np.flatnonzero(start), start.copy()
    times = by_option[members].sum(axis=0)
    used = use[:, members].sum(axis=1)
    # Whole numbers, so that sums are exact in whatever order they are taken.
    weights, quota_weights = np.ones(len(reach)), np.ones(len(use))
    resting = np.zeros(len(start), dtype=int)  # the step until which an option stays as it is
    best, fewest = start, len(reach) + 1
    for step in range(steps + 1):
        unreached = np.flatnonzero(times == 0)
        broken = (used < least) | (used > most)
        if len(unreached) < fewest and not broken.any():
            best, fewest = selection.copy(), len(unreached)
        if fewest <= spare or step == steps:
            break
        weights[unreached] += 1
        quota_weights[broken] += 1
        wanted = ~selection & (resting <= step)
        if len(unreached) > spare:
            wanted &= reach[unreached[rng.randrange(len(unreached))]]
        newcomers = np.flatnonzero(wanted)
        if not len(newcomers):
            continue
        once = np.flatnonzero(times == 1)
        offered = by_option[newcomers]
        lost = (by_option[members][:, once] * weights[once]) @ ~offered[:, once].T
        change = lost - offered[:, unreached] @ weights[unreached]
        if len(use):
            after = used[:, None, None] - use[:, members, None] + use[:, None, newcomers]
            off = np.maximum(least[:, None, None] - after, after - most[:, None, None])
            change += (np.maximum(off, 0) * quota_weights[:, None, None]).sum(axis=0)
        change[resting[members] > step] += _BARRED
        ties = np.flatnonzero(change == change.min())
        seat, place = divmod(int(ties[rng.randrange(len(ties))]), len(newcomers))
        leaver, joiner = members[seat], newcomers[place]
        members[seat] = joiner
        selection[leaver], selection[joiner] = False, True
        times += by_option[joiner]
        times -= by_option[leaver]
        used += use[:, joiner] - use[:, leaver]
        resting[leaver], resting[joiner] = step + _REST + rng.randrange(2), step + _REST
    return best
