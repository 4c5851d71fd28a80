"""Where the asking stands: what is proven so far, and what to select if it stopped now."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elicit.methods import preference
from elicit.methods.arrays import Selection, Table
from elicit.methods.asking import Known
from elicit.methods.bounds import Bounds
from elicit.methods.estimates import estimate
from elicit.methods.field import Field, Optimum

EFFORT = 30


@dataclass(frozen=True, eq=False)
class Standing:
    """A function of the facts alone. Each part is worked out when it is first needed."""

    known: Known
    field: Field
    bounds: Bounds

    @cached_property
    def estimate(self) -> Table:
        return estimate(self.known, self.bounds)

    @cached_property
    def likeliest(self) -> Selection:
        """The best selection on the estimate."""
        return self.field.search(self.estimate, self.field.start, EFFORT)

    @cached_property
    def hope(self) -> Optimum:
        """The best selection if every distance is as short as it may be. It gives `lower`."""
        return self.field.optimum(self.bounds.low, self.likeliest)

    @cached_property
    def safest(self) -> Selection:
        """The best selection if every distance is as long as it may be. It gives `upper`."""
        return self.field.optimum(self.bounds.high, self.likeliest).selection

    @property
    def lower(self) -> float:
        return self.hope.bound

    @property
    def upper(self) -> float:
        return self.field.cost(self.bounds.high, self.safest)

    @property
    def proven(self) -> bool:
        return self.upper <= self.known.problem.rules.target * self.lower

    @cached_property
    def decision(self) -> Selection:
        field, ranks = self.field, self.known.profile.ranks
        if self.proven:
            selection, reach = self.safest, self.bounds.high <= self.upper
        else:
            selection = self.likeliest
            reach = self.estimate <= field.cost(self.estimate, selection)
        selection = preference.highest_ranked(field, ranks, reach, selection)
        return preference.spend_the_rest(field, ranks, reach, selection)

    def for_one_person(self, selection: Selection) -> list[int]:
        reach = np.asarray(self.estimate <= self.field.cost(self.estimate, selection))
        return preference.for_one_person(self.field, self.known.profile.ranks, reach, selection)
