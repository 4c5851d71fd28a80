"""Errors, notes and warnings as a form says them: by its fields, where a terminal names flags."""

from collections.abc import Iterator
from contextlib import contextmanager

from elicit.explain.guarantee import quota_span
from elicit.formats.tables.hints import Resolution
from elicit.i18n.locales import quotations_apart
from elicit.model.errors import ElicitError, Message, Setting, StoreError
from elicit.model.limits import Cap, Quota

# The form's words for each setting that a message may name.
WORDS = {
    "blank": "“Cells that mean not ranked”",
    "budget": "“Budget”",
    "cap": "“Spend at most”",
    "column": "a column’s drop-down",
    "currency": "“Currency”",
    "decimal": "“Decimal mark”",
    "encoding": "“Text encoding”",
    "grade": "the order of the grades",
    "headings": "“Headings”",
    "join": "open joining",
    "keep": "“Columns to keep”",
    "layout": "“The cells of the rankings hold”",
    "options": "a shortlist’s options",
    "pabulib": "“A whole election from Pabulib”",
    "people": "the people",
    "projects": "the projects",
    "quota": "a quota",
    "rankings": "the rankings",
    "sheet": "“Sheet of the workbook”",
    "size": "the number to choose",
    "survey_question": "“Question of the survey”",
    "trait": "a trait’s values",
}


class Mistake(ElicitError):
    """An error that one field of the form is to blame for."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def in_field(name: str) -> Iterator[None]:
    """Blame this field for any error in the input."""
    try:
        yield
    except StoreError:
        raise
    except ElicitError as error:
        raise Mistake(Message(*error.args), name) from None


def for_form(said: ElicitError | str) -> str:
    """The sentence in the form's words. An ambiguity gives its question: buttons answer it."""
    message = Message(*said.args) if isinstance(said, ElicitError) else Message(said)
    return quotations_apart("".join(map(_worded, message.parts)))


def _worded(part: object) -> str:
    match part:
        case Setting(name, value):
            return f"{WORDS[name]} set to {value}" if value else WORDS[name]
        case Resolution(flags=[("column" | "headings", _), *_]):
            return "say so with the table’s drop-downs."
        case Resolution(flags=flags):
            return "add " + " and ".join(_worded(Setting(*flag)) for flag in flags)
        case Quota(trait, value):
            group = f"each {trait}" if part.every else f"{trait} = {value}"
            return f"{group}: {quota_span(part)}"
        case Cap(trait, value, amount):
            return f"{trait} = {value}: {amount:f}"
    return str(part)
