"""The application: its routes, and the one poll that moves sessions on and wakes pages."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import suppress

from aiohttp import web

from elicit.model import capacity
from elicit.model.errors import ElicitError
from elicit.web import failures, kiosk, pages, public
from elicit.web.organiser import (
    access,
    downloads,
    mail,
    options,
    overview,
    paper,
    people,
    schedule,
    settings,
)
from elicit.web.organiser.setup import new, revising
from elicit.web.participant import answering, join, ranking, unsubscribe
from elicit.web.serving import assets, safety
from elicit.web.site import SITE, Site

log = logging.getLogger(__name__)

_POLL = 0.2  # seconds
_FORM_BYTES = 2**20  # the organiser, once signed in, may send more
_FORM_FIELDS = 2 * capacity.OPTIONS + 100  # a ranking of everything, all of it tied
_ROUTED = (assets, join, answering, ranking, unsubscribe, public, kiosk)
_ORGANISERS = (
    *(access, new, revising, settings, overview, options, people),
    *(downloads, paper, schedule, mail),
)


def make_app(site: Site) -> web.Application:
    app = web.Application(
        middlewares=[failures.explain_failures, kiosk.confine, access.guard],
        client_max_size=_FORM_BYTES,
        client_max_fields=_FORM_FIELDS,
    )
    app[SITE] = site
    for module in (*_ROUTED, *_ORGANISERS):
        app.add_routes(module.routes)
    app.on_response_prepare.append(safety.add_headers)
    app.on_shutdown.append(_end_streams)
    app.cleanup_ctx.append(_polling)
    pages.warm_up()
    return app


async def _end_streams(app: web.Application) -> None:
    app[SITE].live.close()


async def _polling(app: web.Application) -> AsyncIterator[None]:
    task = asyncio.create_task(_poll(app[SITE]))
    yield
    task.cancel()
    with suppress(asyncio.CancelledError):
        await task
    await app[SITE].scheduler.close()


async def _poll(site: Site) -> None:
    """Changes by this server, another one or a command all arrive the same way."""
    reported = ""
    while True:
        try:
            await _look(site)
            reported = ""
        except Exception as error:
            if repr(error) != reported:  # once, not five times a second
                log.error("%s", error, exc_info=not isinstance(error, ElicitError))
            reported = repr(error)
        await asyncio.sleep(_POLL)


async def _look(site: Site) -> None:
    watched = site.live.sessions()  # first, so that a session without a version is surely erased
    versions = {version.session_id: version for version in await site.rooms.versions()}
    site.scheduler.tend(versions.values())
    for id in watched:
        await site.live.update(id, versions.get(id))
