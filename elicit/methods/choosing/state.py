"""Where the asking stands: what is proven so far, and what to select if it stopped now."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from elicit.methods.arrays import Reach, Selection, Table, Vector, missed, served
from elicit.methods.choosing import tiebreak
from elicit.methods.choosing.tiebreak import Preference
from elicit.methods.guessing.beliefs import Beliefs
from elicit.methods.guessing.estimates import mutual_estimate
from elicit.methods.guessing.maps import Sketch
from elicit.methods.guessing.scenarios import Guess, Scenarios
from elicit.methods.known import Known
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Bounds, Evidence
from elicit.methods.proof.feasible import Field, Optimum
from elicit.model.result import Assumes

_EFFORT = 30  # of a search on guesses, which no solver follows up
_QUICK = 5  # of a search whose find the solver will make sure of
# In a bet, beside the expected cost: the weight of the usual distance, and of the proven cost.
_USUAL, _PROVEN = 1.0, 0.05
_RISKS = (0.1, 0.5)  # quantiles of the optimum that a bet tries hardest not to exceed
_HOPELESS = 1e-3  # no chance counts for less, so that one person cannot veto a bet


@dataclass(frozen=True, eq=False)
class Standing:
    """A function of the facts alone. Each part is worked out when it is first needed."""

    known: Known
    field: Field
    evidence: Evidence
    sketch: Sketch
    bounds: Bounds

    @property
    def target(self) -> float:
        return self.known.problem.rules.target

    @property
    def mutual(self) -> bool:
        return self.bounds.assumes is not Assumes.NOTHING

    @property
    def said(self) -> Bounds:
        """Bounds on the distances themselves, for a method whose proof counts them otherwise."""
        return self.bounds

    def at_best(self, selection: Selection) -> Vector | None:
        """Who has the best that they could get, for a method that works that out."""
        return None

    # What is proven

    @cached_property
    def safest(self) -> Selection:
        """The best selection if every distance is as long as it may be. It gives `upper`."""
        return self.field.least(self.bounds.high, self.field.start, _QUICK)

    @cached_property
    def hope(self) -> Optimum:
        """The best selection if every distance is as short as it may be. It gives `lower`."""
        return self.field.optimum(self.bounds.low, self.safest, self.needed)

    @property
    def lower(self) -> float:
        return self.hope.bound

    @cached_property
    def upper(self) -> float:
        return self.field.cost(self.bounds.high, self.safest)

    @property
    def proven(self) -> bool:
        return self.upper <= self.target * self.lower

    @property
    def enough(self) -> float:
        """The `upper` that would meet the target, were the solver never to give up."""
        return self.target * self.hope.cost

    @property
    def settled(self) -> bool:
        return self.upper <= self.enough

    @property
    def needed(self) -> float:
        """The `lower` that would meet the target."""
        needed = self.upper / self.target
        return needed if self.upper <= self.target * needed else float(np.nextafter(needed, np.inf))

    # What is guessed

    @cached_property
    def beliefs(self) -> Guess:
        known, ranks = self.known, self.known.profile.ranks
        everybody = len(ranks) == ranks.shape[1] > 2 and not ranks.diagonal().any()
        drawn = self.sketch.map.distances if everybody and ranks.max() < UNRANKED else None
        return Beliefs(ranks, known.answers, self.bounds, known.problem.rules.scale, drawn)

    @cached_property
    def estimate(self) -> Table:
        if not self.mutual:
            return self.beliefs.medians()
        evidence, known = self.evidence, self.known
        scale = known.problem.rules.scale
        return mutual_estimate(
            self.sketch.map, evidence.chain.ranks, known.answers, self.bounds, scale
        )

    @cached_property
    def likeliest(self) -> Selection:
        """The best selection on the estimate."""
        return self.field.search(self.estimate, self.safest, _EFFORT)

    @cached_property
    def squares(self) -> Table:
        """Each distance squared, as answered or else as estimated."""
        return self.judged**2

    @property
    def judged(self) -> Table:
        """The estimate; but with neither an answer nor a map to go by, ranks stand in."""
        if self.known.answers or self.mutual:
            return self.estimate
        return np.where(self.field.ranked, np.sqrt(self.known.profile.ranks, dtype=float), np.inf)

    @cached_property
    def scenarios(self) -> Scenarios:
        return Scenarios(self.field, self.beliefs, self._least(self.squares, self.safest))

    @cached_property
    def bet(self) -> Selection:
        """The selection that is expected to serve best, should nothing more be learnt."""
        scenarios = self.scenarios
        best = min(self.safest, *scenarios.candidates, key=self._regret)
        optima = [scenarios.optimum(number)[1] for number in range(scenarios.searched)]
        for radius in np.unique(np.quantile(optima, _RISKS, method="lower")):
            risks = -np.log(np.maximum(self.beliefs.within(radius), _HOPELESS))
            best = min(best, self._least(risks, best), key=self._regret)
        return best

    def _regret(self, selection: Selection) -> float:
        squares = served(self.squares, selection)
        usual = np.sqrt(np.mean(np.minimum(squares, self.known.problem.rules.scale**2)))
        proven = self.field.cost(self.bounds.high, selection)
        return float(self.scenarios.costs(selection).mean() + _USUAL * usual + _PROVEN * proven)

    def _least(self, table: Table, start: Selection) -> Selection:
        """A selection with a low sum of everybody's least entry."""
        field = self.field
        return Preference(field, self.known.profile.ranks, field.ranked, table).searched(start)

    # People who were passed over

    @cached_property
    def askable(self) -> Vector:
        return ~np.isin(np.arange(len(self.field.ranked)), list(self.known.passed))

    @cached_property
    def closed(self) -> Reach:
        """The pairs about which nobody can be asked."""
        closed = np.broadcast_to(~self.askable[:, None], self.field.ranked.shape)
        return closed & closed.T if self.mutual else closed

    @property
    def supposed(self) -> "Standing":
        """As if the estimate were the answer wherever nobody can be asked. It proves nothing."""
        return self._supposed if self.known.passed else self

    @cached_property
    def _supposed(self) -> "Standing":
        bounds = self.bounds
        low, high = (np.where(self.closed, self.estimate, one) for one in (bounds.low, bounds.high))
        return replace(self, bounds=replace(bounds, low=low, high=high))

    # What to select

    @cached_property
    def decision(self) -> Selection:
        """The selection that the rule prefers, among the best for the worst-served."""
        best = self._preferred(*(self if self.settled else self.supposed)._best_for_the_worst())
        ranked, start = self.field.ranked, self.field.start
        if self.upper < self.enough and missed(ranked, best) > missed(ranked, start):
            # Nobody is let go for a gain so small that the target does not ask for it.
            wider = self._preferred(best, self.bounds.high <= self.target * self.lower)
            best = min(best, wider, key=lambda one: missed(ranked, one))
        return best

    @property
    def gamble(self) -> Selection:
        """The bet, with what is left over put to use."""
        ranks, field = self.known.profile.ranks, self.field
        return Preference(field, ranks, field.ranked, self.squares).completed(self.bet)

    def tied(self, selection: Selection) -> bool:
        """Whether a twin that is no dearer may serve as well, so that only the seed chose."""
        field, prices = self.field, self.field.constraints.use[0]
        upper = field.cost(self.bounds.high, selection)
        return any(
            prices[twin].sum() <= prices[selection].sum()
            and field.cost(self.bounds.low, twin) <= upper
            and tiebreak.may_be_as_good(self.said, twin, selection)
            for twin in tiebreak.twins(field, self.known.profile.ranks, selection)
        )

    def for_one_person(self, selection: Selection) -> list[int]:
        reach = self.judged <= self.field.cost(self.judged, selection)
        return tiebreak.for_one_person(self.field, self.known.profile.ranks, reach, selection)

    def _preferred(self, start: Selection, reach: Reach) -> Selection:
        ranks = self.known.profile.ranks
        return Preference(self.field, ranks, reach, self.squares, self.said).improved(start)

    def _best_for_the_worst(self) -> tuple[Selection, Reach]:
        """A selection, and the pairs with which any other serves the worst-served as well."""
        field, table, selection = self.field, self.judged, self.safest
        vague = self.upper >= self.known.problem.rules.scale or not self.known.answers
        if vague and not self.settled:
            selection = field.least(table, selection, _EFFORT)
            return selection, table <= field.cost(table, selection)
        # Keep the bound that the room was shown, even where a guess looks better.
        reach = self.bounds.high <= self.upper
        if self.mutual:  # most pairs were never asked about, so `upper` hides real differences
            table = np.where(reach, table, np.inf)
            selection = field.search(table, selection, _EFFORT)
            reach = table <= field.cost(table, selection)
        return selection, reach
