"""The organiser's commands for moving a session on: without the missing, or by deadlines."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import click

from elicit.explain.guarantee import group, quota_span
from elicit.log.commands import complete_drafts
from elicit.log.deadlines import KEEP, check_end, check_length
from elicit.log.history import History, Phase
from elicit.model.limits import Quota
from elicit.model.rankings import flat
from elicit.model.times import parse_duration, parse_time, system_clock, zone_or_local
from elicit.rooms.room import Room
from elicit.sessions.session import Session
from elicit.terminal.invocation import command, command_line, json_option
from elicit.terminal.running import (
    catch_up,
    move_on,
    move_on_and_tell,
    offer_remedy,
    on_room,
    on_session,
    require_no_clash,
)
from elicit.terminal.screen import err, out, print_json
from elicit.terminal.views.phrases import named, people_named
from elicit.terminal.views.result import show_result, warn_organiser
from elicit.terminal.views.status import schedule_json, show_next_step, show_schedule

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


@command("elicit start panel")
@on_session
async def start(session: Session) -> None:
    """Close joining, or else ranking, without the missing people.

    Closing the ranking withdraws everybody who has not ranked.
    """
    phase = session.history.phase
    missing = await session.start(closing=phase)
    if phase in (Phase.JOINING, Phase.RANKING):
        out.say(f"{phase.capitalize()} is closed.")
        _tell_of_missing(session.history, missing)
        await move_on_and_tell(session)
    else:
        out.say("Ranking had closed already, so nothing changed.")
        await catch_up(session)
        show_next_step(session)


@command("elicit withdraw panel p7", 'elicit withdraw panel "Ana Silva"')
@on_session
@click.argument("who", metavar="ID")
async def withdraw(session: Session, who: str) -> None:
    """Remove someone, as a person and as an option. All other answers are kept.

    ID may also be a name. To keep someone who has left the room, use pass. To undo this, admit.
    """
    who = session.history.roster.directory().find(who)
    await session.withdraw(who)
    out.say(f"{people_named(session.history, [who])} is withdrawn.")
    await move_on_and_tell(session)


@command(
    "elicit pass panel p7",
    "elicit pass panel p7 --undo",
    "elicit pass panel --awaited",
    name="pass",
)
@on_session
@click.argument("who", metavar="[ID]", required=False)
@click.option("--undo", is_flag=True, help="They are back: ask them again.")
@click.option("--awaited", is_flag=True, help="Go on without everybody whom the round waits for.")
async def pass_over(session: Session, who: str | None, undo: bool, awaited: bool) -> None:
    """Ask someone no more. Their ranking and answers still count, and they can be selected.

    ID may also be a name. With --awaited, a latecomer who has not ranked is withdrawn.
    """
    if awaited == (who is not None) or (awaited and undo):
        raise click.UsageError("Give either an ID, or --awaited alone.")
    if who is None:
        await _go_on(session)
        return
    who = session.history.roster.directory().find(who)
    await session.pass_over(who, undo=undo)
    outcome = "may be asked again" if undo else "still counts, but is asked no more"
    out.say(f"{people_named(session.history, [who])} {outcome}.")
    await move_on_and_tell(session)


@command("elicit relax panel", "elicit relax panel --quota district=north:1..")
@on_session
@click.option(
    "--quota",
    "quotas",
    multiple=True,
    metavar="TRAIT=VALUE:MIN..MAX",
    help="A looser quota, in place of the one on that value. Repeat it for more.",
)
async def relax(session: Session, quotas: tuple[str, ...]) -> None:
    """Loosen quotas that can no longer be met. The result will say so.

    With no --quota, show which quotas clash and the smallest change that works.
    """
    if not quotas:
        if clash := await session.clash():
            out.say(str(clash))
            offer_remedy(out, session, clash)
        else:
            out.say("No quotas clash, so there is nothing to relax.")
        return
    looser = [Quota.parse(quota) for quota in quotas]
    await session.relax(looser)
    for quota in looser:
        out.say(f"The quota on {group(quota)} is now “{quota_span(quota)}”.")
    await move_on_and_tell(session)


@command("elicit finish panel")
@on_session
async def finish(session: Session) -> None:
    """Stop asking, and decide on what is known, with the bounds that it supports.

    Before any question, this decides on the rankings alone, and withdraws whoever has not ranked.
    """
    history = session.history
    await require_no_clash(session)
    withdrawn = set(history.withdrawn)
    await session.finish()
    _tell_of_missing(history, [who for who in history.withdrawn if who not in withdrawn])
    if await move_on(session):
        show_result(session.name, history.as_decided())
        warn_organiser(history.as_decided())


@command("elicit reopen panel", "elicit reopen panel --ranking")
@on_session
@click.option(
    "--ranking", is_flag=True, help="Go back to ranking, keeping every ballot and answer."
)
async def reopen(session: Session, ranking: bool) -> None:
    """Allow corrections and further answers. They lead to a new result beside the old one.

    With --ranking, whoever was withdrawn only for not having ranked comes back.
    """
    history = session.history
    phase, away = history.phase, list(history.withdrawn)
    await session.reopen(ranking=ranking)
    if ranking:
        out.say(f"Ranking {'was open already' if phase is Phase.RANKING else 'is open again'}.")
        if back := [who for who in away if who in history.people]:
            out.say(f"Brought back: {people_named(history, back, most=20)}.")
    if phase is Phase.DONE:
        out.say(f"Reopened {session.name}. Result {len(history.results)} is kept as it is.")
    await move_on_and_tell(session)


async def _go_on(session: Session) -> None:
    history = session.history
    missing = await session.go_on(round=len(history.rounds))
    if passed := [who for who in missing if who in history.people]:
        out.say(f"Still counted, but asked no more: {people_named(history, passed, most=20)}.")
    _tell_of_missing(history, [who for who in missing if who in history.withdrawn])
    if not missing:
        out.say("Nobody was awaited, so nothing changed.")
    await move_on_and_tell(session)


def _tell_of_missing(history: History, missing: list[str]) -> None:
    if missing:
        err.say(f"Withdrawn for not having ranked: {people_named(history, missing, most=20)}.")


def _end(text: str) -> datetime:
    now = system_clock()
    return check_end(parse_time(text, now, zone_or_local("")), now)


def _length(text: str) -> timedelta:
    return check_length(parse_duration(text))


def _option(flag: str, read: Callable[[str], object], metavar: str, help: str) -> Decorator:
    def value(_context: click.Context, _option: click.Parameter, text: str | None) -> object:
        if text is None:
            return KEEP
        return None if text.strip().lower() == "never" else read(text)

    return click.option(flag, callback=value, metavar=metavar, help=help)


ranking_ends = _option(
    "--ranking-ends",
    _end,
    "WHEN",
    "Go on without the missing ballots then: 2027-03-01T18:00+01:00, or 3d from now.",
)
round_lasts = _option(
    "--round-lasts",
    _length,
    "DURATION",
    "Pass over whoever has not answered after this long: 90s, 15m, 2d.",
)


@command(
    "elicit schedule panel --ranking-ends 2027-03-01T18:00+01:00 --round-lasts 2d",
    'elicit schedule panel --ranking-ends "2027-03-08 18:00 Europe/Warsaw"',
    "elicit schedule panel --round-ends 90s",
    "elicit schedule panel --round-lasts never",
)
@on_session
@ranking_ends
@round_lasts
@_option("--round-ends", _end, "WHEN", "Move the end of the open round alone.")
@json_option
async def schedule(session: Session, as_json: bool, **changes: Any) -> None:
    """Show the deadlines, or move them. `never` removes one.

    A time with no offset or zone is this computer's. A new --round-lasts holds for the open round
    too, counted from now. A deadline takes effect while a server runs, or else with the next
    command that moves the session on.
    """
    await session.schedule(**changes)
    await move_on(session)
    history, current = session.history, await session.schedule()
    if as_json:
        print_json(schedule_json(history, current))
        return
    if not current.deadline(history):
        out.say("No deadline is running.")
    show_schedule(out, session, current)


@command("elicit drafts panel", "elicit drafts panel --count")
@on_room
@click.option("--count", is_flag=True, help="Take each draft that is long enough for a ballot.")
async def drafts(room: Room, count: bool) -> None:
    """List who is mid-ballot on a phone, before you close the ranking.

    A ballot that was saved is never replaced, and the result says how many drafts were counted.
    """
    history, unsaved = room.history, await room.unsaved()
    if count:
        counted = await room.session.count_drafts(unsaved)
        whose = people_named(history, counted, most=20)
        out.say(f"Counted as they stood: {whose}." if counted else "No draft is long enough.")
        await move_on_and_tell(room.session)
    elif unsaved:
        complete = complete_drafts(history, unsaved)
        rows = [
            (named(history.people[who]), str(len(flat(draft))), "yes" if who in complete else "no")
            for who, draft in unsaved.items()
        ]
        out.table(("Mid-ballot", "Chosen", "Long enough"), rows)
        if complete:
            err.offer("To count those:", command_line("drafts", room.session.name, "--count"))
    else:
        err.say("Nobody is mid-ballot.")
