"""What to do with the seats or the money that nobody's closest option needs."""

from collections.abc import Sequence

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.feasible import FeasibleSet
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.local_search import RefillSearch
from elicit.methods.solving.solver import Program, distinct

_LARGEST = 30_000  # entries of a program; with more, some voter minds nearly any change
_WIDEST = 3_000_000  # table cells in which its rows are looked for
_NODES = 200  # such programs are all but solved at the root


def spend(feasible: FeasibleSet, search: RefillSearch, selection: Selection) -> Selection:
    """The selection with what nobody needs freed, and what then fits added, most votes first.

    An option is needed if dropping it would worsen the score that `search` gives.
    """
    constraints, selection = feasible.constraints, selection.copy()
    votes, places = votes_and_places(feasible.ranks)
    by_votes = np.lexsort((constraints.prices, places, -votes)).tolist()
    score, needed = search.score(selection), selection.copy()
    # Fewest votes first, drop what the score does not need, as far as the limits allow.
    for option in reversed(by_votes):
        if needed[option]:
            needed[option] = False
            needed[option] = search.score(needed) > score
            selection[option] = needed[option]
            selection[option] |= not constraints.allow(selection)
    # What is neither needed nor freed is there for a quota, and yields to more votes.
    for place, option in enumerate(by_votes):
        fillers = [one for one in by_votes[:place:-1] if selection[one] and not needed[one]]
        if not selection[option]:
            leavers = [None, *fillers] if votes[option] else fillers
            _take(constraints, selection, option, leavers)
    # Those exchanges may have freed money.
    for option in by_votes:
        if votes[option] and not selection[option] and constraints.size is None:
            _take(constraints, selection, option, [None])
    return selection


def votes_and_places(ranks: Vector) -> tuple[Vector, Vector]:
    """How many ranked each option, and the sum of the places at which they did."""
    ranked = ranks < UNRANKED
    return ranked.sum(axis=0), np.where(ranked, ranks, 0).sum(axis=0)


def undominated(feasible: FeasibleSet, reach: Reach, selection: Selection) -> Selection:
    """The selection, or one within reach that gives somebody more and nobody less.

    More and less go by the rankings, as in `tiebreak.dominates`. The solver looks for it, unless
    the program would be too large.
    """
    ranks = feasible.ranks
    people, members = np.nonzero(feasible.ranked & selection)
    if not 0 < len(people) * ranks.shape[1] <= _WIDEST:
        return selection
    # For each selected option on a ballot: what that person ranks at least as high.
    leading, _ = distinct(ranks[people] <= ranks[people, members, None])
    if np.count_nonzero(leading) > _LARGEST:
        return selection
    program = Program(feasible.constraints)
    program.add_cover(*distinct(reach), may_miss=0)
    for row in leading:
        columns = np.flatnonzero(row)
        program.require(columns, np.ones(len(columns)), int(selection[row].sum()), len(columns))
    # Any gain to anybody raises this score, so the selection that has the most of it is unbeaten.
    top = ranks.max(where=feasible.ranked, initial=0) + 1
    scores = np.where(feasible.ranked, top - ranks, 0).sum(axis=0)
    program.add_cover(np.eye(len(selection), dtype=bool), scores)
    found = program.find(_NODES, selection)
    if found is None or scores[found].sum() <= scores[selection].sum():
        return selection
    return found


def _take(
    constraints: Constraints, selection: Selection, option: int, leavers: Sequence[int | None]
) -> None:
    """Add `option` in place, for the first of `leavers` that the limits allow, if any.

    A leaver of None means that nothing has to go.
    """
    for leaver in leavers:
        trial = selection.copy()
        trial[option] = True
        if leaver is not None:
            trial[leaver] = False
        if constraints.allow(trial):
            selection[:] = trial
            return
