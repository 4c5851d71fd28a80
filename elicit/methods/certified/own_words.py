"""The next questions when only each person's own ranking and answers count.

Pick a bar that `lower` should reach. Then everybody must be known to be within target × bar of one
selection, and every rival selection must be known to leave somebody at the bar or beyond.
"""

from collections import Counter

import numpy as np

from elicit.methods import planning
from elicit.methods.arrays import Reach, Selection, Table, missed
from elicit.methods.choosing.state import SearchState
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.solving.local_search import RefillSearch

_WORK = 300_000_000  # table cells that one round's planning may read
_SCENARIOS, _SCENARIO_READS = 10, 100  # at most, and how often searching one reads the table
_RIVALS, _RIVAL_READS = 300, 20  # the same for the rivals that are refuted
_RIVAL_EFFORT = 3  # a rival that so quick a search misses turns up in the next round
_HASTE = 60  # extra people to ask against a rival, divided by the searches that are left
_BAR = 0.6  # how far the bar lies from the expected optimum toward optimum / target
_RISK = 6.0  # questions that it is worth asking to avoid one answer that is too high
_FAR = 0.6  # the chance of a high enough answer at which an earlier option is asked about
_SURE = 0.9  # below this chance of a low enough answer, another option of the tie is tried too
_LOAD = 0.03  # the chance that is given up to ask somebody who has a question fewer
_MOST = 3  # options of one tie that are tried at once
# In the search for what is easiest to confirm, in whole points: a question, the most that a low
# place adds, and a person out of reach, which outweighs the most hopeless question.
_QUESTION, _LOW_PLACE, _MISS = 20, 5, 2000
_LEAST_CHANCE = 1e-3  # no chance counts for less
_SEARCH_WORK, _PATIENCE = _WORK // 5, 60  # its table cells, and its tries without a gain


def questions(state: SearchState) -> list[Pair]:
    """The next round, most useful first. Empty if the beliefs suggest nothing new to ask."""
    feasible, beliefs, target = state.feasible, state.beliefs, state.target
    rng = np.random.default_rng(0)
    count = max(min(_SCENARIOS, _WORK // _SCENARIO_READS // feasible.ranked.size), 1)
    scenarios = [beliefs.scenario(rng) for _ in range(count)]
    start = state.best_on_estimate
    best = [feasible.cost(one, feasible.search(one, start, 1)) for one in scenarios]
    expected = max(float(np.mean(best)), feasible.cost(state.estimate, start))
    bar = min(expected / target**_BAR, state.lower_wanted)
    if state.upper_wanted >= expected:
        bar = state.optimistic.cost
    chances = beliefs.within(target * bar)
    pairs = _confirming(state, chances, _easiest(state, chances))
    # Before any answer there is no telling who is far from everything.
    if bar > state.optimistic.cost and state.known.answers:
        far = 1 - beliefs.within(np.nextafter(bar, 0))
        for table in [state.estimate, *scenarios]:
            pairs += _refuting(state, far, table >= bar, state.bounds.low < bar, pairs)
    return pairs


def _easiest(state: SearchState, chances: Table) -> Selection:
    """The selection that should take the fewest questions to confirm.

    `chances` has each pair's chance of an answer that is low enough.
    """
    feasible = state.feasible
    effort = _QUESTION * ((chances < 1) - _RISK * np.log(np.maximum(chances, _LEAST_CHANCE)))
    places = np.minimum(state.ranks, _LOW_PLACE)
    penalties = np.where(chances > 0, effort + places, _MISS).astype(np.int16)
    ceiling = np.full(len(penalties), _MISS, dtype=np.int16)
    search = RefillSearch(feasible.constraints, penalties, ceiling, _MISS, feasible.disregarded)
    return search.improve(state.best_on_estimate, _SEARCH_WORK, _PATIENCE)


def _confirming(state: SearchState, chances: Table, selection: Selection) -> list[Pair]:
    """Questions for whoever may be too far from the selection, the most doubtful people first.

    Each is asked about the member that is likeliest to be close enough.
    """
    members = np.flatnonzero(selection)
    ranks, chances = state.ranks[:, members], chances[:, members]
    best, pairs = chances.max(axis=1, initial=0), []
    doubtful = np.flatnonzero((best > 0) & (best < 1))
    for person in doubtful[np.argsort(best[doubtful], kind="stable")].tolist():
        order = np.lexsort((ranks[person], -chances[person]))
        same_tier = ranks[person, order] == ranks[person, order[0]]
        tied = order[same_tier & (chances[person, order] > 0)]
        # One answer says nothing about the rest of a tie, so a second try may save a round.
        failing = np.cumprod(1 - chances[person, tied[: _MOST - 1]])
        tries = 1 + np.count_nonzero(failing > 1 - _SURE) * bool(state.known.answers)
        pairs += [(person, option) for option in members[tied[:tries]].tolist()]
    return pairs


def _refuting(
    state: SearchState, far: Table, beyond: Reach, reach: Reach, planned: list[Pair]
) -> list[Pair]:
    """Questions besides the planned, to leave no rival if just the pairs `beyond` reach the bar.

    `far` has each pair's chance of reaching the bar. `reach` has the pairs that may be below it,
    and is narrowed in place.
    """
    feasible, ranks = state.feasible, state.ranks
    taken, load, pairs = set(planned), Counter(person for person, _ in planned), []
    for pair in planned:
        if beyond[pair]:
            planning.rule_out(reach, ranks, pair)
    rival = state.optimistic.selection
    tries = min(_WORK // (_RIVAL_READS * reach.size) + 1, _RIVALS)
    for attempt in range(tries):
        if (found := feasible.find_cover(reach, rival, _RIVAL_EFFORT)) is None:
            break
        rival = found
        offered = reach & rival
        # Whoever the rival may still reach, but only through pairs that are beyond the bar.
        can_refute = offered.any(axis=1) & ~(offered & ~beyond).any(axis=1)
        people = np.flatnonzero(can_refute)
        odds = np.where(offered[people], far[people], 1).min(axis=1, initial=1)
        odds = odds - _LOAD * np.array([load[person] for person in people.tolist()])
        needed = feasible.disregarded - missed(reach, rival) + 1
        if len(people) < needed:
            break
        # With few tries left, each must do more.
        likeliest = people[np.argsort(-odds, kind="stable")].tolist()
        for person in likeliest[: needed + _HASTE // (tries - attempt)]:
            tier = ranks[person, offered[person]].min()
            likely = reach[person] & beyond[person] & (far[person] >= _FAR)
            earliest = np.where(likely, ranks[person], UNRANKED)
            tied = np.flatnonzero(offered[person] & (ranks[person] == tier)).tolist()
            # A far answer about an earlier option rules out more. Failing one, ask the whole tie.
            for option in [int(earliest.argmin())] if earliest.min() < tier else tied:
                pair = person, option
                planning.rule_out(reach, ranks, pair)
                if pair not in taken:
                    taken.add(pair)
                    pairs.append(pair)
                    load[person] += 1
    return pairs
