"""Choose a round by rehearsing it: imagine its answers, and add what a proof would still lack.

A proof confirms one selection and refutes every better one. The round begins with the questions
that confirm the favourite. Each rehearsal then shows a way in which those could fall short. One
that shows only at the n-th rehearsal has a chance of about 1 in n, which sets what it is worth.
"""

import numpy as np

from elicit.methods import planning
from elicit.methods.arrays import Reach, Selection, Table
from elicit.methods.choosing.state import Standing
from elicit.methods.frugal.state import FrugalStanding
from elicit.methods.known import Pair
from elicit.methods.proof.feasible import ListedField
from elicit.methods.solving import enumeration

# What a round is worth in questions a person. It is less where a rehearsal foresees less: before
# any answer, and among free numbers, which can fall short in many more ways than five steps can.
_PRICE, _FIRST_PRICE, _NUMBERS_PRICE = 1.0, 0.3, 0.5
_REHEARSALS = 24  # a way to fall short that none of these shows is left to the next round
_RIVALS = 150  # that are searched for in one round, at most
_RIVAL_WORK = 30_000_000  # and in table cells
_EFFORT = 2  # of each such search
_BREADTH = 0.5  # how much it counts to refute many rivals, beside being likely to refute any
_SAMPLE = 16  # rivals that a question is weighed against, where all are known


def questions(standing: FrugalStanding) -> list[Pair]:
    """Most useful first. Empty if no rehearsal suggests anything."""
    scenarios, planned = standing.scenarios, planning.the_favourite(standing)
    rivals = _Rivals(standing)
    price = _PRICE if standing.beliefs.in_steps else _NUMBERS_PRICE
    price = (price if standing.known.answers else _FIRST_PRICE) * len(standing.field.ranked)
    for number, table in enumerate(scenarios.tables[:_REHEARSALS], 1):
        worth = price / number
        if worth < 1 and planned:
            break
        selection, radius = scenarios.optimum(number - 1)
        vouched = planning.vouched(standing, table <= radius, radius, planned)
        selection = planning.easiest(standing, table <= radius, vouched, selection)
        lacking = planning.pairs(standing, selection, table <= radius, vouched)
        if len(lacking) <= worth or not planned:
            lacking += rivals.refuting(table, radius / standing.target, planned + lacking)
        if len(lacking) <= worth or not planned:
            planned += lacking
    return list(dict.fromkeys(planned))


class _Rivals:
    """Selections that some rehearsal had to refute. Most turn up again in the next."""

    def __init__(self, standing: Standing) -> None:
        self._standing, self._ranks = standing, standing.known.profile.ranks
        self._known: list[Selection] = [standing.hope.selection]
        self._searches = min(_RIVAL_WORK // self._ranks.size + 1, _RIVALS)
        self._odds: dict[float, Table] = {}

    def refuting(self, table: Table, bar: float, planned: list[Pair]) -> list[Pair]:
        """More questions, whose answers in `table` leave no selection a cost below the bar."""
        if bar <= self._standing.hope.cost:
            return []
        far, hopes, pairs = table >= bar, self._standing.bounds.low < bar, []
        for pair in planned:
            if far[pair]:
                self._rule_out(hopes, pair)
        while len(alive := self._alive(hopes)) and (found := self._witness(alive, hopes, far, bar)):
            for pair in found:
                self._rule_out(hopes, pair)
            pairs += found
        return pairs

    def _alive(self, hopes: Reach) -> Reach:
        """The known rivals that are not refuted yet; failing those, a new one."""
        field, known = self._standing.field, np.array(self._known)
        if isinstance(field, ListedField):
            alive = field.reaching(hopes)
            return alive[:: len(alive) // _SAMPLE + 1]
        misses = enumeration.misses(hopes, known)
        if misses.min() > field.disregarded and self._searches:
            self._searches -= 1
            rival = field.cover(hopes, known[misses.argmin()], _EFFORT)
            if rival is not None:
                self._known.append(rival)
                return rival[None]
        return np.asarray(known[misses <= field.disregarded])

    def _witness(self, alive: Reach, hopes: Reach, far: Reach, bar: float) -> list[Pair]:
        """What to ask the person who is likeliest to refute the most of these rivals."""
        if bar not in self._odds:
            self._odds[bar] = 1 - self._standing.beliefs.within(np.nextafter(bar, 0))
        people, options = np.nonzero(far & hopes)
        ranks, refuted = self._ranks[people, options], np.zeros(len(people))
        for rival in alive:
            offered = hopes[:, rival]
            tiers = self._ranks[:, rival].min(axis=1, where=offered, initial=np.iinfo("i2").max)
            against = np.asarray(offered.any(axis=1) & ~(offered & ~far[:, rival]).any(axis=1))
            earlier = (ranks < tiers[people]) | ((ranks == tiers[people]) & rival[options])
            refuted += against[people] & earlier
        if not refuted.any():
            return []
        best = int(np.argmax(refuted**_BREADTH * self._odds[bar][people, options]))
        # An answer says nothing about the rest of its tie.
        tied = (people == people[best]) & (ranks == ranks[best]) & (refuted > 0)
        return [(int(people[best]), option) for option in options[tied].tolist()]

    def _rule_out(self, hopes: Reach, pair: Pair) -> None:
        ranks = self._ranks[pair[0]]
        hopes[pair[0], ranks > ranks[pair[1]]] = hopes[pair] = False
