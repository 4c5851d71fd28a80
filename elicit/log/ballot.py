"""The ballot as people see it: its labels and its order."""

import hashlib
from collections import Counter
from collections.abc import Collection, Mapping
from weakref import WeakKeyDictionary

from elicit.log.history import History
from elicit.model.names import fold
from elicit.model.options import Option, Person

_known: WeakKeyDictionary[History, tuple[int, Mapping[str, str]]] = WeakKeyDictionary()


def told_apart(entries: Collection[Person | Option]) -> dict[str, str]:
    """Labels by id. Namesakes get their ids too."""
    uses = Counter(fold(entry.label) for entry in entries)
    return {
        entry.id: entry.label if uses[fold(entry.label)] == 1 else f"{entry.label} ({entry.id})"
        for entry in entries
    }


def people_labels(history: History) -> dict[str, str]:
    """Everybody's label. The withdrawn count as namesakes, since the room still knows them."""
    return told_apart(history.roster.everybody.values())


def option_labels(history: History) -> Mapping[str, str]:
    """The label of all that is or was on the ballot, kept until the ballot changes."""
    roster = history.roster
    if history not in _known or _known[history][0] != roster.ballot_version:
        labels = people_labels(history) if roster.committee else told_apart(roster.items.values())
        _known[history] = roster.ballot_version, labels
    return _known[history][1]


def shuffled_choices(history: History, who: str) -> list[Option]:
    """What this person may rank, in an order of their own, since the last get left off.

    It is the same on every visit and device, whatever leaves or joins the ballot.
    """

    def lot(option: Option) -> bytes:
        return hashlib.sha256(repr((history.rules.seed, who, option.id)).encode()).digest()

    return sorted(history.choices_of(who), key=lot)
