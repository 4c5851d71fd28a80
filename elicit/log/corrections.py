"""The moves by which the organiser corrects a session under way, or one that has its result.

Each takes several facts, of which one bears on the next, so they are tried on a copy of the
history. That takes time in proportion to the log, which no participant's request may.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from elicit.log import commands, facts, validation
from elicit.log.facts import Fact
from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError, NotFound
from elicit.model.fingerprint import fingerprint
from elicit.model.names import suggestion
from elicit.model.options import Option, Person
from elicit.model.problem import Kind
from elicit.model.rankings import RankingLike, as_ranking
from elicit.model.result import Ending

T = TypeVar("T")


@dataclass(frozen=True)
class Amendment:
    """What to change about a person or an option. A field that is None stays as it is."""

    id: str
    name: str | None
    description: str | None
    price: Decimal | int | None
    eligible: bool | None
    person: bool  # the id is a person's, though an option has it too


def amend(history: History, amendment: Amendment) -> list[Fact]:
    id, roster = amendment.id, history.roster
    if id not in roster.items and id not in roster.everybody:
        hint = suggestion(str(id), [*roster.items, *roster.everybody]) or " Check the id."
        raise NotFound(f"There is no person or option {id!r} in this session.{hint}")
    if id in roster.items and not amendment.person:
        validation.require_item(history, id)
        current = roster.items[id]
        option = _amended_option(current, amendment)
        return [] if option == current else _corrected(history, facts.OptionAmended(option))
    validation.require_person(history, id)
    person = _amended_person(history.people[id], amendment)
    return [] if person == history.people[id] else _corrected(history, facts.PersonAmended(person))


def add(history: History, option: Option | str) -> list[Fact]:
    """Add an option, or by its id alone bring back a struck one."""
    if isinstance(option, str):
        if history.kind is Kind.BUDGET and option not in history.roster.items:
            raise ElicitError(f"The project {option!r} is new, so it needs a price.")
        option = history.roster.items.get(option) or Option(option)
    there = history.kind is not Kind.COMMITTEE and history.options.get(option.id) == option
    return [] if there else _corrected(history, facts.Added(option))


def strike(history: History, option: str) -> list[Fact]:
    return [] if option in history.struck else _corrected(history, facts.Struck(option))


def admit(history: History, person: Person | str) -> list[Fact]:
    """Let in a latecomer, or bring back someone withdrawn."""
    arrival = _arrival(history, Person(person) if isinstance(person, str) else person)
    return _corrected(history, *arrival) if arrival else []


def reopen_ranking(history: History) -> list[Fact]:
    """Go back to ranking, with those who were withdrawn only for not having ranked."""
    if history.phase is Phase.RANKING:
        return []
    back = [who for who in history.withdrawn if who in history.missed]
    if history.rules.spec.full_rankings:
        back = [who for who in back if validation.ranked_by_all(history, who)]
    trial = _Trial(history)
    trial.reopen()
    trial.add(facts.RankingReopened(tuple(back)))
    return trial.added


def rank_all(
    history: History, rankings: Mapping[str, RankingLike], newcomers: Sequence[Person]
) -> list[Fact]:
    """Admit the newcomers, and save these ballots however short they are."""
    trial = _Trial(history)
    now = trial.history
    for person in newcomers:
        trial.add(*_arrival(now, person))
    for who, places in rankings.items():
        if now.rankings.get(who) != (places := as_ranking(places)):
            trial.add(*commands.cast(now, who, validation.checked_ranking(now, who, places)))
    trial.close_if_last()
    return trial.added


class _Trial:
    """A copy of a history, on which each fact is validated after those before it."""

    def __init__(self, history: History) -> None:
        self.history = History(history.setup, history.log)
        self.added: list[Fact] = []
        self._were_missing = history.missing_ballots

    def add(self, *new: Fact) -> None:
        for fact in new:
            validation.validate(self.history, fact)
            self.history.apply(fact)
            self.added.append(fact)

    def reopen(self) -> None:
        if self.history.phase is Phase.DONE:
            self.add(facts.Reopened())

    def close_if_last(self) -> None:
        """Close ranking, if these facts brought the last ballot that was missing.

        If none was, ranking has been reopened for a pile of new voters, and this may be the first.
        """
        if self._were_missing and self.history.closes_ranking(0):
            self.add(facts.RankingClosed())


def _corrected(history: History, *correction: Fact) -> list[Fact]:
    """The correction with all that follows from it.

    A result is never rewritten: another follows it, so that what the room saw stays on record.
    """
    trial = _Trial(history)
    trial.reopen()
    trial.add(*correction)
    now = trial.history
    if history.phase is not Phase.DONE:
        trial.close_if_last()
        return trial.added
    last = history.results[-1]
    if last.ending is Ending.FINISHED and not now.missing_ballots:
        trial.add(facts.Finished())
    if all(change.wording for change in now.changes[len(history.changes) :]):
        # No method runs: after an upgrade, one might answer a typo with another selection.
        again = now.counted(last)
        digest = fingerprint(now.problem(), now.answers, again)
        trial.add(facts.Decided(replace(again, fingerprint=digest)))
    return trial.added


def _arrival(history: History, person: Person) -> list[Fact]:
    """The facts that make this person take part: none if they do already."""
    if earlier := history.roster.everybody.get(person.id):
        renamed = person.name not in ("", earlier.name)
        if person.id in history.people:
            if renamed:
                raise ElicitError(
                    f"{person.id} takes part already, as {earlier.label}. "
                    "Amend their name, or give a newcomer another id."
                )
            return []
        back = _as_late(history, earlier)
        renaming = [facts.PersonAmended(replace(back, name=person.name))] if renamed else []
        return [facts.Admitted(back), *renaming]
    return [facts.Joined(person) if history.joining else facts.Admitted(_as_late(history, person))]


def _as_late(history: History, person: Person) -> Person:
    """The person, made ineligible if others have ranked without them."""
    late = history.kind is Kind.COMMITTEE and not history.roster.may_stand(person.id)
    return replace(person, eligible=False) if late else person


def _amended_option(option: Option, amendment: Amendment) -> Option:
    if amendment.eligible is not None:
        raise ElicitError(f"{option.id} is no person. To take it off the ballot, strike it.")
    price = _or(amendment.price, option.price)
    return replace(
        option,
        name=_or(amendment.name, option.name),
        description=_or(amendment.description, option.description),
        price=Decimal(price) if isinstance(price, int) else price,
    )


def _amended_person(person: Person, amendment: Amendment) -> Person:
    if amendment.price is not None:
        raise ElicitError(f"{person.id} is a person, and only a project has a price.")
    return replace(
        person,
        name=_or(amendment.name, person.name),
        statement=_or(amendment.description, person.statement),
        eligible=_or(amendment.eligible, person.eligible),
    )


def _or(given: T | None, current: T) -> T:
    return current if given is None else given
