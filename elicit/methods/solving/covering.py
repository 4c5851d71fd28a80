"""Which selection within the limits reaches the most people? Search first, solve second.

A search finds selections but proves nothing; the solver's job is the bound. Both stop after a
fixed amount of work, so the same question always gets the same reply.
"""

import math

import numpy as np

from elicit.methods.arrays import Reach, Selection, missed
from elicit.methods.solving import duals
from elicit.methods.solving.cache import remembered
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.local_search import Refills, swap_search
from elicit.methods.solving.solver import Outcome, Program, distinct

# A program's size is counted in entries. A row costs as much as a few, and more if it has slack.
_ROW, _SLACK_ROW = 5, 20
_LARGEST_PROGRAM = 60_000  # beyond that, the first node takes too long unless the root is tight
_FIRST_PROGRAM = 3_000  # solves in hundredths of a second, and is often proof enough
_PASSES, _RUNS = 40, 4  # how often people may be added to it, and the solver be run on it
_BATCH = 10  # people added in a pass, besides one for each who may be missed and each option taken
_SOLVER_WORK, _MOST_NODES = 4_000_000, 5_000  # nodes × entries; a second or two
# A root is tight if its bound falls short of the best selection by a third, or by a handful of
# people. On cities' ballots it falls short by a tenth, and on scattered tastes by two thirds.
_TIGHT_SHARE, _TIGHT_PEOPLE = 1 / 3, 5
_TIGHT_WORK, _TIGHT_NODES = 400_000_000, 2_000  # such a proof takes some hundreds of cheap nodes
_HOPEFUL_NODES = 250  # where only a handful are missed, even a useless bound looks tight

# A unit of effort is a few milliseconds of search.
_SEARCH_WORK = 2_000_000  # table cells for each unit
_SWAPS, _PATIENCE = 10, 3  # for each unit: swaps, and refills in a row that may bring nothing
_GLANCE = 3  # between passes, where the last selection is nearly right
_BEFORE_SOLVER = 20  # gives the solver a good start
_LIKE_SOLVER = 300  # takes about as long as a run of the solver on that many distinct rows
_WITHOUT_SOLVER = 600  # the search has the last word


