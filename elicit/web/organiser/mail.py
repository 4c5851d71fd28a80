"""Invite people, and see what became of each mail."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress

from aiohttp import web

from elicit.mail.config import NOT_SET_UP, Relay
from elicit.model.errors import ElicitError, StoreError
from elicit.model.names import Directory
from elicit.rooms.links import link_rows, merge_sheet
from elicit.web.forms import read_form
from elicit.web.organiser.context import SESSION, Desk
from elicit.web.serving.streams import tell_changes

routes = web.RouteTableDef()

_MAIL = f"{SESSION}/mail"


@routes.get(_MAIL)
async def show(request: web.Request) -> web.Response:
    return await _page(await Desk.of(request))


@routes.post(_MAIL)
async def act(request: web.Request) -> web.Response:
    form, desk = await read_form(request), await Desk.of(request)
    try:
        await _act(desk, form)
    except ElicitError as error:
        return await _page(desk, form, error)
    raise desk.go("/mail", done=form["do"])


@routes.get(f"{_MAIL}/links.csv")
async def links(request: web.Request) -> web.Response:
    desk = await Desk.of(request)
    rows = await link_rows(desk.room, desk.site.address)
    return web.Response(
        body=merge_sheet(rows, await desk.site.office.addresses(desk.room)),
        content_type="text/csv",
        headers={"Content-Disposition": 'attachment; filename="links.csv"'},
    )


@routes.get(f"{_MAIL}/events", allow_head=False)
async def follow(request: web.Request) -> web.StreamResponse:
    """The outbox is no part of a room's pulse, so it is polled, for as long as somebody looks."""
    desk = await Desk.of(request)
    mark = await _mark(desk)

    async def poll() -> None:
        nonlocal mark
        while not ended.is_set():
            await asyncio.sleep(1)
            with suppress(StoreError):
                mark = await _mark(desk)
            watcher.look()

    with desk.site.live.watching(desk.room, None, lambda: mark) as watcher:
        ended, polling = asyncio.Event(), asyncio.create_task(poll())
        try:
            return await tell_changes(request, watcher)
        finally:
            ended.set()
            await polling


async def _act(desk: Desk, form: Mapping[str, str]) -> None:
    office, room, address = desk.site.office, desk.room, desk.site.address
    mailing = await office.mailing(room, form.get("opening"))
    match form.get("do"):
        case "preview":
            await office.save(room, mailing)
        case "test":
            await office.save(room, mailing)
            await office.send_test(room, mailing, address, _relay(desk), form.get("test_to", ""))
        case "invite":
            await office.invite(room, mailing, address, _relay(desk))
        case "invite-one":
            who, relay = (
                Directory(room.history.people.values(), "person").find(form.get("who", "")),
                _relay(desk),
            )
            await office.invite(room, mailing, address, relay, who, form.get("email", "").strip())
        case "retry":
            await office.retry(room)
        case "forget":
            await office.forget(room)
        case _:
            raise web.HTTPBadRequest


def _relay(desk: Desk) -> Relay:
    if not desk.site.relay:
        raise ElicitError(NOT_SET_UP)
    return desk.site.relay


async def _mark(desk: Desk) -> str:
    post = await desk.site.office.glance(desk.room)
    return f"{desk.room.edition}-{post.sent}-{post.waiting}-{post.refused}-{post.delayed}"


async def _page(
    desk: Desk, form: Mapping[str, str] | None = None, error: ElicitError | None = None
) -> web.Response:
    office, room, relay = desk.site.office, desk.room, desk.site.relay
    mark, report = await _mark(desk), await office.report(room)
    usual = {"opening": report.mailing.opening, "test_to": relay.sender if relay else ""}
    return desk.page(
        "over_days/mail.html",
        error=error,
        mark=mark,
        form={**usual, **(form or {})},
        report=report,
        relay=relay,
        cautions=await office.cautions(room, report.mailing, desk.site.address),
        letter=office.preview(room, report.mailing, desk.site.address),
    )
