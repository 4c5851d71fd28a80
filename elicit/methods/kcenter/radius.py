"""λ_ℓ: the least radius at which the projection graph has a left-perfect matching."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from elicit.methods.kcenter.distances import Distances
from elicit.methods.kcenter.projection import (
    Graph,
    count_short,
    has_left_perfect_matching,
    projection_graph,
)
from elicit.methods.known import Asking, Pair

# The search space D: for each centre, the places of its edges that may yet be λ.
Space = Sequence[range]


class Projection(NamedTuple):
    """A radius, with its projection graph, which has a left-perfect matching."""

    radius: float
    graph: Graph


def least_radius(graph: Graph, lengths: Mapping[Pair, float]) -> Projection:
    """λ_ℓ and its graph, by binary search where every length is known, as in Algorithm 1."""

    def within(radius: float) -> Graph:
        return [[edge for edge in edges if lengths[edge.pair] <= radius] for edges in graph]

    radii = sorted({lengths[edge.pair] for edges in graph for edge in edges})
    least = bisect_left(radii, True, key=lambda radius: has_left_perfect_matching(within(radius)))
    return Projection(radii[least], within(radii[least]))


def find_lambda(d: Distances, graph: Graph) -> Asking[Projection]:
    """λ_ℓ and its graph, in O(ℓ log² k) questions (Algorithm 3)."""
    space: Space = [range(len(edges)) for edges in graph]
    best = Projection(math.inf, graph)
    while any(space):
        space, best = yield from median_of_medians(d, graph, space, best)
    return best


def median_of_medians(
    d: Distances, graph: Graph, space: Space, best: Projection
) -> Asking[tuple[Space, Projection]]:
    """The search space and the best radius after one more pivot is tried (Algorithm 4).

    The pivot is the weighted median of the centres' medians, so it rules out a quarter or more of
    the space.
    """
    middle = {row: span[len(span) // 2] for row, span in enumerate(space) if span}
    medians = yield from d.ask(graph[row][place].pair for row, place in middle.items())
    chosen = weighted_median(medians, [len(space[row]) for row in middle])
    pivot, row = medians[chosen], list(middle)[chosen]
    projected = yield from projection_graph(d, graph, pivot)
    starts, stops = [span.start for span in space], [span.stop for span in space]
    # Answers that contradict a ranking could leave the pivot in the space for ever, so its own row
    # is cut at its place in any case.
    if has_left_perfect_matching(projected):
        best = Projection(pivot, projected)
        shorter = yield from count_short(d, graph, lambda length: length < pivot)
        stops = list(map(min, stops, shorter))
        stops[row] = min(stops[row], middle[row])
    else:
        starts = list(map(max, starts, map(len, projected)))
        starts[row] = max(starts[row], middle[row] + 1)
    return list(map(range, starts, stops)), best


def weighted_median(values: Sequence[float], weights: Sequence[int]) -> int:
    """The index of a value with half the weight or more at or below it, and as much at or above."""
    order = sorted(range(len(values)), key=values.__getitem__)
    totals = list(accumulate(weights[index] for index in order))
    return order[bisect_left(totals, totals[-1] / 2)]
