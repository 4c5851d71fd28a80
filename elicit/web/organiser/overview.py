"""The list of sessions, and the page from which one is run, with its buttons."""

import time
from dataclasses import replace
from datetime import timedelta
from functools import partial
from urllib.parse import urlencode

from aiohttp import web
from multidict import MultiDict

from elicit.explain import guarantee
from elicit.i18n.locales import voice_for
from elicit.log.commands import complete_drafts
from elicit.log.history import Phase
from elicit.log.status import likely_doubles, progress_of, roll_call, status_of
from elicit.model.errors import ElicitError
from elicit.model.limits import Quota
from elicit.rooms.room import LinkRole
from elicit.web.countdown import countdown_of
from elicit.web.forms import Paging, read_form, whole_number
from elicit.web.organiser.access import ROOT
from elicit.web.organiser.context import SESSION, OrganiserContext, organiser_page, path_to
from elicit.web.organiser.downloads import downloads
from elicit.web.results import told
from elicit.web.serving.streams import tell_changes
from elicit.web.site import SITE

routes = web.RouteTableDef()

_PAGE = 25
_PEOPLE_A_SECOND = 1000  # the page goes through everybody, so a hall's is redrawn less often
_DRAFTS_EVERY = 5  # seconds. A tap on a ballot is no fact, so nothing else tells the page of it


@routes.get(ROOT)
async def sessions(request: web.Request) -> web.Response:
    listings = await request.app[SITE].rooms.database.sessions()
    return organiser_page(request, "sessions.html", listings=listings[::-1], path_to=path_to)


@routes.get(SESSION)
async def show(request: web.Request) -> web.Response:
    return await overview(await OrganiserContext.of(request))


@routes.get(f"{SESSION}/events", allow_head=False)
async def events(request: web.Request) -> web.StreamResponse:
    ctx = await OrganiserContext.of(request)
    with ctx.site.live.watching(ctx.room, None, partial(_mark, ctx)) as watcher:
        pause = 1 + len(ctx.history.people) / _PEOPLE_A_SECOND
        return await tell_changes(request, watcher, pause=pause)


async def overview(ctx: OrganiserContext, error: ElicitError | None = None) -> web.Response:
    room, history, query, english = ctx.room, ctx.history, ctx.request.query, voice_for("en")
    mark = _mark(ctx)  # first: whatever changes while the page is put together brings a new one
    drafts = await room.unsaved()
    result = history.results[-1] if history.phase is Phase.DONE else None
    fetched = {
        "body": await told(room, result, english, "result.html") if result else None,
        "clash": None if result else await room.session.clash(),
        "join": await room.link(LinkRole.JOIN) if history.joining else None,
        "public": await room.link(LinkRole.RESULT) if room.shown else None,
        "projector": await room.link(LinkRole.PROJECTOR),
        "outbox": await ctx.site.mail_service.counts(room),
    }
    search = query.get("q", "")
    people = roll_call(history, search, drafts)
    paging = Paging.of(query.get("page", ""), len(people), _PAGE)
    return ctx.page(
        "session.html",
        error=error,
        mark=mark,
        source=f"{ctx.path}?{urlencode({'q': search, 'page': paging.number})}",
        result=result,
        failure=ctx.site.scheduler.failure(room),
        progress=progress_of(history),
        steps=guarantee.stages(history, english),
        people=people[paging.span],
        paging=paging,
        drafts=drafts,
        countable=complete_drafts(history, drafts),
        doubles=likely_doubles(history),
        status_of=partial(status_of, history, drafting=drafts),
        countdown=countdown_of(room),
        asks=query.get("ask", ""),
        search=search,
        downloads=downloads(history),
        **fetched,
    )


def _mark(ctx: OrganiserContext) -> str:
    room, history = ctx.room, ctx.history
    failed = ctx.site.scheduler.failure(room) is not None
    drafting = history.phase is not Phase.JOINING and history.missing_ballots
    tick = int(time.time() // _DRAFTS_EVERY) if drafting else 0
    return f"{len(history.log)}-{room.version}-{failed:d}-{tick}"


@routes.post(SESSION)
async def act(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    try:
        await _act(ctx, form)
    except ElicitError as error:
        return await overview(ctx, error)
    raise ctx.go(done=form["do"])


async def _act(ctx: OrganiserContext, form: MultiDict[str]) -> None:
    room, session = ctx.room, ctx.room.session
    match form.get("do"):
        # Each names the phase that it closes, so that a double tap cannot close the next as well.
        case "close-joining":
            await session.start(closing=Phase.JOINING)
        case "close-ranking":
            await session.start(closing=Phase.RANKING)
        case "admit":
            await session.set_joining(True)
        case "stop-admitting":
            history = ctx.history
            all_ranked = history.people and not history.missing_ballots
            if form.get("ask") and history.joining and all_ranked:
                raise ctx.go(ask="start")
            await session.set_joining(False)
        case "count-drafts":
            await session.count_drafts(await room.unsaved())
        case "last-call":
            minutes = whole_number(form.get("minutes", ""), "The number of minutes")
            await session.last_call(timedelta(minutes=minutes))
        case "go-on":
            await session.go_on(round=whole_number(form.get("round", ""), "The round"))
        case "reopen-ranking":
            await session.reopen(ranking=True)
        case "finish":
            await session.finish()
        case "reopen":
            if ctx.history.phase is Phase.DONE:
                await session.reopen()
        case "relax":
            await session.relax(_quotas(ctx, form))
        case "retry":
            ctx.site.scheduler.retry(room)
        case "hold-back" | "show-at-once" as do:
            await room.hold_back(do == "hold-back")
        case "reveal":
            await room.reveal(whole_number(form.get("number", ""), "The result's number"))
        case "replace-join":
            await room.replace_link(LinkRole.JOIN, "", form.get("code", ""))
        case "replace-projector":
            await room.replace_link(LinkRole.PROJECTOR, "", form.get("code", ""))
        case _:
            raise web.HTTPBadRequest


def _quotas(ctx: OrganiserContext, form: MultiDict[str]) -> list[Quota]:
    """The quotas as the form has them. Its fields are numbered in the session's fixed order."""
    changed = []
    for number, quota in enumerate(ctx.history.limits.quotas):
        low, high = (form.get(f"{end}-{number}", "").strip() for end in ("min", "max"))
        if f"min-{number}" in form or f"max-{number}" in form:
            least = whole_number(low or "0", "A minimum")
            most = whole_number(high, "A maximum") if high else None
            changed.append(replace(quota, min=least, max=most))
    return changed
