"""Where each person stands, how far the room has come, and who may have joined twice."""

import re
from collections.abc import Container
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from elicit.log.history import History, Phase
from elicit.model.names import searchable
from elicit.model.options import Person

_NUMBERED = re.compile(r" \(\d+\)$")  # as a second Tom is, on joining


class PersonStatus(StrEnum):
    """Where somebody stands, in the words of the organiser's pages."""

    DRAFTING = "Mid-ballot"
    RANKING = "Yet to rank"
    RANKING_AGAIN = "To rank again"
    ANSWERING = "Yet to answer"
    JOINED = "Joined"
    ANSWERED = "Answered"
    RANKED = "Ranked"
    NOT_ASKED = "Not asked this round"
    ABSTAINED = "Abstained"
    PASSED = "Passed over"
    MISSED = "Did not rank"
    WITHDRAWN = "Withdrawn"

    @property
    def awaited(self) -> bool:
        return self in _AWAITED

    @property
    def gone(self) -> bool:
        return self in (PersonStatus.PASSED, PersonStatus.MISSED, PersonStatus.WITHDRAWN)


_AWAITED = (
    PersonStatus.DRAFTING,
    PersonStatus.RANKING,
    PersonStatus.RANKING_AGAIN,
    PersonStatus.ANSWERING,
)
_ORDER = dict.fromkeys(_AWAITED, -1) | {
    PersonStatus.DRAFTING: -2,
    PersonStatus.MISSED: 1,
    PersonStatus.WITHDRAWN: 1,
}


def status_of(history: History, who: str, drafting: Container[str]) -> PersonStatus:
    """This person's status. `drafting` are those with a ballot begun and not saved."""
    if who in history.withdrawn:
        return PersonStatus.MISSED if who in history.missed else PersonStatus.WITHDRAWN
    if history.phase is Phase.JOINING:
        return PersonStatus.JOINED
    if who in drafting:
        return PersonStatus.DRAFTING
    if who not in history.rankings:
        return PersonStatus.RANKING_AGAIN if history.emptied(who) else PersonStatus.RANKING
    if who in history.passed:
        return PersonStatus.PASSED
    if history.open_for(who):
        return PersonStatus.ANSWERING
    if not history.rankings[who]:
        return PersonStatus.ABSTAINED
    if history.open:
        return PersonStatus.ANSWERED if history.round_of(who) else PersonStatus.NOT_ASKED
    return PersonStatus.ANSWERED if history.answers_of(who) else PersonStatus.RANKED


def roll_call(
    history: History, search: str, drafting: Container[str]
) -> list[tuple[Person, PersonStatus]]:
    """The people who match the search, with their status: the awaited first, the withdrawn last."""
    people = [*history.people.values(), *history.withdrawn.values()]
    if history.joining:
        people.reverse()  # the newest first
    if words := searchable(search[:200]).split():
        people = [p for p in people if all(w in searchable(f"{p.name} {p.id}") for w in words)]
    rows = [(person, status_of(history, person.id, drafting)) for person in people]
    return sorted(rows, key=lambda row: _ORDER.get(row[1], 0))


def likely_doubles(history: History) -> list[list[Person]]:
    """Groups of people with one name, give or take accents, punctuation and the order of words.

    Namesakes whom the organiser listed are known to be two people.
    """
    listed = {person.id for person in history.setup.people}
    groups: dict[str, list[Person]] = {}
    for person in history.people.values():
        groups.setdefault(_likeness(person.label), []).append(person)
    return [
        group
        for group in groups.values()
        if len(group) > 1 and any(person.id not in listed for person in group)
    ]


@lru_cache(maxsize=2**14)  # the page asks every second
def _likeness(name: str) -> str:
    words = re.findall(r"\w+", searchable(_NUMBERED.sub("", name)))
    return " ".join(sorted(words)) or name


@dataclass(frozen=True)
class Progress:
    """How far the room has come, in counts that say nothing of any one person."""

    done: int
    total: int


def progress_of(history: History) -> Progress:
    """How many people have ranked, or have answered all that this round asks of them."""
    if history.phase is not Phase.ASKING or not history.rounds:
        return Progress(len(history.rankings), len(history.people))
    awaited = {question.who for question in history.open}
    answered = {q.who for q in history.rounds[-1] if q in history.answers} & history.people.keys()
    return Progress(len(answered - awaited), len(answered | awaited))
