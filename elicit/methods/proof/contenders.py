"""The contenders: the options in some selection within the limits that misses the fewest people."""

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector, missed
from elicit.methods.solving import covering
from elicit.methods.solving.cache import memoised
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Program

# Simplex pivots in all: about two seconds. A city takes a third of that; scattered tastes, more.
_PIVOTS = 12_000
_SETTING_UP = 50  # pivots that take as long as starting a run


@memoised
def contenders(constraints: Constraints, reach: Reach, start: Selection) -> Selection:
    """The options in some selection that misses no more people than `start`.

    The solver is asked again and again for such a selection with an option not yet seen. If it
    gives up, the reply is every option that breaks no maximum on its own.

    `start` must be proven to miss the fewest. For a large program, that shows its root to be tight
    (see `covering`), so that the solver is worth starting.
    """
    rows, weights, unreachable = covering.reduced(constraints, reach)
    may_miss = missed(reach, start) - unreachable
    nodes = covering.nodes_for(rows, slack=may_miss > 0)
    if not nodes and may_miss:
        nodes = covering.nodes_if_tight(rows, may_miss)
    seen, found, pivots = np.zeros_like(start), start, 0
    while True:
        seen |= found | _one_step_from(constraints, rows, weights, may_miss, found)
        unseen = np.flatnonzero(constraints.possible & ~seen)
        if not len(unseen):
            return seen
        if not nodes or pivots > _PIVOTS:
            break
        program = Program(constraints)
        program.add_cover(rows, weights, may_miss=may_miss)
        program.require(unseen, np.ones(len(unseen)), 1, len(unseen))
        outcome = program.solve(nodes, start)
        if outcome.impossible:
            return seen
        if outcome.selection is None:
            break
        found, pivots = outcome.selection, pivots + program.pivots + _SETTING_UP
    return constraints.possible


def _one_step_from(
    constraints: Constraints, rows: Reach, weights: Vector, may_miss: int, selection: Selection
) -> Selection:
    """The options that can join the selection, or replace a member, and keep within `may_miss`."""
    used, times = constraints.used(selection), rows[:, selection].sum(axis=1)
    joiners = constraints.addable(used)
    for leaver in np.flatnonzero(selection):
        after = (used - constraints.use[:, leaver])[:, None] + constraints.use
        fits = (constraints.least[:, None] <= after) & (after <= constraints.most[:, None])
        lost = times == rows[:, leaver]  # the rows that no other member reaches
        joiners |= fits.all(axis=0) & (weights[lost] @ ~rows[lost] <= may_miss)
    return joiners
