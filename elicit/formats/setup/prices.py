"""The column of prices in a table of projects."""

import re
from decimal import Decimal

from elicit.formats.tables import headings
from elicit.formats.tables.cells import Row
from elicit.formats.tables.columns import Cells, ColumnRole, Columns, empty
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.money import MoneyColumn, is_currency, one_currency, split_money
from elicit.formats.tables.numbers import is_number
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.formats.tables.table import Table
from elicit.model.errors import located

_VERDICT = re.compile(r"[^\d(]+ \((.*\d.*)\)")  # Consul writes "Feasible (€99)"
_YEAR = re.compile(r"199\d|20(?!00)[0-4]\d")
_SCALED = re.compile(
    r"(?<!\d)000|thousand|million|\b(tsd|mio|teur|keur)\b|\b[km] ?[€£$]|[€£$] ?[km]\b|\([km]\)",
    re.IGNORECASE,
)
_THOUSANDS = r"\d{3}(\.\d+)?\D{0,4}"
_ANY_SUM = 5  # the priority of a heading such as "Budget"
_FEWEST_SUMMED = 3  # the last of fewer prices may well be their sum by chance


def _priority(heading: str, cells: Cells) -> int | None:
    """After "cost" itself: a word for a price, one for any sum, a currency, part of a price."""
    words = set(headings.words(heading))
    if (exact := headings.priority(heading, ["cost"])) is not None:
        return exact
    if not words.isdisjoint(headings.NO_PRICE):
        return None
    words.add(headings.stem(heading))
    named = _currency_of(heading) or any(_parts(cell)[1] for cell in cells[:3])
    claims = {4: words & {*headings.PRICE}, _ANY_SUM: words & {*headings.AMOUNT}, 6: named}
    priority = next((priority for priority, holds in claims.items() if holds), None)
    return 7 if priority and words & {*headings.PARTIAL} else priority


def _parts(cell: str) -> tuple[str, str]:
    verdict = _VERDICT.fullmatch(cell)
    return split_money(verdict[1] if verdict else cell)


def _misfit(cells: Cells) -> str:
    others = [cell for cell in cells if not is_number(_parts(cell)[0])]
    if 2 * len(others) <= len(cells) or _are_verdicts(cells):
        return empty(cells)
    return f"{quoted(others[0])} is not a number. Use digits, such as 12 or 12.5."


def _suspect(heading: str, cells: Cells) -> str:
    if _priority(heading, cells) is None and {*headings.words(heading)} & {*headings.NO_PRICE}:
        return "The heading names something else."
    is_one, is_plain = len(cells) > 1 and len(set(cells)) == 1, _is_plain(heading)
    is_vague = not (heading and is_plain) or _priority(heading, cells) == _ANY_SUM
    if cells and all(map(_YEAR.fullmatch, cells)) and (is_one or is_vague):
        return f"These look like years, not prices: {listed(sorted(set(cells)), 3)}."
    if is_one and not is_plain and not _parts(cells[0])[1] and not _currency_of(heading):
        return f"Every row has {quoted(cells[0])}, which may be no price."
    return ""


COST = ColumnRole("cost", "the prices", _priority, _misfit, _suspect, required=True)


def _are_verdicts(cells: Cells) -> bool:
    """Whether each cell is a word, with a price in brackets where the project has one."""
    priced = [cell for cell in cells if re.search(r"\d", cell)]
    return bool(priced) and all(_VERDICT.fullmatch(cell) and _parts(cell)[1] for cell in priced)


