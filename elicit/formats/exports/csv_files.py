"""The result and the answers as CSV, for spreadsheets."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from elicit.explain.summary import Summary
from elicit.model.problem import Kind
from elicit.model.questions import Question, format_number

Cell = str | int | float | Decimal

# A spreadsheet runs these as formulas. Text that already looks guarded is guarded again, so that
# dropping one apostrophe always gives it back.
_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")


def result_csv(summary: Summary) -> bytes:
    """A row for each selected option."""
    budget = summary.problem.kind is Kind.BUDGET
    traits = list(dict.fromkeys(t for member in summary.members for t in member.option.traits))
    rows: list[list[Cell]] = [["id", "name", *["cost"] * budget, "represents", *traits]]
    for member in summary.members:
        option = member.option
        values = ("|".join(option.values(trait)) for trait in traits)
        rows.append([option.id, option.name, *[option.price] * budget, member.represents, *values])
    return sheet(rows)


def answers_csv(answers: Mapping[Question, float]) -> bytes:
    return sheet([("who", "about", "value"), *((*q, value) for q, value in answers.items())])


def sheet(rows: Iterable[Sequence[Cell]]) -> bytes:
    """The rows as a CSV file in which no text can run as a formula."""
    out = io.StringIO()
    csv.writer(out).writerows(map(_written, row) for row in rows)
    text = out.getvalue()
    # Excel needs the byte-order mark to see UTF-8; scripts are better off without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    return f"{cell:f}" if isinstance(cell, Decimal) else format_number(cell)
