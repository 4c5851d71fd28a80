"""The article's lemmas, each held against brute force."""

import math

from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.methods.kcenter.algorithms import choose_prefix, predicate
from elicit.methods.kcenter.centres import cost, farthest_first, half_farthest_first
from elicit.methods.kcenter.distances import Distances
from elicit.methods.kcenter.projection import complete_graph, project, projection_graph
from elicit.methods.kcenter.radius import (
    Projection,
    find_lambda,
    least_radius,
    median_of_medians,
    weighted_median,
)
from elicit.methods.kcenter.seats import groups_of
from elicit.methods.known import Known
from tests.methods.kcenter.spaces import answer, spaces

small = spaces(most=10, most_seats=5)
covers = st.sampled_from([(farthest_first, 2), (half_farthest_first, 4)])


class Cover:
    """The centres of a space and their complete graph."""

    def __init__(self, space, pick=half_farthest_first):
        self.space = space
        self.profile = Known(space.problem, {}).profile
        self.centres, _ = self.run(pick, space.k)
        groups = groups_of(self.profile, space.problem.limits)
        self.graph = complete_graph(self.profile.ranks, self.centres, groups)

    def run(self, part, *arguments):
        """A part's value and its number of questions, when nothing is known beforehand."""
        d = Distances(Known(self.space.problem, {}))
        value, rounds = answer(part(d, *arguments), self.space)
        return value, sum(map(len, rounds))

    def prefix(self, ell):
        return [self.profile.people[centre] for centre in self.centres[:ell]]

    def length(self, a, b):
        return self.space.table[self.profile.people[a], self.profile.people[b]]

    @property
    def ells(self):
        return range(1, self.space.k + 1)


@settings(max_examples=300)
@given(spaces(most=16), covers)
def test_each_centre_is_the_farthest_person_or_at_least_half_as_far(space, kind):
    pick, gamma = kind
    cover = Cover(space, pick)
    for ell in range(1, space.k):
        *before, new = cover.prefix(ell + 1)
        assert new not in before
        assert gamma / 2 * min(space.table[new, one] for one in before) >= space.cost(before)


@given(small, covers)
def test_the_centres_are_a_progressive_cover(space, kind):
    pick, gamma = kind
    cover, optimal = Cover(space, pick), space.optimal()
    parts = [min(optimal, key=lambda one: space.table[c, one]) for c in cover.prefix(space.k)]
    critical = cover.prefix(max(ell for ell in cover.ells if len(set(parts[:ell])) == ell))
    assert space.cost(critical) <= gamma * space.cost(optimal)
    assert space.least_radius(critical) <= space.cost(optimal)


@given(small)
def test_the_cost_of_a_prefix_takes_a_question_for_each_centre(space):
    cover = Cover(space)
    for ell in cover.ells:
        value, questions = cover.run(cost, cover.centres[:ell])
        assert value == space.cost(cover.prefix(ell))
        assert questions <= ell


@given(spaces(most=16), st.integers(0, 30))
def test_the_projection_graph_takes_a_binary_search_for_each_centre(space, radius):
    cover = Cover(space)
    graph, questions = cover.run(projection_graph, cover.graph, radius)
    assert graph == [[e for e in edges if cover.length(*e.pair) <= radius] for edges in cover.graph]
    assert questions <= space.k * math.ceil(math.log2(space.k + 1))


@settings(max_examples=150)
@given(small)
def test_both_searches_find_lambda_and_it_never_falls(space):
    cover, radii = Cover(space), []
    lengths = {edge.pair: cover.length(*edge.pair) for edges in cover.graph for edge in edges}
    for ell in cover.ells:
        found, _ = cover.run(find_lambda, cover.graph[:ell])
        assert found.radius == space.least_radius(cover.prefix(ell))
        assert least_radius(cover.graph[:ell], lengths) == found
        radii.append(found.radius)
    assert radii == sorted(radii)


@given(small)
def test_no_centre_moves_farther_than_lambda(space):
    cover = Cover(space)
    found, _ = cover.run(find_lambda, cover.graph)
    moved = zip(cover.centres, project(cover.profile.ranks, found.graph), strict=True)
    assert max(cover.length(*pair) for pair in moved) == found.radius


@settings(max_examples=150)
@given(small)
def test_the_predicate_compares_lambda_with_a_quarter_of_the_cost_and_turns_false_once(space):
    cover = Cover(space)
    values = [cover.run(predicate, cover.centres, cover.graph, ell)[0] for ell in cover.ells]
    prefixes = map(cover.prefix, cover.ells)
    assert values == [4 * space.least_radius(one) <= space.cost(one) for one in prefixes]
    assert values == sorted(values, reverse=True)


@settings(max_examples=300)
@given(small)
def test_the_chosen_prefix_is_near_its_seats_and_near_everybody(space):
    cover = Cover(space)
    ell, _ = cover.run(choose_prefix, cover.centres, cover.graph)
    assert space.least_radius(cover.prefix(ell)) <= space.optimum()
    assert space.cost(cover.prefix(ell)) <= 4 * space.optimum()


@given(spaces(most=20))
def test_each_pivot_discards_a_quarter_of_the_search_space(space):
    cover = Cover(space)
    left, best = [range(len(edges)) for edges in cover.graph], Projection(math.inf, cover.graph)
    while size := sum(map(len, left)):
        (left, best), _ = cover.run(median_of_medians, cover.graph, left, best)
        assert sum(map(len, left)) <= 0.75 * size


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(1, 9)), min_size=1))
def test_a_weighted_median_has_half_the_weight_on_each_side(entries):
    values, weights = zip(*entries, strict=True)
    median = values[weighted_median(values, weights)]
    assert 2 * sum(weight for value, weight in entries if value <= median) >= sum(weights)
    assert 2 * sum(weight for value, weight in entries if value >= median) >= sum(weights)
