"""The next round of `frugal`, by looking ahead: imagine its answers, and add what is still lacking.

A proof confirms one selection and refutes every rival: a selection that may be better by more than
the target allows. The round begins with the questions that confirm the best guess. Each scenario
then shows a way in which those could fall short. One that shows only in the n-th scenario has a
chance of about 1 in n, so its questions are added only if they cost less than 1/n of another round.
"""

import numpy as np

from elicit.methods import planning
from elicit.methods.arrays import Reach, Selection, Table
from elicit.methods.choosing.state import SearchState
from elicit.methods.frugal.state import FrugalState
from elicit.methods.known import Pair
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.feasible import EnumeratedSet
from elicit.methods.solving import enumeration

# What a round is worth in questions a person. It is less where a scenario foretells less: before
# any answer, and among free numbers, which can fall short in many more ways than five steps can.
_PRICE, _FIRST_PRICE, _NUMBERS_PRICE = 1.0, 0.3, 0.5
_LOOKAHEADS = 24  # scenarios; a way to fall short that none shows is left to the next round
_RIVALS = 150  # that are searched for in one round, at most
_RIVAL_WORK = 30_000_000  # and in table cells
_EFFORT = 2  # of each such search
_BREADTH = 0.5  # how much it counts to refute many rivals, beside being likely to refute any
_SAMPLE = 16  # rivals that a question is weighed against, where all are known


def questions(state: FrugalState) -> list[Pair]:
    """The next round, most useful first. Empty if no scenario suggests anything."""
    scenarios, planned = state.scenarios, planning.confirm_best_guess(state)
    rivals = _Rivals(state)
    price = _PRICE if state.beliefs.in_steps else _NUMBERS_PRICE
    price = (price if state.known.answers else _FIRST_PRICE) * len(state.ranks)
    for number, table in enumerate(scenarios.tables[:_LOOKAHEADS], 1):
        worth = price / number
        if worth < 1 and planned:
            break
        selection, radius = scenarios.optimum(number - 1)
        near = table <= radius
        confirmed = planning.confirmed_after(state, near, radius, planned)
        selection = planning.easiest_to_confirm(state, near, confirmed, selection)
        lacking = planning.confirming(state.ranks, selection, near, confirmed)
        if len(lacking) <= worth or not planned:
            lacking += rivals.refuting(table, radius / state.target, planned + lacking)
        if len(lacking) <= worth or not planned:
            planned += lacking
    return list(dict.fromkeys(planned))


class _Rivals:
    """The rivals that some scenario had to refute, kept because most turn up again in the next."""

    def __init__(self, state: SearchState) -> None:
        self._state, self._ranks = state, state.ranks
        self._known: list[Selection] = [state.optimistic.selection]
        self._searches = min(_RIVAL_WORK // self._ranks.size + 1, _RIVALS)
        self._odds: dict[float, Table] = {}

    def refuting(self, table: Table, bar: float, planned: list[Pair]) -> list[Pair]:
        """Questions besides the planned, whose answers in `table` refute all costs below the bar.

        It stops short where no further rival is found, or no question would refute one.
        """
        if bar <= self._state.optimistic.cost:
            return []
        far, reach, pairs = table >= bar, self._state.bounds.low < bar, []
        for pair in planned:
            if far[pair]:
                planning.rule_out(reach, self._ranks, pair)
        while found := self._best_refutation(reach, far, bar):
            for pair in found:
                planning.rule_out(reach, self._ranks, pair)
            pairs += found
        return pairs

    def _unrefuted(self, reach: Reach) -> Reach:
        """Some rivals that still reach enough people, one to a row.

        They are a sample of an enumerated set. Otherwise they are the known rivals, or failing
        those a new one that a search finds.
        """
        feasible, known = self._state.feasible, np.array(self._known)
        if isinstance(feasible, EnumeratedSet):
            rivals = feasible.reaching(reach)
            return rivals[:: len(rivals) // _SAMPLE + 1]
        misses = enumeration.misses(reach, known)
        if misses.min() > feasible.disregarded and self._searches:
            self._searches -= 1
            rival = feasible.find_cover(reach, known[misses.argmin()], _EFFORT)
            if rival is not None:
                self._known.append(rival)
                return rival[None]
        return np.asarray(known[misses <= feasible.disregarded])

    def _best_refutation(self, reach: Reach, far: Reach, bar: float) -> list[Pair]:
        """The questions, all to one person, that are likeliest to refute the most rivals.

        Empty if no rival is left, or none can be refuted by the pairs that are `far`.
        """
        rivals = self._unrefuted(reach)
        if not len(rivals):
            return []
        if bar not in self._odds:
            self._odds[bar] = 1 - self._state.beliefs.within(np.nextafter(bar, 0))
        people, options = np.nonzero(far & reach)
        ranks, refuted = self._ranks[people, options], np.zeros(len(people))
        for rival in rivals:
            offered = reach[:, rival]
            tiers = self._ranks[:, rival].min(axis=1, where=offered, initial=UNRANKED)
            against = np.asarray(offered.any(axis=1) & ~(offered & ~far[:, rival]).any(axis=1))
            earlier = (ranks < tiers[people]) | ((ranks == tiers[people]) & rival[options])
            refuted += against[people] & earlier
        if not refuted.any():
            return []
        best = int(np.argmax(refuted**_BREADTH * self._odds[bar][people, options]))
        # An answer says nothing about the rest of its tie.
        tied = (people == people[best]) & (ranks == ranks[best]) & (refuted > 0)
        return [(int(people[best]), option) for option in options[tied].tolist()]
