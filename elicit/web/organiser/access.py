"""Sign the organiser in, and guard every route under /organiser."""

import hmac

from aiohttp import web
from aiohttp.typedefs import Handler

from elicit.i18n.locales import voice_for
from elicit.model import capacity
from elicit.rooms.tokens import derived_token, new_token
from elicit.web.forms import read_form
from elicit.web.pages import render, respond
from elicit.web.site import SITE

routes = web.RouteTableDef()

CSRF = web.RequestKey("csrf", str)
ROOT = "/organiser"
UPLOADS = f"{ROOT}/new"
_SIGNED_IN = "/signed-in"
_TAKE_FILES = (UPLOADS, *(f"{ROOT}/sessions/{{id}}/{page}" for page in ("photo", "paper/file")))
# A preview sends its files back as Base64, and new ones may come beside them.
_UPLOAD_FORM_BYTES = 5 * capacity.UPLOAD_BYTES // 2


@routes.get("/sign-in/{secret}")
async def sign_in(request: web.Request) -> web.Response:
    """Trades the link for a cookie, so that the address bar can be seen by a room."""
    site = request.app[SITE]
    secret = await site.rooms.secret()
    if not _same(request.match_info["secret"], secret):
        raise web.HTTPForbidden
    # Keeping the ticket keeps the forms of other tabs valid.
    ticket = _ticket(request, secret) or new_token()
    redirect = web.HTTPSeeOther(_SIGNED_IN)
    redirect.set_cookie(
        _cookie_name(secret),
        f"{ticket}.{derived_token(secret, 'cookie', ticket)}",
        httponly=True,
        samesite="Lax",
        secure=site.address.startswith("https:"),
    )
    raise redirect


@routes.get(_SIGNED_IN)
async def check_cookie(request: web.Request) -> web.Response:
    """Say so if the browser refused the cookie, rather than ask for the link once more."""
    site = request.app[SITE]
    if _ticket(request, await site.rooms.secret()):
        raise web.HTTPSeeOther(ROOT)
    return respond(render("organiser/cookies.html", voice_for("en"), address=site.address), 403)


@routes.post(f"{ROOT}/sign-out")
async def sign_out(request: web.Request) -> web.Response:
    redirect = web.HTTPSeeOther("/")
    redirect.del_cookie(_cookie_name(await request.app[SITE].rooms.secret()))
    raise redirect


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    resource = request.match_info.route.resource
    if resource is None or not resource.canonical.startswith(ROOT):
        return await handler(request)
    posting, uploading = request.method == "POST", resource.canonical in _TAKE_FILES
    if posting and not uploading:
        await read_form(request)  # first, so that a failing database does not lose what was typed
    secret = await request.app[SITE].rooms.secret()
    if not (ticket := _ticket(request, secret)):
        raise web.HTTPForbidden
    if uploading:
        if (request.content_length or 0) > _UPLOAD_FORM_BYTES:
            raise web.HTTPRequestEntityTooLarge(_UPLOAD_FORM_BYTES, request.content_length or 0)
        request = request.clone(client_max_size=_UPLOAD_FORM_BYTES)
    request[CSRF] = derived_token(secret, "csrf", ticket)
    if posting and not _same((await read_form(request)).get("csrf", ""), request[CSRF]):
        raise web.HTTPForbidden
    return await handler(request)


def _ticket(request: web.Request, secret: str) -> str | None:
    ticket, _, seal = request.cookies.get(_cookie_name(secret), "").partition(".")
    return ticket if _same(seal, derived_token(secret, "cookie", ticket)) else None


def _cookie_name(secret: str) -> str:
    """Cookies ignore ports, so two databases served from one computer need a name each."""
    return f"elicit-{derived_token(secret, 'name')[:6]}"


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())
