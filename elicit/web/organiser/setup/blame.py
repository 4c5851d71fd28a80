"""Which field a refusal is about. The readers and the checks know nothing of a form."""

from collections.abc import Container

from elicit.formats.tables.hints import Ambiguity
from elicit.model.errors import ElicitError, Message, Setting, StoreError
from elicit.model.limits import Cap, Quota
from elicit.model.names import fold
from elicit.web.organiser.errors import Mistake
from elicit.web.organiser.setup.quotas import Form, posted


def blamed(error: ElicitError, form: Form, files: Container[str] = ()) -> ElicitError:
    """The same error, pointing at the field for what it is about, or else for what it names."""
    if isinstance(error, Mistake | Ambiguity | StoreError):
        return error
    message = Message(*error.args)
    for subject in (error.about, *message.parts):
        if isinstance(subject, Setting) and (field := _setting_field(subject.name, form, files)):
            return Mistake(message, field)
        if isinstance(subject, Quota | Cap) and (field := _limit_field(subject, form)):
            return Mistake(message, field)
    return error


def _setting_field(name: str, form: Form, files: Container[str]) -> str | None:
    if form.get(f"{name}_text", "").strip():
        return f"{name}_text"
    return name if name in form or name in files else None


def _limit_field(limit: Quota | Cap, form: Form) -> str | None:
    """A filled cell of the limit's own row, or else of the row for each value of its trait."""
    rows = [row for row in posted(form) if fold(row.trait) == fold(limit.trait)]
    own = [row for row in rows if fold(row.value) == fold(limit.value)]
    rows = own + [row for row in rows if row.every]
    cells = ("cap",) if isinstance(limit, Cap) else ("min", "max")
    return next((f"{c}-{row.number}" for c in cells for row in rows if getattr(row, c)), None)
