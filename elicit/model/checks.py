"""Refuse a set-up or a ranking that makes no sense, in a sentence that says how to mend it.

Whether quotas can be met together takes a solver: see `elicit.methods.solving.clashes`.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from elicit.model import capacity, minimums
from elicit.model.errors import SIZE, ElicitError, Message, NotFound, Setting, located
from elicit.model.limits import Cap, Limits, Quota, Trait
from elicit.model.methods import Feature, method_named, use_instead
from elicit.model.names import fold, suggestion
from elicit.model.options import Option, Person
from elicit.model.problem import LANGUAGES, Kind, Problem, Rules, Setup
from elicit.model.rankings import Ranking, RankingLike, as_ranking, flat, restricted

T = TypeVar("T")


def checked_problem(problem: Problem, *, joining: bool = False) -> Problem:
    """The problem with its rankings in standard form. While `joining`, more people may come."""
    problem = replace(problem, limits=minimums.expand_wildcards(problem, joining))
    check_setup(problem, joining=joining)
    people = {person.id for person in problem.people}
    options = {option.id for option in problem.options}
    bystanders = people - options if problem.kind is Kind.COMMITTEE else set()
    rankings = {}
    for who, places in problem.rankings.items():
        if who not in people:
            hint = suggestion(who, people) or " Add them to the people."
            raise NotFound(f"There is a ranking by {who!r}, who is not among the people.{hint}")
        rankings[who] = checked_ranking(
            who, places, problem.kind, problem.rules, options, bystanders
        )
    return replace(problem, rankings=rankings)


def checked_ranking(
    who: str,
    places: RankingLike,
    kind: Kind,
    rules: Rules,
    options: Collection[str],
    gone: Collection[str],
) -> Ranking:
    """The ranking in standard form: without its giver, or those `gone` as options."""
    ranking = as_ranking(places)
    listed = flat(ranking)
    if (twice := _repeated(listed)) is not None:
        raise ElicitError(f"The ranking of {who} has {twice!r} twice. List each option once.")
    for option in listed:
        if option not in options and option not in gone:
            hint = suggestion(str(option), options) or " Check the spelling."
            raise NotFound(f"The ranking of {who} has {option!r}, which is no option.{hint}")
    own = who if kind is Kind.COMMITTEE else None
    ranking = restricted(ranking, {o for o in listed if o in options and o != own})
    if rules.spec.full_rankings and len(ranking) != len(options) - 1:
        raise ElicitError(
            f"The ranking of {who} has ties or leaves people off, "
            f"which {rules.method} cannot take. {use_instead(Feature.PARTIAL_RANKINGS)}"
        )
    return ranking


def check_setup(setup: Setup, *, joining: bool = False) -> None:
    """Refuse a set-up that makes no sense. While `joining`, a committee may lack its people."""
    capacity.require_size(len(setup.people), len(setup.options))
    _check_entries(setup.people, "people")
    _check_entries(setup.items, "options")
    check_rules(setup.rules)
    _check_limits(setup.limits)
    check_method(setup)
    if setup.kind is not Kind.BUDGET and setup.rules.max_shares not in ("auto", None):
        raise ElicitError("A limit on shares needs a budget. Leave it out.")
    if setup.kind is Kind.BUDGET and not setup.items:
        raise ElicitError("There are no projects to fund. Give at least one.")
    if not (joining and setup.kind is Kind.COMMITTEE):
        check_seats(setup.limits, len(setup.options), setup.kind)
        _check_traits(setup)


def check_seats(limits: Limits, options: int, kind: Kind) -> None:
    """Refuse a size that is larger than the number of `options`."""
    if limits.size is not None and limits.size > options:
        places, among = (
            ("seats", "people who may serve") if kind is Kind.COMMITTEE else ("places", "options")
        )
        raise ElicitError(
            f"There are more {places} ({limits.size}) than {among} ({options}). "
            + Message("Lower ", SIZE, f", or add {among}.")
        )


def check_id(text: str, what: str) -> None:
    """Refuse text that cannot be an id. `what` names it in the message, as in "a trait"."""
    if not isinstance(text, str) or not text.strip() or not text.isprintable():
        raise ElicitError(f"{text!r} cannot be {what}. Use some visible text on one line.")
    capacity.require(f"characters in {what}", len(text), capacity.ID_LENGTH)


def check_entry(entry: Person | Option) -> None:
    """Refuse a person or an option with a bad id or price, or with too much text."""
    check_id(entry.id, "an id")
    capacity.require(f"characters in the name of {entry.id}", len(entry.name), capacity.NAME_LENGTH)
    capacity.require(f"traits of {entry.id}", len(entry.traits), capacity.TRAITS)
    for trait in entry.traits:
        length = max(len(trait), sum(map(len, entry.values(trait))))
        capacity.require(f"characters in a trait of {entry.id}", length, capacity.NAME_LENGTH)
    if isinstance(entry, Option):
        what = f"characters in the description of {entry.id}"
        capacity.require(what, len(entry.description), capacity.DESCRIPTION_LENGTH)
        _check_money(entry.price, f"The price of {entry.id}")
    else:
        what = f"characters in the statement of {entry.id}"
        capacity.require(what, len(entry.statement), capacity.DESCRIPTION_LENGTH)


def _repeated(things: Iterable[T]) -> T | None:
    """The first that occurs more than once."""
    return next((one for one, times in Counter(things).items() if times > 1), None)


def _check_entries(entries: Collection[Person] | Collection[Option], noun: str) -> None:
    for entry in entries:
        check_entry(entry)
    if twice := _repeated(entry.id for entry in entries):
        raise ElicitError(f"Two {noun} have the id {twice!r}. Give each their own.")


def _check_money(amount: Decimal, what: str) -> None:
    if not isinstance(amount, Decimal):
        raise ElicitError(f"{what} must be a Decimal, so that sums are exact.")
    if not amount.is_finite() or not 0 <= amount <= capacity.MONEY:
        raise ElicitError(f"{what} is {amount}; give an amount from 0 to {capacity.MONEY:,}.")
    if amount != round(amount, capacity.MONEY_DECIMALS):
        raise ElicitError(f"{what} is {amount}; round it to {capacity.MONEY_DECIMALS} decimals.")


def check_rules(rules: Rules) -> None:
    """Refuse rules with a value that is out of range, whatever the problem."""
    method_named(rules.method)
    if rules.language and rules.language not in LANGUAGES:
        raise ElicitError(
            f"There is no language {rules.language!r}. Use one of {', '.join(LANGUAGES)}."
        )
    if not 1 <= rules.target < float("inf"):
        raise ElicitError(f"The target is {rules.target}; give a number that is 1 or more.")
    if not 0 < rules.scale <= capacity.SCALE:
        raise ElicitError(
            f"The top of the scale is {rules.scale}; give a number above 0, "
            f"up to {capacity.SCALE:,}."
        )
    shares = rules.max_shares
    if shares not in ("auto", None) and not (
        isinstance(shares, int | float) and 0 < shares < float("inf")
    ):
        raise ElicitError(f"The most shares is {shares!r}; give a number above 0, or none.")
    counts = {
        "number of outliers": rules.outliers,
        "least number ranked": rules.min_ranked,
        "most questions": rules.max_questions or 0,
        "most rounds": rules.max_rounds or 0,
    }
    for what, count in counts.items():
        if not isinstance(count, int) or count < 0:
            raise ElicitError(f"The {what} is {count}; give a whole number, 0 or more.")
    for text in (rules.question, rules.near_label, rules.far_label):
        capacity.require("characters in the question's wording", len(text), capacity.NAME_LENGTH)


def _check_limits(limits: Limits) -> None:
    if (limits.size is None) == (limits.budget is None):
        raise ElicitError("Give either a size or a budget.")
    if limits.size is not None and (not isinstance(limits.size, int) or limits.size < 1):
        raise ElicitError(f"The size is {limits.size}; give a whole number, 1 or more.")
    if limits.budget is not None:
        _check_money(limits.budget, "The budget")
    elif limits.caps:
        raise ElicitError("A spending cap needs a budget. Use a quota to limit seats.")
    with located(about=Setting("currency")):
        capacity.require("characters in the currency", len(limits.currency), capacity.ID_LENGTH)
    capacity.require("quotas and caps", len(limits.quotas) + len(limits.caps), capacity.QUOTAS)
    for cap in limits.caps:
        _check_money(cap.amount, f"The cap on {cap.trait}={cap.value}")
    for quota in limits.quotas:
        named = Message("The quota ", quota)
        if quota.min < 0 or not quota.allows(quota.min):
            raise ElicitError(named + " is empty. Give the least number first, from 0.")
        if quota.every and quota.min:
            advice = Message("Write one for each, as ", replace(quota, value="VALUE", max=None))
            raise ElicitError(named + " has a minimum for values that are not known. " + advice)
    if group := _repeated(quota.group for quota in limits.quotas):
        twice = "=".join(group)
        refusal = f"There are two quotas on {twice}. Write one, as {twice}:MIN..MAX."
        raise ElicitError(refusal, about=Quota(*group))
    _check_listed(limits.traits)


def _check_listed(traits: Collection[Trait]) -> None:
    """Refuse faults in the lists of values from which newcomers choose."""
    capacity.require("traits with listed values", len(traits), capacity.TRAITS)
    if twice := _repeated(fold(trait.name) for trait in traits):
        raise ElicitError(f"The values of {twice} are listed twice. Give them in one list.")
    for trait in traits:
        check_id(trait.name, "a trait")
        capacity.require(f"values of {trait.name}", len(trait.values), capacity.QUOTAS)
        for value in trait.values:
            check_id(value, f"a value of {trait.name}")
        if twice := _repeated(map(fold, trait.values)):
            raise ElicitError(f"{trait.name} has the value {twice!r} twice. List each once.")


def _check_traits(setup: Setup) -> None:
    """Refuse a quota or a cap on a trait that no option has."""
    traits = {trait for option in setup.options for trait in option.traits}
    known = {fold(trait) for trait in traits}
    limits: list[Quota | Cap] = [*setup.limits.quotas, *setup.limits.caps]
    for limit in limits:
        if fold(limit.trait) not in known:
            hint = suggestion(limit.trait, traits) or " Add a column with that heading."
            refusal = f" is about {limit.trait!r}, which is no option's trait.{hint}"
            raise NotFound(Message(limit, refusal))


def check_method(setup: Setup) -> None:
    """Refuse a set-up that has a feature which its method does not take."""
    quotas, size = setup.limits.quotas, setup.limits.size or 0
    present = {
        Feature.BUDGET: setup.kind is Kind.BUDGET,
        Feature.SHORTLIST: setup.kind is Kind.SHORTLIST,
        Feature.BYSTANDERS: not all(person.eligible for person in setup.people),
        Feature.OUTLIERS: setup.rules.outliers > 0,
        Feature.QUOTA_MAXIMUMS: any(q.max is not None and q.max < size for q in quotas),
        Feature.SEVERAL_TRAITS: len({quota.group[0] for quota in quotas}) > 1,
        Feature.OVERLAPPING_GROUPS: any(
            len(person.values(quota.trait)) > 1 for quota in quotas[:1] for person in setup.people
        ),
        Feature.QUOTAS: bool(quotas),
    }
    for feature in filter(present.get, present):
        setup.rules.spec.require(feature)
