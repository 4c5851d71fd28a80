"""What one person's phone should show. Nothing here looks at any other person."""

from enum import StrEnum

from elicit.log.history import History, Phase
from elicit.model.changes import Changed
from elicit.model.rankings import flat
from elicit.rooms.room import Room


class Screen(StrEnum):
    JOINED = "joined"
    RANK = "rank"
    RANKED = "ranked"
    RANKING_REOPENED = "ranking_reopened"
    QUESTION = "question"
    ANSWERED = "answered"
    NOT_NEEDED = "not_needed"
    PASSED = "passed"
    REOPENED = "reopened"
    MISSED = "missed"
    WITHDRAWN = "withdrawn"
    HELD_BACK = "held_back"
    RESULT = "result"


def screen_of(room: Room, who: str) -> Screen:
    """What this person should see. Others' rankings and answers never change it by themselves."""
    history = room.history
    if room.shown:
        return Screen.RESULT
    if who not in history.people:
        return Screen.MISSED if who in history.missed else Screen.WITHDRAWN
    if history.phase is Phase.DONE:
        return Screen.HELD_BACK
    if history.phase is Phase.JOINING:
        return Screen.JOINED
    if who not in history.rankings:
        return Screen.RANK
    if history.open_for(who):
        return Screen.QUESTION
    if who in history.passed:
        return Screen.PASSED
    if history.phase is Phase.RANKING:
        return Screen.RANKING_REOPENED if ranking_reopened(history) else Screen.RANKED
    if history.results:
        return Screen.REOPENED
    if not history.rounds:
        return Screen.RANKED
    return Screen.ANSWERED if history.round_of(who) else Screen.NOT_NEEDED


def ranking_reopened(history: History) -> bool:
    changes = history.changes if history.phase is Phase.RANKING else ()
    return any(change.what is Changed.RANKING_REOPENED for change in changes)


def mark_of(room: Room, who: str) -> str:
    """A word that changes when this person's page should.

    After a `~` comes the deadline, which a script can redraw alone: see `live.js`.
    """
    mark, ends = _screen_mark(room, who), room.deadline
    return f"{mark}~{ends.timestamp():.0f}" if ends else mark


def _screen_mark(room: Room, who: str) -> str:
    screen, history = screen_of(room, who), room.history
    if screen is Screen.RESULT:
        return f"{screen}-{len(history.results)}"
    if screen is Screen.QUESTION:
        return f"{screen}-{len(history.rounds)}-{len(history.open_for(who))}"
    if screen is Screen.RANK:
        return f"{screen}-{history.roster.ballot_version}"
    return f"{screen}-less-{len(gone)}" if (gone := lost(history, who)) else screen


def lost(history: History, who: str) -> list[str]:
    """What this person ranked that has since left the ballot."""
    return [one for one in flat(history.rankings.get(who, ())) if one not in history.options]
