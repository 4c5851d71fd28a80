"""Which selection within the limits reaches the most people? Search first, solve second.

A search finds selections but proves nothing; the solver's job is the bound. Both stop after a
fixed amount of work, so the same question always gets the same reply.
"""

import numpy as np

from elicit.methods.arrays import Reach, Selection, missed
from elicit.methods.constraints import Constraints
from elicit.methods.refills import Refills
from elicit.methods.solver import Outcome, Program, distinct
from elicit.methods.swaps import swap_search

_LARGEST_PROGRAM = 60_000  # entries; beyond that, even the solver's first node takes too long
_SOLVER_WORK = 4_000_000  # nodes × entries
_SEARCH_WORK = 2_000_000  # table cells for each unit of effort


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
        steps = min(effort * 10, effort * _SEARCH_WORK * 10 // reach.size + 1)
        return swap_search(constraints, reach, spare, start, steps)
    penalties = (~reach).astype(np.int8)
    refills = Refills(constraints, penalties, np.ones(len(reach), dtype=np.int8), 1, spare)
    return refills.improve(start, effort * _SEARCH_WORK, patience=effort * 3)


def solve(constraints: Constraints, reach: Reach, spare: int) -> Outcome:
    """Find a selection that misses at most `spare` people, prove that none does, or give up."""
    rows, weights, hopeless = _reduced(constraints, reach)
    if hopeless > spare:
        return Outcome(None, np.inf)
    if not (nodes := nodes_for(rows, slack=spare > hopeless)):
        return Outcome(None, 0)
    program = Program(constraints)
    program.serve(rows, weights, spare=spare - hopeless)
    outcome = program.solve(nodes)
    if outcome.selection is not None and missed(reach, outcome.selection) > spare:
        return Outcome(None, 0)
    return outcome


def fewest_missed(
    constraints: Constraints, reach: Reach, start: Selection
) -> tuple[Selection, int]:
    """The selection that misses the fewest people found, and a proven bound on that number."""
    rows, weights, hopeless = _reduced(constraints, reach)
    nodes = nodes_for(rows, slack=True)
    best = search(constraints, reach, 0, start, effort=20 if nodes else 600)
    if missed(reach, best) == hopeless or not nodes:
        return best, hopeless
    program = Program(constraints)
    program.serve(rows, weights)
    outcome = program.solve(nodes, best)
    if outcome.selection is not None and missed(reach, outcome.selection) < missed(reach, best):
        best = outcome.selection
    least = hopeless + int(min(outcome.bound, missed(reach, best) - hopeless))
    if missed(reach, best) > least:
        best = search(constraints, reach, least, best, effort=300)
    return best, least


def nodes_for(rows: Reach, *, slack: bool) -> int:
    """How many nodes the solver may spend on these rows; 0 if it should not even start."""
    entries = int(np.count_nonzero(rows)) + (20 if slack else 5) * len(rows) + 1
    return 0 if entries > _LARGEST_PROGRAM else min(_SOLVER_WORK // entries, 5_000)


def _reduced(constraints: Constraints, reach: Reach) -> tuple[Reach, np.ndarray, int]:
    """The distinct rows that a selection could reach, their weights, and how many none can."""
    reach = reach & constraints.possible
    hopeful = reach.any(axis=1)
    return *distinct(reach[hopeful]), int(np.count_nonzero(~hopeful))
