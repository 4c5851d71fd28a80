"""What a reader tells the user: what it understood, and what was odd."""

from collections import Counter
from collections.abc import Collection
from itertools import islice


class ReadLog:
    """The notes and warnings of one reading. An oddity that recurs makes one warning."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._first: dict[str, str] = {}
        self._times: Counter[str] = Counter()

    def note(self, sentence: str) -> None:
        """Say what was understood."""
        self.notes.append(sentence)

    def warn(self, sentence: str, where: str = "") -> None:
        """Say what was odd. Of the places where it recurs, only the first is kept."""
        self._first.setdefault(sentence, where)
        self._times[sentence] += 1

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each warning once, with its first place and the number of others."""
        return tuple(map(self._summary, self._first))

    def _summary(self, sentence: str) -> str:
        where, others = self._first[sentence], self._times[sentence] - 1
        if not where:
            return sentence
        return (f"{where} (and {others:,} more): " if others else f"{where}: ") + sentence


def quoted(text: str) -> str:
    """A cell as a message shows it: a long one loses its middle."""
    return repr(text if len(text) <= 60 else f"{text[:35]}…{text[-20:]}")


def listed(texts: Collection[str], most: int = 12) -> str:
    """The first `most` of the texts, quoted, and how many more there are."""
    shown = ", ".join(map(quoted, islice(texts, most)))
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown
