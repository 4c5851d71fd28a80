"""What the handlers of one server share. Losing any of it loses nothing that matters."""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from aiohttp import web

from elicit.mail.config import SmtpConfig
from elicit.mail.service import MailService
from elicit.rooms.registry import Rooms
from elicit.rooms.room import Link, LinkRole, Room
from elicit.rooms.scheduler import Scheduler
from elicit.web.serving import throttle as throttling
from elicit.web.serving.addresses import path_of
from elicit.web.serving.kiosks import KIOSK
from elicit.web.serving.live import Live
from elicit.web.serving.throttle import Throttle


@dataclass
class Site:
    rooms: Rooms
    scheduler: Scheduler
    smtp: SmtpConfig | None = None  # the mail server
    address: str = ""  # where phones reach it; known once it listens
    # If the organiser may pick another: lists this computer's, each with its interface.
    choices: Callable[[], dict[str, str]] | None = None
    live: Live = field(default_factory=Live)
    throttle: Throttle = field(default_factory=Throttle)
    # By session and option, a line to show in place of a description: the demo's characters.
    captions: dict[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def mail_service(self) -> MailService:
        return MailService(self.rooms)

    @property
    def spoken_address(self) -> str:
        """The server's address as somebody would type it."""
        return self.address.partition("://")[2]

    def url(self, link: Link) -> str:
        return self.address + path_of(link)

    async def try_code(self, typed: str, address: str) -> tuple[Link | None, bool]:
        """The link that has this code, and whether the asker had to wait for wrong guesses."""
        if slowed := self.throttle.attempt(address):
            await asyncio.sleep(throttling.PENALTY)
        if link := await self.rooms.link_for(typed):
            self.throttle.forgive(address)
        return link, slowed


SITE = web.AppKey("site", Site)


async def enter(request: web.Request, role: LinkRole) -> tuple[Room, Link]:
    """The room that this request's link leads to. A link opens only the pages of its own role."""
    token = request.match_info["token"]
    if (kiosk := request.get(KIOSK)) and token == kiosk.turn:
        token = kiosk.holder
    room, link = await request.app[SITE].rooms.enter(token)
    known = link.who in room.history.roster.everybody
    if link.role is not role or (role is LinkRole.PERSON and not known):
        raise web.HTTPNotFound
    return room, link
