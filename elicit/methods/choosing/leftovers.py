"""What to do with the seats or the money that nobody's closest option needs."""

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.feasible import Field
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.local_search import Refills
from elicit.methods.solving.solver import Program, distinct

_LARGEST = 30_000  # entries of a program; with more, some voter minds nearly any change
_WIDEST = 3_000_000  # table cells in which its rows are looked for
_NODES = 200  # such programs are all but solved at the root


def spend(field: Field, ranks: Vector, refills: Refills, selection: Selection) -> Selection:
    """Free what serves nobody best, then fund whatever fits, most votes first."""
    constraints, selection = field.constraints, selection.copy()
    votes, places = support(ranks)
    by_votes = np.lexsort((constraints.prices, places, -votes)).tolist()
    score, needed = refills.score(selection), selection.copy()
    for option in reversed(by_votes):
        if needed[option]:
            needed[option] = False
            needed[option] = refills.score(needed) > score
            selection[option] = needed[option]
            selection[option] |= not constraints.allow(selection)
    # What is neither needed nor freed is there for a quota, and yields to more votes.
    for place, option in enumerate(by_votes):
        fillers = [one for one in by_votes[:place:-1] if selection[one] and not needed[one]]
        if not selection[option]:
            _take(constraints, selection, option, [None] * bool(votes[option]) + [*fillers])
    for option in by_votes:
        if votes[option] and not selection[option] and constraints.size is None:
            _take(constraints, selection, option, [None])
    return selection


def support(ranks: Vector) -> tuple[Vector, Vector]:
    """How many ranked each option, and the sum of the places at which they did."""
    ranked = ranks < UNRANKED
    return ranked.sum(axis=0), np.where(ranked, ranks, 0).sum(axis=0)


def unbeaten(field: Field, ranks: Vector, reach: Reach, selection: Selection) -> Selection:
    """Or a selection within reach that gives somebody more, and nobody less, by their rankings."""
    people, members = np.nonzero(field.ranked & selection)
    if not 0 < len(people) * ranks.shape[1] <= _WIDEST:
        return selection
    leading, _ = distinct(ranks[people] <= ranks[people, members, None])
    if np.count_nonzero(leading) > _LARGEST:
        return selection
    program = Program(field.constraints)
    program.serve(*distinct(reach), spare=0)
    for row in leading:
        columns = np.flatnonzero(row)
        program.require(columns, np.ones(len(columns)), int(selection[row].sum()), len(columns))
    # Any gain to anybody raises this score, so the selection that has the most of it is unbeaten.
    top = ranks.max(where=field.ranked, initial=0) + 1
    scores = np.where(field.ranked, top - ranks, 0).sum(axis=0)
    program.serve(np.eye(len(selection), dtype=bool), scores)
    found = program.find(_NODES, selection)
    return (
        found if found is not None and scores[found].sum() > scores[selection].sum() else selection
    )


def _take(
    constraints: Constraints, selection: Selection, option: int, leavers: list[int | None]
) -> None:
    """Select `option` in place of the first of `leavers` (None: nobody) that the limits allow."""
    for leaver in leavers:
        trial = selection.copy()
        trial[option] = True
        if leaver is not None:
            trial[leaver] = False
        if constraints.allow(trial):
            selection[:] = trial
            return
