"""Find the person or option that a cell names."""

import difflib
import re
from collections.abc import Iterable
from functools import cached_property

from elicit.formats.tables.cells import loose
from elicit.formats.tables.read_log import quoted
from elicit.model.errors import ElicitError
from elicit.model.names import Directory, Named, fold

_WHOLE = re.compile(r"0*(\d{1,30}?)(?:\.0+)?")
_MOST_PIECES = 8  # of a name that has the separator in it
_LONGEST = 2_000  # characters: no id or name comes near


class Lookup:
    """A directory that also knows what editors do to text: 007 becomes 7 or 7.0, and ' curls."""

    def __init__(self, entries: Iterable[Named], noun: str) -> None:
        self._entries = entries = list(entries)
        self.ids = [entry.id for entry in entries]
        self._noun = noun
        self._directory = Directory(entries, noun)
        self._words = [word for entry in entries for word in (entry.id, entry.name)]
        self._starts: dict[str, set[str]] = {}  # by separator, how the names that have it begin
        self._found = {one: one for one in self.ids}
        self._by_number: dict[str, list[str]] = {}
        for one in self.ids:
            if whole := _WHOLE.fullmatch(one):
                self._by_number.setdefault(whole[1], []).append(one)

    @cached_property
    def _by_look(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for entry in self._entries:
            for word in filter(None, map(loose, (entry.id, entry.name))):
                found.setdefault(word, set()).add(entry.id)
        return found

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and bool(self.matches(text))

    def spelt_out(self, text: str) -> bool:
        """Whether the text is an id or a name as it stands."""
        return bool(self._directory.matches(text))

    def matches(self, text: str) -> list[str]:
        if found := self._directory.matches(text):
            return found
        if whole := _WHOLE.fullmatch(text):
            return self._by_number.get(whole[1], [])
        if text.startswith("'") and (found := self._directory.matches(text[1:])):
            return found
        return sorted(self._by_look.get(loose(text), ()))

    def find(self, text: str) -> str:
        if (known := self._found.get(text)) is None:
            if len(text) > _LONGEST:
                raise ElicitError(f"There is no {self._noun} {quoted(text)}. Check the cell.")
            found = self.matches(text)
            known = self._found[text] = found[0] if len(found) == 1 else self._directory.find(text)
        return known

    def split(self, text: str, separator: str) -> list[str]:
        """The pieces between separators. A name that has the separator in it stays whole."""
        pieces = text.split(separator)
        if separator not in self._starts:
            starts = (word.split(separator)[0] for word in self._words if separator in word)
            self._starts[separator] = set(map(_last_name, starts))
        if self._starts[separator]:
            pieces = self._rejoined(pieces, separator)
        return [piece for piece in map(str.strip, pieces) if piece]

    def _rejoined(self, pieces: list[str], separator: str) -> list[str]:
        joined, start = [], 0
        while start < len(pieces):
            goes_on = _last_name(pieces[start]) in self._starts[separator]
            end = min(start + (_MOST_PIECES if goes_on else 1), len(pieces))
            while end > start + 1 and not self._is_place(
                separator.join(pieces[start:end]), separator
            ):
                end -= 1
            joined.append(separator.join(pieces[start:end]))
            start = end
        return joined

    def _is_place(self, text: str, separator: str) -> bool:
        tied = [text] if separator == "|" else self.split(text, "|")
        return bool(tied) and all(self.spelt_out(name.strip()) for name in tied)


def misspelling_of(text: str, words: Iterable[str]) -> str:
    """The word that `text` is within a slip of, if any. Ward 2 is not Ward 3, nor male female."""
    digits = re.sub(r"\D", "", text)
    alike = {
        fold(word): word
        for word in words
        if abs(len(word) - len(text)) <= 1 and re.sub(r"\D", "", word) == digits
    }
    nearest = difflib.get_close_matches(fold(text), alike, n=1, cutoff=0.8)
    return alike[nearest[0]] if nearest else ""


def _last_name(tie: str) -> str:
    return fold(tie.rpartition("|")[2])
