"""A short digest of a result and of everything that it rests on.

It leaves out people's ids, names and order, so an anonymous record has the same one. A person is
described instead by the quotas they count toward and by what they said; on a committee, where
that is about other people, each description is refined by the descriptions of those they ranked.
"""

import hashlib
import json
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal

from elicit.model.changes import Change
from elicit.model.limits import holders
from elicit.model.options import Option
from elicit.model.problem import Kind, Problem
from elicit.model.questions import Question
from elicit.model.rankings import Ranking
from elicit.model.result import Result

_REFINEMENTS = 3  # part of the recipe, so it can never be retuned


def fingerprint(problem: Problem, answers: Mapping[Question, float], result: Result) -> str:
    """Twenty hex digits, in groups of four. Stored results carry it: never change the recipe."""
    committee, selected = problem.kind is Kind.COMMITTEE, set(result.selected)
    options = {o.id: _digest(_option(o, problem), o.id in selected) for o in problem.options}
    said: dict[str, list[tuple[str, float]]] = {}
    for (who, about), value in answers.items():
        if about in options:
            said.setdefault(who, []).append((about, float(value)))
    for _ in range(_REFINEMENTS if committee else 1):
        people = {
            person.id: _digest(
                options.get(person.id) if committee else None,
                _ranking(problem.rankings.get(person.id, ()), options),
                sorted((options[about], value) for about, value in said.get(person.id, ())),
            )
            for person in problem.people
        }
        if committee:
            options = {who: people[who] for who in options}
    whole = _digest(
        _terms(problem),
        _claims(result),
        sorted(options.values()),
        sorted(people.values()),
        *_where_given(problem, result, options),
    )
    return "-".join(whole[start : start + 4] for start in range(0, 20, 4))


def _option(option: Option, problem: Problem) -> list[object]:
    if problem.kind is Kind.COMMITTEE:
        return _any_order(str(q) for q in problem.limits.quotas if option.has(q.trait, q.value))
    traits = _any_order((trait, _any_order(option.values(trait))) for trait in option.traits)
    return [option.id, option.name, option.description, _money(option.price), traits]


def _ranking(ranking: Ranking, options: Mapping[str, str]) -> str:
    return " ".join(
        options[tier[0]] if len(tier) == 1 else "=".join(sorted(options[one] for one in tier))
        for tier in ranking
    )


def _terms(problem: Problem) -> list[object]:
    """The limits and the rules."""
    limits, rules = problem.limits, problem.rules
    return [
        [limits.size, None if limits.budget is None else _money(limits.budget), limits.currency],
        _any_order(map(str, limits.quotas)),
        _any_order((cap.trait, cap.value, _money(cap.amount)) for cap in limits.caps),
        [rules.method, float(rules.target), rules.outliers, float(rules.scale), rules.seed],
        [rules.assume_nothing, rules.min_ranked, rules.max_questions],
        [rules.question, rules.near_label, rules.far_label],
    ]


def _claims(result: Result) -> list[object]:
    """What the result says is proven."""
    return [
        [None if bound is None else float(bound) for bound in (result.lower, result.upper)],
        [result.assumes, result.doubt, result.factor, result.ending, result.simulated],
        [result.left_out, result.least_left_out, result.disregarded],
        _any_order(str(change.before) for change in result.relaxed),
    ]


def _where_given(problem: Problem, result: Result, options: Mapping[str, str]) -> list[object]:
    """The parts that a record of version 1 cannot hold, without the empty ones.

    So such a record still matches, as long as the defaults of these fields never change. That
    includes `Method.default_shares`, which `rules.shares` gives for "auto".
    """
    shares = problem.rules.shares
    parts: dict[str, object] = {
        "max_rounds": problem.rules.max_rounds,
        "max_shares": None if shares is None else float(shares),
        "served": [[float(one.within), one.people] for one in result.served],
        "served_besides": [[float(one.within), one.people] for one in result.served_besides],
        "unheard": result.unheard or None,
        "barred": sorted(result.barred),
        "tied": result.tied or None,
        "pairs_checked": result.pairs_checked or None,
        "contenders": sorted(options.get(one, one) for one in result.contenders),
        "at_best": result.at_best,
        "sharing": _sharing(problem, options),
        "changes": _any_order(_change(one) for one in problem.changes if not one.personal),
    }
    return [[name, value] for name, value in parts.items() if value not in (None, [])]


def _sharing(problem: Problem, options: Mapping[str, str]) -> list[object]:
    """Who shares a value under a quota on `*`. Not which: a household's name tells who they are."""
    return _any_order(
        [str(quota), sorted(options[problem.options[position].id] for position in group)]
        for quota in problem.limits.quotas
        if quota.every
        for group in holders(problem.options, quota.trait).values()
    )


def _change(change: Change) -> list[str]:
    """What is hashed of a change. Of one to a person, only that there was one."""
    return [change.what, *([] if change.person else [change.id, change.before, change.after])]


def _money(amount: Decimal) -> str:
    return f"{amount.normalize():f}"


def _any_order(values: Iterable[object]) -> list[object]:
    return sorted(values, key=_text)


def _text(value: object) -> str:
    """The value as JSON, the same however accents are encoded, which saving a file can change."""
    return unicodedata.normalize("NFC", json.dumps(value, ensure_ascii=False))


def _digest(*parts: object) -> str:
    return hashlib.sha256(_text(parts).encode(errors="surrogatepass")).hexdigest()[:32]
