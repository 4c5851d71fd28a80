"""The options that are in some selection within the limits that misses no more than a given one."""

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector, missed
from elicit.methods.solving import covering
from elicit.methods.solving.cache import remembered
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Program, distinct

# In all: about two seconds. A city takes a third of that, and scattered tastes far more.
_PIVOTS = 12_000
_SETTING_UP = 50  # pivots that take as long as starting a run


@remembered
def contenders(constraints: Constraints, reach: Reach, start: Selection) -> Selection:
    """Exactly those; but where the solver gives up, every option that it has not ruled out.

    `start` must be proven to miss the fewest. If the program is large, that shows its root tight.
    """
    reach = reach & constraints.possible
    rows, weights = distinct(reach[reach.any(axis=1)])
    spare = missed(reach, start) - (len(reach) - int(weights.sum()))
    nodes = covering.nodes_for(rows, slack=spare > 0)
    if not nodes and spare:
        nodes = covering.nodes_if_tight(rows, spare)
    seen, found, pivots = np.zeros_like(start), start, 0
    while True:
        seen |= found | _one_step_from(constraints, rows, weights, spare, found)
        if not len(unseen := np.flatnonzero(constraints.possible & ~seen)):
            return seen
        if not nodes or pivots > _PIVOTS:
            break
        program = Program(constraints)
        program.serve(rows, weights, spare=spare)
        program.require(unseen, np.ones(len(unseen)), 1, len(unseen))
        outcome = program.solve(nodes, start)
        if outcome.impossible:
            return seen
        if outcome.selection is None:
            break
        found, pivots = outcome.selection, pivots + program.pivots + _SETTING_UP
    return constraints.possible


def _one_step_from(
    constraints: Constraints, rows: Reach, weights: Vector, spare: int, selection: Selection
) -> Selection:
    """The options that can join the selection, or replace one of it, and miss no more."""
    used, times = constraints.used(selection), rows[:, selection].sum(axis=1)
    joiners = constraints.addable(used)
    for leaver in np.flatnonzero(selection):
        after = (used - constraints.use[:, leaver])[:, None] + constraints.use
        fits = (constraints.least[:, None] <= after) & (after <= constraints.most[:, None])
        lost = times == rows[:, leaver]
        joiners |= fits.all(axis=0) & (weights[lost] @ ~rows[lost] <= spare)
    return joiners
