"""What a session would start from, so that the organiser can see how the files were read."""

from itertools import islice

from elicit.explain import guarantee, prompts
from elicit.explain.scale import Scale
from elicit.i18n.english import counted
from elicit.i18n.voice import ENGLISH
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.model.limits import Cap, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import LANGUAGES, Kind
from elicit.model.questions import format_number
from elicit.model.rankings import Ranking
from elicit.terminal.screen import out
from elicit.terminal.views.phrases import named
from elicit.terminal.views.status import guard, method, purpose

_SAMPLE = 5


def show_setup(name: str, history: History) -> None:
    out.say()
    out.say((name, "bold"), f" would be {purpose(history)}.")
    _show_entries("People", list(history.people.values()), history)
    if history.kind is not Kind.COMMITTEE:
        title = "Projects" if history.kind is Kind.BUDGET else "Options"
        _show_entries(title, list(history.options.values()), history)
    _show_limits(history)
    if history.rankings:
        out.heading(_sampled("Rankings", len(history.rankings)))
        rows = [
            (named(history.people[who]), _places(ranking, history))
            for who, ranking in islice(history.rankings.items(), _SAMPLE)
        ]
        out.table(("", ""), rows)
    _show_rules(history)
    out.say()


def _sampled(title: str, total: int) -> str:
    return f"{title} (the first {_SAMPLE} of {total:,})" if total > _SAMPLE else title


def _show_entries(title: str, entries: list[Person] | list[Option], history: History) -> None:
    if entries:
        out.heading(_sampled(title, len(entries)))
        out.table(("", ""), [(named(one), _details(one, history)) for one in entries[:_SAMPLE]])


def _details(entry: Person | Option, history: History) -> str:
    details = [f"{trait} = {', '.join(entry.values(trait))}" for trait in entry.traits]
    if isinstance(entry, Person):
        details += [] if entry.eligible else ["will not serve"]
    elif history.kind is Kind.BUDGET:
        details.insert(0, ENGLISH.money(entry.price, history.limits.currency))
    return "; ".join(details)


def _show_limits(history: History) -> None:
    limits = history.limits
    spans: dict[Quota | Cap, str] = {quota: guarantee.quota_span(quota) for quota in limits.quotas}
    spans |= {cap: f"at most {ENGLISH.money(cap.amount, limits.currency)}" for cap in limits.caps}
    rows = []
    for limit, span in spans.items():
        among = sum(option.has(limit.trait, limit.value) for option in history.options.values())
        rows.append((guarantee.group(limit), span, f"{among:,}"))
    if rows:
        out.heading("Limits")
        out.table(("", "Rule", "To choose from"), rows, align="<<>")


def _places(ranking: Ranking, history: History) -> str:
    labels = option_labels(history)
    tiers = [" = ".join(labels[one] for one in tier) for tier in ranking[:_SAMPLE]]
    more = [f"… ({counted(len(ranking), 'place')})"] if len(ranking) > _SAMPLE else []
    return " > ".join(tiers + more) or "abstains"


def _show_rules(history: History) -> None:
    kind, rules = history.kind, history.rules
    scale = Scale.of(kind, rules)
    span = f"from 0 ({scale.near}) to {format_number(scale.top)} ({scale.far})"
    if scale.worded:
        span = ", ".join(f"{words} ({format_number(at)})" for at, words in scale.labels)
    rows = [
        ("Method", method(rules)),
        ("Question", prompts.question(kind, rules, "…")),
        ("Scale", span),
        ("Outliers", str(rules.outliers or "")),
        ("Most questions", "" if rules.max_questions is None else f"{rules.max_questions:,}"),
        ("Most rounds", "" if rules.max_rounds is None else f"{rules.max_rounds:,}"),
        ("Most shares", guard(history)),
        ("Language", LANGUAGES.get(rules.language, "")),
        ("Joining", "open" if history.joining else ""),
    ]
    out.heading("Rules")
    out.table(("", ""), [row for row in rows if row[1]])
