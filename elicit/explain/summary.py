"""What a result means for the people it is about, in counts that show nobody's preferences."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from itertools import groupby

from elicit.explain.displacement import Exchange, Exchanges
from elicit.model import share_cap
from elicit.model.limits import Cap, Limits, Quota, spent
from elicit.model.options import Option
from elicit.model.problem import Kind, Problem
from elicit.model.rankings import Ranking, count_votes
from elicit.model.result import Result


@dataclass(frozen=True)
class Coverage:
    """How well one selection serves the people who ranked."""

    selected: tuple[Option, ...]
    # How many people have their first, second, … choice as their best. Place 0 is being selected.
    places: dict[int, int]
    left_out: int
    per_person: float  # how many of the options that they ranked the average person gets
    broken: tuple[str, ...]  # limits that it misses

    @property
    def spent(self) -> Decimal:
        return spent(self.selected)


@dataclass(frozen=True)
class Member:
    """A selected option, and its support."""

    option: Option
    represents: int  # people to whom no selected option is closer; a tie counts for each
    votes: int  # people who ranked it
    firsts: int  # people who ranked it first


class Why(StrEnum):
    """Why a project is not funded."""

    DEARER_THAN_BUDGET = "dearer_than_budget"
    BARRED = "barred"
    NO_VOTES = "no_votes"
    MONEY_RAN_OUT = "money_ran_out"
    CAP = "cap"
    QUOTA = "quota"
    NOT_CHOSEN = "not_chosen"  # it would fit; only a result made elsewhere can have this


@dataclass(frozen=True)
class Unfunded:
    """A project that is not funded, with its votes and the reason."""

    option: Option
    votes: int
    why: Why
    limit: Cap | Quota | None = None  # the one that funding it too would break
    exchange: Exchange | None = None  # what could be dropped to fund it
    needed: int = 0  # the votes that a barred project's price calls for


@dataclass(frozen=True)
class Summary:
    """A result, with all the counts that its sentences and charts need."""

    problem: Problem
    result: Result
    people: int  # who ranked something
    abstained: int
    ordered: bool  # some ballot has a second place, so they are not mere approvals
    members: tuple[Member, ...]
    coverage: Coverage
    quotas: tuple[tuple[Quota, int], ...]  # each with how many selected options count toward it
    caps: tuple[tuple[Cap, Decimal], ...]
    # Budgets only:
    left: Decimal | None = None
    most_votes_first: Coverage | None = None
    votes_tied: bool = False  # another order among equal votes would make that rule fund others
    unfunded: tuple[Unfunded, ...] = ()  # most votes first


def summarise(problem: Problem, result: Result) -> Summary:
    """The summary of a result. Its counts come from the ballots alone."""
    limits, chosen = problem.limits, set(result.selected)
    ballots = _ballots(problem)
    selected = [option for option in problem.options if option.id in chosen]
    votes = count_votes(problem.rankings.values())
    best = [_best_place(ballot, chosen) for ballot in ballots]
    served = [(b, place) for b, place in zip(ballots, best, strict=True) if place is not None]
    represents = Counter(option for ballot, place in served for option in ballot[place])
    firsts = Counter(option for ballot in ballots for option in ballot[1])
    summary = Summary(
        problem=problem,
        result=result,
        people=len(ballots),
        abstained=len(problem.people) - len(ballots) - len(problem.stranded),
        ordered=any(len(ballot) > 2 for ballot in ballots),
        members=tuple(Member(o, represents[o.id], votes[o.id], firsts[o.id]) for o in selected),
        coverage=_coverage(selected, ballots, limits),
        quotas=tuple((quota, quota.count(selected)) for quota in limits.quotas),
        caps=tuple((cap, cap.spent(selected)) for cap in limits.caps),
    )
    if limits.budget is None:
        return summary
    popular = _by_votes(problem.options, ballots, votes)
    usual, votes_tied = _most_votes_first(popular, votes, limits)
    exchanges = Exchanges(selected, limits.spelt_out(problem.options), ballots)
    barred = share_cap.barred(problem)

    def unfunded(option: Option) -> Unfunded:
        why, limit = _obstacle(option, votes[option.id], selected, limits)
        if option.id in barred and why is not Why.DEARER_THAN_BUDGET:
            return Unfunded(option, votes[option.id], Why.BARRED, needed=barred[option.id].needed)
        crowded = why in (Why.MONEY_RAN_OUT, Why.CAP, Why.QUOTA)
        exchange = exchanges.to_fund(option) if crowded else None
        return Unfunded(option, votes[option.id], why, limit, exchange)

    return replace(
        summary,
        left=limits.budget - spent(selected),
        most_votes_first=_coverage(usual, ballots, limits),
        votes_tied=votes_tied,
        unfunded=tuple(unfunded(option) for option in popular if option.id not in chosen),
    )


def _ballots(problem: Problem) -> list[Ranking]:
    """The rankings of those who did not abstain, each with a tier 0 put in front.

    That tier holds the person themself where they are an option, and is otherwise empty.
    """
    serving = {o.id for o in problem.options} if problem.kind is Kind.COMMITTEE else set()
    return [
        ((who,) if who in serving else (), *ranking)
        for who, ranking in problem.rankings.items()
        if ranking
    ]


def _best_place(ballot: Ranking, chosen: set[str]) -> int | None:
    """The first tier of the ballot that holds something chosen; None if none does."""
    return next((place for place, tier in enumerate(ballot) if not chosen.isdisjoint(tier)), None)


def _coverage(selected: Sequence[Option], ballots: Sequence[Ranking], limits: Limits) -> Coverage:
    chosen = {option.id for option in selected}
    best = Counter(_best_place(ballot, chosen) for ballot in ballots)
    got = sum(option in chosen for ballot in ballots for tier in ballot for option in tier)
    return Coverage(
        selected=tuple(selected),
        places=dict(sorted((place, n) for place, n in best.items() if place is not None)),
        left_out=best[None],
        per_person=got / len(ballots) if ballots else 0,
        broken=tuple(limits.broken_by(selected)),
    )


def _by_votes(
    options: Collection[Option], ballots: Sequence[Ranking], votes: Counter[str]
) -> list[Option]:
    """The options, most votes first.

    Equal votes go to the higher ranked, which decides alone when everybody ranks everything, and
    then to the cheaper.
    """
    places: Counter[str] = Counter()
    for ballot in ballots:
        for place, tier in enumerate(ballot):
            for option in tier:
                places[option] += place
    return sorted(options, key=lambda o: (-votes[o.id], places[o.id], o.price, o.id))


def _most_votes_first(
    popular: list[Option], votes: Counter[str], limits: Limits
) -> tuple[list[Option], bool]:
    """What the usual rule would fund, and whether that hangs on a tie.

    The rule goes down the list and funds whatever still fits. It ignores minimums. It hangs on a
    tie where projects with equal votes fit each alone, but not all together.
    """
    funded: list[Option] = []
    tied = False

    def fits(option: Option) -> bool:
        return _obstacle(option, votes[option.id], funded, limits)[0] is Why.NOT_CHOSEN

    for _, equals in groupby(popular, key=lambda option: votes[option.id]):
        for option in list(filter(fits, equals)):
            if fits(option):
                funded.append(option)
            else:
                tied = True
    return funded, tied


def _obstacle(
    option: Option, votes: int, funded: Sequence[Option], limits: Limits
) -> tuple[Why, Cap | Quota | None]:
    """What keeps the option from joining the funded, with the cap or quota if it is one.

    `Why.NOT_CHOSEN` means that nothing does.
    """
    budget, together = limits.budget or 0, [*funded, option]
    if option.price > budget:
        return Why.DEARER_THAN_BUDGET, None
    if not votes:
        return Why.NO_VOTES, None
    for cap in limits.caps:
        if option.has(cap.trait, cap.value) and cap.spent(together) > cap.amount:
            return Why.CAP, cap
    for quota in limits.quotas:
        if quota.max is not None and quota.count(together) > quota.max:
            return Why.QUOTA, quota
    return (Why.MONEY_RAN_OUT if spent(together) > budget else Why.NOT_CHOSEN), None
