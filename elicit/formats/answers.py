"""A table of answers: who,about,value."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from elicit.formats.tables.cells import Row
from elicit.formats.tables.columns import ColumnLog, ColumnRole, decide, headed, speaking
from elicit.formats.tables.hints import NO_HINTS, Hints
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.numbers import distance_mark, read_number
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import Shape, read_table
from elicit.model.errors import ElicitError, located
from elicit.model.options import Option, Person
from elicit.model.questions import Question

_ROLES = (
    ColumnRole("who", "who answered", headed(("who", "person", "voter", "id")), required=True),
    ColumnRole("about", "the options", headed(("about", "option", "project")), required=True),
    ColumnRole("value", "the answers", headed(("value", "answer", "distance")), required=True),
)


class AnswerRow(NamedTuple):
    question: Question
    value: float
    where: str  # such as "answers.csv, row 4"


def _is_answer(row: Row) -> bool:
    return len(row.cells) == len(_ROLES) and bool(re.fullmatch(r"[\d.,]+", row.cells[-1]))


def _assumed(rows: list[Row]) -> list[str]:
    first = next((row for row in rows if len(row.cells) >= len(_ROLES)), rows[0])
    return [role.name for role in _ROLES] if _is_answer(first) else []


_SHAPE = Shape(
    noun="answers",
    example="who,about,value",
    header_tests=[speaking(_ROLES, at_least=2)],
    assumed=_assumed,
)


def read_answers(
    source: Source,
    people: Iterable[Person],
    options: Iterable[Option],
    hints: Hints = NO_HINTS,
    log: ColumnLog | None = None,
) -> list[AnswerRow]:
    """The answers in the file's order. A row with no value is a question still unanswered."""
    askers, asked = Lookup(people, "person"), Lookup(options, "option")
    log = log or ColumnLog()
    table = read_table(source, replace(_SHAPE, people=askers), hints, log)
    columns = decide(table, _ROLES, hints, log)
    (who,), (about,), (value,) = (columns.all(role.name) for role in _ROLES)
    for row in table.split_numbers(value, r"\d+"):
        raise ElicitError(
            f"{table.where(row)}: A comma may have split the value. Write it as 12.5, "
            f"or delete the column {table.title(value + 1)}."
        )
    mark = distance_mark(table.cells(value), table.separator, hints)
    for row in table.top[:-1]:
        if (
            len(row.cells) > max(who, about)
            and row.cells[who] in askers
            and row.cells[about] in asked
        ):
            raise ElicitError(
                f"{table.where(row)}: An answer is above the headings. Move it below."
            )
    answers: dict[Question, AnswerRow] = {}
    for row in table.rows:
        if not row.cells[value]:
            continue
        with located(where := table.where(row)):
            if not (row.cells[who] and row.cells[about]):
                raise ElicitError("There is a value, but not both who and about. Fill them in.")
            question = Question(askers.find(row.cells[who]), asked.find(row.cells[about]))
            answer = AnswerRow(question, float(read_number(row.cells[value], mark)), where)
            if (first := answers.setdefault(question, answer)).value != answer.value:
                raise ElicitError(
                    f"{question.who} has another answer about {question.about} in {first.where}. "
                    "Keep the right one."
                )
    return list(answers.values())
