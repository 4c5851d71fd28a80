"""The yardsticks that the published figures are measured against."""

from itertools import combinations

import numpy as np
import pytest

from benchmarks import baselines, families, untidy
from benchmarks.committees import cost_of
from benchmarks.exact import truth
from benchmarks.folders import read_populations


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


@pytest.mark.parametrize("seed", range(3))
def test_the_truth_about_a_population_is_that_of_brute_force(seed):
    group = untidy.electorate(12, seed).steps
    ids = [option.id for option in group.problem.options]
    every = [group.served(one) for one in combinations(ids, group.problem.limits.size)]
    best = truth(group)
    assert best.optimum == min(served.max() for served in every)
    assert best.least_rms == pytest.approx(min(np.sqrt(np.mean(served**2)) for served in every))


def test_a_folder_of_populations_is_read(tmp_path):
    files = {
        "case.json": '{"budget": 10}',
        "projects.csv": "id,cost\npark,6\npool,7\n",
        "rankings.csv": "id,1,2\nv1,pool,park\nv2,park,\n",
        "steps.csv": "id,pool,park\nv2,,0\nv1,0,50\n",
        "given.csv": "id,park,pool\nv1,40,5\nv2,10,\n",
    }
    (tmp_path / "town").mkdir()
    for name, text in files.items():
        (tmp_path / "town" / name).write_text(text, encoding="utf-8")
    (population,) = read_populations(tmp_path)
    assert population.steps.served(("park",)).tolist() == [50, 0]
    assert population.given.served(("pool",)).tolist() == [5, np.inf]
