"""One request by the organiser about one session."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from aiohttp import web

from elicit.i18n.locales import voice_for
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.model.errors import ElicitError, StoreError
from elicit.model.methods import METHODS
from elicit.rooms.room import Room
from elicit.web.organiser.access import CSRF, ROOT
from elicit.web.organiser.errors import for_form
from elicit.web.pages import render, respond
from elicit.web.serving.addresses import is_private
from elicit.web.site import SITE, Site

SESSION = f"{ROOT}/sessions/{{id:[0-9a-f]+}}"


def path_to(session_id: str) -> str:
    """The path of a session's overview."""
    return f"{ROOT}/sessions/{session_id}"


def read_name(typed: str) -> str:
    """A session's name without stray spaces. An empty one is refused."""
    if not (name := " ".join(typed.split())):
        raise ElicitError("Give the session a name.")
    return name


def organiser_page(
    request: web.Request, template: str, *, error: ElicitError | None = None, **values: Any
) -> web.Response:
    """One of the organiser's pages. With an `error` it shows that, and has a status to match."""
    site = request.app[SITE]
    html = render(
        f"organiser/{template}",
        voice_for("en"),
        csrf=request[CSRF],
        site=site,
        path=request.path,
        unreachable=is_private(site.address),
        methods=METHODS.values(),
        for_form=for_form,
        error=error,
        done="" if error else request.query.get("done", ""),
        **values,
    )
    return respond(html, 503 if isinstance(error, StoreError) else 422 if error else 200)


@dataclass(frozen=True)
class OrganiserContext:
    request: web.Request
    room: Room

    @classmethod
    async def of(cls, request: web.Request) -> "OrganiserContext":
        return cls(request, await request.app[SITE].rooms.open(request.match_info["id"]))

    @property
    def site(self) -> Site:
        return self.request.app[SITE]

    @property
    def history(self) -> History:
        return self.room.history

    @property
    def path(self) -> str:
        return path_to(self.room.session.id)

    def go(self, page: str = "", **query: str) -> web.HTTPSeeOther:
        """A redirect to one of this session's pages."""
        return web.HTTPSeeOther(f"{self.path}{page}?{urlencode(query)}")

    def page(self, template: str, **values: Any) -> web.Response:
        return organiser_page(
            self.request,
            template,
            title=self.room.session.name,
            here=self.path,
            room=self.room,
            history=self.history,
            labels=option_labels(self.history),
            **values,
        )
