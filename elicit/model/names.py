"""Match what someone typed to an id, whatever its case, spacing or accent encoding."""

import difflib
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Protocol

from elicit.model.errors import ElicitError, NotFound

LONGEST_TYPED_NAME = 80
_JOINERS = "\u200c\u200d"  # invisible, but part of how Persian and Indic names are spelt
_STROKES = str.maketrans("łøđı", "lodi")  # letters that Unicode does not take apart


class Named(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def name(self) -> str: ...


@lru_cache(maxsize=2**14)
def fold(text: str) -> str:
    """The form in which two spellings of one word compare equal."""
    return unicodedata.normalize("NFC", " ".join(text.split()).casefold())


@lru_cache(maxsize=2**13)
def searchable(text: str) -> str:
    """Without case or accents, which a keyboard may not have: Lukasz finds Łukasz."""
    letters = unicodedata.normalize("NFKD", fold(text)).translate(_STROKES)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def visible(typed: str) -> str:
    """On one line, and without control characters."""
    letters = unicodedata.normalize("NFC", typed)
    seen = "".join(c for c in letters if c.isprintable() or c.isspace() or c in _JOINERS)
    return " ".join(seen.split())


def id_and_name(typed: str) -> tuple[str, str]:
    """For a newcomer who typed this name. The id is empty if nothing in it can be seen."""
    name = visible(typed)[:LONGEST_TYPED_NAME].strip()
    return "".join(filter(str.isprintable, name)).strip(), name


def suggestion(text: str, known: Iterable[str]) -> str:
    """' Did you mean …?' for the nearest of `known`, or '' when nothing is near."""
    spellings = {fold(word): word for word in known}
    nearest = difflib.get_close_matches(fold(text), spellings, n=1)
    return f" Did you mean {spellings[nearest[0]]!r}?" if nearest else ""


class Directory:
    """Looks up people or options by id, and failing that by name."""

    def __init__(self, entries: Iterable[Named], noun: str) -> None:
        self._noun = noun
        self._entries = {entry.id: entry for entry in entries}
        self._by_id: dict[str, list[str]] = {}
        self._by_name: dict[str, list[str]] = {}
        for entry in self._entries.values():
            self._by_id.setdefault(fold(entry.id), []).append(entry.id)
            if entry.name:
                self._by_name.setdefault(fold(entry.name), []).append(entry.id)

    def matches(self, text: str) -> list[str]:
        if text in self._entries:
            return [text]
        return self._by_id.get(fold(text)) or self._by_name.get(fold(text), [])

    def find(self, text: str) -> str:
        """The one id that `text` stands for."""
        match self.matches(text):
            case [only]:
                return only
            case []:
                known = (word for e in self._entries.values() for word in (e.id, e.name) if word)
                hint = suggestion(text, known) or " Check the spelling."
                raise NotFound(f"There is no {self._noun} {text!r}.{hint}")
            case several:
                raise ElicitError(f"{text!r} could be {' or '.join(several)}. Use the id.")
