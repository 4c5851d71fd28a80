"""Rules on the selection: its size, quotas, the budget and spending caps."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from elicit.model.errors import ElicitError, Message
from elicit.model.names import fold
from elicit.model.options import Option

EVERY = "*"  # as a quota's value: its maximum holds for each value of the trait
_QUOTA = re.compile(r"([^=]+)=(.+):\s*(?:(\d{1,9})|(\d{0,9})\s*\.\.\s*(\d{0,9}))\s*")


def spent(selected: Iterable[Option]) -> Decimal:
    return sum((option.price for option in selected), Decimal(0))


def holders(options: Iterable[Option], trait: str) -> dict[str, list[int]]:
    """For each value of the trait, folded, the positions of the options that have it."""
    found: dict[str, list[int]] = {}
    for position, option in enumerate(options):
        for value in set(map(fold, option.values(trait))):
            found.setdefault(value, []).append(position)
    return found


@dataclass(frozen=True)
class Quota:
    """Between `min` and `max` of the selected options have this value of this trait.

    With the value `*`, at most `max` of them share any one value, whichever values there are.
    """

    trait: str
    value: str
    min: int = 0
    max: int | None = None

    @classmethod
    def parse(cls, text: str) -> "Quota":
        """Read `TRAIT=VALUE:MIN..MAX`, where `2..` is at least, `..3` at most and `2` exactly."""
        found = _QUOTA.fullmatch(text)
        if not found or not any(found.group(3, 4, 5)):
            raise ElicitError(
                f"Cannot read the quota {text!r}. Write TRAIT=VALUE:MIN..MAX, "
                "such as district=north:2..4 (2.. is at least, ..4 at most, 2 exactly)."
            )
        trait, value, exactly, low, high = found.groups()
        if exactly:
            low = high = exactly
        return cls(trait.strip(), value.strip(), int(low or 0), int(high) if high else None)

    def __str__(self) -> str:
        if self.min == self.max:
            span = str(self.min)
        else:
            span = f"{self.min}.." if self.max is None else f"{self.min or ''}..{self.max}"
        return f"{self.trait}={self.value}:{span}"

    @property
    def quoted(self) -> Message:
        """The quota in quotation marks, lest the dots of an open range run into a full stop."""
        return Message("“", self, "”")

    @property
    def group(self) -> tuple[str, str]:
        """The trait and the value, folded: equal for two quotas on the same options."""
        return fold(self.trait), fold(self.value)

    @property
    def every(self) -> bool:
        """Whether the quota is on each value of its trait."""
        return self.value == EVERY

    def spelt_out(self, options: Iterable[Option]) -> list["Quota"]:
        """This quota as quotas on single values, without those that too few hold to matter."""
        if not self.every:
            return [self]
        values = sorted(holders(options, self.trait).items())
        return [replace(self, value=v) for v, held in values if not self.allows(len(held))]

    def count(self, selected: Iterable[Option]) -> int:
        """How many of `selected` have the value, or for `*`, the commonest value.

        The second is no sum over options, so a solver needs the quotas of `spelt_out`.
        """
        if self.every:
            return max(map(len, holders(selected, self.trait).values()), default=0)
        return sum(option.has(self.trait, self.value) for option in selected)

    def allows(self, count: int) -> bool:
        return self.min <= count and (self.max is None or count <= self.max)


@dataclass(frozen=True)
class Cap:
    """At most `amount` is spent on projects with this value of this trait."""

    trait: str
    value: str
    amount: Decimal

    def __str__(self) -> str:
        return f"{self.trait}={self.value}:{self.amount:f}"

    def spent(self, selected: Iterable[Option]) -> Decimal:
        return spent(option for option in selected if option.has(self.trait, self.value))


@dataclass(frozen=True)
class Trait:
    """The values among which a newcomer chooses, whether or not a quota counts them."""

    name: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Trait":
        """Read `TRAIT=A,B,C`. Where a value holds a comma, separate them with semicolons."""
        name, _, listed = text.partition("=")
        values = tuple(filter(None, map(str.strip, listed.split(";" if ";" in listed else ","))))
        if not (name.strip() and values):
            raise ElicitError(
                f"Cannot read the values {text!r}. Write TRAIT=A,B,C, such as age=18-29,30-59,60+."
            )
        return cls(name.strip(), values)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What a selection must meet. Exactly one of `size` and `budget` is set."""

    size: int | None = None
    budget: Decimal | None = None
    currency: str = ""
    quotas: tuple[Quota, ...] = ()
    caps: tuple[Cap, ...] = ()
    traits: tuple[Trait, ...] = ()  # listed by the organiser, for the join form

    def broken_by(self, selected: Collection[Option]) -> list[str]:
        """The name of every limit that this selection breaks, in exact arithmetic."""
        broken = []
        if self.size is not None and len(selected) != self.size:
            broken.append(f"the size {self.size}")
        if self.budget is not None and spent(selected) > self.budget:
            broken.append(f"the budget {self.budget:f}")
        broken += [f"the quota {q}" for q in self.quotas if not q.allows(q.count(selected))]
        broken += [f"the cap {cap}" for cap in self.caps if cap.spent(selected) > cap.amount]
        return broken

    def spelt_out(self, options: Sequence[Option]) -> "Limits":
        """The same limits on these options, with no quota on `*`."""
        return replace(self, quotas=tuple(one for q in self.quotas for one in q.spelt_out(options)))

    def with_quotas(self, changed: Iterable[Quota]) -> "Limits":
        """These limits, with each of `changed` in place of the quota on its group."""
        new = {quota.group: quota for quota in changed}
        return replace(self, quotas=tuple(new.get(q.group, q) for q in self.quotas))


@dataclass(frozen=True)
class Relaxation:
    """A quota as it was agreed, and as it was loosened."""

    before: Quota
    after: Quota


class Clash(ElicitError):
    """No selection meets the limits.

    `quotas` cannot all hold together; putting `remedy` in place is the smallest change that works.
    """

    def __init__(self, message: str, quotas: Iterable[Quota], remedy: Iterable[Quota]) -> None:
        super().__init__(message)
        self.quotas = tuple(quotas)
        self.remedy = tuple(remedy)
