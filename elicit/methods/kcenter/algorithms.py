"""The four methods, put together from their parts.

As in the paper, k is the size, T the ordered centres, T_ℓ the first ℓ of them, and λ_ℓ how far
those must move for each to have a seat. Moving them costs at most cost(T_ℓ) + λ_ℓ.
"""

from collections.abc import Callable, Sequence
from functools import partial

from elicit.methods.kcenter.centres import (
    cost,
    farthest_first,
    farthest_members,
    half_farthest_first,
)
from elicit.methods.kcenter.distances import Distances
from elicit.methods.kcenter.projection import (
    Graph,
    complete_graph,
    has_left_perfect_matching,
    project,
    projection_graph,
)
from elicit.methods.kcenter.radius import find_lambda, least_radius
from elicit.methods.kcenter.seats import Group, filled, groups_of
from elicit.methods.known import Asking, Choice, Known

Algorithm = Callable[[Distances, int, Sequence[Group]], Asking[list[int]]]


def fair3(d: Distances, k: int, groups: Sequence[Group]) -> Asking[list[int]]:
    """Algorithm 1: within 3 times the optimum, in at most 2k² questions and k rounds."""
    centres = yield from farthest_first(d, k)
    graph = complete_graph(d.ranks, centres, groups)
    pairs = [edge.pair for edges in graph for edge in edges]
    pairs += farthest_members(d.ranks, centres).items()  # so that cost(T_k) shares this round
    lengths = dict(zip(pairs, (yield from d.ask(pairs)), strict=True))
    solutions = []
    for ell in range(1, k + 1):
        radius, projected = least_radius(graph[:ell], lengths)
        solutions.append(((yield from cost(d, centres[:ell])) + radius, projected))
    _, best = min(solutions, key=lambda solution: solution[0])
    return filled(d.ranks, groups, project(d.ranks, best))


def fair5(d: Distances, k: int, groups: Sequence[Group]) -> Asking[list[int]]:
    """Algorithm 2: within 5 times the optimum, in O(k log² k) questions."""
    centres = yield from half_farthest_first(d, k)
    graph = complete_graph(d.ranks, centres, groups)
    ell = yield from choose_prefix(d, centres, graph)
    least = yield from find_lambda(d, graph[:ell])
    return filled(d.ranks, groups, project(d.ranks, least.graph))


def choose_prefix(d: Distances, centres: Sequence[int], graph: Graph) -> Asking[int]:
    """The main phase: an ℓ with λ_ℓ ≤ OPT and cost(T_ℓ) ≤ 4 OPT."""
    true, false = 1, len(centres)
    if len(centres) == 1 or not (yield from predicate(d, centres, graph, true)):
        return 1
    if (yield from predicate(d, centres, graph, false)):
        return len(centres)
    while false - true > 1:
        middle = (true + false) // 2
        if (yield from predicate(d, centres, graph, middle)):
            true = middle
        else:
            false = middle
    beyond = yield from find_lambda(d, graph[:false])
    return true if (yield from cost(d, centres[:true])) <= 4 * beyond.radius else false


def predicate(d: Distances, centres: Sequence[int], graph: Graph, ell: int) -> Asking[bool]:
    """P(ℓ): 4 λ_ℓ ≤ cost(T_ℓ). One matching decides it, without finding λ_ℓ."""
    quarter = (yield from cost(d, centres[:ell])) / 4
    return has_left_perfect_matching((yield from projection_graph(d, graph[:ell], quarter)))


def _run(algorithm: Algorithm, factor: int, known: Known) -> Asking[Choice]:
    profile, limits = known.profile, known.problem.limits
    k = limits.size or 0
    if k == len(profile.options):  # there is nothing to choose
        return Choice(tuple(range(k)), factor=factor)
    d = Distances(known)
    selected = yield from algorithm(d, k, groups_of(profile, limits))
    return Choice(tuple(selected), factor=None if d.guessed else factor)


METHODS: dict[str, Callable[[Known], Asking[Choice]]] = {
    "kcenter2": partial(_run, lambda d, k, _: farthest_first(d, k), 2),
    "kcenter4": partial(_run, lambda d, k, _: half_farthest_first(d, k), 4),
    "fair3": partial(_run, fair3, 3),
    "fair5": partial(_run, fair5, 5),
}
