"""What to call each option on a page, so that no two look alike."""

from collections import Counter
from collections.abc import Mapping
from weakref import WeakKeyDictionary

from elicit.core.history import History
from elicit.core.names import fold

_known: WeakKeyDictionary[History, tuple[tuple[int, int], dict[str, str]]] = WeakKeyDictionary()


def labels_of(history: History) -> Mapping[str, str]:
    """By id. Worked out again only when the options change."""
    state = (len(history.options), len(history.withdrawn))
    if history not in _known or _known[history][0] != state:
        uses = Counter(fold(option.label) for option in history.options.values())
        labels = {
            id: option.label if uses[fold(option.label)] == 1 else f"{option.label} ({id})"
            for id, option in history.options.items()
        }
        _known[history] = state, labels
    return _known[history][1]
