"""Questions that confirm a selection: each doubtful person, about their best of it."""

import numpy as np

from elicit.methods.arrays import Reach, Selection, missed
from elicit.methods.choosing.state import Standing
from elicit.methods.choosing.tiebreak import Preference, beats
from elicit.methods.known import Pair

_LIKING = 1.0  # questions a person that it is worth to halve the sum of squares, about
_FEW, _FEW_SHARE = 4, 0.25  # "a few questions" is this many, or this share of the people
_LIKELY = 0.5  # the chance from which a pair is expected to be within the bound
_MUCH_BETTER = 0.08  # the share of the sum of squares that is worth a further round


def pairs(standing: Standing, selection: Selection, reach: Reach, vouched: Reach) -> list[Pair]:
    """Ask whoever has no member vouched for about their best member within reach."""
    offered = reach & selection
    people = np.flatnonzero(offered.any(axis=1) & ~(vouched & selection).any(axis=1))
    ranks = np.where(offered[people], standing.known.profile.ranks[people], np.iinfo("i2").max)
    return list(zip(people.tolist(), ranks.argmin(axis=1).tolist(), strict=True))


def within(standing: Standing, selection: Selection, radius: float) -> list[Pair]:
    """What it takes to learn whether the selection is within the radius."""
    bounds = standing.bounds
    return pairs(standing, selection, bounds.low <= radius, bounds.high <= radius)


def the_hope(standing: Standing) -> list[Pair]:
    """These either confirm the hope, which settles the matter, or raise a distance under it."""
    return within(standing, standing.hope.selection, standing.enough)


def the_favourite(standing: Standing) -> list[Pair]:
    """Confirm the best bet, if that may better what is proven already."""
    scenarios, favourite = standing.scenarios, standing.bet
    radius = float(np.median(scenarios.costs(favourite)))
    if radius >= standing.upper and standing.known.answers:
        return []
    return within(standing, favourite, min(radius, np.nextafter(standing.upper, 0)))


def something_better(standing: Standing) -> list[Pair]:
    """Once the target is met: a few questions, where a much better selection probably meets it."""
    bounds, ranks, field = standing.bounds, standing.known.profile.ranks, standing.field
    chances, sure = standing.beliefs.within(standing.upper), bounds.high <= standing.upper
    # Nobody has anything closer than their first choice, however unlikely that seems.
    likely = (chances >= _LIKELY) | ((ranks == 1) & (bounds.low <= standing.upper))
    likely = sure | (likely & ~standing.closed)
    if not (likely & ~sure).any():
        return []
    preference = Preference(field, ranks, likely, standing.squares, standing.said)
    now = standing.decision
    better = preference.improved(now)
    wanted = pairs(standing, better, likely, sure)
    if len(wanted) > max(_FEW, _FEW_SHARE * len(ranks)):
        return []
    if missed(field.ranked, better) < missed(field.ranked, now) or beats(ranks, better, now):
        return wanted
    gain = 1 - preference.burden(better) / max(preference.burden(now), 1)
    return wanted if gain * np.prod([chances[pair] for pair in wanted]) >= _MUCH_BETTER else []


def vouched(standing: Standing, near: Reach, radius: float, planned: list[Pair]) -> Reach:
    """What would be known to be within the radius, were the planned pairs `near` answered so."""
    ranks, asked = standing.known.profile.ranks, np.zeros_like(near)
    asked[tuple(np.array(planned, dtype=int).reshape(-1, 2).T)] = True
    asked &= near
    last = ranks.max(axis=1, where=asked, initial=0, keepdims=True)
    return np.asarray((standing.bounds.high <= radius) | asked | (ranks < last))


def easiest(standing: Standing, near: Reach, vouched: Reach, start: Selection) -> Selection:
    """A selection within reach that is well liked, and takes few questions to confirm."""
    usual = standing.squares[:, standing.bet].min(axis=1, initial=np.inf)
    usual = usual[np.isfinite(usual)]
    trouble = standing.squares * _LIKING + ~vouched * (usual.mean() + 1e-9 if len(usual) else 1)
    preference = Preference(standing.field, standing.known.profile.ranks, near | vouched, trouble)
    return preference.searched(start)


_WORTH = 0.008  # the chance, at least, that an answer will warn us off a selection in the running
_MOST = 2.0  # questions a person


def questions(standing: Standing) -> list[Pair]:
    """Confirm the favourite, and ask where each of its understudies is likeliest to fail."""
    scenarios, bounds = standing.scenarios, standing.bounds
    optima = [scenarios.optimum(number) for number in range(scenarios.searched)]
    worth, failing = np.zeros(bounds.low.shape), {}
    for selection, radius in optima:
        if radius not in failing:
            failing[radius] = 1 - standing.beliefs.within(radius)
        for pair in within(standing, selection, radius):
            worth[pair] += failing[radius][pair] / len(optima)
    planned = the_favourite(standing)
    people, options = np.nonzero(worth >= _WORTH)
    order = np.argsort(-worth[people, options], kind="stable")
    planned += zip(people[order].tolist(), options[order].tolist(), strict=True)
    return list(dict.fromkeys(planned))[: int(_MOST * len(worth))]
