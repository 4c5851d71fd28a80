"""A session's limits and rules as the fields of a form, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from elicit.formats.intake import Request
from elicit.formats.setup.limits import parse_cap
from elicit.formats.tables.hints import Flag, Hints
from elicit.formats.tables.money import one_currency, parse_money
from elicit.formats.tables.numbers import parse_number
from elicit.formats.tables.source import Source
from elicit.model.checks import check_rules
from elicit.model.limits import Limits, Quota
from elicit.model.methods import FRUGAL, Feature
from elicit.model.problem import Kind, Rules
from elicit.model.questions import format_number
from elicit.web.forms import whole_number
from elicit.web.organiser.errors import Mistake, in_field
from elicit.web.organiser.setup import quotas
from elicit.web.organiser.setup.quotas import Form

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
    """A new form. These are not defaults: a field that is not sent means what it always did."""
    rules = Rules(method=FRUGAL.name, outliers=int(kind is Kind.COMMITTEE))
    return as_form(Limits(), rules) | for_setting(kind, days=False)


def for_setting(kind: Kind, *, days: bool) -> dict[str, str]:
    """The fields in which a session over days differs from one in a room."""
    if days:
        return _OVER_DAYS
    return {"setting": "room", "max_rounds": "", "joining": "" if kind is Kind.COMMITTEE else "yes"}


def as_form(limits: Limits, rules: Rules) -> dict[str, str]:
    fields = {name: "" if value is None else str(value) for name, value in asdict(rules).items()}
    shares = rules.max_shares
    return {
        **fields,
        **quotas.as_form(limits),
        "target": format_number(rules.target),
        "scale": format_number(rules.scale),
        "max_shares": ""
        if isinstance(shares, str)
        else format_number(shares)
        if shares
        else "none",
        "assume_nothing": "yes" if rules.assume_nothing else "",
        "size": str(limits.size or ""),
        "budget": "" if limits.budget is None else f"{limits.budget:f}",
        "currency": limits.currency,
    }


def read_rules(form: Form) -> Rules:
    """An empty field keeps the usual value."""
    values: dict[str, Any] = {"assume_nothing": bool(form.get("assume_nothing", "").strip())}
    for name in (*_WORDS, *_COUNTS, *_NUMBERS):
        if text := form.get(name, "").strip():
            with in_field(name):
                values[name] = _value(name, text)
                check_rules(Rules(**{name: values[name]}))
    rules = Rules(**values)
    if (
        rules.outliers and Feature.OUTLIERS not in rules.spec.features
    ):  # the form itself proposed one
        raise Mistake(f"The method {rules.method} sets nobody aside. Make this 0.", "outliers")
    return rules


def read_size(form: Form) -> int:
    with in_field("size"):
        size = whole_number(form.get("size", ""), "The number to choose")
    if not size:
        raise Mistake("The number to choose must be 1 or more.", "size")
    return size


def read_limits(form: Form, kind: Kind) -> Limits:
    typed = tuple(map(Quota.parse, quotas.read_quotas(form)))
    if kind is not Kind.BUDGET:
        return Limits(size=read_size(form), quotas=typed, traits=quotas.read_asked(form))
    with in_field("budget"):
        budget, named = parse_money(form.get("budget", ""))
        currency = one_currency(form.get("currency", "").strip(), named)
    caps = []
    for cap, named in map(parse_cap, quotas.read_caps(form)):
        currency = one_currency(currency, named)
        caps.append(cap)
    return Limits(budget=budget, currency=currency, quotas=typed, caps=tuple(caps))


def _value(name: str, text: str) -> Any:
    if name in _WORDS:
        return text
    if name in _COUNTS:
        return whole_number(text, _COUNTS[name])
    if name == "max_shares" and text.lower() in _SHARES:
        return _SHARES[text.lower()]
    return float(parse_number(text))


SLOTS = {
    Kind.COMMITTEE: ("people", "rankings", "quota_file"),
    Kind.BUDGET: ("projects", "people", "rankings", "quota_file", "pabulib"),
    Kind.SHORTLIST: ("options", "people", "rankings", "quota_file"),
}
_HINTS = ("encoding", "decimal", "sheet", "survey_question", "layout")


def request(
    kind: Kind, form: quotas.Form, sources: Mapping[str, Source], told: Sequence[Flag]
) -> Request:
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
        size=None if kind is Kind.BUDGET else read_size(form),
        budget=form.get("budget", "").strip() or None,
        currency=form.get("currency", ""),
        quotas=quotas.read_quotas(form),
        caps=quotas.read_caps(form),
        rules=read_rules(form),
        joining=joining,
        hints=Hints(keep=keep).plus([*told, *fields]),
    )


def _require_options(kind: Kind, sources: Mapping[str, Source], joining: bool) -> None:
    """The readers would say this in the command line's words."""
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
