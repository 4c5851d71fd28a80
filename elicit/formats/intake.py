"""From the files and flags that set up a session, to a problem and an account of what was read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from os import PathLike
from typing import Any
from warnings import warn

from elicit.formats.exchange.pabulib.reading import read_election
from elicit.formats.preferences import read_rankings
from elicit.formats.setup.entries import PeopleFile, read_options, read_people
from elicit.formats.setup.limits import parse_cap, read_quotas
from elicit.formats.setup.traits import Wanted, review_limits
from elicit.formats.tables.cells import Numeral, tidy
from elicit.formats.tables.columns import ColumnLog, refuse_unfollowed
from elicit.formats.tables.headings import key
from elicit.formats.tables.hints import NO_HINTS, Hints
from elicit.formats.tables.money import one_currency, parse_money
from elicit.formats.tables.read_log import listed
from elicit.formats.tables.source import Source
from elicit.i18n.english import counted
from elicit.model.checks import checked_problem
from elicit.model.errors import ElicitError, Message, Setting, located, with_flags
from elicit.model.limits import Cap, Limits, Quota, Trait
from elicit.model.names import fold
from elicit.model.options import Option
from elicit.model.problem import Kind, Problem, Rules, as_option

_USUAL = Rules()
_FILES = {name: name for name in ("people", "projects", "options", "rankings", "pabulib")}
_FILES["quotas"] = "quota_file"


@dataclass(frozen=True, kw_only=True)
class Request:
    """Everything that `elicit new` takes. Text is as it was typed."""

    people: Source | None = None
    projects: Source | None = None
    options: Source | None = None
    rankings: Source | None = None
    pabulib: Source | None = None
    quota_file: Source | None = None
    size: int | None = None
    budget: str | None = None
    currency: str = ""
    quotas: Sequence[str] = ()
    caps: Sequence[str] = ()
    traits: Sequence[str] = ()  # each TRAIT=A,B,C: what newcomers choose from
    rules: Rules = field(default_factory=Rules)
    joining: bool = False  # more people may come, so there may be few or none yet
    hints: Hints = NO_HINTS


@dataclass(frozen=True)
class Intake:
    """A problem, with an account of how it was read."""

    problem: Problem
    notes: tuple[str, ...]  # what was understood
    warnings: tuple[str, ...]  # what was odd, and how it was read
    emails: Mapping[str, str] = field(default_factory=dict, repr=False)  # by person
    # For each column of the options that could be a trait, how many options have each value.
    traits: Mapping[str, Mapping[str, int]] = field(default_factory=dict, repr=False)


def read_problem(request: Request, log: ColumnLog | None = None) -> Intake:
    """The checked problem. Give `log` to see what each column was taken for, even if refused."""
    _check_flags(request)
    log = log or ColumnLog()
    limits = _typed_limits(request, log)
    wanted = Wanted([*limits.quotas, *limits.caps], request.hints.keep)
    emails: Mapping[str, str] = {}
    if request.pabulib:
        with located(about=Setting("pabulib")):
            problem = read_election(request.pabulib, wanted, request.hints, log)
        problem = replace(problem, limits=_overlaid(problem.limits, limits, log))
    else:
        problem, emails = _from_tables(request, limits, wanted, log)
    refuse_unfollowed(request.hints, log)
    problem = checked_problem(replace(problem, rules=request.rules), joining=request.joining)
    _review(problem, request, log)
    return Intake(problem, tuple(log.notes), log.warnings, emails, log.traits or {})


def _check_flags(request: Request) -> None:
    """Refuse flags that do not go together."""
    r, sized, budgeted = request, request.size is not None, request.budget is not None
    priced, tables = r.projects or r.pabulib, r.people or r.projects or r.options
    mistakes = {
        "{--pabulib} holds the projects, the voters and their ballots, so leave out {--people}, "
        "{--projects}, {--options} and {--rankings}.": r.pabulib and (tables or r.rankings),
        "Give {--projects} for things with a price or {--options} for things without, "
        "not both.": r.projects and r.options,
        "Projects are limited by {--budget}, not {--size}. To choose a number of them whatever "
        "they cost, give the file as {--options}.": priced and sized,
        "Say how much there is to spend on the projects, with {--budget}.": r.projects
        and not budgeted,
        "{--budget} needs {--projects}: a table with a column 'cost'.": budgeted and not priced,
        "{--cap} and {--currency} are for a budget. To limit seats, use {--quota}.": not priced
        and (r.caps or r.currency),
        "Say what to choose from: {--people} for a committee, {--projects} or {--pabulib} for a "
        "budget, or {--options} for a shortlist.": not (
            priced or tables or r.rankings or r.joining
        ),
        "{--keep} names a column of {--people}, {--projects} or {--options}. "
        "Give that file.": r.hints.keep and not (priced or tables),
        "{--trait} lists what those who join a committee choose from. It needs {--join}, and "
        "neither {--projects} nor {--options}.": r.traits
        and (priced or r.options or not r.joining),
        "Say how many to choose, with {--size}.": not priced and not sized,
    }
    for sentence, made in mistakes.items():
        if made:
            raise ElicitError(with_flags(sentence))


def _typed_limits(request: Request, log: ColumnLog) -> Limits:
    hints, currency, budget = request.hints, tidy(request.currency), None
    if request.budget is not None:
        with located(with_flags("{--budget}")):
            budget, named = parse_money(request.budget, hints)
            currency = one_currency(currency, named)
    caps: dict[tuple[str, str], Cap] = {}
    for text in request.caps:
        cap, named = parse_cap(text, hints)
        with located(with_flags("{--cap} ") + text, about=cap):
            currency = one_currency(currency, named)
            if caps.setdefault(_group(cap), cap) is not cap:
                raise ElicitError(f"There are two caps on {cap.trait}={cap.value}. Keep one.")
    with located(about=Setting("quota_file")):
        quotas = read_quotas(request.quota_file, hints, log) if request.quota_file else []
    quotas += [Quota.parse(tidy(text)) for text in request.quotas]
    # "Age bracket" and "age_bracket" name one column, so they must be one trait.
    spelling: dict[str, str] = {}
    quotas = [replace(q, trait=spelling.setdefault(key(q.trait), q.trait)) for q in quotas]
    return Limits(
        size=request.size,
        budget=budget,
        currency=currency,
        quotas=tuple(quotas),
        caps=tuple(caps.values()),
        traits=tuple(Trait.parse(tidy(text)) for text in request.traits),
    )


def _group(cap: Cap) -> tuple[str, str]:
    return fold(cap.trait), fold(cap.value)


def _overlaid(own: Limits, typed: Limits, log: ColumnLog) -> Limits:
    """An election's own limits, under those that were typed."""
    if typed.budget is not None:
        replaces = with_flags("{--budget} takes the place of the file's budget")
        log.note(replaces + f" of {own.budget:f}.")
    with located("The file's currency"):
        currency = one_currency(typed.currency, own.currency)
    return replace(
        typed,
        budget=own.budget if typed.budget is None else typed.budget,
        currency=currency,
        caps=tuple({_group(cap): cap for cap in own.caps + typed.caps}.values()),
    )


