"""Which field a refusal is about. The readers and the checks know nothing of a form."""

import re
from collections.abc import Mapping

from elicit.formats.tables.hints import Ambiguity
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError, StoreError
from elicit.web.organiser.errors import Mistake
from elicit.web.organiser.setup import quotas
from elicit.web.organiser.setup.quotas import Form

_OPENINGS = {
    "--budget": "budget",
    "Too many characters in the currency": "currency",
    "There are more seats": "size",
    "There are more places": "size",
    "The method ": "method",
}
_SETTING = re.compile(r"--(blank|decimal|encoding|keep|layout|sheet|survey-question)\b")


def blamed(error: ElicitError, form: Form, sources: Mapping[str, Source]) -> ElicitError:
    """The same error, pointing at the field to change if there is one."""
    if isinstance(error, Mistake | Ambiguity | StoreError):
        return error
    text = str(error)
    field = _setting(text) or _table(text, form, sources) or _limit(text, form)
    return Mistake(text, field) if field else error


def _setting(text: str) -> str | None:
    if named := _SETTING.search(text):
        return named[1].replace("-", "_")
    return next((field for words, field in _OPENINGS.items() if text.startswith(words)), None)


def _table(text: str, form: Form, sources: Mapping[str, Source]) -> str | None:
    for slot, source in sources.items():
        if text.startswith(source.name):
            return f"{slot}_text" if form.get(f"{slot}_text", "").strip() else slot
    return None


def _limit(text: str, form: Form) -> str | None:
    rows = [row for row in quotas.posted(form) if row.filled]
    named = [row for row in rows if f"{row.trait}={row.value}:" in text]
    # A minimum for each value is spoken of value by value.
    named += [row for row in rows if row.every and f"{row.trait}=" in text]
    cells = ("cap",) if text.startswith("--cap") else ("min", "max", "cap")
    filled = (f"{cell}-{row.number}" for cell in cells for row in named if getattr(row, cell))
    return next(filled, None)
