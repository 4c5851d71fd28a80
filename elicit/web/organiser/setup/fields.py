"""The fields of a session's form: what they show, what they mean, and which one is at fault."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from elicit.formats.intake import Request
from elicit.formats.setup.limits import parse_cap
from elicit.formats.tables.hints import Ambiguity, Flag, Hints
from elicit.formats.tables.money import one_currency, parse_money
from elicit.formats.tables.numbers import parse_number
from elicit.formats.tables.source import Source
from elicit.model.checks import check_rules
from elicit.model.errors import ElicitError, Message, Setting, StoreError
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.methods import FRUGAL, Feature
from elicit.model.problem import Kind, Rules
from elicit.model.questions import format_number
from elicit.web.forms import whole_number
from elicit.web.organiser.errors import Mistake, in_field
from elicit.web.organiser.setup import quotas
from elicit.web.organiser.setup.quotas import Form

# The files that each kind of session takes.
SLOTS = {
    Kind.COMMITTEE: ("people", "rankings", "quota_file"),
    Kind.BUDGET: ("projects", "people", "rankings", "quota_file", "pabulib"),
    Kind.SHORTLIST: ("options", "people", "rankings", "quota_file"),
}
_HINTS = ("encoding", "decimal", "sheet", "survey_question", "layout")
_COUNTS = {
    "min_ranked": "The least number to rank",
    "outliers": "The number of people to set aside",
    "max_questions": "The most questions",
    "max_rounds": "The most rounds",
    "seed": "The number that breaks ties",
}
_NUMBERS = ("target", "scale", "max_shares")
_WORDS = ("method", "question", "near_label", "far_label", "language")
# Over days nothing may wait for the organiser, as open joining and a held-back result would.
_OVER_DAYS = {
    "setting": "days",
    "method": FRUGAL.name,
    "max_rounds": "1",
    "round_lasts": "2 days",
    "keep_emails": "yes",
    "joining": "",
    "hold_back": "",
}
_SHARES: dict[str, Any] = {"auto": "auto", "none": None}


def standard(form: Form) -> Rules:
    """The rules that show the standard wording of the form's method."""
    return Rules(method=form.get("method", ""))


def proposal(kind: Kind) -> dict[str, str]:
    """The fields of a new form. They are no defaults: one that is not sent is as in `Rules`."""
    rules = Rules(method=FRUGAL.name, outliers=int(kind is Kind.COMMITTEE))
    return as_form(Limits(), rules) | for_setting(kind, days=False)


def for_setting(kind: Kind, *, days: bool) -> dict[str, str]:
    """The fields in which a session over days differs from one in a room."""
    if days:
        return _OVER_DAYS
    return {"setting": "room", "max_rounds": "", "joining": "" if kind is Kind.COMMITTEE else "yes"}


def as_form(limits: Limits, rules: Rules) -> dict[str, str]:
    """The fields from which `read_limits` and `read_rules` read these back."""
    fields = {name: "" if value is None else str(value) for name, value in asdict(rules).items()}
    shares = rules.max_shares
    limit = "" if isinstance(shares, str) else format_number(shares) if shares else "none"
    return {
        **fields,
        **quotas.as_form(limits),
        "target": format_number(rules.target),
        "scale": format_number(rules.scale),
        "max_shares": limit,
        "assume_nothing": "yes" if rules.assume_nothing else "",
        "size": str(limits.size or ""),
        "budget": "" if limits.budget is None else f"{limits.budget:f}",
        "currency": limits.currency,
    }


