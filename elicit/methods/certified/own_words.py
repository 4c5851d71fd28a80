"""The next questions when only each person's own ranking and answers count.

Pick a bar that `lower` should reach. Then everybody must be known to be within target × bar of one
selection, and every rival selection must be known to leave somebody at the bar or beyond.
"""

from collections import Counter

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed
from elicit.methods.choosing.state import Standing
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.solving.local_search import Refills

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
_HOPELESS = 1e-3  # no chance counts for less
_SEARCH_WORK, _PATIENCE = _WORK // 5, 60  # its table cells, and its tries without a gain


def questions(standing: Standing) -> list[Pair]:
    """Most useful first. Empty if the beliefs suggest nothing that has not been asked."""
    field, beliefs, target = standing.field, standing.beliefs, standing.target
    rng = np.random.default_rng(0)
    count = max(min(_SCENARIOS, _WORK // _SCENARIO_READS // field.ranked.size), 1)
    scenarios = [beliefs.scenario(rng) for _ in range(count)]
    best = [field.cost(one, field.search(one, standing.likeliest, 1)) for one in scenarios]
    expected = max(float(np.mean(best)), field.cost(standing.estimate, standing.likeliest))
    bar = min(expected / target**_BAR, standing.needed)
    if standing.enough >= expected:
        bar = standing.hope.cost
    chances = beliefs.within(target * bar)
    pairs = _confirming(standing, chances, _easiest(standing, chances))
    # Before any answer there is no telling who is far from everything.
    if bar > standing.hope.cost and standing.known.answers:
        far = 1 - beliefs.within(np.nextafter(bar, 0))
        for table in [standing.estimate, *scenarios]:
            pairs += _refuting(standing, far, table >= bar, standing.bounds.low < bar, pairs)
    return pairs


def _easiest(standing: Standing, chances: Table) -> Selection:
    """The selection that should take the fewest questions to confirm."""
    field = standing.field
    effort = _QUESTION * ((chances < 1) - _RISK * np.log(np.maximum(chances, _HOPELESS)))
    places = np.minimum(standing.known.profile.ranks, _LOW_PLACE)
    penalties = np.where(chances > 0, effort + places, _MISS).astype(np.int16)
    ceiling = np.full(len(penalties), _MISS, dtype=np.int16)
    refills = Refills(field.constraints, penalties, ceiling, _MISS, field.disregarded)
    return refills.improve(standing.likeliest, _SEARCH_WORK, _PATIENCE)


def _confirming(standing: Standing, chances: Table, selection: Selection) -> list[Pair]:
    """Ask whoever may be too far about their best member, the most doubtful first."""
    members = np.flatnonzero(selection)
    ranks, chances = standing.known.profile.ranks[:, members], chances[:, members]
    best, pairs = chances.max(axis=1, initial=0), []
    doubtful = np.flatnonzero((best > 0) & (best < 1))
    for person in doubtful[np.argsort(best[doubtful], kind="stable")].tolist():
        order = np.lexsort((ranks[person], -chances[person]))
        tied = order[
            (ranks[person, order] == ranks[person, order[0]]) & (chances[person, order] > 0)
        ]
        # One answer says nothing about the rest of a tie, so a second try may save a round.
        failing = np.cumprod(1 - chances[person, tied[: _MOST - 1]])
        tries = 1 + np.count_nonzero(failing > 1 - _SURE) * bool(standing.known.answers)
        pairs += [(person, option) for option in members[tied[:tries]].tolist()]
    return pairs


def _refuting(
    standing: Standing, far: Table, beyond: Reach, reach: Reach, planned: list[Pair]
) -> list[Pair]:
    """More questions, so that no rival is left if just the pairs `beyond` reach the bar."""
    field, ranks = standing.field, standing.known.profile.ranks
    taken, load, pairs = set(planned), Counter(person for person, _ in planned), []
    for person, option in planned:
        if beyond[person, option]:
            _rule_out(reach[person], ranks[person], option)
    rival: Selection | None = standing.hope.selection
    tries = min(_WORK // (_RIVAL_READS * reach.size) + 1, _RIVALS)
    for attempt in range(tries):
        if rival is None or (rival := field.cover(reach, rival, _RIVAL_EFFORT)) is None:
            break
        offered = reach & rival
        hopeful = offered.any(axis=1) & ~(offered & ~beyond).any(axis=1)
        people = np.flatnonzero(hopeful)
        odds = np.where(offered[people], far[people], 1).min(axis=1, initial=1)
        odds = odds - _LOAD * np.array([load[person] for person in people.tolist()])
        needed = field.disregarded - missed(reach, rival) + 1
        if len(people) < needed:
            break
        # With few tries left, each must do more.
        likeliest = people[np.argsort(-odds, kind="stable")].tolist()
        for person in likeliest[: needed + _HASTE // (tries - attempt)]:
            tier = ranks[person, offered[person]].min()
            likely = reach[person] & beyond[person] & (far[person] >= _FAR)
            earliest = np.where(likely, ranks[person], UNRANKED)
            tied = np.flatnonzero(offered[person] & (ranks[person] == tier)).tolist()
            for option in [int(earliest.argmin())] if earliest.min() < tier else tied:
                _rule_out(reach[person], ranks[person], option)
                if (pair := (person, option)) not in taken:
                    taken.add(pair)
                    pairs.append(pair)
                    load[pair[0]] += 1
    return pairs


def _rule_out(reach: Vector, ranks: Vector, option: int) -> None:
    reach[ranks > ranks[option]] = reach[option] = False
