"""The people who take part, and the options among which they choose."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal

from elicit.model.names import fold

# A trait has one value, or several: a project may be in two categories.
Traits = Mapping[str, str | tuple[str, ...]]


@dataclass(frozen=True)
class _Entry:
    id: str
    name: str = ""
    _: KW_ONLY
    traits: Traits = field(default_factory=dict)

    @property
    def label(self) -> str:
        """What to show a reader."""
        return self.name or self.id

    def values(self, trait: str) -> tuple[str, ...]:
        """This entry's values of the trait, however its name is spelt."""
        for name, value in self.traits.items():
            if fold(name) == fold(trait):
                return (value,) if isinstance(value, str) else tuple(value)
        return ()

    def has(self, trait: str, value: str) -> bool:
        """Whether it has this value of this trait, however either is spelt."""
        return any(fold(own) == fold(value) for own in self.values(trait))


@dataclass(frozen=True)
class Person(_Entry):
    """Someone who ranks and answers. On a committee they are an option too, if `eligible`."""

    _: KW_ONLY
    eligible: bool = True
    statement: str = ""  # what they stand for, shown beside their name on a committee's ballot


@dataclass(frozen=True)
class Option(_Entry):
    """Something that can be selected. Only a project has a price."""

    _: KW_ONLY
    description: str = ""
    price: Decimal = Decimal(0)
