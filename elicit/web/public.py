"""Pages that give no rights: the public result, the projector's wall, and photos.

They show no result until the room may see it. The wall names nobody but the chosen.
"""

from functools import partial

from aiohttp import web

from elicit.log.status import progress_of
from elicit.rooms.room import LinkRole, Room
from elicit.web.countdown import countdown_of
from elicit.web.pages import page, voice_of
from elicit.web.results import told
from elicit.web.serving.addresses import path_of, route_of
from elicit.web.serving.streams import Following, tell_changes
from elicit.web.site import SITE, enter

routes = web.RouteTableDef()

_PUBLIC = route_of(LinkRole.RESULT)
_WALL = route_of(LinkRole.PROJECTOR)


@routes.get(_PUBLIC)
async def public_result(request: web.Request) -> web.Response:
    room, link = await enter(request, LinkRole.RESULT)
    following, result = Following.of(request, path_of(link), _result_mark(room)), room.shown
    voice = voice_of(request, room.history.rules.language)
    body = await told(room, result, voice, "result.html") if result else None
    response = page(
        request,
        "results/public.html",
        voice=voice,
        title=room.session.name,
        following=following,
        body=body,
    )
    # No reload without JavaScript once there is a result: it would interrupt a reader.
    return response if result else following.apply(response)


@routes.get(f"{_PUBLIC}/events", allow_head=False)
@routes.get(f"{_PUBLIC}/wait", allow_head=False)
async def follow_result(request: web.Request) -> web.StreamResponse:
    room, link = await enter(request, LinkRole.RESULT)
    with request.app[SITE].live.watching(room, link, partial(_result_mark, room)) as watcher:
        return await tell_changes(request, watcher)


def _result_mark(room: Room) -> str:
    return f"result-{room.shown.number if room.shown else 0}"


@routes.get(_WALL)
async def wall(request: web.Request) -> web.Response:
    room, link = await enter(request, LinkRole.PROJECTOR)
    site, history = request.app[SITE], room.history
    voice = voice_of(request, history.rules.language, shared=True)
    following = Following.of(request, path_of(link), _wall_mark(room))
    join = await room.link(LinkRole.JOIN) if history.joining else None
    result = room.shown
    body = await told(room, result, voice, "wall.html", site.address) if result else None
    response = page(
        request,
        "projector.html",
        voice=voice,
        title=room.session.name,
        following=following,
        body=body,
        join=join,
        site=site,
        phase=history.phase,
        kind=history.kind,
        rules=history.rules,
        round=len(history.rounds) if history.open else 0,
        working=history.due,
        countdown=countdown_of(room),
        progress=progress_of(history),
    )
    return following.apply(response)


@routes.get(f"{_WALL}/events", allow_head=False)
@routes.get(f"{_WALL}/wait", allow_head=False)
async def follow_wall(request: web.Request) -> web.StreamResponse:
    room, link = await enter(request, LinkRole.PROJECTOR)
    with request.app[SITE].live.watching(room, link, partial(_wall_mark, room)) as watcher:
        return await tell_changes(request, watcher, pause=1)


def _wall_mark(room: Room) -> str:
    return f"{len(room.history.log)}-{room.version}"


@routes.get("/photos/{token:[A-Za-z0-9_-]+}")
async def photo(request: web.Request) -> web.Response:
    photo_files = request.app[SITE].rooms.photo_files
    image = await photo_files.image(request.match_info["token"], small="small" in request.query)
    # Kept by the browser, since without JavaScript every tap draws the ballot anew.
    keep = {"Cache-Control": "private, max-age=86400, immutable"}
    return web.Response(body=image, content_type="image/jpeg", headers=keep)
