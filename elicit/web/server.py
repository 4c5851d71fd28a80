"""Start and stop the server, and keep people's secret addresses out of its log."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from dataclasses import dataclass
from functools import partial

from aiohttp import web

from elicit.i18n.locales import voice_for
from elicit.mail.config import SmtpConfig
from elicit.mail.sender import MailSender
from elicit.model.problem import LANGUAGES
from elicit.rooms.registry import Rooms
from elicit.rooms.scheduler import Scheduler
from elicit.sessions.database import Database
from elicit.web.app import make_app
from elicit.web.serving.addresses import is_every_interface, listening_addresses
from elicit.web.serving.listener import listening
from elicit.web.site import Site

_IDLE = 75.0  # seconds: longer than a proxy keeps an unused connection to us


@dataclass(frozen=True)
class Server:
    site: Site
    addresses: list[str]  # where it listens; a proxy may stand before these
    organiser_url: str


@asynccontextmanager
async def serving(
    database: Database,
    host: str,
    port: int,
    public_url: str | None = None,
    *,
    new_secret: bool = False,
    smtp: SmtpConfig | None = None,
) -> AsyncIterator[Server]:
    rooms = Rooms(database)
    site = Site(rooms, Scheduler(rooms), smtp)
    runner = web.AppRunner(
        make_app(site),
        access_log=None,
        logger=_discreet_log(),
        keepalive_timeout=_IDLE,
        shutdown_timeout=3,
        auto_decompress=False,
    )
    await runner.setup()
    try:
        async with listening(runner, host, port, _too_many()) as port:
            addresses = list(listening_addresses(host, port))
            site.address = public_url or addresses[0]
            if not public_url and is_every_interface(host):
                site.choices = partial(listening_addresses, host, port)
                if (chosen := await rooms.chosen_address()) and chosen in addresses:
                    site.address = chosen
            secret = await rooms.secret(renew=new_secret)
            await rooms.remember_address(site.address)
            sender = smtp and MailSender(rooms, smtp, lambda: site.address)
            async with sender.at_work() if sender else nullcontext():
                yield Server(site, addresses, f"{site.address}/sign-in/{secret}")
    finally:
        await runner.cleanup()


def _too_many() -> str:
    """The page for a full server, in every language, since the request is never read."""
    voices = map(voice_for, LANGUAGES)
    lines = (v.gettext("Too many people are connected. Try again in a moment.") for v in voices)
    return "\n\n".join(lines)


def _discreet_log() -> logging.Logger:
    """A log for aiohttp, which would quote a request that it cannot parse, link and all."""
    log = logging.getLogger(f"{__name__}.protocol")
    log.disabled = True
    return log
