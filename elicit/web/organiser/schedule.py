"""Set a session's deadlines, on a page of their own or in the form of a new session."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from aiohttp import web

from elicit.i18n.locales import said_time, voice_for
from elicit.log.deadlines import KEEP, Keep, check_end, check_length, in_round
from elicit.log.history import BEFORE_QUESTIONS
from elicit.mail.service import MailService
from elicit.model.errors import ElicitError
from elicit.model.times import (
    name_of,
    parse_duration,
    parse_time,
    written_duration,
    zone_named,
    zone_or_local,
)
from elicit.rooms.room import Room
from elicit.web.countdown import countdown_of
from elicit.web.forms import read_form
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.organiser.errors import in_field

routes = web.RouteTableDef()


@routes.get(f"{SESSION}/schedule")
async def show(request: web.Request) -> web.Response:
    return _page(await OrganiserContext.of(request))


@routes.post(f"{SESSION}/schedule")
async def change(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    session = ctx.room.session
    try:
        await session.schedule(
            ranking_ends=_moved(form, "ranking_ends", session.clock()),
            round_lasts=read_length(form),
            round_ends=_moved(form, "round_ends", session.clock()),
        )
    except ElicitError as error:
        return _page(ctx, form, error)
    raise ctx.go("/schedule", done="schedule")


def _moved(form: Mapping[str, str], field: str, now: datetime) -> datetime | Keep | None:
    """The deadline in this field, or KEEP if it was left alone: its round may be over by now."""
    typed = f"{form[field]} {form.get('zone', '')}" if form.get(field) else ""
    return KEEP if typed == form.get(f"{field}_was", "") else read_end(form, field, now)


def _page(
    ctx: OrganiserContext, form: Mapping[str, str] | None = None, error: ElicitError | None = None
) -> web.Response:
    history, schedule, deadline = ctx.history, ctx.room.schedule, ctx.room.deadline
    ranking = history.phase in BEFORE_QUESTIONS
    field = "ranking_ends" if ranking else "round_ends" if in_round(history) else ""
    shown = {"round_lasts": written_duration(schedule.round_lasts) if schedule.round_lasts else ""}
    if deadline:
        local = deadline.astimezone(zone_or_local(schedule.zone))
        reading, zone = f"{local:%Y-%m-%dT%H:%M}", name_of(local)
        shown |= {field: reading, "zone": zone, f"{field}_was": f"{reading} {zone}"}
    return ctx.page(
        "over_days/schedule.html",
        error=error,
        form=form or shown,
        end_field=field,
        countdown=countdown_of(ctx.room),
    )


@dataclass(frozen=True)
class Plan:
    """A new session's deadlines, and whether its addresses are kept."""

    ranking_ends: datetime | None = None
    round_lasts: timedelta | None = None
    keep_emails: bool = False

    @property
    def closing(self) -> str:
        """When ranking ends, in the zone that it was typed in."""
        ends = self.ranking_ends
        return said_time(ends, name_of(ends), voice_for("en")) if ends else ""

    @property
    def length(self) -> str:
        return written_duration(self.round_lasts) if self.round_lasts else ""

    async def apply(self, mail_service: MailService, room: Room, emails: Mapping[str, str]) -> None:
        ranking = room.history.phase in BEFORE_QUESTIONS
        await room.session.schedule(
            ranking_ends=self.ranking_ends if ranking else KEEP, round_lasts=self.round_lasts
        )
        if self.keep_emails:
            await mail_service.keep(room, emails)


def read_plan(form: Mapping[str, str], now: datetime) -> Plan:
    """The form's plan, read before anything is stored so that a mistake leaves no session."""
    keep_emails = bool(form.get("keep_emails"))
    return Plan(read_end(form, "ranking_ends", now), read_length(form), keep_emails)


def read_end(form: Mapping[str, str], field: str, now: datetime) -> datetime | None:
    if not (typed := form.get(field, "").strip()):
        return None
    with in_field("zone"):
        name = form.get("zone", "").strip()
        zone = zone_named(name) if name else zone_or_local("")
    with in_field(field):
        return check_end(parse_time(typed, now, zone), now)


def read_length(form: Mapping[str, str]) -> timedelta | None:
    with in_field("round_lasts"):
        typed = form.get("round_lasts", "").strip()
        return check_length(parse_duration(typed)) if typed else None
