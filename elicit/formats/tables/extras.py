"""Rows that are no part of a table: a title, a total, the headings again."""

import re
from collections.abc import Container

from elicit.formats.tables.cells import Row
from elicit.formats.tables.headings import key
from elicit.formats.tables.read_log import ReadLog, counted, quoted

_TOTAL = r"(grand |sub[- ]?)?totals?( costs?| amount| budget| requested)?"
# Some of these are names too, so they count only at the foot, beside a number.
_FOOT = r"sum|summe|gesamt|totaal|totale|suma|razem|average|mean"
_LABEL = re.compile(rf"(?:(?P<sure>{_TOTAL})|{_FOOT})( ?\(.*\))?(: ?[\d .,]*)?", re.IGNORECASE)
_AMOUNT = re.compile(r"(\D{1,3} |\W{0,2})\d[\d .,'’]*\D{0,4}")


def tell_of_title(name: str, above: list[Row], headings: list[str], log: ReadLog) -> None:
    if not above:
        return
    start = quoted(next(filter(None, above[0].cells)))
    sentence = f"{name}: Skipped {counted(len(above), 'row')} above the headings, from {start}."
    could_be_data = any(sum(map(bool, row.cells)) >= sum(map(bool, headings)) for row in above)
    (log.warn if could_be_data else log.note)(sentence)


def without_extras(
    name: str, rows: list[Row], headings: list[str], known: Container[str], log: ReadLog
) -> list[Row]:
    """The rows without totals, or the headings again where two files were joined."""
    keys = list(map(key, headings))
    kept = []
    for row in rows:
        if key(row.cells[0]) == keys[0] and list(map(key, row.cells)) == keys:
            log.warn("The headings come again, and were skipped.", f"{name}, row {row.number}")
        elif _is_total(row.cells, known, at_foot=row is rows[-1]):
            log.warn("This looks like a total, and was skipped.", f"{name}, row {row.number}")
        else:
            kept.append(row)
    return kept


def _is_total(cells: list[str], known: Container[str], *, at_foot: bool) -> bool:
    first, *others = filter(None, cells)
    if not (label := _LABEL.fullmatch(first)) or not all(map(_AMOUNT.fullmatch, others)):
        return False
    return first not in known and bool(label["sure"] or (at_foot and others))
