"""Read what a browser posted, whatever it holds."""

from dataclasses import dataclass

from aiohttp import web
from aiohttp.http import HttpProcessingError
from multidict import MultiDict

from elicit.formats.tables.numbers import open_mark, parse_number
from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.errors import ElicitError
from elicit.model.questions import Question, checked_answer

# Kept on the request, so that a page which says "not saved" can offer to send it again.
POSTED = web.RequestKey("posted", MultiDict)


async def read_form(request: web.Request) -> MultiDict[str]:
    """The text fields."""
    try:
        posted = await request.post()
    except (ValueError, LookupError, RuntimeError, AssertionError, HttpProcessingError):
        raise web.HTTPBadRequest from None
    form = request[POSTED] = MultiDict(
        (name, value.encode(errors="replace").decode())
        for name, value in posted.items()
        if isinstance(value, str)
    )
    return form


def read_distance(question: Question, text: str, scale: float, voice: Voice = ENGLISH) -> float:
    number = parse_number(text)
    points_part_thousands = "," in voice.number(0.5)
    if points_part_thousands and open_mark(text) and number * 1000 <= scale:
        raise ElicitError(f"{text} could be read in two ways.")
    return checked_answer(question, number, scale)


def whole_number(text: str, what: str) -> int:
    digits = text.strip()
    if not (digits.isascii() and digits.isdigit() and len(digits) < 10):
        raise ElicitError(f"{what} must be a whole number, such as 3.")
    return int(digits)


@dataclass(frozen=True)
class Paging:
    """One page of a long list. A number out of range gives the nearest page."""

    number: int
    pages: int
    size: int

    @classmethod
    def of(cls, typed: str, total: int, size: int) -> "Paging":
        pages = max(1, -(-total // size))
        wanted = int(typed) if typed.isascii() and typed.isdigit() and len(typed) < 10 else 1
        return cls(min(max(wanted, 1), pages), pages, size)

    @property
    def span(self) -> slice:
        return slice((self.number - 1) * self.size, self.number * self.size)