def refuse_other_sums(columns: Columns, column: int) -> None:
    """A "Cost category", or a "Budget" that never varies, is no price if another column may be."""
    table, cells = columns.table, columns.sample(column)
    heading, top = table.headings[column], _digits(cells)
    is_one_sum = len(cells) > 1 and len(set(cells)) == 1 and _priority(heading, cells) == _ANY_SUM
    if "cost" in columns.told or (_is_plain(heading) and not is_one_sum):
        return
    others = [
        other
        for other in columns.free()
        if not (_misfit(held := columns.sample(other)) or _suspect("", held))
        and _digits(held) >= top - 1
        and set(headings.words(table.headings[other])).isdisjoint(headings.NO_PRICE)
        and not all(cell == str(number) for number, cell in enumerate(held, 1))
    ]
    if others:
        others.sort(key=lambda other: -_digits(columns.sample(other)))
        raise columns.ambiguity(
            f"{table.name}: {table.title(column)} holds {listed(dict.fromkeys(cells), 3)}, "
            "which may not be the prices.",
            columns.answers("cost", [*others, column]),
        )


def _is_plain(heading: str) -> bool:
    """Whether it says "price" and no more, or ends in it, as "Construction cost" does."""
    bare = heading.partition("(")[0].replace(_currency_of(heading), "")
    words = [word for word in headings.words(bare) if not word.isdigit()]
    plain = (*headings.PRICE, *headings.AMOUNT, *headings.OF_PRICE)
    is_partial = "%" in heading or not {*words}.isdisjoint(headings.PARTIAL)
    return not is_partial and (
        all(word in plain for word in words) or words[-1] in ("cost", "costs", "price", "kosten")
    )


def _digits(cells: Cells) -> int:
    """How many the largest has before its decimals."""
    return max((len(re.sub(r"[.,]\d\d?$|\D", "", _parts(c)[0])) for c in cells), default=0)


def priced_rows(table: Table, column: int, log: ReadLog) -> list[Row]:
    """All the rows, unless prices come with a verdict: then those that have one, made plain."""
    if not _are_verdicts(table.cells(column)):
        return table.rows
    rows = []
    for row in table.rows:
        if verdict := _VERDICT.fullmatch(cell := row.cells[column]):
            cells = [*row.cells[:column], verdict[1], *row.cells[column + 1 :]]
            rows.append(row._replace(cells=cells))
        else:
            log.warn(
                f"A project marked {quoted(cell)} has no price, and was left out.", table.where(row)
            )
    return rows


def read_prices(table: Table, column: int, hints: Hints, log: ReadLog) -> tuple[list[Decimal], str]:
    """Each row's price, and the currency if the cells or their heading name one."""
    currency = _currency_of(table.headings[column])
    amounts = MoneyColumn(table.cells(column), table.separator, hints, currency)
    prices = []
    for row in table.rows:
        with located(table.where(row, column)):
            money = amounts.read(row.cells[column])
            currency = one_currency(currency, money.currency)
        if amounts.is_doubtful(row.cells[column]):
            log.warn(
                "By the other prices, this has three decimals. If it is in thousands, "
                "write it without a separator.",
                table.where(row),
            )
        prices.append(money.amount)
    _review(table, column, prices, log)
    return prices, currency


def _currency_of(heading: str) -> str:
    # Only signs and capitals: "all" and "top" are currencies too.
    words = re.findall(r"\b[A-Z]{3}\b|\bzł\b|\b[A-Z]{1,2}\$|[^\w\s]", heading)
    return next((word for word in words if word not in ("ALL", "TOP") and is_currency(word)), "")


def _review(table: Table, column: int, prices: list[Decimal], log: ReadLog) -> None:
    span = f"{min(prices):f} to {max(prices):f}"
    log.note(f"{table.name}: The prices in {table.title(column)} run from {span}.")
    if _SCALED.search(table.headings[column]):
        log.warn(
            f"{table.name}: The prices in {table.title(column)} were read as they stand, from "
            f"{span}. Give the budget in the same unit, or write them out in full."
        )
    for row in table.split_numbers(column, _THOUSANDS):
        log.warn(
            "The price was read up to its comma. If that groups thousands, remove it.",
            table.where(row),
        )
    *others, last = prices
    if len(others) >= _FEWEST_SUMMED and last == sum(others) > 0:
        log.warn(
            "This costs as much as all the others together. If it is their total, delete it.",
            table.where(table.rows[-1]),
        )
