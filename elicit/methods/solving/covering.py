"""Which selection within the limits reaches the most people? Search first, solve second.

A search finds selections but proves nothing; the solver's job is the bound. Both stop after a
fixed amount of work, so the same question always gets the same reply.
"""

import math

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector, missed
from elicit.methods.solving import duals
from elicit.methods.solving.cache import memoised
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.local_search import RefillSearch, swap_search
from elicit.methods.solving.solver import Outcome, Program, distinct

# A program's size is counted in entries. A row costs as much as a few, and more if it has slack.
_ROW, _SLACK_ROW = 5, 20
_LARGEST_PROGRAM = 60_000  # beyond that, the first node takes too long unless the root is tight
_FIRST_PROGRAM = 3_000  # solves in hundredths of a second, and is often proof enough
_PASSES, _RUNS = 40, 4  # how often people may be added to it, and the solver be run on it
_BATCH = 10  # people added in a pass, besides one for each who may be missed and each option taken
_SOLVER_WORK, _MOST_NODES = 4_000_000, 5_000  # nodes × entries; a second or two
# The root is the program with fractions allowed. It is tight if its bound falls short of the best
# selection by at most a third, or by a handful of people. On cities' ballots it falls short by a
# tenth, and on scattered tastes by two thirds.
_TIGHT_SHARE, _TIGHT_PEOPLE = 1 / 3, 5
_TIGHT_WORK, _TIGHT_NODES = 400_000_000, 2_000  # such a proof takes some hundreds of cheap nodes
_FEW_MISSED_NODES = 250  # where only a handful are missed, even a useless bound looks tight

# A unit of effort is a few milliseconds of search. First what one buys, then how many are spent.
_SEARCH_WORK = 2_000_000  # table cells for each unit
_SWAPS, _PATIENCE = 10, 3  # for each unit: swaps, and refills in a row that may bring nothing
_GLANCE = 3  # between passes, where the last selection is nearly right
_BEFORE_SOLVER = 20  # gives the solver a good start
_LIKE_SOLVER = 300  # takes about as long as a run of the solver on that many distinct rows
_WITHOUT_SOLVER = 600  # the search has the last word


