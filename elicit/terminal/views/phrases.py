"""Counts, lists and names as they go into a sentence."""

from collections.abc import Sequence

from elicit.log.history import History
from elicit.model.names import Named, fold


def count(number: int, noun: str) -> str:
    plural = "people" if noun == "person" else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def ordinal(number: int) -> str:
    suffixes = {} if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{suffixes.get(number % 10, 'th')}"


def listed(words: Sequence[str], most: int | None = 8) -> str:
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def named(entry: Named) -> str:
    """The name, with the id unless the name has it already."""
    if f" {fold(entry.id)} " in f" {fold(entry.name)} ":
        return entry.name
    return f"{entry.name} ({entry.id})" if entry.name else entry.id


def people_named(history: History, ids: Sequence[str], most: int | None = 8) -> str:
    return listed([named(history.roster.everybody[who]) for who in ids], most)
