"""Two local searches over selections. They find good ones quickly, and prove nothing.

`RefillSearch` lowers a sum of penalties under any limits. Each try drops a few options, or forces
one in, and refills the selection greedily.

`swap_search` looks for a selection of a fixed size that reaches everybody, or all but a few. Each
step brings in an option for somebody who is missed, in place of the member who is needed least.
People who stay missed, and quotas that stay broken, weigh more at every step, which drives the
search out of a local optimum.

Both have a fixed seed, and stop after a given amount of work. On small tables their time goes to
numpy's overhead, so their loops use `nonzero` and `take`, which have the least.
"""

import random

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector
from elicit.methods.solving.constraints import Constraints

_Refill = tuple[Selection, Selection, float]

# For `RefillSearch`:
_STEP = 20_000  # what one greedy step costs in overhead, counted in table cells
_SCORING = 4  # cells of a score that take as long as one of a greedy step
_STUCK = 50  # tries without a gain, after which a worse selection is taken to get away
_PUSHES = 0.3  # the share of tries that force an option in
_MOST_DROPPED = 4  # more, and the refill is hardly better than a fresh start
_BANS = 0.5  # the share of drops in which the first to go may not come straight back
_PRICE_POWERS = (0.0, 0.5, 1.0, 1.0)  # powers of the price; mostly it counts in full
_FREE = 1e-12  # added to each price, so that a free option divides nothing by zero
_FOR_A_QUOTA = 1e-3  # the gain of meeting a minimum, so that the cheapest does where none gains

# For `swap_search`:
_TABU = 2  # steps for which a swap is not undone; one more at random keeps the search from cycling
_TABU_PENALTY = 2**40  # outweighs any change, and is still exact in a float


class RefillSearch:
    """A search for a selection with a low sum of penalties.

    Each person pays the least penalty among the selected options, and at most their `ceiling`.
    Whoever pays `miss` or more is missed. The aim is to miss no more than `may_miss` people, and
    then to lower the sum, in which the missed count for what they pay beyond `miss`.
    """

    def __init__(
        self, constraints: Constraints, penalties: Vector, ceiling: Vector, miss: int, may_miss: int
    ) -> None:
        self._constraints, self._penalties = constraints, penalties
        self._by_option = np.ascontiguousarray(penalties.T)
        self._ceiling, self._floor = ceiling, penalties.min(axis=1)
        self._miss, self._may_miss = miss, may_miss
        self._prices = constraints.prices + _FREE
        self._top, self._work = np.iinfo(penalties.dtype).max, 0

    def paid(self, selection: Selection) -> Vector:
        """The penalty that each person pays under this selection."""
        least = self._by_option[selection].min(axis=0, initial=self._top)
        return np.asarray(np.minimum(least, self._ceiling))

    def score(self, selection: Selection) -> tuple[int, int]:
        """How many people are missed beyond `may_miss`, and the sum. Less is better."""
        paid = self.paid(selection)
        missed = int(np.count_nonzero(paid >= self._miss))
        return max(missed - self._may_miss, 0), int(paid.sum()) - missed * self._miss

    def improve(self, start: Selection, work: int, patience: int) -> Selection:
        """The best selection seen before the work is spent, or `patience` tries in a row fail."""
        rng, self._work = random.Random(0), 0
        best = current = start
        least = score = self.score(start)
        stale = 0
        # Among few options most tries come up again. A repeat is charged its work all the same.
        tried: dict[tuple[bytes, bytes, float], tuple[Selection | None, int]] = {}
        while self._work < work and stale < patience and least > (0, 0):
            stale += 1
            kept, banned, power = self._change(current, rng, first=self._work == 0)
            key, before = (kept.tobytes(), banned.tobytes(), power), self._work
            if key not in tried:
                tried[key] = self.refill(kept, banned, power), self._work - before
            trial, spent = tried[key]
            self._work = before + spent
            if trial is None:
                continue
            trial_score = self.score(trial)
            if trial_score <= score or stale % _STUCK == 0:
                current, score = trial, trial_score
            if trial_score < least:
                best, least, stale = trial, trial_score, 0
                tried.clear()  # so that it never outgrows `patience`
        return best

    def best_of(self, selections: Reach) -> Selection:
        """The first of these rows that has the best score."""
        paid = np.tile(self._ceiling, (len(selections), 1))
        for holders, penalties in zip(selections.T, self._by_option, strict=True):
            paid[holders] = np.minimum(paid[holders], penalties)
        missed = (paid >= self._miss).sum(axis=1)
        sums = paid.sum(axis=1, dtype=np.int64) - missed * self._miss
        return np.asarray(selections[np.lexsort((sums, np.maximum(missed - self._may_miss, 0)))[0]])

    def _change(self, current: Selection, rng: random.Random, first: bool) -> _Refill:
        """The arguments of `refill` for a random change to the selection.

        The `first` try starts from an empty selection instead.
        """
        constraints, members = self._constraints, current.nonzero()[0].tolist()
        self._work += _STEP + len(self._ceiling) * len(members) // _SCORING
        trial, banned = current.copy(), np.zeros(len(current), dtype=bool)
        if first:
            return np.zeros_like(current), banned, 1.0
        rng.shuffle(members)
        outside = (~current & constraints.possible).nonzero()[0]
        if len(outside) and rng.random() < _PUSHES:
            # Greed alone would never try an option that is dear for what it brings.
            trial[outside[rng.randrange(len(outside))]] = True
            while (over := constraints.used(trial) > constraints.most).any():
                blocking = np.count_nonzero(constraints.use[over], axis=0)
                trial[next(one for one in members if trial[one] and blocking[one])] = False
        else:
            trial[members[: rng.randint(1, _MOST_DROPPED)]] = False
            banned[members[:1]] = rng.random() < _BANS
        return trial, banned, rng.choice(_PRICE_POWERS)

    def refill(self, kept: Selection, banned: Selection, power: float = 1.0) -> Selection | None:
        """`kept`, with options added greedily; None if it cannot meet the minimums that way.

        Options that count toward unmet minimums go first. Each is chosen by its gain over its price
        to this `power`, and none is `banned`.
        """
        constraints, selection = self._constraints, kept.copy()
        used, paid, prices = constraints.used(kept), self.paid(kept), self._prices**power
        while True:
            unmet = used < constraints.least
            candidates = constraints.addable(used) & ~(selection | banned)
            incomplete = np.count_nonzero(unmet) > 0
            if np.count_nonzero(unmet[1:]):
                helps = constraints.use[1:][unmet[1:]].sum(axis=0) * candidates
                candidates &= helps >= max(helps.max(), 1)
            columns = candidates.nonzero()[0]
            if not len(columns):
                return None if incomplete else selection
            gains = self._gains(paid)[columns]
            if not (incomplete or gains.any()):
                return selection
            option = columns[((gains + _FOR_A_QUOTA * incomplete) / prices[columns]).argmax()]
            selection[option] = True
            used = used + constraints.use[:, option]
            np.minimum(paid, self._by_option[option], out=paid)

    def _gains(self, paid: Vector) -> Vector:
        """For each option, how far adding it would lower the sum of what is paid."""
        rows = (paid > self._floor).nonzero()[0]
        self._work += _STEP + len(rows) * self._penalties.shape[1]
        now = paid[rows]
        after = np.minimum(self._penalties[rows], now[:, None])
        return np.asarray(now.sum() - after.sum(axis=0))