def _from_tables(
    request: Request, limits: Limits, wanted: Wanted, log: ColumnLog
) -> tuple[Problem, Mapping[str, str]]:
    hints = request.hints
    items: tuple[Option, ...] = ()
    if source := request.projects or request.options:
        priced = not request.options
        with located(about=Setting("projects" if priced else "options")):
            items, currency = read_options(source, wanted, hints, log, priced=priced)
            with located(source.name):
                limits = replace(limits, currency=one_currency(limits.currency, currency))
    roster = None
    if request.people:
        # The limits are about the options, so they need nothing of people who only vote.
        with located(about=Setting("people")):
            roster = read_people(request.people, Wanted() if items else wanted, hints, log)
        if not roster.people and (request.rankings or not request.joining):
            refusal = f"{request.people.name} has headings but no people. Add a row each."
            raise ElicitError(refusal, about=Setting("people"))
    problem = Problem(people=(roster or PeopleFile()).people, items=items, limits=limits)
    emails = (roster or PeopleFile()).emails
    if not request.rankings:
        return problem, emails
    # On a committee even those who will not serve may be named in a ranking.
    options = items or tuple(map(as_option, problem.people))
    with located(about=Setting("rankings")):
        ballots = read_rankings(request.rankings, roster, options, hints, log)
        if not options and all(option.id in ballots.rankings for option in ballots.options):
            shortlist = Setting("options", words="the --options of a shortlist")
            raise ElicitError(
                f"In {request.rankings.name} the people seem to rank each other. List them with "
                + Message(Setting("people"), " for a committee, or name ", shortlist, ".")
            )
    return replace(
        problem,
        people=ballots.people,
        items=items if options else ballots.options,
        rankings=ballots.rankings,
    ), emails


def _review(problem: Problem, request: Request, log: ColumnLog) -> None:
    """Note and warn of what shows only once all the files are read."""
    limits, rankings = problem.limits, problem.rankings
    final = not (request.joining and problem.kind is Kind.COMMITTEE)
    review_limits([*limits.quotas, *limits.caps], problem.options, log, final=final)
    budget = limits.budget
    if dear := [one.label for one in problem.items if budget is not None and one.price > budget]:
        log.warn(f"Dearer than the whole budget, so never funded: {listed(dear, 5)}.")
    if abstaining := sum(not ranking for ranking in rankings.values()):
        log.note(f"Abstaining, with an empty ranking: {counted(abstaining, 'person')}.")
    ranked = {option for ranking in rankings.values() for tier in ranking for option in tier}
    if ranked and (unranked := [one.label for one in problem.options if one.id not in ranked]):
        log.note(f"Ranked by nobody: {listed(unranked, 5)}.")
    waiting = [person.label for person in problem.people if person.id not in rankings]
    if waiting and request.rankings:
        log.note(f"Yet to rank: {listed(waiting, 5)}.")


def read(
    *,
    size: int | None = None,
    budget: Decimal | int | str | None = None,
    rules: Rules = _USUAL,
    **flags: str | PathLike[str] | Sequence[str],
) -> Problem:
    """Read files as `elicit new` does, with its flags for arguments. Its warnings are Python's."""
    given: dict[str, Any] = {}
    hints: dict[str, Any] = {}
    for flag, value in flags.items():
        if flag in _FILES and isinstance(value, str | PathLike):
            given[_FILES[flag]] = Source.from_path(value)
        elif flag in ("quota", "cap"):
            given[f"{flag}s"] = [value] if isinstance(value, str) else value
        elif flag == "currency":
            given[flag] = value
        elif flag in vars(NO_HINTS):
            is_one_of_many = isinstance(value, str) and getattr(NO_HINTS, flag) == ()
            hints[flag] = [value] if is_one_of_many else value
        else:
            raise TypeError(f"read() cannot take {flag}={value!r}")
    amount = budget if budget is None or isinstance(budget, str) else Numeral(budget)
    intake = read_problem(
        Request(size=size, budget=amount, rules=rules, hints=Hints(**hints), **given)
    )
    for warning in intake.warnings:
        warn(warning, stacklevel=2)
    return intake.problem
