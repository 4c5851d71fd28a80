"""A session's deadlines, and the moves that set them or act on them.

They are kept beside the log. One that passes becomes ordinary facts: those of the organiser going
on without the missing. The same transaction spends it, so it takes effect once, however many
processes look.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from enum import Enum

from elicit.log import commands, facts
from elicit.log.facts import Fact
from elicit.log.history import BEFORE_QUESTIONS, History, Phase
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.times import name_of

_NEW_ROUND = (facts.RankingClosed, facts.Asked, facts.Reopened)
_LATE_IN_ROUND = (facts.Returned, facts.Admitted, facts.Struck, facts.PersonAmended)
AWAITING_ANEW = (*_NEW_ROUND, *_LATE_IN_ROUND, facts.RankingReopened)

_FURTHEST = timedelta(days=3 * 366)  # beyond this, the year was mistyped
_GRACE = timedelta(minutes=1)  # the present minute, typed, is already in the past


class Keep(Enum):
    """Leave a deadline as it is, where None would remove it."""

    KEEP = "keep"


KEEP = Keep.KEEP


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A session's deadlines, in UTC, so that summer time neither adds an hour nor takes one."""

    ranking_ends: datetime | None = None
    round_lasts: timedelta | None = None
    round_ends: datetime | None = None  # of the latest round
    since: datetime | None = None  # when the deadline in force was set
    zone: str = ""  # the organiser's, such as Europe/Warsaw or +01:00
    stalled: str = ""  # why the last deadline passed with no effect

    def end_of(self, phase: Phase) -> datetime | None:
        """When this phase next goes on without the missing, if any are."""
        if phase in BEFORE_QUESTIONS:
            return self.ranking_ends
        return self.round_ends if phase is Phase.ASKING else None

    def deadline(self, history: History) -> datetime | None:
        """The time by which those who are awaited must rank or answer."""
        waiting = history.phase in BEFORE_QUESTIONS or in_round(history)
        return self.end_of(history.phase) if waiting else None

    def obstacle(self, history: History) -> str:
        """Why the session waits for its organiser, though its deadline has passed."""
        return self.stalled if history.phase in BEFORE_QUESTIONS or in_round(history) else ""


Outcome = tuple[list[Fact], Schedule]  # of a move that reads or changes the deadlines


def in_round(history: History) -> bool:
    """Whether an answer is awaited, or the ballot of somebody who came once the questions began."""
    return history.phase is Phase.ASKING and bool(history.open or history.missing_ballots)


def restarted(
    history: History, schedule: Schedule, added: Sequence[Fact], now: datetime
) -> Schedule:
    """The schedule after these facts: whoever is awaited anew gets the full time."""
    for fact in added:
        if isinstance(fact, _NEW_ROUND):
            schedule = with_new_round(schedule, now)
        elif isinstance(fact, facts.RankingReopened):
            ends = schedule.ranking_ends if _is_ahead(schedule.ranking_ends, now) else None
            schedule = replace(schedule, ranking_ends=ends, since=ends and now, stalled="")
        elif isinstance(fact, _LATE_IN_ROUND) and history.phase is Phase.ASKING:
            running = _is_ahead(schedule.round_ends, now)
            schedule = schedule if running else with_new_round(schedule, now)
    return schedule


def with_new_round(schedule: Schedule, now: datetime) -> Schedule:
    """The schedule with the round's clock started now."""
    ends = now + schedule.round_lasts if schedule.round_lasts else None
    return replace(schedule, round_ends=ends, since=ends and now, stalled="")


def _is_ahead(end: datetime | None, now: datetime) -> bool:
    return end is not None and end > now


def check_end(end: datetime, now: datetime) -> datetime:
    """The end as it is given, unless it has no zone, has passed or is implausibly far away."""
    if end.utcoffset() is None:
        raise ElicitError(f"The deadline {end} has no time zone. Give it one.")
    written = f"{end:%Y-%m-%d %H:%M} ({name_of(end)})"
    if end < now - _GRACE:
        raise ElicitError(f"{written} has passed. Give a time in the future.")
    if end > now + _FURTHEST:
        raise ElicitError(f"{written} is more than three years away. Check the year.")
    return end


