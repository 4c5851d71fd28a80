"""The answers that a question takes: five worded steps, or any number up to the top."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self, SupportsFloat

from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.names import fold
from elicit.model.problem import Kind, Rules
from elicit.model.questions import STEPS


class Label(NamedTuple):
    """A point on the scale, and the words for it."""

    value: float
    words: str


@dataclass(frozen=True)
class Scale:
    """The answers to a question, from 0, the best, to `top`.

    An answer is stored as a number, however it was given.
    """

    top: float
    worded: bool  # people pick a label, comparing with their first choice, and see no number
    labels: tuple[Label, ...]  # five, from near to far
    voice: Voice

    @classmethod
    def of(cls, kind: Kind, rules: Rules, voice: Voice = ENGLISH) -> Self:
        """The scale of a session's question, with the organiser's words for its ends, if any."""
        _ = voice.gettext
        worded = rules.spec.worded_steps
        near, *between, far = _standard_words(kind, worded, voice)
        near, far = rules.near_label or near, rules.far_label or far
        if (rules.near_label or rules.far_label) and not worded:
            towards = _("nearer to “{end}”")
            between = [towards.format(end=near), _("halfway"), towards.format(end=far)]
        steps = zip(STEPS, (near, *between, far), strict=True)
        labels = tuple(Label(share * rules.scale, words) for share, words in steps)
        return cls(rules.scale, worded, labels, voice)

    @property
    def near(self) -> str:
        """What 0 means."""
        return self.labels[0].words

    @property
    def far(self) -> str:
        """What the top means."""
        return self.labels[-1].words

    def say(self, value: float) -> str:
        """An answer in words. Only the very ends of the scale get the words of the ends."""
        fitting = self.labels[1:-1] if 0 < value < self.top else self.labels
        nearest = min(fitting, key=lambda label: abs(label.value - value))
        if self.worded and nearest.value == value:
            return nearest.words
        _, number = self.voice.gettext, self.voice.number(value)
        return _("{value} ({meaning})").format(value=number, meaning=nearest.words)

    def parse(self, typed: str, as_number: Callable[[str], SupportsFloat]) -> float | None:
        """The answer that was typed, or None if it is off the scale.

        A worded step is typed as its words or its position, from 1. `as_number` reads the rest.
        """
        if not self.worded:
            value = float(as_number(typed))
            return value if 0 <= value <= self.top else None
        for position, label in enumerate(self.labels, 1):
            if fold(typed) in (str(position), fold(label.words)):
                return label.value
        return None


def _standard_words(kind: Kind, worded: bool, voice: Voice) -> list[str]:
    """The five labels, from near to far, where the organiser gave no words of their own."""
    _ = voice.gettext
    if worded:
        return [
            _("Just as well"),
            _("Nearly as well"),
            _("Half as well"),
            _("Only a little"),
            _("Not at all"),
        ]
    if kind is Kind.COMMITTEE:
        return [
            _("the same as mine"),
            _("close to mine"),
            _("half like mine"),
            _("rather unlike mine"),
            _("as far from mine as can be"),
        ]
    return [
        _("exactly what I need"),
        _("close to what I need"),
        _("half of what I need"),
        _("of little use to me"),
        _("of no use to me"),
    ]
