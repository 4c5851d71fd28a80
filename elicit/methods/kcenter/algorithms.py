"""`fair3` and `fair5`, put together from their parts.

As in the article, k is the size, T the ordered centres, T_ℓ the first ℓ of them, and λ_ℓ how far
those must move for each to have a seat. By the triangle inequality, the moved centres cost at most
cost(T_ℓ) + λ_ℓ. OPT is the least cost of a committee that meets the quotas.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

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
from elicit.methods.known import Asking, Known

Algorithm = Callable[[Distances, int, Sequence[Group]], Asking[list[int]]]


class Choice(NamedTuple):
    """A committee, as columns of the profile, and what is promised of it."""

    selected: list[int]
    factor: int | None  # the theorem's, for a metric; None if a distance had to be guessed


def fair3(d: Distances, k: int, groups: Sequence[Group]) -> Asking[list[int]]:
    """A committee within 3 times the optimum, in at most 2k² questions and k rounds.

    This is the article's Algorithm 1. It tries every ℓ, and keeps the least cost(T_ℓ) + λ_ℓ.
    """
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
    """A committee within 5 times the optimum, in O(k log² k) questions.

    This is the article's Algorithm 2.
    """
    centres = yield from half_farthest_first(d, k)
    graph = complete_graph(d.ranks, centres, groups)
    ell = yield from choose_prefix(d, centres, graph)
    least = yield from find_lambda(d, graph[:ell])
    return filled(d.ranks, groups, project(d.ranks, least.graph))


def choose_prefix(d: Distances, centres: Sequence[int], graph: Graph) -> Asking[int]:
    """How many centres to keep: an ℓ with λ_ℓ ≤ OPT and cost(T_ℓ) ≤ 4 OPT.

    This is the main phase of Algorithm 2. P(ℓ) turns false at most once as ℓ grows, so a binary
    search finds the place.
    """
    holds_at, fails_at = 1, len(centres)
    if len(centres) == 1 or not (yield from predicate(d, centres, graph, holds_at)):
        return 1
    if (yield from predicate(d, centres, graph, fails_at)):
        return len(centres)
    while fails_at - holds_at > 1:
        middle = (holds_at + fails_at) // 2
        if (yield from predicate(d, centres, graph, middle)):
            holds_at = middle
        else:
            fails_at = middle
    beyond = yield from find_lambda(d, graph[:fails_at])
    return holds_at if (yield from cost(d, centres[:holds_at])) <= 4 * beyond.radius else fails_at


def predicate(d: Distances, centres: Sequence[int], graph: Graph, ell: int) -> Asking[bool]:
    """Whether P(ℓ) holds: 4 λ_ℓ ≤ cost(T_ℓ). One matching decides it, without finding λ_ℓ."""
    quarter = (yield from cost(d, centres[:ell])) / 4
    return has_left_perfect_matching((yield from projection_graph(d, graph[:ell], quarter)))


def choose(algorithm: Algorithm, known: Known) -> Asking[Choice]:
    """The algorithm's committee for this problem. If all have a seat, nothing is asked."""
    profile, limits = known.profile, known.problem.limits
    k, factor = limits.size or 0, known.problem.rules.spec.factor
    if k == len(profile.options):
        return Choice(list(range(k)), factor)
    d = Distances(known)
    selected = yield from algorithm(d, k, groups_of(profile, limits))
    return Choice(selected, None if d.guessed else factor)
