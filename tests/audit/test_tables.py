from itertools import pairwise, product

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from elicit.audit import tables

seeds = st.integers(0, 2**32).map(np.random.default_rng)


def one_person(tiers, answers, scale=100):
    evidence = tables.Evidence(np.array([tiers], dtype=float), {0: answers}, scale)
    return [table[0].tolist() for table in tables.own_words(evidence)]


def group(rng, people):
    """Evidence from a true metric, with some of its distances answered."""
    spots = rng.integers(0, 12, (people, 2))
    truth = np.abs(spots[:, None] - spots).sum(axis=2).astype(float)
    tiers = (truth - np.eye(people)).argsort(kind="stable").argsort().astype(float)
    answers = {}
    for a, b in rng.integers(0, people, (people, 2)):
        if a != b:
            answers.setdefault(a, {})[b] = truth[a, b]
    return tables.Evidence(tiers, answers, 30), truth


@given(seeds)
def test_own_words_are_the_extremes_over_every_row_that_fits(rng):
    tiers = np.sort(rng.integers(1, 4, 4))
    truth = np.sort(rng.integers(0, 4, 4))
    answers = {j: truth[j] for j in range(4) if rng.random() < 0.4}
    fitting = [
        row
        for row in product(range(4), repeat=4)
        if all(row[j] == value for j, value in answers.items())
        and all(row[a] <= row[b] for a, b in np.ndindex(4, 4) if tiers[a] < tiers[b])
    ]
    extremes = [np.min(fitting, axis=0).tolist(), np.max(fitting, axis=0).tolist()]
    assert one_person(tiers, answers, scale=3) == extremes


def test_oneself_is_at_zero_and_what_is_not_ranked_is_infinitely_far():
    assert one_person([0, 1, np.inf], {}) == [[0, 0, np.inf], [0, 100, np.inf]]


def test_answers_that_contradict_the_ranking_bound_the_rest_cautiously():
    low, high = one_person([1, 2, 3, 4, 5], {1: 60, 3: 20})
    assert low == [0, 60, 20, 20, 20]
    assert high == [60, 60, 60, 20, 100]


@given(seeds)
def test_mutual_bounds_are_the_answers_reachable_along_the_rankings(rng):
    evidence, _ = group(rng, 7)
    chain = nx.DiGraph()
    for a, order in enumerate(evidence.tiers.argsort()):
        chain.add_edges_from(pairwise(frozenset((a, b)) for b in order))
    said = {frozenset((a, b)): x for a, row in evidence.answers.items() for b, x in row.items()}
    low, high = tables.mutual(evidence)
    for a, b in np.ndindex(7, 7):
        if len(pair := frozenset((a, b))) == 2:
            later, earlier = nx.descendants(chain, pair), nx.ancestors(chain, pair)
            assert high[a, b] == min(said.get(one, 30) for one in {pair, *later})
            assert low[a, b] == max(said.get(one, 0) for one in {pair, *earlier})


@given(seeds)
def test_metric_bounds_are_shortest_paths_and_hold_the_truth(rng):
    evidence, truth = group(rng, 8)
    low, high = tables.metric(evidence)
    paths = nx.Graph()
    paths.add_weighted_edges_from((*at, x) for at, x in np.ndenumerate(tables.mutual(evidence)[1]))
    assert (high == nx.floyd_warshall_numpy(paths, range(8))).all()
    assert ((low <= truth) & (truth <= high)).all()


def test_unrelated_rankings_are_tangled_and_those_from_a_map_are_not():
    rng = np.random.default_rng(0)
    unrelated = (rng.random((20, 20)) - np.eye(20)).argsort().argsort().astype(float)
    assert tables.tangled(tables.Evidence(unrelated, {}, 100))
    assert not tables.tangled(group(rng, 20)[0])
