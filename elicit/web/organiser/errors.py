"""Errors and remarks as a form says them: by its fields, where a terminal would name flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from elicit.explain.guarantee import quota_span
from elicit.formats.tables.hints import Ambiguity
from elicit.i18n.locales import quotations_apart
from elicit.model.errors import ElicitError, StoreError
from elicit.model.limits import Quota

# What stands in the form for each flag that a reader of files may name.
FIELDS = {
    "--blank": "“Cells that mean not ranked”",
    "--budget": "“Budget”",
    "--cap": "“Spend at most”",
    "--column": "a column’s drop-down",
    "--currency": "“Currency”",
    "--decimal": "“Decimal mark”",
    "--encoding": "“Text encoding”",
    "--headings": "“Headings”",
    "--join": "open joining",
    "--keep": "“Columns to keep”",
    "--layout": "“The cells of the rankings hold”",
    "--options": "a shortlist’s options",
    "--pabulib": "“A whole election from Pabulib”",
    "--people": "the people",
    "--projects": "the projects",
    "--quota": "a quota",
    "--rankings": "the rankings",
    "--sheet": "“Sheet of the workbook”",
    "--size": "a number to choose",
    "--survey-question": "“Question of the survey”",
    "--trait": "a trait’s values",
}
_SETTINGS = r"point|comma|items|ranks|approvals|scores|cp\d+|NAME"
_FLAG = re.compile(rf"(?<![\w-])(--[a-z-]+)(?: ({_SETTINGS})\b)?")
_POINTER = re.compile(r"add --(?:column|headings) .*")
_SIZE = re.compile(r"(Lower|raise) the size\b")
_QUOTED = re.compile(r"“([^“”=]{1,200}=[^“”]{1,220})”")
_LIMIT = re.compile(r"(?<=\S)=([^=“”]{1,200}?):(?:(\d{0,9})\.\.(\d{0,9})|(?=\d))")


class Mistake(ElicitError):
    """An error that one field of the form is to blame for."""

    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def in_field(name: str) -> Iterator[None]:
    try:
        yield
    except StoreError:
        raise
    except ElicitError as error:
        raise Mistake(str(error), name) from None


def for_form(message: object) -> str:
    text = message.question if isinstance(message, Ambiguity) else str(message)  # buttons answer it
    text = _POINTER.sub("say so with the table’s drop-downs.", text)
    text = _LIMIT.sub(_limit, _QUOTED.sub(_quota, _FLAG.sub(_field, text)))
    text = _SIZE.sub(r"\1 the number to choose", text)
    return quotations_apart(re.sub("^the pasted", "The pasted", text))


def _field(found: re.Match[str]) -> str:
    flag, setting = found.groups()
    if flag not in FIELDS:
        return found[0]  # somebody's own text, quoted
    return f"{FIELDS[flag]} set to {setting}" if setting else FIELDS[flag]


def _quota(found: re.Match[str]) -> str:
    try:
        quota = Quota.parse(found[1])
    except ElicitError:
        return found[0]
    group = f"each {quota.trait}" if quota.every else f"{quota.trait} = {quota.value}"
    return f"“{group}: {quota_span(quota)}”"


def _limit(found: re.Match[str]) -> str:
    value, low, high = found.groups()
    if low is None:
        return f" = {value}: "
    return f" = {value}: {quota_span(Quota('', value, int(low or 0), int(high) if high else None))}"