def search(
    constraints: Constraints, reach: Reach, spare: int, start: Selection, effort: int
) -> Selection:
    """Try to miss at most `spare` people; return the best selection seen, `start` at worst."""
    reach = reach & constraints.possible
    hopeful = reach.any(axis=1)
    reach, spare = reach[hopeful], max(spare - int(np.count_nonzero(~hopeful)), 0)
    if missed(reach, start) <= spare:
        return start
    if constraints.size is not None:
        steps = min(effort * _SWAPS, effort * _SWAPS * _SEARCH_WORK // reach.size + 1)
        return swap_search(constraints, reach, spare, start, steps)
    penalties = (~reach).astype(np.int8)
    refills = Refills(constraints, penalties, np.ones(len(reach), dtype=np.int8), 1, spare)
    return refills.improve(start, effort * _SEARCH_WORK, patience=effort * _PATIENCE)


def solve(constraints: Constraints, reach: Reach, spare: int, start: Selection) -> Outcome:
    """Find a selection that misses at most `spare` people, prove that none does, or give up.

    A few hard-to-reach people are often proof enough. So begin with those, and add whoever the
    selections found for them leave out.
    """
    rows, weights, hopeless = _reduced(constraints, reach)
    if (spare := spare - hopeless) < 0:
        return Outcome(None, np.inf)
    sizes = rows.sum(axis=1)
    order = np.argsort(sizes, kind="stable")
    rows, weights = rows[order], weights[order]
    taken = np.cumsum(sizes[order]) <= _FIRST_PROGRAM
    runs, batch = _RUNS, _BATCH + spare + int(start.sum())
    for _ in range(_PASSES):
        some = rows[taken].repeat(weights[taken], axis=0)
        start = search(constraints, some, spare, start, _GLANCE)
        if missed(some, start) > spare:
            if not runs or not nodes_for(rows[taken], slack=spare > 0):
                break
            runs -= 1
            outcome = _decide(constraints, some, spare, start)
            if outcome.impossible:
                return outcome
            if outcome.selection is None:
                break
            start = outcome.selection
        unreached = ~rows[:, start].any(axis=1)
        if weights[unreached].sum() <= spare:
            return Outcome(start, 0)
        taken[np.flatnonzero(unreached & ~taken)[:batch]] = True
    return Outcome(None, np.inf if refuted(constraints, reach, spare + hopeless) else 0)


def refuted(constraints: Constraints, reach: Reach, spare: int) -> bool:
    """Whether it can be shown without the solver that every selection misses more than `spare`."""
    rows, weights, hopeless = _reduced(constraints, reach)
    return hopeless + duals.least_missed(constraints, rows, weights, spare + 1 - hopeless) > spare


def _decide(constraints: Constraints, reach: Reach, spare: int, start: Selection) -> Outcome:
    rows, weights = distinct(reach)
    effort = min(len(rows) ** 2 // _LIKE_SOLVER, _LIKE_SOLVER)
    found = search(constraints, reach, spare, start, effort)
    if missed(reach, found) <= spare:
        return Outcome(found, 0)
    program = Program(constraints)
    program.serve(rows, weights, spare=spare)
    return program.solve(nodes_for(rows, slack=spare > 0))


@remembered
def fewest_missed(
    constraints: Constraints, reach: Reach, start: Selection
) -> tuple[Selection, int]:
    """The selection that misses the fewest people found, and a proven bound on that number."""
    rows, weights, hopeless = _reduced(constraints, reach)
    best = search(constraints, reach, 0, start, _BEFORE_SOLVER)
    if not (fewest := missed(reach, best) - hopeless):
        return best, hopeless
    least, nodes = 0, nodes_for(rows, slack=True)
    if not nodes:
        least = duals.least_missed(constraints, rows, weights, _tight(fewest))
        if least < _tight(fewest):
            best = search(constraints, reach, 0, start, _WITHOUT_SOLVER)
            fewest = missed(reach, best) - hopeless
        if not _tight(fewest) <= least < fewest:
            return best, hopeless + least
        nodes = nodes_if_tight(rows, fewest)
    program = Program(constraints)
    program.serve(rows, weights)
    outcome = program.solve(nodes, best)
    if outcome.selection is not None and missed(reach, outcome.selection) < missed(reach, best):
        best = outcome.selection
    if outcome.bound <= missed(reach, best) - hopeless:
        least = max(least, int(outcome.bound))
    return search(constraints, reach, hopeless + least, best, _LIKE_SOLVER), hopeless + least


def nodes_for(rows: Reach, *, slack: bool) -> int:
    """How many nodes the solver may spend on these rows; 0 if it should not even start."""
    entries = _entries(rows, slack)
    return 0 if entries > _LARGEST_PROGRAM else min(_SOLVER_WORK // entries, _MOST_NODES)


def nodes_if_tight(rows: Reach, fewest: int) -> int:
    """Size is no obstacle to a program whose root is tight, beside so many missed."""
    most = _TIGHT_NODES if fewest * _TIGHT_SHARE >= _TIGHT_PEOPLE else _HOPEFUL_NODES
    return min(_TIGHT_WORK // _entries(rows, slack=True) + 1, most)


def _entries(rows: Reach, slack: bool) -> int:
    return int(np.count_nonzero(rows)) + (_SLACK_ROW if slack else _ROW) * len(rows) + 1


def _tight(fewest: int) -> float:
    """The bound at which the root is tight, beside a selection that misses so many."""
    return math.ceil(fewest - max(fewest * _TIGHT_SHARE, _TIGHT_PEOPLE))


def _reduced(constraints: Constraints, reach: Reach) -> tuple[Reach, np.ndarray, int]:
    """The distinct rows that a selection could reach, their weights, and how many none can."""
    reach = reach & constraints.possible
    hopeful = reach.any(axis=1)
    return *distinct(reach[hopeful]), int(np.count_nonzero(~hopeful))
