"""The parts that a proof rests on, each against a slow and plain way to the same answer."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks import families
from elicit.methods.arrays import missed
from elicit.methods.profile import Profile
from elicit.methods.proof.chain import Chain
from elicit.methods.solving import covering, duals
from elicit.methods.solving.constraints import Constraints
from elicit.model.limits import Limits
from elicit.model.options import Option
from tests.methods.instances import committees, instances, seeds


@settings(max_examples=120)
@given(instances(), seeds)
def test_a_cover_is_found_if_there_is_one_and_refuted_only_if_not(instance, rng):
    options = instance.problem.options
    constraints = Constraints.of(options, instance.problem.limits)
    allowed = [np.array([option.id in one for option in options]) for one in instance.selections]
    reach = rng.random((25, len(options))) < rng.uniform(0.1, 0.7)
    fewest = min(missed(reach, one) for one in allowed)

    found, bound = covering.fewest_missed(constraints, reach, allowed[0])
    assert missed(reach, found) == bound == fewest
    found = covering.solve(constraints, reach, fewest, allowed[0]).selection
    assert missed(reach, found) == fewest
    assert any((found == one).all() for one in allowed)
    assert not covering.refuted(constraints, reach, fewest)
    if fewest:
        assert covering.solve(constraints, reach, fewest - 1, allowed[0]).impossible


@settings(max_examples=120)
@given(instances(), seeds)
def test_no_search_is_skipped_that_could_succeed(instance, rng):
    options = instance.problem.options
    constraints = Constraints.of(options, instance.problem.limits)
    reach = rng.random((rng.integers(12), len(options))) < rng.uniform(0.05, 0.6)
    allowed = (np.array([option.id in one for option in options]) for one in instance.selections)
    assert not duals.plainly_impossible(constraints, reach, min(missed(reach, x) for x in allowed))


def test_a_search_is_skipped_where_each_person_needs_a_seat_of_their_own():
    constraints = Constraints.of([Option(name) for name in "abc"], Limits(size=2))
    assert duals.plainly_impossible(constraints, np.eye(3, dtype=bool), 0)
    assert not duals.plainly_impossible(constraints, np.eye(3, dtype=bool), 1)


def links(chain):
    """Each pair, joined to the next in either of its two rankings."""
    return nx.DiGraph(
        (frozenset((who, near)), frozenset((who, far)))
        for who, order in enumerate(chain.order.tolist())
        for near, far in pairwise(order)
    )


@given(committees(untidy=False), seeds)
def test_an_answer_carries_exactly_as_far_as_the_rankings_link(instance, rng):
    chain = Chain(Profile.of(instance.problem).ranks)
    graph, marked = links(chain), np.zeros(chain.ranks.shape, dtype=bool)
    pair = tuple(rng.choice(len(marked), 2, replace=False).tolist())
    marked[pair] = True
    for spread, reachable in [(chain.outwards, nx.descendants), (chain.inwards, nx.ancestors)]:
        reached = set(map(frozenset, np.argwhere(spread(marked, np.maximum)).tolist()))
        assert reached == reachable(graph, frozenset(pair)) | {frozenset(pair)}


@pytest.mark.parametrize("family", families.MUTUAL + families.OWN_WORDS)
@pytest.mark.parametrize("people", [12, 40])
def test_rankings_are_tangled_when_a_tenth_of_the_pairs_lie_on_one_cycle(family, people):
    for seed in range(3):
        chain = Chain(Profile.of(families.committee(family, people, 2, seed).problem).ranks)
        largest = max(map(len, nx.strongly_connected_components(links(chain))))
        assert chain.tangled() == (largest > 0.1 * people * (people - 1) / 2)
