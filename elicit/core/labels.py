"""What to call people and options, so that no two look alike."""

from collections import Counter
from collections.abc import Collection, Mapping
from weakref import WeakKeyDictionary

from elicit.core.history import History
from elicit.core.names import fold
from elicit.core.options import Option, Person
from elicit.core.problem import Kind

_known: WeakKeyDictionary[History, Mapping[str, str]] = WeakKeyDictionary()


def told_apart(entries: Collection[Person | Option]) -> dict[str, str]:
    """Labels by id. Namesakes get their ids too."""
    uses = Counter(fold(entry.label) for entry in entries)
    return {
        entry.id: entry.label if uses[fold(entry.label)] == 1 else f"{entry.label} ({entry.id})"
        for entry in entries
    }


def people_labels(history: History) -> dict[str, str]:
    """The withdrawn count as namesakes, since the room still knows them."""
    return told_apart([*history.people.values(), *history.withdrawn.values()])


def option_labels(history: History) -> Mapping[str, str]:
    """Every page needs these, so they are worked out again only when somebody joins a committee."""
    committee = history.kind is Kind.COMMITTEE
    size = len(history.people) + len(history.withdrawn) if committee else len(history.options)
    if history not in _known or len(_known[history]) != size:
        _known[history] = people_labels(history) if committee else told_apart(history.setup.items)
    return _known[history]
