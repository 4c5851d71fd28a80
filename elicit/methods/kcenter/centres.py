"""Progressive covers: the ordered centres T of Burkhardt et al., which ignore the quotas."""

from collections.abc import Sequence

import numpy as np

from elicit.methods.kcenter.arbitrary import Ranks, first_centre
from elicit.methods.kcenter.distances import Distances
from elicit.methods.known import Asking


def farthest_members(ranks: Ranks, centres: Sequence[int]) -> dict[int, int]:
    """The farthest member of each centre's cluster, for the centres that are not alone in theirs.

    A cluster is the people who rank its centre first among the centres, so this needs no question.
    """
    cluster = ranks[:, centres].argmin(axis=1)
    last = np.where(cluster == np.arange(len(centres))[:, None], ranks[centres, :], -1).argmax(1)
    return {centre: int(one) for centre, one in zip(centres, last, strict=True) if one != centre}


def cost(d: Distances, centres: Sequence[int]) -> Asking[float]:
    """cost(T): the farthest that anybody is from these centres. Each is asked at most once."""
    radii = yield from d.ask(farthest_members(d.ranks, centres).items())
    return max(radii, default=0.0)


def farthest_first(d: Distances, k: int) -> Asking[list[int]]:
    """k centres, each the person farthest from those before: a progressive 2-cover.

    This is Gonzalez's farthest-first traversal, and all of `kcenter2`.
    """
    centres = [first_centre(d.ranks, k)]
    while len(centres) < k:
        farthest = farthest_members(d.ranks, centres)
        radii = yield from d.ask(farthest.items())
        centres.append(list(farthest.values())[radii.index(max(radii))])
    return centres


def half_farthest_first(d: Distances, k: int) -> Asking[list[int]]:
    """k centres, each at least half as far as the farthest person: a progressive 4-cover.

    This is all of `kcenter4`. Only the centres in a set Q are asked, once each time they join it,
    and one leaves for each centre added: hence fewer than 2k questions, whatever the answers.
    """
    centres = [first_centre(d.ranks, k)]
    radius: dict[int, float] = {}  # the keys are Q, in the order of joining
    while len(centres) < k:
        farthest = farthest_members(d.ranks, centres)
        radius = {centre: answer for centre, answer in radius.items() if centre in farthest}
        joining = _admitted(d.ranks, farthest, list(radius))
        answers = yield from d.ask((centre, farthest[centre]) for centre in joining)
        radius.update(zip(joining, answers, strict=True))
        # Of equals take the last to join. In a metric, the new centre then draws away the farthest
        # member of nobody who stays in Q, so their answers stand.
        widest = max(reversed(radius), key=radius.__getitem__)
        del radius[widest]
        centres.append(farthest[widest])
    return centres


def _admitted(ranks: Ranks, farthest: dict[int, int], present: list[int]) -> list[int]:
    """The centres that join Q. One kept out has at most twice the radius of one in Q."""
    q = list(present)
    for u, w in farthest.items():
        if u not in q and all(ranks[farthest[p], p] < ranks[farthest[p], w] for p in q):
            q.append(u)
    return q[len(present) :]
