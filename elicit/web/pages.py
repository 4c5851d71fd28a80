"""Render a template in the reader's language. Everything that goes into one is escaped."""

from functools import cache, lru_cache
from typing import Any
from urllib.parse import urlencode

import jinja2
import segno
from aiohttp import web
from markupsafe import Markup

from elicit.explain.templates import new_environment, speak
from elicit.i18n.locales import LocalVoice, voice_for
from elicit.model.methods import FRUGAL, METHODS, Feature
from elicit.model.problem import LANGUAGES, Kind
from elicit.rooms.tokens import spelt
from elicit.web.serving import assets
from elicit.web.serving.kiosks import KIOSK

LANGUAGE = "elicit-language"  # a cookie: what was chosen with the switch
_PLACE = ("about", "another", "category", "page", "q")  # the parameters that the switch keeps


def voice_of(request: web.Request, usual: str = "", *, shared: bool = False) -> LocalVoice:
    """The language in which to answer this request.

    `?lang=` is for the projector and the cards, whose readers did not set up the browser. `usual`
    is the session's language, for a browser that asks for none of ours. On a screen that is
    `shared`, it comes before the browser's.
    """
    query = request.query
    for chosen in (query.get("lang"), query.get("language"), request.cookies.get(LANGUAGE)):
        if chosen in LANGUAGES:
            return voice_for(chosen)
    wishes = request.headers.get("Accept-Language", "")
    return voice_for(usual if shared and usual else f"{usual};q=0.001,{wishes}")


def page(
    request: web.Request,
    template: str,
    *,
    status: int = 200,
    voice: LocalVoice | None = None,
    **values: Any,
) -> web.Response:
    own_path = "/" if request.match_info.http_exception else request.rel_url.raw_path
    if KIOSK in request:
        values["kiosk"] = request[KIOSK]
    values["own_query"] = "".join(
        f"{urlencode({name: request.query[name]})}&" for name in _PLACE if name in request.query
    )
    html = render(template, voice or voice_of(request), own_path=own_path, **values)
    response = respond(html, status)
    if (chosen := request.query.get("language")) in LANGUAGES:
        response.set_cookie(LANGUAGE, chosen, httponly=True, samesite="Lax")
    return response


class _Page(web.Response):
    async def write_eof(self, data: bytes = b"") -> None:
        await super().write_eof(data)
        self.body = None  # an idle connection keeps its last response, and a hall has thousands


def respond(html: str, status: int = 200) -> web.Response:
    body = html.encode(errors="replace")
    return _Page(body=body, status=status, content_type="text/html", charset="utf-8")


def render(template: str, voice: LocalVoice, **values: Any) -> Markup:
    return Markup(speak(_environment().get_template(f"web/{template}"), voice, values))


def anchor_of(option: str, in_list: bool) -> str:
    return f"{'option' if in_list else 'place'}-{option.encode().hex()}"


def warm_up() -> None:
    """Compile everything now, so that the first person in the room does not wait for it."""
    for name in _environment().list_templates(filter_func=lambda name: name.startswith("web/")):
        _environment().get_template(name)
    for language in LANGUAGES:
        voice_for(language).number(0)


@cache
def _environment() -> jinja2.Environment:
    environment = new_environment()

    environment.globals.update(asset=assets.url, qr=_qr, method_choices=_method_choices)
    environment.globals.update(languages=LANGUAGES, anchor_of=anchor_of)
    environment.filters.update(spelt=spelt)
    return environment


@lru_cache(maxsize=64)
def _qr(url: str) -> Markup:
    """A drawing for inside a page. Any mask scans, and choosing the best takes most of the time."""
    code = segno.make(url, error="m", micro=False, mask=2)
    return Markup(code.svg_inline(omitsize=True, light="#fff", svgclass="qr", lineclass=None))


def _method_choices(kind: str) -> dict[str, str]:
    """Labels by name, of the methods that take this kind of session. The proposed one is first."""
    return {
        method.name: f"{method.name}: {method.hint}" if method.hint else method.name
        for method in (FRUGAL, *METHODS.values())
        if kind == Kind.COMMITTEE or Feature[kind.upper()] in method.features
    }