def check_length(length: timedelta) -> timedelta:
    if not timedelta(seconds=1) <= length <= _FURTHEST:
        raise ElicitError("A round or a last call must last from one second to three years.")
    return length


def change(
    history: History,
    schedule: Schedule,
    now: datetime,
    ranking_ends: datetime | Keep | None = KEEP,
    round_lasts: timedelta | Keep | None = KEEP,
    round_ends: datetime | Keep | None = KEEP,
) -> Outcome:
    """Move the deadlines that are given.

    A new length holds for the open round too, counted from now, so that no round ends by it.
    """
    new = schedule
    if ranking_ends is not KEEP:
        if ranking_ends and ranking_ends != schedule.ranking_ends:
            check_end(ranking_ends, now)
            if history.phase not in BEFORE_QUESTIONS:
                raise OutOfTurn("Ranking has closed already. Reopen it first.")
        new = replace(new, ranking_ends=_utc(ranking_ends), stalled="")
    if round_lasts is not KEEP and round_lasts != new.round_lasts:
        if round_lasts is not None:
            check_length(round_lasts)
        ends = now + round_lasts if round_lasts and in_round(history) else None
        new = replace(new, round_lasts=round_lasts, round_ends=ends)
    if round_ends is not KEEP:
        if round_ends and round_ends != schedule.round_ends:
            check_end(round_ends, now)
            if not in_round(history):
                raise OutOfTurn("No round is open, so none can be given an end.")
        new = replace(new, round_ends=_utc(round_ends), stalled="")
    if new.deadline(history) != schedule.deadline(history):
        new = replace(new, since=now, stalled="")
    typed = [name_of(end) for end in (ranking_ends, round_ends) if isinstance(end, datetime)]
    return [], replace(new, zone=next(iter(typed), schedule.zone))


def last_call(history: History, schedule: Schedule, now: datetime, length: timedelta) -> Outcome:
    """End ranking or the round within `length`. It puts nothing off, so a second tap is idle."""
    check_length(length)
    if history.phase is not Phase.RANKING and not in_round(history):
        raise OutOfTurn("Nobody is ranking or answering just now, so there is nobody to call.")
    end = min(now + length, schedule.deadline(history) or now + length)
    if end == schedule.deadline(history):
        return [], schedule
    schedule = replace(schedule, since=now, stalled="")
    if in_round(history):
        return [], replace(schedule, round_ends=end)
    return [], replace(schedule, ranking_ends=end)


def is_up(history: History, schedule: Schedule, now: datetime) -> bool:
    """Whether the deadline of those who are awaited has passed."""
    deadline = schedule.deadline(history)
    return deadline is not None and deadline <= now


def expire(history: History, schedule: Schedule, now: datetime) -> Outcome:
    """Go on without the missing, if their time is up.

    Where that cannot be, the deadline is spent all the same. Otherwise the first ballot
    to come in late would close ranking, and decide for everybody.
    """
    if not is_up(history, schedule, now):
        return [], schedule
    ranking = history.phase in BEFORE_QUESTIONS
    try:
        if history.phase is Phase.JOINING:
            raise OutOfTurn("Joining was still open, so nobody could rank.")
        if ranking and not history.rankings:
            raise OutOfTurn("Nobody had ranked.")
        added = commands.start(history, None) if ranking else commands.go_on(history, None)
    except ElicitError as refusal:
        spent = replace(schedule, ranking_ends=None) if ranking else schedule
        return [], replace(spent, round_ends=None, since=now, stalled=str(refusal))
    return added, with_new_round(schedule, now)


def _utc(moment: datetime | None) -> datetime | None:
    return moment and moment.astimezone(UTC)
