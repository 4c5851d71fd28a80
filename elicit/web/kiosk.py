"""One device that is passed round. Each person opens their turn with their own code.

While a browser is a kiosk, `confine` lets it reach only the page between turns, the form for
joining, and the pages of the present turn. `serving.kiosks` says how it knows whose that is.
"""

from contextlib import suppress

from aiohttp import web
from aiohttp.typedefs import Handler

from elicit.model.errors import NotFound
from elicit.rooms.room import Link, LinkRole
from elicit.web.forms import POSTED, read_form
from elicit.web.pages import LANGUAGE, page, voice_of
from elicit.web.serving.addresses import path_of, route_of
from elicit.web.serving.kiosks import KIOSK, Kiosk, kiosk_token
from elicit.web.site import SITE, enter

routes = web.RouteTableDef()

_HOME = route_of(LinkRole.KIOSK)


@routes.get(_HOME)
async def between_turns(request: web.Request) -> web.Response:
    room, link = await enter(request, LinkRole.KIOSK)
    title = room.session.name
    if not (kiosk := request.get(KIOSK)):
        return page(request, "kiosk/start.html", title=title, action=path_of(link))
    if kiosk.holder:  # the last person's language leaves with them
        raise _next_person(request, kiosk)
    response = page(
        request,
        "kiosk/between.html",
        voice=voice_of(request, room.history.rules.language),
        title=title,
        door=path_of(await room.link(LinkRole.JOIN)) if room.history.joining else "",
        news=request.query,
    )
    kiosk.end_turn(response)
    return response


@routes.post(_HOME)
async def act(request: web.Request) -> web.Response:
    _, link = await enter(request, LinkRole.KIOSK)
    form = await read_form(request)
    request.pop(POSTED)  # a page that offered to send it again would hold somebody's code
    if not (kiosk := request.get(KIOSK)):
        if form.get("do") != "start":
            raise web.HTTPSeeOther(path_of(link))
        raise _start(request, link)
    if form.get("do") == "stay":  # the page's script, with word of a touch
        return web.Response(status=204)
    if "code" not in form:
        raise web.HTTPSeeOther(kiosk.home)
    found, _ = await request.app[SITE].try_code(form["code"], request.remote or "")
    if found == link:
        kiosk.release(released := web.HTTPSeeOther(kiosk.home))
        raise released
    if found and found.session_id == link.session_id:
        if found.role is LinkRole.PERSON:
            raise kiosk.begin_turn(found)
        if found.role is LinkRole.JOIN:
            raise web.HTTPSeeOther(path_of(found))
    # Not a page that repeats it: a near miss would be somebody's code, give or take a letter.
    raise web.HTTPSeeOther(f"{kiosk.home}?wrong=1")


@web.middleware
async def confine(request: web.Request, handler: Handler) -> web.StreamResponse:
    if request.path.startswith("/static/") or not (kiosk := await _kiosk_of(request)):
        return await handler(request)
    if not await _may_open(request, kiosk):
        # Only a page is sent to the start: a stray icon or stream would end somebody's turn.
        if "text/html" not in request.headers.get("Accept", ""):
            raise web.HTTPNotFound
        raise web.HTTPSeeOther(kiosk.home + ("?late=1" if request.method == "POST" else ""))
    request[KIOSK] = kiosk
    # A page that reloads by itself does not show that anybody is there. A post does.
    if not (kiosk.holder and request.method == "POST"):
        return await handler(request)
    try:
        response = await handler(request)
    except web.HTTPSeeOther as redirect:
        kiosk.touch(redirect)
        raise
    kiosk.touch(response)
    return response


async def _kiosk_of(request: web.Request) -> Kiosk | None:
    """The kiosk that this browser is. It is none once the kiosk's link has been replaced."""
    if token := kiosk_token(request):
        with suppress(NotFound):
            _, link = await request.app[SITE].rooms.enter(token)
            if link.role is LinkRole.KIOSK:
                return _as_kiosk(request, link)
    return None


async def _may_open(request: web.Request, kiosk: Kiosk) -> bool:
    if request.path == kiosk.home:
        return True
    if f"{request.path}/".startswith(f"{kiosk.turn_home}/"):
        return bool(kiosk.holder)
    room = await request.app[SITE].rooms.open(kiosk.link.session_id)
    return request.path == path_of(await room.link(LinkRole.JOIN))


def _as_kiosk(request: web.Request, link: Link) -> Kiosk:
    site = request.app[SITE]
    return Kiosk.of(request, link, site.rooms.database.clock(), site.address.startswith("https:"))


def _start(request: web.Request, link: Link) -> web.HTTPSeeOther:
    """Make this browser a kiosk. That signs the organiser out, of whichever database."""
    redirect = web.HTTPSeeOther(path_of(link))
    for name in request.cookies:
        if name.startswith("elicit-"):
            redirect.del_cookie(name)
    _as_kiosk(request, link).end_turn(redirect)
    return redirect


def _next_person(request: web.Request, kiosk: Kiosk) -> web.HTTPSeeOther:
    redirect = web.HTTPSeeOther(request.rel_url)
    redirect.del_cookie(LANGUAGE)
    kiosk.end_turn(redirect)
    return redirect
