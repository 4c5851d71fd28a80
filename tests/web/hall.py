"""A real server on loopback, inside the test's own event loop, and sessions to meet in it."""

import asyncio
import re
from contextlib import AsyncExitStack, asynccontextmanager
from decimal import Decimal

import aiohttp
import sqlalchemy as sa

import elicit
from elicit import Option, Person, Question, Round
from elicit.log import facts
from elicit.model.errors import StoreError
from elicit.model.times import system_clock
from elicit.rooms.room import LinkRole
from elicit.sessions.database import new_history
from elicit.web.organiser.context import path_to
from elicit.web.server import serving
from harness.client import Organiser, Phone, Visitor

PEOPLE = [
    Person("ana", "Ana", traits={"home": "tenant"}),
    Person("bo", "Bo", traits={"home": "owner"}),
    Person("cy", "Cy", traits={"home": "owner"}),
    Person("di", "Di", traits={"home": "owner"}),
]
PROJECTS = [
    Option("park", "Park", price=Decimal(1200), description="Lawns and trees"),
    Option("pool", "Pool", price=Decimal(30000)),
    Option("lane", "Cycle lane", price=Decimal(9000)),
    Option("lamps", "Lamps", price=Decimal(4000)),
]
BALLOTS = {
    "ana": ["park", "pool", "lane"],
    "bo": ["pool", "lamps", "park"],
    "cy": ["lane", "park", "lamps"],
    "di": ["lamps", "lane", "pool"],
}
ROUND = [("ana", "park"), ("ana", "pool"), ("bo", "pool")]


def budget(*ranked):
    """Four made-up people and projects. Those named have ranked."""
    rankings = {who: BALLOTS[who] for who in ranked}
    return elicit.budget(PROJECTS, amount=35000, currency="EUR", people=PEOPLE, rankings=rankings)


def committee(*ranked, quotas=()):
    rankings = {who: [other for other in BALLOTS if other != who] for who in ranked}
    return elicit.committee(PEOPLE, size=2, quotas=quotas, rankings=rankings)


async def eventually(holds, seconds=30):
    async with asyncio.timeout(seconds):
        while not holds():  # noqa: ASYNC110
            await asyncio.sleep(0.02)


class Hall:
    def __init__(self, stack, database, server, http):
        self.database, self.server, self.http = database, server, http
        self.site, self._stack = server.site, stack
        self.stranger = Visitor(http, self.site.address)

    async def create(self, problem, name="ward", *, joining=False, round=None):
        """With `round`, those questions are open, whichever the method would have asked."""
        history = new_history(problem, joining=joining)
        if round:
            history.apply(facts.Asked(Round(tuple(Question(*pair) for pair in round), 10, 80)))
        return await self.site.rooms.open((await self.database.restore(name, history)).id)

    async def asking(self, name="ward"):
        return await self.create(budget(*BALLOTS), name, round=ROUND)

    async def decide(self, room):
        await room.session.finish()
        return await room.session.result()

    async def url(self, room, role, who=""):
        return self.site.url(await room.link(role, who))

    async def phone(self, room, who):
        return Phone(self.http, await self.url(room, LinkRole.PERSON, who))

    async def visitor(self, room, role):
        return Visitor(self.http, await self.url(room, role))

    async def organiser(self, room=None):
        """Signed in, and at this room's page."""
        http = await self._stack.enter_async_context(client(aiohttp.CookieJar(unsafe=True)))
        path = path_to(room.session.id) if room else "/organiser"
        organiser = Organiser(http, self.site.address + path)
        await organiser.open(self.server.organiser_url)
        return organiser

    @asynccontextmanager
    async def failing(self, statements="INSERT|UPDATE|DELETE"):
        """Meanwhile, the database refuses these statements."""

        def refuse(connection, cursor, statement, *_):
            if re.match(statements, statement):
                raise StoreError("The disk is full.")

        hook = self.database.engine._engine.sync_engine, "before_cursor_execute", refuse
        sa.event.listen(*hook)
        try:
            yield
        finally:
            sa.event.remove(*hook)


def client(jar=None):
    """By default it takes no cookies."""
    jar = aiohttp.DummyCookieJar() if jar is None else jar
    return aiohttp.ClientSession(cookie_jar=jar, connector=aiohttp.TCPConnector(limit=0))


@asynccontextmanager
async def opened(location=None, port=0, clock=system_clock, **options):
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(elicit.connect(location, clock=clock))
        server = await stack.enter_async_context(serving(database, "127.0.0.1", port, **options))
        yield Hall(stack, database, server, await stack.enter_async_context(client()))
