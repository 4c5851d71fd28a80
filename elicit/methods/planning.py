"""The questions that more than one method asks.

Most of them confirm a selection at a radius: whoever is not yet known to be that close to it is
asked about their highest-ranked member that may be. The `confirm_` functions differ in which
selection and radius they take. `confirmed_after` and `rule_out` let a planner suppose how a
question will be answered.

`last_round` is for a round after which there is no other. Its questions serve the choice of a
selection, not the proof.
"""

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector, missed
from elicit.methods.choosing.state import SearchState
from elicit.methods.choosing.tiebreak import Preference, dominates
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED

_LIKING = 1.0  # the weight of the squared distances, where a question weighs as the usual square
_FEW, _FEW_SHARE = 4, 0.25  # "a few questions" is this many, or this share of the people
_LIKELY = 0.5  # the chance from which a pair is expected to be within the bound
_MUCH_BETTER = 0.08  # the share of the sum of squares that is worth a further round
# In a last round: the least chance that an answer will count against a selection in the running,
# and the most questions a person.
_LEAST_WARNING, _MOST_PER_PERSON = 0.008, 2.0


def confirming(ranks: Vector, selection: Selection, reach: Reach, confirmed: Reach) -> list[Pair]:
    """A question for each person who has a member in `reach`, but none that is `confirmed`.

    It is about the highest-ranked of those members.
    """
    offered = reach & selection
    people = np.flatnonzero(offered.any(axis=1) & ~(confirmed & selection).any(axis=1))
    options = np.where(offered[people], ranks[people], UNRANKED).argmin(axis=1)
    return list(zip(people.tolist(), options.tolist(), strict=True))


def _confirm_within(state: SearchState, selection: Selection, radius: float) -> list[Pair]:
    """The questions that would show whether the selection is within the radius."""
    low, high = state.bounds.low, state.bounds.high
    return confirming(state.ranks, selection, low <= radius, high <= radius)


def confirm_optimistic(state: SearchState) -> list[Pair]:
    """The questions that test the optimistic selection against `upper_wanted`.

    Either they confirm it, which ends the asking, or they raise a distance that it relied on. So a
    method can fall back on them when its planner has nothing to ask.
    """
    return _confirm_within(state, state.optimistic.selection, state.upper_wanted)


def confirm_best_guess(state: SearchState) -> list[Pair]:
    """The questions that confirm the best guess at its median cost over the scenarios.

    Empty if there are answers already, and that cost would not improve on `upper`.
    """
    radius = float(np.median(state.scenarios.costs(state.best_guess)))
    if radius >= state.upper and state.known.answers:
        return []
    return _confirm_within(state, state.best_guess, min(radius, np.nextafter(state.upper, 0)))


def confirm_better_liked(state: SearchState) -> list[Pair]:
    """A few questions that may show a better-liked selection to be within `upper` too.

    For when the proof needs nothing more. Empty unless that selection leaves out fewer, dominates
    the present one, or is expected to lower the sum of squares by much.
    """
    bounds, ranks, feasible = state.bounds, state.ranks, state.feasible
    chances, sure = state.beliefs.within(state.upper), bounds.high <= state.upper
    # Nobody has anything closer than their first choice, however unlikely that seems.
    likely = (chances >= _LIKELY) | ((ranks == 1) & (bounds.low <= state.upper))
    likely = sure | (likely & ~state.unaskable)
    if not (likely & ~sure).any():
        return []
    preference = Preference(feasible, likely, state.squares, state.raw_bounds)
    now = state.decision
    better = preference.improved(now)
    wanted = confirming(ranks, better, likely, sure)
    if len(wanted) > max(_FEW, _FEW_SHARE * len(ranks)):
        return []
    leaves_out_fewer = missed(feasible.ranked, better) < missed(feasible.ranked, now)
    if leaves_out_fewer or dominates(ranks, better, now):
        return wanted
    gain = 1 - preference.penalty_sum(better) / max(preference.penalty_sum(now), 1)
    return wanted if gain * np.prod([chances[pair] for pair in wanted]) >= _MUCH_BETTER else []


def confirmed_after(state: SearchState, near: Reach, radius: float, planned: list[Pair]) -> Reach:
    """The pairs that would be known to be within the radius after the planned questions.

    It supposes that just the pairs in `near` are answered within it.
    """
    ranks, asked = state.ranks, np.zeros_like(near)
    asked[tuple(np.array(planned, dtype=int).reshape(-1, 2).T)] = True
    asked &= near
    last = ranks.max(axis=1, where=asked, initial=0, keepdims=True)
    return np.asarray((state.bounds.high <= radius) | asked | (ranks < last))


def easiest_to_confirm(state: SearchState, near: Reach, sure: Reach, start: Selection) -> Selection:
    """A selection that is well liked, and takes few questions to confirm.

    It may use the pairs that are `near`, each at the price of a question, and those that are `sure`
    for nothing.
    """
    usual = state.squares[:, state.best_guess].min(axis=1, initial=np.inf)
    usual = usual[np.isfinite(usual)]
    per_question = usual.mean() + 1e-9 if len(usual) else 1
    penalties = state.squares * _LIKING + ~sure * per_question
    return Preference(state.feasible, near | sure, penalties).quickly_improved(start)


def rule_out(reach: Reach, ranks: Vector, pair: Pair) -> None:
    """Take out of `reach` a pair that is too far, and all that its person ranks lower."""
    person = pair[0]
    reach[person, ranks[person] > ranks[pair]] = reach[pair] = False


def last_round(state: SearchState) -> list[Pair]:
    """The questions that help most to choose well, most useful first.

    They confirm the best guess, and then probe each scenario's best selection where it is likeliest
    to fail.
    """
    scenarios, bounds = state.scenarios, state.bounds
    optima = [scenarios.optimum(number) for number in range(scenarios.searched)]
    worth, failing = np.zeros(bounds.low.shape), {}
    for selection, radius in optima:
        if radius not in failing:
            failing[radius] = 1 - state.beliefs.within(radius)
        for pair in _confirm_within(state, selection, radius):
            worth[pair] += failing[radius][pair] / len(optima)
    planned = confirm_best_guess(state)
    people, options = np.nonzero(worth >= _LEAST_WARNING)
    order = np.argsort(-worth[people, options], kind="stable")
    planned += zip(people[order].tolist(), options[order].tolist(), strict=True)
    return list(dict.fromkeys(planned))[: int(_MOST_PER_PERSON * len(worth))]
