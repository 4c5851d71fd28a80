"""The organiser's smaller pages: the kiosk's code, renaming or copying, and the address."""

import asyncio
from collections.abc import Mapping

from aiohttp import web

from elicit.model.errors import ElicitError
from elicit.rooms.room import LinkRole
from elicit.web.forms import read_form
from elicit.web.organiser.access import ROOT
from elicit.web.organiser.context import (
    SESSION,
    OrganiserContext,
    organiser_page,
    path_to,
    read_name,
)
from elicit.web.organiser.errors import in_field
from elicit.web.serving.addresses import path_of
from elicit.web.site import SITE, Site

routes = web.RouteTableDef()

_ADDRESS_PAGE = f"{ROOT}/address"


@routes.get(f"{SESSION}/kiosk")
async def kiosk_page(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    link = await ctx.room.link(LinkRole.KIOSK)
    return ctx.page("kiosk.html", link=link, on_this_device=path_of(link))


@routes.post(f"{SESSION}/kiosk")
async def end_kiosks(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    await ctx.room.replace_link(LinkRole.KIOSK, "", form.get("code", ""))
    raise ctx.go("/kiosk", done="end")


@routes.get(f"{SESSION}/manage")
async def manage_page(request: web.Request) -> web.Response:
    return _manage_page(await OrganiserContext.of(request), {})


@routes.post(f"{SESSION}/manage")
async def manage(request: web.Request) -> web.Response:
    form, ctx = await read_form(request), await OrganiserContext.of(request)
    database, name = ctx.site.rooms.database, ctx.room.session.name
    try:
        match form.get("do"):
            case "rename":
                with in_field("name"):
                    await database.rename(name, read_name(form.get("name", "")))
                raise ctx.go(done="rename")
            case "duplicate":
                with in_field("copy"):
                    copy = await database.duplicate(name, read_name(form.get("copy", "")))
                raise web.HTTPSeeOther(f"{path_to(copy.id)}?done=duplicate")
            case "erase":
                backups = await database.erase(name)
                raise web.HTTPSeeOther(f"{ROOT}?done={'erase-but' if backups else 'erase'}")
    except ElicitError as error:
        return _manage_page(ctx, form, error)
    raise web.HTTPBadRequest


def _manage_page(
    ctx: OrganiserContext, form: Mapping[str, str], error: ElicitError | None = None
) -> web.Response:
    name = ctx.room.session.name
    proposed = {"name": name, "copy": f"{name} (rehearsal)"}
    return ctx.page("manage.html", form={**proposed, **form}, error=error)


@routes.get(_ADDRESS_PAGE)
async def address_page(request: web.Request) -> web.Response:
    return organiser_page(request, "address.html", choices=await _addresses(request.app[SITE]))


@routes.post(_ADDRESS_PAGE)
async def choose_address(request: web.Request) -> web.Response:
    site = request.app[SITE]
    address, choices = (await read_form(request)).get("address", ""), await _addresses(site)
    if address not in choices:
        error = ElicitError("This computer no longer has that address. Choose one of these.")
        return organiser_page(request, "address.html", choices=choices, error=error)
    site.address = address  # first, since the rooms' pages are then drawn again
    await site.rooms.choose_address(address)
    raise web.HTTPSeeOther(f"{_ADDRESS_PAGE}?done=address")


async def _addresses(site: Site) -> dict[str, str]:
    """This computer's addresses now: it may have joined the Wi-Fi since the server started."""
    return await asyncio.to_thread(site.choices) if site.choices else {site.address: ""}
