"""Rows of tidy cells: what text files and workbooks are both read into."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from elicit.model import capacity
from elicit.model.names import fold

# A spreadsheet's own limits, and room for the largest table of distances with its headings.
MOST_ROWS = 2**20
MOST_COLUMNS = 2**14
MOST_CELLS = capacity.PAIRS + MOST_ROWS

# Colour codes, control characters, and the invisible marks that come along with copied text.
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad"
    r"\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
# The two ways to keep a spreadsheet from taking text for a formula or a number.
_GUARDED = re.compile(r"""'('*\s*[-=+@].*|'*[\t\r].*)|="([^"]*)\"""", re.DOTALL)
_TYPOGRAPHY = str.maketrans("‘’´`“”‐‑‒–—−", "''''\"\"------")

_YES = "yes y true 1 1.0 x ja wahr oui vrai sí si verdadero sim tak prawda sì vero نعم"
_NO = "no n false 0 0.0 nein falsch nee non faux falso não nie fałsz لا"
YES, NO = frozenset(_YES.split()), frozenset(_NO.split())


class Numeral(str):
    """A cell that a workbook stored as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int  # as the user's spreadsheet or editor counts
    cells: list[str]
    width: int = 0  # in a text file, how many cells it had, with the empty ones at its end


@lru_cache(maxsize=2**14)
def tidy(text: str) -> str:
    """The text as it looks: on one line, without stray spaces, and with its accents composed."""
    if text.isascii() and text.isalnum():
        return text
    if guarded := _GUARDED.fullmatch(text):
        text = guarded[1] or guarded[2]
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def untypeset(text: str) -> str:
    """The text with the quotes and dashes of a keyboard, in place of a word processor's."""
    return text.translate(_TYPOGRAPHY)


@lru_cache(maxsize=2**14)
def loose(text: str) -> str:
    """The form in which 18–35 and 18-35, or North. and north, compare equal."""
    return fold(unicodedata.normalize("NFKC", untypeset(text))).removesuffix(".")


def trimmed(cells: Iterable[str]) -> list[str]:
    """The cells up to the last that holds something."""
    kept = list(cells)
    while kept and not kept[-1]:
        kept.pop()
    return kept


def column_letters(index: int) -> str:
    """A column as a spreadsheet names it: A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
