"""What leaves the organiser's page: a sheet of cards, and the session as files."""

from dataclasses import dataclass
from functools import partial
from urllib.parse import quote

from aiohttp import web

from elicit.formats.exports.export import PRIVATE, export
from elicit.log.history import History
from elicit.model.errors import ElicitError
from elicit.model.problem import LANGUAGES, Kind
from elicit.sessions.compute import in_background
from elicit.web.forms import Paging
from elicit.web.organiser.context import SESSION, OrganiserContext
from elicit.web.pages import render, respond, voice_of
from elicit.web.serving.addresses import is_private

routes = web.RouteTableDef()

_CARDS = 240  # thirty sheets


@dataclass(frozen=True)
class Download:
    label: str
    format: str
    answers: bool = False
    anonymous: bool = False

    @property
    def private(self) -> bool:
        """Whether it holds what people said."""
        return self.answers or self.format in PRIVATE


def downloads(history: History) -> dict[str, Download]:
    """The files that the session can give by now."""
    ranked = any(history.rankings.values())
    offered = [
        (history.results, "report", Download("Report to print or publish", "report")),
        (history.results, "result-csv", Download("Result, as CSV", "csv")),
        (history.results, "result-json", Download("Result, as JSON", "json")),
        (history.answers, "answers-csv", Download("Answers, as CSV", "csv", answers=True)),
        (history.answers, "answers-json", Download("Answers, as JSON", "json", answers=True)),
        (ranked, "preflib", Download("Rankings, for PrefLib", "preflib")),
        (
            ranked and history.kind is Kind.BUDGET,
            "pabulib",
            Download("Ballots, for Pabulib", "pabulib"),
        ),
        (True, "record", Download("Whole record", "record")),
        (True, "anonymous-record", Download("Record without names", "record", anonymous=True)),
    ]
    return {name: download for ready, name, download in offered if ready}


@routes.get(f"{SESSION}/download/{{name}}")
async def download(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    if not (wanted := downloads(ctx.history).get(request.match_info["name"])):
        raise web.HTTPNotFound
    name, setup, log = ctx.room.session.name, ctx.history.setup, list(ctx.history.log)
    write = partial(
        export,
        format=wanted.format,
        answers=wanted.answers,
        anonymous=wanted.anonymous,
        meta=dict(request.query) if wanted.format == "pabulib" else None,
        created=(await ctx.site.rooms.database.find(name)).created.astimezone().date(),
    )
    try:
        # From a copy, since people go on answering meanwhile.
        file = await in_background(lambda: write(name, History(setup, log)))
    except ElicitError as error:
        return ctx.page("base.html", error=error)
    disposition = f"attachment; filename*=UTF-8''{quote(file.filename, safe='')}"
    return web.Response(
        body=file.data, content_type=file.media_type, headers={"Content-Disposition": disposition}
    )


@routes.get(f"{SESSION}/cards")
async def cards(request: web.Request) -> web.Response:
    ctx = await OrganiserContext.of(request)
    people = dict(ctx.history.people)
    paging = Paging.of(request.query.get("page", ""), len(people), _CARDS)
    links = await ctx.room.links(list(people)[paging.span])
    draw = partial(
        render,
        "organiser/cards.html",
        voice_of(request, ctx.history.rules.language, shared=True),
        title=ctx.room.session.name,
        here=ctx.path,
        site=ctx.site,
        unreachable=is_private(ctx.site.address),
        cards=[(people[link.who], link) for link in links],
        paging=paging,
        languages=LANGUAGES,
    )
    return respond(await in_background(draw))  # QR codes take a while
