"""Stop a session's mail. Opening the link changes nothing, since mail scanners open them all."""

from aiohttp import web

from elicit.mail.service import Recipient
from elicit.web.forms import read_form
from elicit.web.pages import page, voice_of
from elicit.web.site import SITE

routes = web.RouteTableDef()

_STOP = "/stop/{token:[A-Za-z0-9_-]+}"


@routes.get(_STOP)
async def ask(request: web.Request) -> web.Response:
    return await _page(
        request, await request.app[SITE].mail_service.reader(request.match_info["token"])
    )


@routes.post(_STOP)
async def choose(request: web.Request) -> web.Response:
    """The button sends what a mail program's own does (RFC 8058), which takes no redirect."""
    form, mail_service = await read_form(request), request.app[SITE].mail_service
    stop = form.get("List-Unsubscribe") == "One-Click"
    reader = await mail_service.reader(request.match_info["token"])
    if reader and (stop or form.get("do") == "resume"):
        reader = await mail_service.set_stopped(reader, stop)
    return await _page(request, reader)


async def _page(request: web.Request, reader: Recipient | None) -> web.Response:
    if not reader:
        return page(request, "stop.html", status=404, state="unknown")
    room = await request.app[SITE].rooms.open(reader.session_id)
    state = "stopped" if reader.stopped else "mailed"
    voice = voice_of(request, room.history.rules.language)
    return page(request, "stop.html", voice=voice, title=room.session.name, state=state)
