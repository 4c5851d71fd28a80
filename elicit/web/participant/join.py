"""The ways in for somebody without their link at hand: a typed code, or joining by name."""

from contextlib import suppress
from typing import Any

from aiohttp import web
from multidict import MultiDict

from elicit.log import joining
from elicit.log.history import History
from elicit.model.errors import ElicitError, NotFound, StoreError
from elicit.model.names import LONGEST_TYPED_NAME, id_and_name
from elicit.model.options import Person
from elicit.model.problem import Kind
from elicit.rooms.room import Link, LinkRole, Room
from elicit.rooms.tokens import derived_token, new_token
from elicit.web.forms import read_form
from elicit.web.pages import page, voice_of
from elicit.web.serving.addresses import path_of, route_of
from elicit.web.serving.kiosks import KIOSK
from elicit.web.site import SITE, enter

routes = web.RouteTableDef()

_JOINED = "elicit-joined"  # a cookie for one join link: the token of whoever joined by it here


@routes.get("/")
async def front(request: web.Request) -> web.Response:
    return page(request, "front.html", typed="", wrong=False, slowed=False)


@routes.post("/")
async def try_code(request: web.Request) -> web.Response:
    typed = (await read_form(request)).get("code", "")
    link, slowed = await request.app[SITE].try_code(typed, request.remote or "")
    if link:
        raise web.HTTPSeeOther(path_of(link))
    status = 429 if slowed else 422
    return page(request, "front.html", status=status, typed=typed, wrong=True, slowed=slowed)


@routes.get(route_of(LinkRole.JOIN))
async def join_form(request: web.Request) -> web.Response:
    room, door = await enter(request, LinkRole.JOIN)
    form = MultiDict(ticket=new_token(), another=request.query.get("another", ""))
    await _send_back_if_known(request, door, form)
    if room.shown:
        raise web.HTTPSeeOther(path_of(await room.link(LinkRole.RESULT)))
    return _join_page(request, room, door, form)


@routes.post(route_of(LinkRole.JOIN))
async def join(request: web.Request) -> web.Response:
    form = await read_form(request)
    room, door = await enter(request, LinkRole.JOIN)
    await _send_back_if_known(request, door, form)
    if not (person := _newcomer(room.history, form)):
        return _join_page(request, room, door, form, status=422, incomplete=True)
    # One form and one name make one person, however often the form is sent.
    site, kiosk = request.app[SITE], request.get(KIOSK)
    secret = await site.rooms.secret()
    # But on a kiosk, whoever sends it again after the turn has ended is somebody else.
    ticket = (form.get("ticket") or new_token()) + (kiosk.turn if kiosk else "")
    token = derived_token(secret, door.token, ticket, person.id)
    doubtful = form.get("namesake") != person.name and joining.is_taken(room.history, person.name)
    if doubtful and not await _own_link(request, door, token):
        return _join_page(request, room, door, form, namesake=person.name)
    try:
        own = await room.enrol(person, token)
    except (NotFound, StoreError):
        raise
    except ElicitError:
        return _join_page(request, room, door, form, closed=True)
    if kiosk:
        raise kiosk.begin_turn(own, "?joined=1")
    redirect = web.HTTPSeeOther(f"{path_of(own)}?joined=1")
    secure = site.address.startswith("https:")
    redirect.set_cookie(
        _JOINED, own.token, path=path_of(door), httponly=True, samesite="Lax", secure=secure
    )
    raise redirect


async def _send_back_if_known(request: web.Request, door: Link, form: MultiDict[str]) -> None:
    """A browser that has joined goes to its own page, unless it is lent to `another` person."""
    token = "" if form.get("another") or KIOSK in request else request.cookies.get(_JOINED, "")
    if token and (own := await _own_link(request, door, token)):
        raise web.HTTPSeeOther(f"{path_of(own)}?back={door.token}")


async def _own_link(request: web.Request, door: Link, token: str) -> Link | None:
    with suppress(NotFound):
        _, link = await request.app[SITE].rooms.enter(token)
        if (link.session_id, link.role) == (door.session_id, LinkRole.PERSON):
            return link
    return None


def _join_page(
    request: web.Request, room: Room, door: Link, form: MultiDict[str], **news: Any
) -> web.Response:
    history = room.history
    usual: dict[str, Any] = {"closed": not history.joining, "incomplete": False, "namesake": ""}
    return page(
        request,
        "join.html",
        voice=voice_of(request, history.rules.language),
        title=room.session.name,
        action=path_of(door),
        form=form,
        kind=history.kind,
        rules=history.rules,
        traits=joining.traits_asked(history),
        may_decline=joining.may_decline(history),
        longest=LONGEST_TYPED_NAME,
        longest_statement=joining.LONGEST_STATEMENT,
        **usual | news,
    )


def _newcomer(history: History, form: MultiDict[str]) -> Person | None:
    id, name = id_and_name(form.get("name", ""))
    traits = {}
    for trait in joining.traits_asked(history):
        value = form.get(f"trait:{trait.name}")
        if not trait.values:
            value, _ = id_and_name(value or "")
        elif value not in (*trait.values, ""):
            return None
        if value:
            traits[trait.name] = value
    try:
        typed = form.get("statement", "") if history.kind is Kind.COMMITTEE else ""
        statement = joining.checked_statement(typed)
    except ElicitError:
        return None
    eligible = form.get("serve") == "yes" or not joining.may_decline(history)
    return Person(id, name, traits=traits, eligible=eligible, statement=statement) if id else None