def swap_search(
    constraints: Constraints, reach: Reach, may_miss: int, start: Selection, steps: int
) -> Selection:
    """The selection within the limits that missed the fewest people, in so many swaps from `start`.

    It stops as soon as one misses no more than `may_miss`.
    """
    rng = random.Random(0)
    by_option = np.ascontiguousarray(reach.T)
    use, least, most = constraints.use[1:].T.copy(), constraints.least[1:], constraints.most[1:]
    members, selection = np.flatnonzero(start), start.copy()
    times = by_option[members].sum(axis=0)
    used = use[members].sum(axis=0)
    # Whole numbers, so that sums are exact in whatever order they are taken.
    weights, quota_weights = np.ones(len(reach)), np.ones(len(used))
    tabu_until = np.zeros(len(start), dtype=int)  # the step until which an option stays as it is
    best, fewest = start, len(reach) + 1
    for step in range(steps + 1):
        unreached = (times == 0).nonzero()[0]
        broken = (used < least) | (used > most)
        if len(unreached) < fewest and not broken.any():
            best, fewest = selection.copy(), len(unreached)
        if fewest <= may_miss or step == steps:
            break
        weights[unreached] += 1
        quota_weights += broken
        wanted = ~selection & (tabu_until <= step)
        if len(unreached) > may_miss:
            wanted &= reach[unreached[rng.randrange(len(unreached))]]
        newcomers = wanted.nonzero()[0]
        if not len(newcomers):
            continue
        once = (times == 1).nonzero()[0]
        offered = by_option.take(newcomers, axis=0)
        # For each member and newcomer: the weight that the swap loses, less what it gains.
        held = by_option.take(members, axis=0).take(once, axis=1)
        lost = (held * weights[once]) @ ~offered.take(once, axis=1).T
        change = lost - offered.take(unreached, axis=1) @ weights[unreached]
        if len(used):
            after = (used - use.take(members, axis=0))[:, None] + use.take(newcomers, axis=0)
            change += np.maximum(np.maximum(least - after, after - most), 0) @ quota_weights
        change[tabu_until[members] > step] += _TABU_PENALTY
        ties = (change == change.min()).ravel().nonzero()[0]
        seat, place = divmod(int(ties[rng.randrange(len(ties))]), len(newcomers))
        leaver, joiner = members[seat], newcomers[place]
        members[seat] = joiner
        selection[leaver], selection[joiner] = False, True
        times += by_option[joiner]
        times -= by_option[leaver]
        used += use[joiner] - use[leaver]
        tabu_until[leaver], tabu_until[joiner] = step + _TABU + rng.randrange(2), step + _TABU
    return best
