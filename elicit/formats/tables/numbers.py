"""Numbers as people type them: 12,5 and 1.200,50 and 12 000.

Only a number such as 1,200 can be read in two ways. The other numbers in its column usually say
which; failing that, the user must.
"""

import re
from collections.abc import Iterable
from decimal import Decimal

from elicit.formats.tables.cells import Numeral
from elicit.formats.tables.hints import DECIMALS, Ambiguity, Hints, Resolution
from elicit.formats.tables.read_log import quoted
from elicit.model.errors import ElicitError

_LONGEST = 400  # characters: enough for any float written out
_SIGNS = str.maketrans({"，": ",", "．": ".", "٫": ".", "٬": "'", "’": "'", "−": "-"})
_OTHER = {".": ",", ",": "."}
_TWO_WAYS = re.compile(r"[-+]?(?!0)\d{1,3}[.,]\d{3}")


def _grammar(mark: str) -> re.Pattern[str]:
    group = f"[{_OTHER[mark]} ']"
    whole = rf"\d+|(?!0)\d{{1,3}}(?:{group}\d{{3}})+|\d\d?(?:,\d\d)+,\d{{3}}"  # the last is Indian
    number = rf"(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+]?(?:{number}|\d+(?:[{mark}]\d*)?[eE][-+]?\d{{1,3}})")


_GRAMMARS = {mark: _grammar(mark) for mark in _OTHER}


def parse_number(text: str) -> Decimal:
    """One number from a keyboard or a form. A point is a decimal point, and so is the , of 12,5."""
    if open_mark(text) == ",":
        raise ElicitError(f"{_both_readings(text)} Type the one that you mean.")
    return read_number(text, ".")


def read_number(text: str, mark: str | None) -> Decimal:
    """`mark` is the decimal mark that decides, if the text could be read in two ways."""
    digits = _standard(text)
    if not (marks := _possible_marks(digits)):
        shown = f"{quoted(text)} is not a number" if digits else "The number is missing"
        raise ElicitError(f"{shown}. Use digits, such as 12 or 12.5.")
    if not open_mark(text):
        mark = marks[0]
    elif mark is None:
        answers = (Resolution.of(f"decimals follow a {one}", decimal=one) for one in DECIMALS)
        raise Ambiguity(_both_readings(text), answers)
    return Decimal(re.sub(f"[{_OTHER[mark]} ']", "", digits).replace(",", "."))


def is_number(text: str) -> bool:
    return bool(_possible_marks(_standard(text)))


def open_mark(text: str) -> str:
    """The mark in a number such as 1,200, which may part thousands or decimals. Else nothing."""
    digits = _standard(text)
    return digits[-4] if _TWO_WAYS.fullmatch(digits) and not isinstance(text, Numeral) else ""


def decimal_mark(texts: Iterable[str], hints: Hints, usual: str) -> str | None:
    """The decimal mark of numbers that were typed together, or None if nothing tells.

    Where neither the hints nor the numbers do, it is a point, provided that the only open mark
    is the `usual` one: the . of a distance's 12.345, or the , of a price's 50,000.
    """
    if hints.decimal:
        return "." if hints.decimal == "point" else ","
    typed = {text for text in texts if not isinstance(text, Numeral)}
    if not (open_marks := set(map(open_mark, typed)) - {""}):
        return "."
    readings = (_possible_marks(_standard(text)) for text in typed)
    if shown := {marks[0] for marks in readings if len(marks) == 1}:
        return shown.pop() if len(shown) == 1 else None
    return "." if open_marks == {usual} else None


def distance_mark(texts: Iterable[str], separator: str, hints: Hints) -> str | None:
    """12.345 is an ordinary distance, except where semicolons suggest a decimal comma."""
    return decimal_mark(texts, hints, usual="" if separator == ";" else ".")


def _standard(text: str) -> str:
    return " ".join(text.translate(_SIGNS).split())


def _possible_marks(digits: str) -> list[str]:
    if len(digits) > _LONGEST:
        return []
    return [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(digits)]


def _both_readings(text: str) -> str:
    digits = _standard(text)
    whole, rest = digits[:-4], digits[-3:]
    small = f"{Decimal(f'{whole}.{rest}').normalize():f}"
    # A fourth decimal keeps the advice from being as unclear as the number.
    return f"{digits} could be {whole}{rest} or {small + '0' * bool(_TWO_WAYS.fullmatch(small))}."
