"""The same session under other ids, with every order that could tell who is who shuffled away."""

import secrets
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import assert_never

from elicit.log import facts
from elicit.log.facts import Fact
from elicit.log.history import History
from elicit.model.names import fold
from elicit.model.options import Person
from elicit.model.problem import Kind, Setup
from elicit.model.questions import Question

# Neighbours of one of these groups may come in any order, and this one is always possible.
_INTERCHANGEABLE = (
    (facts.Joined, facts.Ranked),
    (facts.Answered, facts.Passed | facts.Returned, facts.Withdrew),
)


def anonymised(history: History) -> History:
    """The history under new ids. Its results verify as before, with the same fingerprints.

    The new ids are drawn afresh each time. Anything derived from the old ids or from the seed
    could be recomputed by whoever has the list of people.
    """
    log = history.log
    # A change has a meaning only among the ballots that came before it, so then those all stay.
    changed = any(not change.personal for change in history.changes)
    first = facts.Ranked if changed else facts.RankingClosed
    cut = next((n for n, fact in enumerate(log) if isinstance(fact, first)), len(log))
    start = History(history.setup, log[:cut])
    later = (
        fact.person.id for fact in log[cut:] if isinstance(fact, facts.Joined | facts.Admitted)
    )
    mask = _Mask(start, later)
    people = [who for who in mask.ids if who in start.people]
    setup = Setup(
        people=tuple(mask.person(start.people[who]) for who in people),
        items=tuple(start.roster.items.values()),
        limits=start.limits.with_quotas(change.before for change in start.relaxed),
        rules=start.rules,
        origin=history.setup.origin,
    )
    masked = map(mask.fact, [*_opening(start, people), *_without_renamings(start, log[cut:])])
    return History(setup, _without_arrival_order(masked))


def _opening(start: History, people: Iterable[str]) -> Iterator[Fact]:
    """The shortest log that leads here: who joined, left or ranked again when is not in it."""
    yield from map(facts.Struck, start.struck)
    if start.relaxed:
        yield facts.Relaxed(tuple(change.after for change in start.relaxed))
    if start.joining:
        yield facts.JoiningOpened()
    yield from (facts.Ranked(who, start.ranking_of(who)) for who in people if who in start.rankings)
    yield from map(facts.Passed, start.passed)


def _without_renamings(start: History, log: Iterable[Fact]) -> Iterator[Fact]:
    """The log without changes of a person's words, which would point at who was renamed."""
    eligible = {who: person.eligible for who, person in start.people.items()}
    for fact in log:
        if isinstance(fact, facts.Joined | facts.Admitted | facts.PersonAmended):
            same = eligible.get(fact.person.id) == fact.person.eligible
            eligible[fact.person.id] = fact.person.eligible
            if same and isinstance(fact, facts.PersonAmended):
                continue
        yield fact


def _without_arrival_order(log: Iterable[Fact]) -> Iterator[Fact]:
    def place(fact: Fact) -> tuple[int, int, str, str]:
        for group, kinds in enumerate(_INTERCHANGEABLE, 1):
            for number, kind in enumerate(kinds):
                if isinstance(fact, kind):
                    joined = fact.person.id if isinstance(fact, facts.Joined) else ""
                    return group, number, getattr(fact, "who", joined), getattr(fact, "about", "")
        return 0, 0, "", ""

    # The sort is stable, so a correction still follows what it corrects.
    for _, stretch in groupby(log, key=lambda fact: place(fact)[0]):
        yield from sorted(stretch, key=place)


class _Mask:
    """Gives people new ids, which sort in the order of the new set-up."""

    def __init__(self, start: History, later: Iterable[str]) -> None:
        people = list({*start.people, *later})
        secrets.SystemRandom().shuffle(people)
        digits = len(str(len(people)))
        self.ids = {who: f"person-{number:0{digits}}" for number, who in enumerate(people, 1)}
        self._committee = start.kind is Kind.COMMITTEE
        self._candidates = set(start.options)
        self._quotas = start.limits.quotas if self._committee else ()
        self._values = {quota.group: quota.value for quota in self._quotas if not quota.every}

    def person(self, person: Person) -> Person:
        """The person with only the values that a quota counts. Under `*` those get numbers."""
        traits: dict[str, tuple[str, ...]] = {}
        spelling: dict[str, str] = {}
        for quota in self._quotas:
            trait, value = spelling.setdefault(quota.group[0], quota.trait), quota.group[1]
            held = person.values(trait) if person.id in self._candidates else ()
            counted = (self._value(trait, v) for v in held if quota.every or fold(v) == value)
            traits[trait] = tuple(dict.fromkeys([*traits.get(trait, ()), *sorted(counted)]))
        return Person(
            self.ids[person.id],
            traits={trait: held[0] if len(held) == 1 else held for trait, held in traits.items()},
            eligible=person.eligible or not self._committee,
        )

    def fact(self, fact: Fact) -> Fact:
        """The fact under the new ids. A kind that is not listed is an error: it may name people."""
        match fact:
            case facts.Ranked(who, ranking):
                tiers = (tuple(sorted(map(self._option, tier))) for tier in ranking)
                return replace(fact, who=self.ids[who], ranking=tuple(tiers))
            case facts.Asked(round):
                questions = sorted(Question(self.ids[a], self._option(b)) for a, b in round)
                return facts.Asked(replace(round, questions=tuple(questions)))
            case facts.Answered(who, about):
                return replace(fact, who=self.ids[who], about=self._option(about))
            case facts.Withdrew(who) | facts.Passed(who) | facts.Returned(who):
                return replace(fact, who=self.ids[who])
            case facts.Joined(person) | facts.Admitted(person) | facts.PersonAmended(person):
                return replace(fact, person=self.person(person))
            case facts.RankingReopened(back):
                return facts.RankingReopened(tuple(sorted(self.ids[who] for who in back)))
            case facts.Decided(result) if self._committee:
                chosen, for_one, contenders = (
                    tuple(sorted(map(self._option, ids)))
                    for ids in (result.selected, result.for_one_person, result.contenders)
                )
                return facts.Decided(
                    replace(result, selected=chosen, for_one_person=for_one, contenders=contenders)
                )
            # The rest name nobody. On a committee no option is added, amended or struck.
            case facts.Added() | facts.OptionAmended() | facts.Struck() | facts.Decided():
                return fact
            case facts.Revised() | facts.Relaxed() | facts.Finished() | facts.Reopened():
                return fact
            case facts.JoiningOpened() | facts.JoiningClosed() | facts.RankingClosed():
                return fact
            case _:
                assert_never(fact)

    def _value(self, trait: str, value: str) -> str:
        group = fold(trait), fold(value)
        return self._values.setdefault(group, f"group-{len(self._values) + 1}")

    def _option(self, option: str) -> str:
        return self.ids[option] if self._committee else option
