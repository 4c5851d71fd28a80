"""Where each person stands, with those who are awaited first."""

from enum import StrEnum

from elicit.core.history import History, Phase
from elicit.core.names import searchable
from elicit.core.options import Person


class Standing(StrEnum):
    RANKING = "Yet to rank"
    ANSWERING = "Yet to answer"
    JOINED = "Joined"
    ANSWERED = "Answered"
    RANKED = "Ranked"
    NOT_ASKED = "Not asked this round"
    ABSTAINED = "Abstained"
    PASSED = "Passed over"
    WITHDRAWN = "Withdrawn"

    @property
    def awaited(self) -> bool:
        return self in (Standing.RANKING, Standing.ANSWERING)


def standing_of(history: History, who: str) -> Standing:
    if who in history.withdrawn:
        return Standing.WITHDRAWN
    if history.phase is Phase.JOINING:
        return Standing.JOINED
    if who not in history.rankings:
        return Standing.RANKING
    if who in history.passed:
        return Standing.PASSED
    if history.open_for(who):
        return Standing.ANSWERING
    if not history.rankings[who]:
        return Standing.ABSTAINED
    if history.open:
        return Standing.ANSWERED if history.round_of(who) else Standing.NOT_ASKED
    return Standing.ANSWERED if history.answers_of(who) else Standing.RANKED


def roll_call(history: History, search: str) -> list[tuple[Person, Standing]]:
    people = [*history.people.values(), *history.withdrawn.values()]
    if history.joining:
        people.reverse()  # the newest first
    if words := searchable(search[:200]).split():
        people = [p for p in people if all(w in searchable(f"{p.name} {p.id}") for w in words)]
    rows = [(person, standing_of(history, person.id)) for person in people]
    return sorted(rows, key=lambda row: (not row[1].awaited, row[1] is Standing.WITHDRAWN))
