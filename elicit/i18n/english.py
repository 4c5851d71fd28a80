"""Counts and lists for the messages that are only in English."""

from collections.abc import Sequence

from elicit.i18n.voice import ENGLISH


def counted(number: int, noun: str) -> str:
    """The number with its noun: 1 row, 2 rows, 3 people."""
    plural = "people" if noun == "person" else f"{noun}s"
    return f"{number:,} {noun if number == 1 else plural}"


def ordinal(number: int) -> str:
    suffixes = {} if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{suffixes.get(number % 10, 'th')}"


def listed(words: Sequence[str], most: int | None = 8) -> str:
    """The words as "a, b and c". A long list names `most` of them, and counts the rest."""
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return ENGLISH.listed(words)
