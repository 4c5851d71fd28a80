"""Amounts of money as people type them: € 12 000, $1,200, 1.200,50 zł."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from elicit.formats.tables.cells import Numeral
from elicit.formats.tables.hints import NO_HINTS, Hints
from elicit.formats.tables.numbers import decimal_mark, open_mark, read_number
from elicit.formats.tables.read_log import quoted
from elicit.model import capacity
from elicit.model.errors import ElicitError

_DOLLARS = "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU BRL"
# The currencies that a sign or a word may stand for.
_CODES = {
    word: frozenset(codes.split())
    for words, codes in {
        "€ euro euros": "EUR",
        "£ pound pounds": "GBP",
        "$ dollar dollars peso pesos": _DOLLARS,
        "us$": "USD",
        "r$": "BRL",
        "¥ ￥ 円 元": "JPY CNY",
        "₹ rs": "INR PKR LKR NPR",
        "₩ 원": "KRW",
        "₺ tl": "TRY",
        "₴ грн": "UAH",
        "zł zl": "PLN",
        "kč": "CZK",
        "ft": "HUF",
        "lei": "RON",
        "kr": "SEK NOK DKK ISK",
        "fr sfr": "CHF",
        "r": "ZAR",
    }.items()
    for word in words.split()
}
_THREE_DECIMALS = {"BHD", "IQD", "JOD", "KWD", "LYD", "OMR", "TND"}
_PARTS = re.compile(r"([^\d.,+−-]+\.?(?= )|[^\d.,+−-]*)(.*\d)(?:[.,][-–]+)?(\D*)")


class Money(NamedTuple):
    amount: Decimal
    currency: str  # as typed, or empty


def parse_money(text: str, hints: Hints = NO_HINTS) -> Money:
    """One typed amount."""
    return MoneyColumn([text], "", hints).read(text)


class MoneyColumn:
    """Amounts that were typed together.

    Money seldom has three decimals, so a mark before three digits is taken to group thousands:
    beside a currency, and in 50,000 unless semicolons or the other amounts suggest otherwise.
    `currency` is the one that their heading names.
    """

    def __init__(
        self, texts: Iterable[str], separator: str, hints: Hints, currency: str = ""
    ) -> None:
        self._told, self._currency = bool(hints.decimal), currency
        parts = [split_money(text) for text in texts]
        self._finer = any((named or currency).upper() in _THREE_DECIMALS for _, named in parts)
        usual = "" if separator == ";" or self._finer else ","
        self._mark = decimal_mark((number for number, _ in parts), hints, usual)

    def read(self, text: str) -> Money:
        return read_money(text, self._mark_of(text))

    def is_doubtful(self, text: str) -> bool:
        """Whether only the other amounts say that this one has three decimals."""
        mark = open_mark(split_money(text)[0])
        return bool(mark) and mark == self._mark_of(text) and not self._told

    def _mark_of(self, text: str) -> str | None:
        number, currency = split_money(text)
        if not currency and self._mark is None:
            currency = self._currency
        if not currency or self._told or self._finer:
            return self._mark
        mark = open_mark(number)
        if _codes(currency) & {"USD", "GBP"}:  # written with a decimal point: $1.200 is odd
            return "." if mark == "," else self._mark
        return None if mark == self._mark else {".": ",", ",": "."}.get(mark)


def read_money(text: str, mark: str | None) -> Money:
    number, currency = split_money(text)
    amount = read_number(number, mark)
    if not 0 <= amount <= capacity.MONEY:
        raise ElicitError(f"The amount is {text}; give one from 0 to {capacity.MONEY:,}.")
    if amount != round(amount, capacity.MONEY_DECIMALS):
        raise ElicitError(f"The amount is {text}; round it to {capacity.MONEY_DECIMALS} decimals.")
    # One form for each amount, however it was typed: 1200, and 1200.50.
    decimals = -int(amount.normalize().as_tuple().exponent)
    return Money(round(abs(amount), max(2, decimals) if decimals > 0 else 0), currency)


def one_currency(first: str, second: str) -> str:
    """The currency of two amounts, either of which may name none."""
    if first and second and not _codes(first) & _codes(second):
        raise ElicitError(
            f"This is in {quoted(second)}, but other amounts are in {quoted(first)}. "
            "Give them all in one currency."
        )
    return first or second


def currency_code(currency: str) -> str:
    """Its ISO code, or nothing for a sign such as $ that several share."""
    code, *others = _codes(currency)
    return code if len(code) == 3 and not others and is_currency(code) else ""


def _codes(currency: str) -> frozenset[str]:
    word = currency.casefold().rstrip(".")
    return _CODES.get(word) or frozenset(_DOLLARS.split() if "$" in word else [word.upper()])


def split_money(text: str) -> tuple[str, str]:
    """The number and the currency. Any other word stays, so that 12k is refused as no number."""
    if isinstance(text, Numeral) or len(text) > capacity.ID_LENGTH:
        return text, ""
    if not (parts := _PARTS.fullmatch(" ".join(text.split()))):
        return text, ""
    before, number, after = (part.strip() for part in parts.groups())
    if not all(map(is_currency, filter(None, (before, after)))):
        return text, ""
    if before and after and not _codes(before) & _codes(after):
        return text, ""
    return number, after or before


def is_currency(word: str) -> bool:
    if word.casefold().rstrip(".") in _CODES or re.fullmatch(r"[A-Z]{1,2}\$", word):
        return True
    if len(word) == 1:
        return unicodedata.category(word) == "Sc" and word != "¢"
    from babel import numbers

    return len(word) == 3 and numbers.is_currency(word.upper())
