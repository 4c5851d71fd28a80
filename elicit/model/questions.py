"""Questions, and the rounds in which they are asked."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from elicit.model.errors import ElicitError

STEPS = (0, 0.25, 0.5, 0.75, 1)  # the five worded answers, as shares of the scale


class Question(NamedTuple):
    """How far is the option `about` from the person `who`?"""

    who: str
    about: str


@dataclass(frozen=True)
class Round:
    """Questions that are open together, and the bounds that were known when they opened."""

    questions: tuple[Question, ...]
    lower: float | None = None
    upper: float | None = None

    def __iter__(self) -> Iterator[Question]:
        return iter(self.questions)

    def __len__(self) -> int:
        return len(self.questions)


def format_number(number: float) -> str:
    """A distance as a person would write it: 34, not 34.0, and never rounded."""
    return str(int(number)) if number == int(number) else f"{Decimal(repr(float(number))):f}"


def checked_answer(question: Question, value: object, scale: float) -> float:
    """The answer as a float, if it is a number from 0 to `scale`."""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        try:
            if 0 <= (number := float(value)) <= scale:
                return abs(number)  # no negative zero
        except (OverflowError, ValueError):
            pass
    shown = repr(value) if isinstance(value, str) else str(value).removesuffix(".0")
    raise ElicitError(
        f"The answer of {question.who} about {question.about} is {shown}; "
        f"give a number from 0 to {format_number(scale)}."
    )
