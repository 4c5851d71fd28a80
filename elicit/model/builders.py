"""Describe a committee, a budget or a shortlist from Python."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from elicit.model.checks import checked_problem
from elicit.model.errors import ElicitError
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.rankings import RankingLike, as_ranking

Rankings = Mapping[str, RankingLike]
_DEFAULT = Rules()


def committee(
    people: Iterable[Person | str],
    *,
    size: int,
    rankings: Rankings | None = None,
    quotas: Iterable[Quota | str] = (),
    rules: Rules = _DEFAULT,
) -> Problem:
    """The people choose `size` of themselves."""
    return _problem(people, (), rankings, Limits(size=size, quotas=_quotas(quotas)), rules)


def budget(
    projects: Iterable[Option],
    *,
    amount: Decimal | int,
    people: Iterable[Person | str] | None = None,
    rankings: Rankings | None = None,
    quotas: Iterable[Quota | str] = (),
    caps: Iterable[Cap] = (),
    currency: str = "",
    rules: Rules = _DEFAULT,
) -> Problem:
    """The people, by default whoever ranked, choose projects that cost at most `amount`."""
    money = Decimal(amount) if isinstance(amount, int) else amount
    limits = Limits(budget=money, currency=currency, quotas=_quotas(quotas), caps=tuple(caps))
    return _problem(people, tuple(projects), rankings, limits, rules)


def shortlist(
    options: Iterable[Option | str],
    *,
    size: int,
    people: Iterable[Person | str] | None = None,
    rankings: Rankings | None = None,
    quotas: Iterable[Quota | str] = (),
    rules: Rules = _DEFAULT,
) -> Problem:
    """The people, by default whoever ranked, choose `size` things that have no price."""
    items = tuple(option if isinstance(option, Option) else Option(option) for option in options)
    if not items:
        raise ElicitError("There are no options to choose from. Give at least one.")
    return _problem(people, items, rankings, Limits(size=size, quotas=_quotas(quotas)), rules)


def _quotas(quotas: Iterable[Quota | str]) -> tuple[Quota, ...]:
    return tuple(Quota.parse(quota) if isinstance(quota, str) else quota for quota in quotas)


def _problem(
    people: Iterable[Person | str] | None,
    items: tuple[Option, ...],
    rankings: Rankings | None,
    limits: Limits,
    rules: Rules,
) -> Problem:
    given = {who: as_ranking(places) for who, places in (rankings or {}).items()}
    everybody = tuple(
        person if isinstance(person, Person) else Person(person)
        for person in (given if people is None else people)
    )
    problem = Problem(people=everybody, items=items, limits=limits, rules=rules, rankings=given)
    return checked_problem(problem, joining=not everybody)