def read_request(
    kind: Kind, form: Form, sources: Mapping[str, Source], told: Sequence[Flag]
) -> Request:
    """What the readers are to read. `told` is what was said under the tables' previews."""
    joining = bool(form.get("joining"))
    _require_options(kind, sources, joining)
    if kind is Kind.BUDGET and "pabulib" not in sources and not form.get("budget", "").strip():
        raise Mistake("Say how much there is to spend.", "budget")
    keep = [column.strip() for column in form.get("keep", "").split(",") if column.strip()]
    fields = [(name, text) for name in _HINTS if (text := form.get(name, "").strip())]
    fields += [("blank", line) for line in form.get("blank", "").splitlines() if line.strip()]
    return Request(
        people=sources.get("people"),
        projects=sources.get("projects"),
        options=sources.get("options"),
        rankings=sources.get("rankings"),
        pabulib=sources.get("pabulib"),
        quota_file=sources.get("quota_file"),
        size=None if kind is Kind.BUDGET else _read_size(form),
        budget=form.get("budget", "").strip() or None,
        currency=form.get("currency", ""),
        quotas=quotas.read_quotas(form),
        caps=quotas.read_caps(form),
        rules=read_rules(form),
        joining=joining,
        hints=Hints(keep=keep).plus([*told, *fields]),
    )


def read_rules(form: Form) -> Rules:
    """The rules in the form. An empty field keeps the usual value."""
    values: dict[str, Any] = {"assume_nothing": bool(form.get("assume_nothing", "").strip())}
    for name in (*_WORDS, *_COUNTS, *_NUMBERS):
        if text := form.get(name, "").strip():
            with in_field(name):
                values[name] = _value(name, text)
                check_rules(Rules(**{name: values[name]}))
    rules = Rules(**values)
    # The form itself proposed an outlier, so point at that, not at the method.
    if rules.outliers and Feature.OUTLIERS not in rules.spec.features:
        raise Mistake(f"The method {rules.method} sets nobody aside. Make this 0.", "outliers")
    return rules


def _read_size(form: Form) -> int:
    with in_field("size"):
        size = whole_number(form.get("size", ""), "The number to choose")
    if not size:
        raise Mistake("The number to choose must be 1 or more.", "size")
    return size


def read_limits(form: Form, kind: Kind) -> Limits:
    """The limits in the form of an existing session, which has no files to read."""
    typed = tuple(map(Quota.parse, quotas.read_quotas(form)))
    if kind is not Kind.BUDGET:
        return Limits(size=_read_size(form), quotas=typed, traits=quotas.read_asked(form))
    with in_field("budget"):
        budget, named = parse_money(form.get("budget", ""))
        currency = one_currency(form.get("currency", "").strip(), named)
    caps = []
    for cap, named in map(parse_cap, quotas.read_caps(form)):
        currency = one_currency(currency, named)
        caps.append(cap)
    return Limits(budget=budget, currency=currency, quotas=typed, caps=tuple(caps))


def blamed(error: ElicitError, form: Form, files: Container[str] = ()) -> ElicitError:
    """The same error, pointing at the field for what it is about, or else for what it names."""
    if isinstance(error, Mistake | Ambiguity | StoreError):
        return error
    message = Message(*error.args)
    for subject in (error.about, *message.parts):
        if field := _field_of(subject, form, files):
            return Mistake(message, field)
    return error


def _field_of(subject: object, form: Form, files: Container[str]) -> str | None:
    match subject:
        case Setting(name) if form.get(f"{name}_text", "").strip():
            return f"{name}_text"  # a table that was pasted
        case Setting(name) if name in form or name in files:
            return name
        case Quota() | Cap():
            return quotas.field_of(subject, form)
    return None


def _value(name: str, text: str) -> Any:
    if name in _WORDS:
        return text
    if name in _COUNTS:
        return whole_number(text, _COUNTS[name])
    if name == "max_shares" and text.lower() in _SHARES:
        return _SHARES[text.lower()]
    return float(parse_number(text))


def _require_options(kind: Kind, sources: Mapping[str, Source], joining: bool) -> None:
    """Refuse a form with nothing to choose from. The readers would not say where to paste it."""
    if kind is Kind.COMMITTEE and not ("people" in sources or joining):
        raise Mistake(
            "There are no people. Paste them, choose a file, or let anybody join.", "people_text"
        )
    if kind is Kind.BUDGET and not sources.keys() & {"projects", "pabulib"}:
        raise Mistake("There are no projects. Paste them, or choose a file.", "projects_text")
    if kind is Kind.SHORTLIST and not sources.keys() & {"options", "rankings"}:
        raise Mistake(
            "There is nothing to choose from. Paste the options, or choose a file.", "options_text"
        )
