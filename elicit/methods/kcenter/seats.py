"""Quotas as seats: the article's reduction to k groups of one seat each, and filling the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elicit.methods.kcenter.arbitrary import Ranks, best_beside, burdens
from elicit.methods.profile import Profile
from elicit.model.limits import Limits

_SWEEPS = 3  # over the open seats, each filled again beside the rest; few move after that


@dataclass(frozen=True, eq=False)
class Group:
    """The people who may fill some seats.

    It stands for `seats` copies of one group of the reduced instance, without copying people.
    """

    members: NDArray[np.bool_]
    seats: int

    def nearest(self, ranks: Ranks, centre: int) -> int:
        """The member whom the centre ranks highest, which may be the centre themself."""
        return int(np.where(self.members, ranks[centre], len(ranks)).argmin())


def groups_of(profile: Profile, limits: Limits) -> list[Group]:
    """A group for each minimum, and one of everybody for the seats that remain."""
    groups = [
        Group(np.array([one.has(quota.trait, quota.value) for one in profile.options]), quota.min)
        for quota in sorted(limits.quotas, key=lambda quota: quota.group)
    ]
    free = (limits.size or 0) - sum(group.seats for group in groups)
    groups.append(Group(np.ones(len(profile.options), dtype=np.bool_), free))
    return [group for group in groups if group.seats > 0]


def filled(ranks: Ranks, groups: Sequence[Group], matched: Iterable[int]) -> list[int]:
    """A committee that meets the quotas and holds everybody `matched`.

    The theorems allow anyone in the other seats. We fill them greedily, then reconsider each
    in the light of the rest.
    """
    burden = burdens(ranks)
    committee = list(dict.fromkeys(matched))
    open_seats = range(len(committee), sum(group.seats for group in groups))
    for _ in open_seats:
        committee.append(best_beside(burden, committee, _may_join(groups, committee)))
    for seat in _SWEEPS * list(open_seats):
        others = committee[:seat] + committee[seat + 1 :]
        committee[seat] = best_beside(burden, others, _may_join(groups, others))
    return committee


def _may_join(groups: Sequence[Group], committee: list[int]) -> NDArray[np.bool_]:
    """Who can take a seat and leave enough for the quotas that are still unmet."""
    quotas = [group for group in groups if not group.members.all()]
    lacking = [max(0, group.seats - int(group.members[committee].sum())) for group in quotas]
    spare = sum(group.seats for group in groups) - len(committee) - sum(lacking)
    allowed = np.full(len(groups[0].members), spare > 0)
    for group, lack in zip(quotas, lacking, strict=True):
        if lack:
            allowed |= group.members
    allowed[committee] = False
    return allowed
