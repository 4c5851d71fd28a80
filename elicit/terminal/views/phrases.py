"""People and options by name, as they go into a sentence."""

from collections.abc import Sequence

from elicit.i18n.english import listed
from elicit.log.history import History
from elicit.model.names import Named, fold


def named(entry: Named) -> str:
    """The name, with the id unless the name has it already."""
    if f" {fold(entry.id)} " in f" {fold(entry.name)} ":
        return entry.name
    return f"{entry.name} ({entry.id})" if entry.name else entry.id


def people_named(history: History, ids: Sequence[str], most: int | None = 8) -> str:
    return listed([named(history.roster.everybody[who]) for who in ids], most)
