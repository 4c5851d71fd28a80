"""A numbered list, from which people pick by number, by name or by part of a name."""

import re
from collections import Counter
from collections.abc import Iterable

from elicit.i18n.english import listed
from elicit.log.ballot import told_apart
from elicit.log.roster import Numbering
from elicit.model.errors import ElicitError, NotFound
from elicit.model.names import Directory, fold, searchable
from elicit.model.options import Option, Person
from elicit.model.rankings import Ranking, as_ranking, flat


class Menu:
    def __init__(
        self, entries: Iterable[Option | Person], noun: str, numbering: Numbering | None = None
    ) -> None:
        self._entries = {entry.id: entry for entry in entries}
        self._directory = Directory(self._entries.values(), noun)
        self._labels = told_apart(self._entries.values())
        if numbering is None:
            (numbering := Numbering()).add(*self._entries)
        self.numbers = {id: str(numbering.numbers[id]) for id in self._entries}
        self._by_number = {number: id for id, number in self.numbers.items()}

    def label(self, id: str) -> str:
        return self._labels[id]

    def search(self, text: str) -> list[str]:
        """The best kind of match that there is: exact, the start of a word, or any part."""
        if exact := self._exactly(text):
            return exact
        wanted = searchable(text)
        if not wanted or wanted.replace(" ", "").isdecimal():
            return []
        labels = {id: searchable(entry.label) for id, entry in self._entries.items()}
        for pattern in ("(^| ){}( |$)", "(^| ){}", "{}"):
            fits = re.compile(pattern.format(re.escape(wanted))).search
            if found := [id for id, label in labels.items() if fits(label)]:
                return found
        return []

    def pick(self, text: str) -> str:
        match self.search(text):
            case [only]:
                return only
            case [] if text.isdecimal():
                raise NotFound(f"There is no number {text} on the list.")
            case []:
                return self._directory.find(text)  # to refuse it, with the nearest spelling
            case several:
                choices = listed([f"{self.numbers[id]} {self.label(id)}" for id in several])
                raise ElicitError(f"{text!r} fits {choices}. Type the number, or more letters.")

    def extend(self, ranking: Ranking, line: str) -> Ranking:
        """Add a line such as `3 1 5=2` or `Ana, Ben = Cleo`, where = joins a tie."""
        tiers = [list(tier) for tier in ranking]
        whole = len(self._exactly(line)) == 1  # a name may have a comma in it
        for place in [line] if whole else re.split(r"[,;>]", line):
            for index, words in enumerate([place] if whole else re.split(r"[=|]", place)):
                picked = self._pick_all(words.strip())
                if index and tiers and picked:
                    tiers[-1].append(picked.pop(0))
                tiers += [[id] for id in picked]
        extended = as_ranking(tiers)
        for id, times in Counter(flat(extended)).items():
            if times > 1:
                raise ElicitError(f"{self.label(id)} would be in your ranking twice.")
        return extended

    def _pick_all(self, words: str) -> list[str]:
        if self.search(words):
            return [self.pick(words)]
        return [self.pick(word) for word in words.split()]

    def _exactly(self, text: str) -> list[str]:
        if text in self._by_number:
            return [self._by_number[text]]
        shown = (id for id, label in self._labels.items() if fold(label) == fold(text))
        return self._directory.matches(text) or list(shown)
