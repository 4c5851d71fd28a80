"""Who is owed which mail, worked out afresh from where a session stands.

Nothing is triggered by an event, so nothing is missed while no server runs, and a mail that has
lost its point by the time that its turn comes is not sent.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from elicit.log import facts
from elicit.log.deadlines import Schedule
from elicit.log.history import History, Phase
from elicit.rooms.room import Room
from elicit.store.outbox import MailKey, Topic
from elicit.store.recipients import ORGANISER

_LONGEST_NOTICE = timedelta(days=1)


def time_to_remind(schedule: Schedule, phase: Phase, now: datetime) -> bool:
    """Whether it is less than a day to the deadline, and past halfway to it."""
    if not (end := schedule.end_of(phase)):
        return False
    return end - min(_LONGEST_NOTICE, (end - (schedule.since or now)) / 2) <= now < end


def news(room: Room, people: Iterable[str], now: datetime) -> dict[str, list[MailKey]]:
    """For each who has any, what there is to tell them. The first tells the rest too."""
    history, deadline = room.history, room.deadline
    if room.shown:
        numbers = _newsworthy_results(history)
        return {who: [MailKey(who, Topic.RESULT, str(numbers[who]))] for who in people}
    if deadline and deadline <= now:
        return {}
    remind = deadline and time_to_remind(room.schedule, history.phase, now)
    # A note's occasion counts the facts that can make somebody awaited anew.
    times, own = Counter(map(type, history.log)), Counter(_fresh_starts(history))
    found = {}
    for who in set(history.awaited).intersection(people):
        if who in history.rankings:
            topic, general = Topic.QUESTION, times[facts.Asked] + times[facts.Reopened]
        else:
            topic, general = Topic.RANKING, times[facts.RankingReopened]
        note = MailKey(who, topic, f"{general} {own[who]}")
        found[who] = [MailKey(who, Topic.REMINDER, str(deadline)), note] if remind else [note]
    return found


def told_by_invitation(room: Room, people: Iterable[str], now: datetime) -> list[MailKey]:
    """What needs no mail of its own beside an invitation that goes now."""
    found = {} if room.history.phase is Phase.DONE else news(room, people, now)
    return [key for keys in found.values() for key in keys]


def _fresh_starts(history: History) -> Iterator[str]:
    """A person for each time that they were brought back, or gave a ballot that may be struck."""
    for fact in history.log:
        if isinstance(fact, facts.Ranked | facts.Returned):
            yield fact.who
        elif isinstance(fact, facts.Admitted):
            yield fact.person.id


def _newsworthy_results(history: History) -> dict[str, int]:
    """For each person, the last result that changed the selection, or followed a word of theirs.

    A mended typo makes a new result too, which is no reason to write to everybody again.
    """
    numbers: dict[str, int] = {}
    spoke: set[str] = set()
    selected = None
    for fact in history.log:
        if isinstance(fact, facts.Ranked | facts.Answered):
            spoke.add(fact.who)
        elif isinstance(fact, facts.Decided):
            concerned = spoke if set(fact.result.selected) == selected else history.roster.everybody
            numbers |= dict.fromkeys(concerned, fact.result.number)
            spoke, selected = set(), set(fact.result.selected)
    return numbers


async def notice(room: Room) -> tuple[MailKey, str] | None:
    """What a session with deadlines waits for, if that is an organiser who may not be looking."""
    history, schedule = room.history, room.schedule
    if schedule == Schedule():
        return None
    if obstacle := schedule.obstacle(history):
        occasion, why = f"stalled {schedule.since}", f"The deadline has passed. {obstacle}"
    elif history.phase is Phase.DONE and not room.shown:
        occasion, why = f"result {len(history.results)}", "The result is ready for you to reveal."
    elif history.due and (clash := await room.session.clash()):
        occasion, why = f"clash {history.roster.ballot_version}", str(clash)
    else:
        return None
    return MailKey(ORGANISER, Topic.NOTICE, occasion), why


async def owed(room: Room, people: Iterable[str], now: datetime) -> set[MailKey]:
    """The mail that these people are owed now, beside invitations, which the organiser sends."""
    people = set(people)
    keys = {first for first, *_ in news(room, people - {ORGANISER}, now).values()}
    if ORGANISER in people and (needed := await notice(room)):
        keys.add(needed[0])
    return keys


async def is_owed(room: Room, key: MailKey, now: datetime) -> bool:
    if key.kind is Topic.INVITATION:
        return key.who in room.history.people and room.history.phase is not Phase.DONE
    return key in await owed(room, [key.who], now)
