"""The yardsticks that the published figures are measured against."""

from itertools import combinations

import numpy as np
import pytest

from benchmarks import baselines, families
from benchmarks.committees import cost_of


@pytest.mark.parametrize("family", families.MUTUAL + families.OWN_WORDS)
def test_the_baselines_meet_the_quotas_and_the_optimum_is_the_least(family):
    group = families.committee(family, 14, 4, seed=1)
    options, limits = group.problem.options, group.problem.limits
    allowed = [
        list(seated)
        for seated in combinations(range(14), 4)
        if not limits.broken_by([options[one] for one in seated])
    ]
    drawn = baselines.by_lot(group, np.random.default_rng(0))
    assert sorted(drawn) in allowed
    assert sorted(baselines.farthest_first(group)) in allowed
    least = min(cost_of(group, seated) for seated in allowed)
    assert baselines.optimum(group, cost_of(group, drawn)) == (least, True)
