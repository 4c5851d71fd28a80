"""What an unfunded project would have displaced, and whom that would have helped and hurt.

The exchange is a cheap guess at the gentlest one, so it is only ever told as an example. Its
counts are exact. A set of voters is the bits of an integer, which keeps a city's election quick.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from operator import or_

from elicit.model.limits import Limits
from elicit.model.options import Option
from elicit.model.rankings import Ranking

Voters = int


@dataclass(frozen=True)
class Exchange:
    """The funded projects that would go for an unfunded one, and how many that helps and hurts.

    People are better or worse off by the place, on their ballot, of the best that they get.
    """

    displaced: tuple[Option, ...]
    left_out: int  # of the worse off, those who would get nothing that they ranked
    worse: int
    better: int


class Exchanges:
    """A finder of exchanges for one funded selection. It reads the ballots once, for all projects.

    Its slack is what the funded projects leave of each limit, and is negative where one is broken.
    """

    def __init__(
        self, funded: Sequence[Option], limits: Limits, ballots: Sequence[Ranking]
    ) -> None:
        self._funded, self._limits = funded, limits
        self._uses = {option.id: self._use(option) for option in funded}
        self._slack = self._ceilings()
        for use in self._uses.values():
            self._slack = _minus(self._slack, use)
        # By project: who ranked it above the best that they get, level with that, and anywhere.
        above, level, ranked = (defaultdict[str, list[int]](list) for _ in range(3))
        for voter, ballot in enumerate(ballots):
            side: dict[str, list[int]] | None = above
            for tier in ballot:
                if side is above and not self._uses.keys().isdisjoint(tier):
                    side = level
                for option in tier:
                    ranked[option].append(voter)
                    if side is not None:
                        side[option].append(voter)
                if side is level:
                    side = None
        self._above, self._level, self._ranked = map(_as_bits, (above, level, ranked))
        self._only_best = _in_just_one(self._level[id] for id in self._uses)
        self._only_one = _in_just_one(self._ranked[id] for id in self._uses)

    def to_fund(self, project: Option) -> Exchange | None:
        """An exchange that funds the project and keeps every limit; None if none is found.

        It tries three orders of dropping: the least harm first, the least harm for the price, and a
        project that frees enough money alone. The plan that hurts least wins.
        """
        only_one = self._only_one & ~self._ranked[project.id]
        only_best = self._only_best & ~(self._above[project.id] | self._level[project.id])
        harm = {
            id: (
                (self._ranked[id] & only_one).bit_count(),
                (self._level[id] & only_best).bit_count(),
                self._ranked[id].bit_count(),
            )
            for id in self._uses
        }
        slack = _minus(self._slack, self._use(project))
        gentlest = sorted(self._funded, key=lambda option: harm[option.id])
        orders = [
            gentlest,
            sorted(gentlest, key=lambda o: [n / (float(o.price) or 1) for n in harm[o.id]]),
            sorted(gentlest, key=lambda option: option.price < -slack[0]),  # one that is enough
        ]
        plans = (self._to_drop(slack, order) for order in orders)
        return min(
            (self._counted(project, plan) for plan in plans if plan),
            key=lambda found: (found.left_out, found.worse, len(found.displaced)),
            default=None,
        )

    def _to_drop(self, slack: list[Decimal], order: Iterable[Option]) -> set[str]:
        """The ids of the projects to drop so that no slack is negative; empty if that fails.

        It drops in this order whatever helps, and then keeps what fits after all.
        """
        dropped = []
        for option in order:
            use = self._uses[option.id]
            after = [left + amount for left, amount in zip(slack, use, strict=True)]
            changes = list(zip(slack, after, strict=True))
            helps = any(was < 0 and now > was for was, now in changes)
            if helps and not any(now < 0 and now < was for was, now in changes):
                slack = after
                dropped.append(option.id)
            if min(slack) >= 0:
                break
        else:
            return set()
        for id in dropped[::-1]:
            if min(after := _minus(slack, self._uses[id])) >= 0:
                slack = after
                dropped.remove(id)
        return set(dropped)

    def _counted(self, project: Option, dropped: Collection[str]) -> Exchange:
        """The exchange of the dropped projects for this one, with its exact counts."""
        kept = [project.id, *(id for id in self._uses if id not in dropped)]

        def losing(voters: dict[str, Voters]) -> Voters:
            return _union(voters[id] for id in dropped) & ~_union(voters[id] for id in kept)

        return Exchange(
            displaced=tuple(option for option in self._funded if option.id in dropped),
            left_out=losing(self._ranked).bit_count(),
            worse=(losing(self._level) & ~self._above[project.id]).bit_count(),
            better=self._above[project.id].bit_count(),
        )

    # Every limit is a ceiling here, the budget first. A quota's minimum is one on minus the count.

    def _ceilings(self) -> list[Decimal]:
        """The most of each limit that may be used."""
        limits = self._limits
        slack = [limits.budget or Decimal(0), *(cap.amount for cap in limits.caps)]
        for quota in limits.quotas:
            slack += [Decimal("inf" if quota.max is None else quota.max), Decimal(-quota.min)]
        return slack

    def _use(self, option: Option) -> list[Decimal]:
        """What the option uses of each limit, in the order of `_ceilings`."""
        use = [option.price, *(cap.spent([option]) for cap in self._limits.caps)]
        for quota in self._limits.quotas:
            use += [Decimal(sign * quota.count([option])) for sign in (1, -1)]
        return use


def _minus(slack: list[Decimal], use: list[Decimal]) -> list[Decimal]:
    return [left - amount for left, amount in zip(slack, use, strict=True)]


def _as_bits(lists: dict[str, list[int]]) -> defaultdict[str, Voters]:
    """Each option's voters as the bits of an integer. The lists must be in rising order."""
    sets = defaultdict[str, Voters](int)
    for option, voters in lists.items():
        bits = bytearray(voters[-1] // 8 + 1)
        for voter in voters:
            bits[voter // 8] |= 1 << voter % 8
        sets[option] = int.from_bytes(bits, "little")
    return sets


def _union(sets: Iterable[Voters]) -> Voters:
    return reduce(or_, sets, 0)


def _in_just_one(sets: Iterable[Voters]) -> Voters:
    """The voters who are in exactly one of these sets."""
    once = twice = 0
    for voters in sets:
        once, twice = once | voters, twice | once & voters
    return once & ~twice