def search(
    constraints: Constraints, reach: Reach, may_miss: int, start: Selection, effort: int
) -> Selection:
    """A selection that misses at most `may_miss` people, or else the best that local search saw.

    That is `start` at worst. Nothing is proven.
    """
    reach = reach & constraints.possible
    reachable = reach.any(axis=1)
    reach, may_miss = reach[reachable], max(may_miss - int(np.count_nonzero(~reachable)), 0)
    if missed(reach, start) <= may_miss:
        return start
    if constraints.size is not None:
        steps = min(effort * _SWAPS, effort * _SWAPS * _SEARCH_WORK // reach.size + 1)
        return swap_search(constraints, reach, may_miss, start, steps)
    penalties = (~reach).astype(np.int8)
    refills = RefillSearch(constraints, penalties, np.ones(len(reach), dtype=np.int8), 1, may_miss)
    return refills.improve(start, effort * _SEARCH_WORK, patience=effort * _PATIENCE)


def solve(constraints: Constraints, reach: Reach, may_miss: int, start: Selection) -> Outcome:
    """A selection that misses at most `may_miss` people, a proof that none does, or neither.

    A few hard-to-reach people are often proof enough. So begin with those, and add whoever the
    selections found for them leave out.
    """
    rows, weights, unreachable = reduced(constraints, reach)
    if (may_miss := may_miss - unreachable) < 0:
        return Outcome(None, np.inf)
    sizes = rows.sum(axis=1)
    order = np.argsort(sizes, kind="stable")
    rows, weights = rows[order], weights[order]
    taken = np.cumsum(sizes[order]) <= _FIRST_PROGRAM
    runs, batch = _RUNS, _BATCH + may_miss + int(start.sum())
    for _ in range(_PASSES):
        some = rows[taken].repeat(weights[taken], axis=0)
        start = search(constraints, some, may_miss, start, _GLANCE)
        if missed(some, start) > may_miss:
            if not runs or not nodes_for(rows[taken], slack=may_miss > 0):
                break
            runs -= 1
            outcome = _decide(constraints, some, may_miss, start)
            if outcome.impossible:
                return outcome
            if outcome.selection is None:
                break
            start = outcome.selection
        unreached = ~rows[:, start].any(axis=1)
        if weights[unreached].sum() <= may_miss:
            return Outcome(start, 0)
        taken[np.flatnonzero(unreached & ~taken)[:batch]] = True
    return Outcome(None, np.inf if refuted(constraints, reach, may_miss + unreachable) else 0)


def refuted(constraints: Constraints, reach: Reach, may_miss: int) -> bool:
    """Whether the Lagrangian bound shows that every selection misses more than `may_miss`."""
    rows, weights, unreachable = reduced(constraints, reach)
    may_miss -= unreachable
    return duals.least_missed(constraints, rows, weights, may_miss + 1) > may_miss


def _decide(constraints: Constraints, reach: Reach, may_miss: int, start: Selection) -> Outcome:
    """As `solve`, but for all these people at once: a search first, then the solver."""
    rows, weights = distinct(reach)
    effort = min(len(rows) ** 2 // _LIKE_SOLVER, _LIKE_SOLVER)
    found = search(constraints, reach, may_miss, start, effort)
    if missed(reach, found) <= may_miss:
        return Outcome(found, 0)
    program = Program(constraints)
    program.add_cover(rows, weights, may_miss=may_miss)
    return program.solve(nodes_for(rows, slack=may_miss > 0))


@memoised
def fewest_missed(
    constraints: Constraints, reach: Reach, start: Selection
) -> tuple[Selection, int]:
    """The selection found that misses the fewest people, and a proven bound on that number.

    A large program goes to the solver only if the Lagrangian bound shows its root to be tight.
    """
    rows, weights, unreachable = reduced(constraints, reach)
    best = search(constraints, reach, 0, start, _BEFORE_SOLVER)
    fewest = missed(reach, best) - unreachable
    if not fewest:
        return best, unreachable
    least, nodes = 0, nodes_for(rows, slack=True)
    if not nodes:
        least = duals.least_missed(constraints, rows, weights, _tight(fewest))
        if least < _tight(fewest):
            best = search(constraints, reach, 0, start, _WITHOUT_SOLVER)
            fewest = missed(reach, best) - unreachable
        if not _tight(fewest) <= least < fewest:
            return best, unreachable + least
        nodes = nodes_if_tight(rows, fewest)
    program = Program(constraints)
    program.add_cover(rows, weights)
    outcome = program.solve(nodes, best)
    if outcome.selection is not None and missed(reach, outcome.selection) < missed(reach, best):
        best = outcome.selection
    if outcome.bound <= missed(reach, best) - unreachable:
        least = max(least, int(outcome.bound))
    return search(constraints, reach, unreachable + least, best, _LIKE_SOLVER), unreachable + least


def nodes_for(rows: Reach, *, slack: bool) -> int:
    """How many nodes the solver may spend on these rows; 0 if it should not even start.

    `slack` says that rows may be missed, which takes a variable for each.
    """
    entries = _entries(rows, slack)
    return 0 if entries > _LARGEST_PROGRAM else min(_SOLVER_WORK // entries, _MOST_NODES)


def nodes_if_tight(rows: Reach, fewest: int) -> int:
    """How many nodes the solver may spend on a program of any size whose root is tight.

    `fewest` is how many people the best selection misses.
    """
    most = _TIGHT_NODES if fewest * _TIGHT_SHARE >= _TIGHT_PEOPLE else _FEW_MISSED_NODES
    return min(_TIGHT_WORK // _entries(rows, slack=True) + 1, most)


def _entries(rows: Reach, slack: bool) -> int:
    """The size of the program for these rows, as a measure of the work at each node."""
    return int(np.count_nonzero(rows)) + (_SLACK_ROW if slack else _ROW) * len(rows) + 1


def _tight(fewest: int) -> float:
    """The least bound at which the root counts as tight, if the best selection misses `fewest`."""
    return math.ceil(fewest - max(fewest * _TIGHT_SHARE, _TIGHT_PEOPLE))


def reduced(constraints: Constraints, reach: Reach) -> tuple[Reach, Vector, int]:
    """The distinct rows that an option could reach, how many people each is, and how many are left.

    Those who are left are unreachable: all that is near them breaks a maximum on its own.
    """
    reach = reach & constraints.possible
    reachable = reach.any(axis=1)
    return *distinct(reach[reachable]), int(np.count_nonzero(~reachable))
