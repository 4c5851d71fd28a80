"""Errors that a user can act on. Each message says what was wrong, where, and what to do.

A message is written for the terminal. One that names a setting or a limit is a `Message`, which
keeps those as values, so that a form can say them in its own words without reading the sentence.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from string import Formatter


@dataclass(frozen=True)
class Setting:
    """Something that the user sets: a flag in the terminal, and a field in a form."""

    name: str  # the flag as Python spells it, such as survey_question
    value: str = ""
    words: str = ""  # what the terminal says, if that is not just the flag

    def __str__(self) -> str:
        return self.words or f"--{self.name.replace('_', '-')} {self.value}".rstrip()


class Message(str):
    """The text of its parts, one after another, which also remembers the parts.

    A part is a value, such as a `Setting` or a `Quota`, or plain text, which nothing may reword.
    `+` and `join` keep the parts. An f-string, like any other operation on strings, loses them.
    """

    parts: tuple[object, ...]

    def __new__(cls, *parts: object) -> "Message":
        message = super().__new__(cls, "".join(map(str, parts)))
        nested = (part.parts if isinstance(part, Message) else [part] for part in parts)
        message.parts = tuple(part for group in nested for part in group)
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    def join(self, parts: Iterable[object]) -> "Message":
        separated = [piece for part in parts for piece in (self, part)]
        return Message(*separated[1:])


def with_flags(template: str) -> Message:
    """A message in which each {--flag} is a `Setting`. Add the user's text outside, with `+`."""
    parts: list[object] = []
    for text, flag, _, _ in Formatter().parse(template):
        parts += [text, Setting(flag[2:].replace("-", "_"))] if flag else [text]
    return Message(*parts)


SIZE = Setting("size", words="the size")


class ElicitError(Exception):
    """Bad input, or a request that cannot be met. Nothing was changed."""

    def __init__(self, *args: object, about: object = None) -> None:
        super().__init__(*args)
        self.about = about  # the `Setting`, `Quota` or `Cap` to change, if one is known


class NotFound(ElicitError):
    """No session, person or option goes by that name."""


class OutOfTurn(ElicitError):
    """The request is well formed, but the session is not at a point where it applies."""


class StoreError(ElicitError):
    """The database could not be read or written."""

    NOTHING_SAVED = "Nothing was saved"  # how a message says that a write certainly failed


@contextmanager
def located(where: str = "", *, about: object = None) -> Iterator[None]:
    """Put the place in front of any error, and say what it is `about` unless it says so itself."""
    try:
        yield
    except ElicitError as error:
        if where:
            error.args = (where + ": " + error.args[0],)
        error.about = error.about or about
        raise
