"""What the organiser changed once people had begun to rank. A result must state these."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from elicit.model.options import Option, Person


class Changed(StrEnum):
    """The kinds of change. The values are part of fingerprints."""

    NAME = "name"
    DESCRIPTION = "description"  # or a person's statement
    PRICE = "price"
    STRUCK = "struck"
    RESTORED = "restored"  # a struck option is back on the ballot
    DECLINED = "declined"  # they still count, but will not serve
    WILLING = "standing"  # they will serve after all
    ADMITTED = "admitted"  # a latecomer, or someone who had been withdrawn
    RANKING_REOPENED = "ranking_reopened"
    UNSAVED = "unsaved"  # a draft was counted as it stood


@dataclass(frozen=True)
class Change:
    """One change. `before` and `after` are the name, description or price, as text."""

    what: Changed
    id: str = ""
    label: str = ""  # what they or it were called once the change was made
    before: str = ""
    after: str = ""
    person: bool = False  # whether `id` is a person's

    @property
    def wording(self) -> bool:
        """Whether only words changed, which no method reads."""
        return self.what in (Changed.NAME, Changed.DESCRIPTION)

    @property
    def personal(self) -> bool:
        """Whether it is about who somebody is, which an anonymous record leaves out."""
        return self.person and self.wording


def change_of(what: Changed, entry: Person | Option, before: str = "", after: str = "") -> Change:
    """A change of this kind to this person or option."""
    return Change(what, entry.id, entry.label, before, after, isinstance(entry, Person))


def differences(old: Person | Option, new: Person | Option) -> Iterator[Change]:
    """The changes that turn `old` into `new`."""
    before, after = _texts(old), _texts(new)
    for what in before:
        if before[what] != after[what]:
            yield change_of(what, new, before[what], after[what])
    if isinstance(old, Person) and isinstance(new, Person) and old.eligible != new.eligible:
        yield change_of(Changed.WILLING if new.eligible else Changed.DECLINED, new)


def _texts(entry: Person | Option) -> dict[Changed, str]:
    if isinstance(entry, Person):
        return {Changed.NAME: entry.label, Changed.DESCRIPTION: entry.statement}
    return {
        Changed.NAME: entry.label,
        Changed.DESCRIPTION: entry.description,
        Changed.PRICE: f"{entry.price.normalize():f}",
    }
