"""A short digest of a result and of everything that it rests on.

It leaves out people's ids, names and order, so an anonymous record has the same one. A person is
described instead by what they said; on a committee, where that is about other people, each
description is refined by the descriptions of those whom they ranked.
"""

import hashlib
import json
from collections.abc import Mapping
from decimal import Decimal

from elicit.core.options import Option, Person
from elicit.core.problem import Kind, Problem
from elicit.core.questions import Question
from elicit.core.result import Result

_REFINEMENTS = 3


def fingerprint(problem: Problem, answers: Mapping[Question, float], result: Result) -> str:
    """Twenty hex digits, in groups of four. Stored results carry it: never change the recipe."""
    committee, selected = problem.kind is Kind.COMMITTEE, set(result.selected)
    items = {
        o.id: _digest(o.id, _money(o.price), _traits(o), o.id in selected) for o in problem.items
    }
    people = {
        p.id: _digest(_traits(p), p.eligible, committee and p.id in selected)
        for p in problem.people
    }
    said: dict[str, list[tuple[str, float]]] = {}
    for (who, about), value in answers.items():
        if about in (people if committee else items):
            said.setdefault(who, []).append((about, float(value)))
    for _ in range(_REFINEMENTS if committee else 1):
        options = people if committee else items
        people = {
            who: _digest(
                description,
                [sorted(options[one] for one in tier) for tier in problem.rankings.get(who, ())],
                sorted((options[about], value) for about, value in said.get(who, ())),
            )
            for who, description in people.items()
        }
    whole = _digest(
        _terms(problem), _claims(result), sorted(items.values()), sorted(people.values())
    )
    return "-".join(whole[start : start + 4] for start in range(0, 20, 4))


def _terms(problem: Problem) -> list[object]:
    limits, rules = problem.limits, problem.rules
    return [
        limits.size,
        None if limits.budget is None else _money(limits.budget),
        sorted(map(str, limits.quotas)),
        sorted((cap.trait, cap.value, _money(cap.amount)) for cap in limits.caps),
        [rules.method, float(rules.target), rules.outliers, float(rules.scale)],
    ]


def _claims(result: Result) -> list[object]:
    return [
        [None if bound is None else float(bound) for bound in (result.lower, result.upper)],
        [result.assumes, result.factor, result.ending, result.simulated],
        [result.left_out, result.least_left_out, result.disregarded],
        sorted(str(change.before) for change in result.relaxed),
    ]


def _traits(entry: Person | Option) -> list[tuple[str, list[str]]]:
    return sorted((trait, sorted(entry.values(trait))) for trait in entry.traits)


def _money(amount: Decimal) -> str:
    return f"{amount.normalize():f}"


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]
