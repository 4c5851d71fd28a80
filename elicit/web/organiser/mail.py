"""Invite people, and see what became of each mail."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress

from aiohttp import web

from elicit.mail.config import NOT_SET_UP, SmtpConfig
from elicit.model.errors import ElicitError, StoreError
from elicit.model.names import Directory
from elicit.rooms.links import link_rows, merge_sheet
from elicit.web.forms import read_form
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.serving.streams import tell_changes

routes = web.RouteTableDef()

_MAIL = f"{SESSION}/mail"


@routes.get(_MAIL)
async def show(request: web.Request) -> web.Response:
    return await _page(await OrganiserContext.of(request))


@routes.post(_MAIL)
async def act(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    try:
        await _act(ctx, form)
    except ElicitError as error:
        return await _page(ctx, form, error)
    raise ctx.go("/mail", done=form["do"])


@routes.get(f"{_MAIL}/links.csv")
async def links(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    rows = await link_rows(ctx.room, ctx.site.address)
    return web.Response(
        body=merge_sheet(rows, await ctx.site.mail_service.addresses(ctx.room)),
        content_type="text/csv",
        headers={"Content-Disposition": 'attachment; filename="links.csv"'},
    )


@routes.get(f"{_MAIL}/events", allow_head=False)
async def follow(request: web.Request) -> web.StreamResponse:
    """Tell the page of changes to the outbox, which is polled since no version covers it."""
    ctx = await OrganiserContext.of(request)
    mark = await _mark(ctx)

    async def poll() -> None:
        nonlocal mark
        while not ended.is_set():
            await asyncio.sleep(1)
            with suppress(StoreError):
                mark = await _mark(ctx)
            watcher.look()

    with ctx.site.live.watching(ctx.room, None, lambda: mark) as watcher:
        ended, polling = asyncio.Event(), asyncio.create_task(poll())
        try:
            return await tell_changes(request, watcher)
        finally:
            ended.set()
            await polling


async def _act(ctx: OrganiserContext, form: Mapping[str, str]) -> None:
    mail_service, room, address = ctx.site.mail_service, ctx.room, ctx.site.address
    mailing = await mail_service.mailing(room, form.get("opening"))
    match form.get("do"):
        case "preview":
            await mail_service.save(room, mailing)
        case "test":
            await mail_service.save(room, mailing)
            await mail_service.send_test(
                room, mailing, address, _smtp(ctx), form.get("test_to", "")
            )
        case "invite":
            await mail_service.invite(room, mailing, address, _smtp(ctx))
        case "invite-one":
            who = Directory(room.history.people.values(), "person").find(form.get("who", ""))
            smtp = _smtp(ctx)
            await mail_service.invite(
                room, mailing, address, smtp, who, form.get("email", "").strip()
            )
        case "retry":
            await mail_service.retry(room)
        case "forget":
            await mail_service.forget(room)
        case _:
            raise web.HTTPBadRequest


def _smtp(ctx: OrganiserContext) -> SmtpConfig:
    if not ctx.site.smtp:
        raise ElicitError(NOT_SET_UP)
    return ctx.site.smtp


async def _mark(ctx: OrganiserContext) -> str:
    outbox = await ctx.site.mail_service.counts(ctx.room)
    return f"{ctx.room.version}-{outbox.sent}-{outbox.waiting}-{outbox.refused}-{outbox.delayed}"


async def _page(
    ctx: OrganiserContext, form: Mapping[str, str] | None = None, error: ElicitError | None = None
) -> web.Response:
    mail_service, room, smtp = ctx.site.mail_service, ctx.room, ctx.site.smtp
    mark, report = await _mark(ctx), await mail_service.report(room)
    usual = {"opening": report.mailing.opening, "test_to": smtp.sender if smtp else ""}
    return ctx.page(
        "over_days/mail.html",
        error=error,
        mark=mark,
        form={**usual, **(form or {})},
        report=report,
        smtp=smtp,
        cautions=await mail_service.cautions(room, report.mailing, ctx.site.address),
        letter=mail_service.preview(room, report.mailing, ctx.site.address),
    )
