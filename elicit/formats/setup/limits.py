"""Quotas from a table, and spending caps as they are typed."""

import re

from elicit.formats.tables.cells import Row, tidy
from elicit.formats.tables.columns import Cells, ColumnLog, ColumnRole, Columns, decide, headed
from elicit.formats.tables.headings import keys, priority
from elicit.formats.tables.hints import NO_HINTS, Hints
from elicit.formats.tables.money import parse_money
from elicit.formats.tables.numbers import read_number
from elicit.formats.tables.read_log import quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import Shape, Table, has_heading, read_table
from elicit.i18n.english import counted
from elicit.model import capacity
from elicit.model.errors import ElicitError, located
from elicit.model.limits import Cap, Quota

_TRAIT = keys(
    "trait, feature, category, attribute, característica, categoría, critère, catégorie, cecha,"
    "kategoria, kryterium, criterion, merkmal, kategorie, caratteristica, السمة, الفئة"
)
_VALUE = keys("value, name, group, option, valor, valeur, wartość, wert, ausprägung,valore, القيمة")
_MIN = keys("min, minimum, at least, mínimo, mindestens, الحد الأدنى")
_MAX = keys("max, maximum, at most, máximo, maksimum, maks, höchstens, massimo, الحد الأقصى")


_SHAPE = Shape(
    noun="quotas",
    example="trait,value,min,max",
    header_tests=[has_heading(_MIN, _MAX)],
    most_rows=capacity.QUOTAS,
)


def parse_cap(text: str, hints: Hints = NO_HINTS) -> tuple[Cap, str]:
    """Read `TRAIT=VALUE:AMOUNT`, and the currency if the amount names one."""
    group, _, amount = tidy(text).rpartition(":")
    trait, _, value = map(str.strip, group.partition("="))
    if not (trait and value and amount):
        raise ElicitError(
            f"Cannot read the cap {quoted(text)}. Write TRAIT=VALUE:AMOUNT, "
            "such as category=parks:20000."
        )
    with located(f"The cap {quoted(text)}"):
        money = parse_money(amount, hints)
    return Cap(trait, value, money.amount), money.currency


def read_quotas(source: Source, hints: Hints, log: ColumnLog) -> list[Quota]:
    table = read_table(source, _SHAPE, hints, log)
    columns = decide(table, _roles(table), hints, log)
    (trait,), (value,) = columns.all("trait"), columns.all("value")
    low, high = columns.one("min"), columns.one("max")
    if low is None and high is None:
        answers = [a for role in ("min", "max") for a in columns.answers(role, _numbers(columns))]
        raise columns.ambiguity(f"{table.name} has no column 'min' or 'max'.", answers)
    quotas: dict[tuple[str, str], tuple[Quota, Row]] = {}
    for row in table.rows:
        least, most = _count(table, row, low), _count(table, row, high)
        quota = Quota(str(row.cells[trait]), str(row.cells[value]), least or 0, most)
        with located(table.where(row)):
            if not (quota.trait and quota.value):
                raise ElicitError("The trait or its value is missing. Give both in every row.")
            if not quota.allows(quota.min):
                raise ElicitError(f"The min {least} is above the max {most}. Correct one.")
            if (first := quotas.setdefault(quota.group, (quota, row))[1]) is not row:
                raise ElicitError(
                    f"Row {first.number} has a quota on {quota.trait}={quota.value} too. Keep one."
                )
        if least is None and most is None:
            log.warn("With neither a min nor a max, this limits nothing.", table.where(row))
    if not quotas:
        raise ElicitError(f"{table.name} has headings but no quotas. Add some, or leave it out.")
    log.note(f"{table.name}: {counted(len(quotas), 'quota')}.")
    columns.tell(log)
    # With only a min or only a max, another column of numbers may be the other, misspelt.
    for column in _numbers(columns) if None in (low, high) else ():
        log.warn(
            f"{table.name}: The column {table.title(column)} was not read. "
            "If it holds limits, head it min or max."
        )
    return [quota for quota, _ in quotas.values()]


def _roles(table: Table) -> list[ColumnRole]:
    has_two = sum(priority(heading, _TRAIT) is not None for heading in table.headings) > 1

    def as_value(heading: str, cells: Cells) -> int | None:
        """Of a category and a feature, either may be the value. It is the one that varies more."""
        if has_two and (as_trait := priority(heading, _TRAIT[1:])) is not None:
            return 100_000 - 100 * len(set(cells)) + as_trait
        return priority(heading, _VALUE)

    return [
        ColumnRole("min", "the minimums", headed(_MIN)),
        ColumnRole("max", "the maximums", headed(_MAX)),
        ColumnRole("value", "the values", as_value, required=True),
        ColumnRole("trait", "the traits", headed(_TRAIT), required=True),
    ]


def _count(table: Table, row: Row, column: int | None) -> int | None:
    if column is None or (text := row.cells[column]) in ("", "-", "–"):
        return None
    with located(table.where(row, column)):
        number = read_number(text, None) if re.fullmatch(r"\+?\d[\d .,eE+]*", text) else -1
        if not 0 <= number <= capacity.PEOPLE or number != int(number):
            raise ElicitError(f"{quoted(text)} is no number of seats. Give a whole number, from 0.")
    return int(number)


def _numbers(columns: Columns) -> list[int]:
    return [column for column in columns.free() if "".join(columns.sample(column)).isdigit()]
