"""The projection graph between centres and groups, and its left-perfect matchings.

A centre is joined to each group that has a member within a radius of it. A left-perfect matching
gives every centre a seat of its own in such a group.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import networkx as nx

from elicit.methods.kcenter.arbitrary import Ranks
from elicit.methods.kcenter.distances import Distances
from elicit.methods.kcenter.seats import Group
from elicit.methods.known import Asking, Pair


@dataclass(frozen=True)
class Edge:
    """A centre and a group. Its length d(s, G) is that to the group's nearest member."""

    centre: int
    nearest: int
    group: Group

    @property
    def pair(self) -> Pair:
        return self.centre, self.nearest


# For each centre, its edges. The article's D is the lengths of all of them.
Graph = Sequence[Sequence[Edge]]


def complete_graph(ranks: Ranks, centres: Sequence[int], groups: Sequence[Group]) -> Graph:
    """Every edge of each centre, shortest first. Its ranking gives that order with no question."""
    return [
        sorted(
            (Edge(centre, group.nearest(ranks, centre), group) for group in groups),
            key=lambda edge: int(ranks[edge.pair]),
        )
        for centre in centres
    ]


def projection_graph(d: Distances, graph: Graph, radius: float) -> Asking[Graph]:
    """The edges no longer than `radius`, in about ℓ log k questions: the article's H(ℓ, λ)."""
    counts = yield from count_short(d, graph, lambda length: length <= radius)
    return [edges[:count] for edges, count in zip(graph, counts, strict=True)]


def count_short(d: Distances, graph: Graph, short: Callable[[float], bool]) -> Asking[list[int]]:
    """How many of each centre's edges are `short`, by binary searches that share their rounds."""
    while True:
        spans = [_undecided(d, edges, short) for edges in graph]
        middles = [
            edges[span[len(span) // 2]].pair
            for edges, span in zip(graph, spans, strict=True)
            if span
        ]
        if not middles:
            return [span.start for span in spans]
        yield from d.ask(middles)


def _undecided(d: Distances, edges: Sequence[Edge], short: Callable[[float], bool]) -> range:
    """The places of the edges that are not yet known to be short or long.

    They lie before the first that is known to be long, and after those known to be short.
    """
    start = 0
    for place, edge in enumerate(edges):
        if (length := d.seen(*edge.pair)) is not None:
            if not short(length):
                return range(start, place)
            start = place + 1
    return range(start, len(edges))


def has_left_perfect_matching(graph: Graph) -> bool:
    """Whether every centre can have a seat of its own, by Hopcroft and Karp's algorithm."""
    centres = range(len(graph))
    first_seat: dict[Group, int] = {}
    seats: nx.Graph[int] = nx.empty_graph(centres)
    for centre, edges in enumerate(graph):
        for edge in edges:
            first = first_seat.setdefault(edge.group, len(seats))
            seats.add_edges_from((centre, first + seat) for seat in range(edge.group.seats))
    matching = nx.bipartite.hopcroft_karp_matching(seats, centres)
    return all(centre in matching for centre in centres)


def project(ranks: Ranks, graph: Graph) -> list[int]:
    """For each centre, the nearest member of the group that a matching gives it.

    Any left-perfect matching will do for the theorems. We take the one that moves the centres the
    fewest places down their rankings, as a flow in which a group takes a centre for each seat.
    """
    flows: nx.DiGraph[object] = nx.DiGraph()
    flows.add_node("seated", demand=len(graph))
    for edges in graph:
        for edge in edges:
            flows.add_node(edge.centre, demand=-1)
            flows.add_edge(edge.centre, edge.group, weight=int(ranks[edge.pair]))
            flows.add_edge(edge.group, "seated", capacity=edge.group.seats)
    flow = nx.min_cost_flow(flows)
    return [edge.nearest for edges in graph for edge in edges if flow[edge.centre][edge.group]]
