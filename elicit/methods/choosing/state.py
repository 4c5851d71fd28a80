"""The search state: what the answers so far prove, what they suggest, and what to select.

The cost of a selection is the distance from the worst-served person to their closest selected
option, a few disregarded people aside. Most distances are never asked for. Rankings and answers
only bracket them, in two tables `bounds.low` and `bounds.high`, and each table gives one side of
the proof:

    pessimistic   the best selection under `high`. Its true cost is at most `upper`.
    optimistic    the best selection under `low`. No true cost is less than `lower`.

Answers bring the tables together, and the state is `proven` once `upper <= target * lower`. Either
side can close the gap: `upper` by falling to `upper_wanted`, which takes answers that confirm one
selection, or `lower` by rising to `lower_wanted`, which takes answers that refute its rivals. The
solver may give up before `lower` reaches the optimistic selection's cost. The state can then be
`settled`, so that the method stops asking, and yet not proven.

Guesses say which questions to ask: `beliefs` about each distance, one `estimate` of them all,
`scenarios` drawn from the beliefs, and the `best_guess` at a selection. They also choose among
selections. No bound rests on them, so a bad guess cannot make a result false.

When the asking stops, `decision` takes the selections that are best for the worst-served, and lets
`tiebreak` choose among them. If the rounds ran out first, `Run.conclude` may take
`best_guess_completed` instead.

A state never changes. Each round builds a new one from the rankings and answers alone, and each
part is worked out when it is first needed.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served
from elicit.methods.choosing import tiebreak
from elicit.methods.choosing.tiebreak import Preference
from elicit.methods.guessing.beliefs import Beliefs
from elicit.methods.guessing.estimates import mutual_estimate
from elicit.methods.guessing.maps import LazyMap
from elicit.methods.guessing.scenarios import Guess, Scenarios
from elicit.methods.known import Known
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds, Evidence
from elicit.methods.proof.feasible import FeasibleSet, Optimum
from elicit.model.result import Assumes

_EFFORT = 30  # of a search on guesses, which no solver follows up
_QUICK = 5  # the effort of a search that the solver follows up
# Weights in `_expected_loss`: of the usual distance, and of the proven cost.
_USUAL, _PROVEN = 1.0, 0.05
_RISKS = (0.1, 0.5)  # quantiles of the optimum that the best guess tries hardest not to exceed
_LEAST_CHANCE = 1e-3  # no chance counts for less, so that one person cannot veto a selection


@dataclass(frozen=True, eq=False)
class SearchState:
    """All that follows from one set of answers. The module's docstring relates the parts."""

    known: Known
    feasible: FeasibleSet
    evidence: Evidence
    lazy_map: LazyMap
    bounds: Bounds

    @property
    def ranks(self) -> Vector:
        return self.feasible.ranks

    @property
    def scale(self) -> float:
        return self.known.problem.rules.scale

    @property
    def target(self) -> float:
        return self.known.problem.rules.target

    @property
    def mutual(self) -> bool:
        """Whether the bounds assume that a is as far from b as b is from a."""
        return self.bounds.assumes is not Assumes.NOTHING

    @property
    def raw_bounds(self) -> Bounds:
        """Bounds on the distances themselves: `bounds`, unless a subclass adjusts those."""
        return self.bounds

    def at_best(self, selection: Selection) -> Vector | None:
        """Who has the best that they could get; None if the method does not work that out."""
        return None

    # What is proven

    @cached_property
    def pessimistic(self) -> Selection:
        """The best selection found if every distance is as long as it may be."""
        return self.feasible.minimise(self.bounds.high, self.feasible.start, _QUICK)

    @cached_property
    def optimistic(self) -> Optimum:
        """The best selection found if every distance is as short as it may be, with a bound."""
        return self.feasible.optimum(self.bounds.low, self.pessimistic, self.lower_wanted)

    @property
    def lower(self) -> float:
        """A proven bound: no feasible selection costs less."""
        return self.optimistic.bound

    @cached_property
    def upper(self) -> float:
        """A proven bound: the pessimistic selection costs no more."""
        return self.feasible.cost(self.bounds.high, self.pessimistic)

    @property
    def proven(self) -> bool:
        """Whether the bounds meet the target."""
        return self.upper <= self.target * self.lower

    @property
    def upper_wanted(self) -> float:
        """The `upper` that would meet the target, were the solver never to give up."""
        return self.target * self.optimistic.cost

    @property
    def settled(self) -> bool:
        """Whether the answers suffice for the target, even if the solver cannot prove it."""
        return self.upper <= self.upper_wanted

    @property
    def lower_wanted(self) -> float:
        """The `lower` that would meet the target."""
        lower = self.upper / self.target  # which may have been rounded down
        return lower if self.upper <= self.target * lower else float(np.nextafter(lower, np.inf))

    # What is guessed

    @cached_property
    def beliefs(self) -> Guess:
        """A probability distribution for each distance.

        If everybody ranks everybody, it also draws on a map of the group.
        """
        ranks = self.ranks
        all_may_serve = len(ranks) == ranks.shape[1] > 2 and not ranks.diagonal().any()
        on_map = self.lazy_map.map.distances if all_may_serve and ranks.max() < UNRANKED else None
        return Beliefs(ranks, self.known.answers, self.bounds, self.scale, on_map)

    @cached_property
    def estimate(self) -> Table:
        """One guess at each distance, within its bounds."""
        if not self.mutual:
            return self.beliefs.medians()
        answers = self.known.answers
        return mutual_estimate(self.lazy_map.map, self.ranks, answers, self.bounds, self.scale)

    @cached_property
    def best_on_estimate(self) -> Selection:
        """The best selection found if the estimate is right."""
        return self.feasible.search(self.estimate, self.pessimistic, _EFFORT)

    @cached_property
    def squares(self) -> Table:
        """Each distance squared, as answered or else as estimated."""
        return self.judged_distances**2

    @property
    def judged_distances(self) -> Table:
        """The distances by which selections are compared: the estimate, as a rule.

        With no answer yet, and no mutual distances to draw a map from, the square roots of the
        ranks stand in.
        """
        if self.known.answers or self.mutual:
            return self.estimate
        return np.where(self.feasible.ranked, np.sqrt(self.ranks, dtype=float), np.inf)

    @cached_property
    def scenarios(self) -> Scenarios:
        """Tables drawn from the beliefs, and the best selection found in each."""
        start = self._with_low_sum(self.squares, self.pessimistic)
        return Scenarios(self.feasible, self.beliefs, start)

    @cached_property
    def best_guess(self) -> Selection:
        """The selection that is expected to serve best, should nothing more be learnt.

        It has the least expected loss among the pessimistic selection, the scenarios' best, and
        those that are likeliest to keep everybody within a low radius.
        """
        scenarios = self.scenarios
        best = min(self.pessimistic, *scenarios.candidates, key=self._expected_loss)
        optima = [scenarios.optimum(number)[1] for number in range(scenarios.searched)]
        for radius in np.unique(np.quantile(optima, _RISKS, method="lower")):
            risks = -np.log(np.maximum(self.beliefs.within(radius), _LEAST_CHANCE))
            best = min(best, self._with_low_sum(risks, best), key=self._expected_loss)
        return best

    def _expected_loss(self, selection: Selection) -> float:
        """The mean cost over the scenarios, plus the usual distance and a little of the bound.

        The usual distance is the root of the mean square, and the bound is the cost under `high`.
        """
        squares = served(self.squares, selection)
        usual = np.sqrt(np.mean(np.minimum(squares, self.scale**2)))
        proven = self.feasible.cost(self.bounds.high, selection)
        return float(self.scenarios.costs(selection).mean() + _USUAL * usual + _PROVEN * proven)

    def _with_low_sum(self, table: Table, start: Selection) -> Selection:
        """A selection, found quickly, with a low sum of everybody's least entry in `table`."""
        return Preference(self.feasible, self.feasible.ranked, table).quickly_improved(start)

    # People who were passed over

    @cached_property
    def askable(self) -> Vector:
        """For each person, whether they may still be asked."""
        return ~np.isin(np.arange(len(self.ranks)), list(self.known.passed))

    @cached_property
    def unaskable(self) -> Reach:
        """The pairs about which nobody can be asked. For a mutual one, either person will do."""
        passed = np.broadcast_to(~self.askable[:, None], self.ranks.shape)
        return passed & passed.T if self.mutual else passed

    @property
    def imputed(self) -> "SearchState":
        """This state, with the estimate as the answer wherever nobody can be asked.

        It steers the questions and the choice. Its bounds prove nothing.
        """
        return self._imputed if self.known.passed else self

    @cached_property
    def _imputed(self) -> "SearchState":
        low = np.where(self.unaskable, self.estimate, self.bounds.low)
        high = np.where(self.unaskable, self.estimate, self.bounds.high)
        return replace(self, bounds=replace(self.bounds, low=low, high=high))

    # What to select

    @cached_property
    def decision(self) -> Selection:
        """The selection that the rule prefers, among the best for the worst-served."""
        state = self if self.settled else self.imputed
        best = self._preferred(*state._best_for_the_worst())
        ranked, start = self.feasible.ranked, self.feasible.start
        if self.upper < self.upper_wanted and missed(ranked, best) > missed(ranked, start):
            # Nobody is let go for a gain so small that the target does not ask for it.
            wider = self._preferred(best, self.bounds.high <= self.target * self.lower)
            best = min(best, wider, key=lambda one: missed(ranked, one))
        return best

    @property
    def best_guess_completed(self) -> Selection:
        """The best guess, with the seats or money that are left over put to use."""
        preference = Preference(self.feasible, self.feasible.ranked, self.squares)
        return preference.completed(self.best_guess)

    def tied(self, selection: Selection) -> bool:
        """Whether only the seed chose this selection over another.

        That is so if a twin (see `tiebreak.twins`) is no dearer, and may serve people as well.
        """
        feasible, prices = self.feasible, self.feasible.constraints.use[0]
        upper = feasible.cost(self.bounds.high, selection)
        return any(
            prices[twin].sum() <= prices[selection].sum()
            and feasible.cost(self.bounds.low, twin) <= upper
            and tiebreak.may_be_as_good(self.raw_bounds, twin, selection)
            for twin in tiebreak.twins(feasible, selection)
        )

    def for_one_person(self, selection: Selection) -> list[int]:
        """The selected options that are there for one person's sake, as columns."""
        reach = self.judged_distances <= self.feasible.cost(self.judged_distances, selection)
        return tiebreak.for_one_person(self.feasible, reach, selection)

    def _preferred(self, start: Selection, reach: Reach) -> Selection:
        """The selection that the tie-break prefers, among those that keep people in `reach`."""
        return Preference(self.feasible, reach, self.squares, self.raw_bounds).improved(start)

    def _best_for_the_worst(self) -> tuple[Selection, Reach]:
        """A best selection for the worst-served, and the pairs that an equal of it may use.

        It goes by `upper`, or by the estimate while `upper` says nothing.
        """
        feasible, table, selection = self.feasible, self.judged_distances, self.pessimistic
        vague = self.upper >= self.scale or not self.known.answers
        if vague and not self.settled:
            selection = feasible.minimise(table, selection, _EFFORT)
            return selection, table <= feasible.cost(table, selection)
        # Keep the bound that the group was shown, even where a guess looks better.
        reach = self.bounds.high <= self.upper
        if self.mutual:  # most pairs were never asked about, so `upper` hides real differences
            table = np.where(reach, table, np.inf)
            selection = feasible.search(table, selection, _EFFORT)
            reach = table <= feasible.cost(table, selection)
        return selection, reach
