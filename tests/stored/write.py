"""Write a database and records as this version stores them: python -m tests.stored.write

The folder is named after the schema. Everything in it is made up. `expected.json` says what each
session holds, so that a later version can be held to it.
"""

import asyncio
import io
import json
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

from PIL import Image

import elicit
from elicit.formats.exports.export import export
from elicit.formats.tables.source import Source
from elicit.mail.config import SmtpConfig
from elicit.mail.service import MailService
from elicit.model.limits import Trait
from elicit.rooms.registry import Rooms
from elicit.store import schema
from harness.clocks import StillClock
from harness.groups import plane, play, town
from tests.stored.held import held, rooms_of


async def joining(database):
    session = await database.create("joining", elicit.committee([], size=1))
    await session.revise(replace(session.history.limits, size=2), elicit.Rules(min_ranked=2))
    for number, name in enumerate(["Zoë", "Łukasz", "Ana", "Bo"]):
        await session.join(elicit.Person(f"p{number}", name, eligible=number > 0))


async def ranking(database):
    projects = [
        elicit.Option(
            f"00{n}", price=Decimal(f"{n}00.50"), traits={"kind": ("parks", "youth")[: n % 3]}
        )
        for n in range(1, 6)
    ]
    caps = [elicit.Cap("kind", "parks", Decimal("450.25"))]
    problem = elicit.budget(projects, amount=Decimal("800.75"), caps=caps, currency="€")
    session = await database.create("ranking", problem)
    for who in ("v1", "v2", "v3"):
        await session.join(elicit.Person(who))
    await session.rank("v1", ["002", ["001", "005"]])
    await session.rank("v2", [])
    await session.set_joining(False)
    room = await Rooms(database).open(session.id)
    await room.keep_draft("v3", (("004",), ("003",)))
    await room.hold_back(True)


async def asking(database):
    problem, distances = plane(12, size=4, quotas=["side=left:3.."], method="fair5")
    session = await database.create("asking", problem)
    for _ in range(3):
        question = (await session.questions())[0]
        await session.answer(*question, distances[question])
    await session.questions()


async def untidy(database):
    problem, distances = plane(12, size=6, quotas=["side=left:6.."])
    session = await database.create("untidy", problem)
    await session.withdraw("p1")
    await session.relax([elicit.Quota("side", "left", 5)])
    await session.pass_over("p2")
    await session.pass_over("p2", undo=True)
    await session.finish()
    await session.result()
    await session.reopen()
    await play(session, distances)


async def done(database):
    problem, distances = town(12, 8, top=3, outliers=1)
    await play(await database.create("done", problem), distances)


async def corrected(database):
    """A budget under frugal, with every correction that an organiser can make."""
    problem, distances = town(8, 8, top=4, method="frugal", max_shares=4, language="pl")
    ballots = problem.rankings
    problem = replace(problem, rankings={}, origin={"country": "Nowhere", "instance": "2027"})
    session = await database.create("corrected", problem)
    await session.add(elicit.Option("pond", price=Decimal("99.95"), description="Ducks"))
    await session.rank_all({who: ballots[who] for who in list(ballots)[:6]})
    await session.count_drafts({"v7": ballots["v7"]})
    await session.start()
    await session.reopen(ranking=True)
    await session.amend("j1", name="Skate park", description="By the river", price=150)
    await session.amend("v1", name="Zoë")
    await session.strike("j2")
    await session.strike("j3")
    await session.add("j3")
    await session.rank("v8", ballots["v8"])
    await session.admit(elicit.Person("late", "Łukasz"))
    await session.rank("late", ["pond"], live=False)
    await play(session, defaultdict(float, distances))
    await session.amend("pond", name="Pond")


async def households(database):
    """A committee under frugal, whose member declined and whose latecomer has yet to rank."""
    problem, distances = plane(9, size=3, method="frugal", max_rounds=3)
    people = [
        replace(one, traits={"home": f"no. {n // 2}", "age": "old"}, statement=f"Promise {n}")
        for n, one in enumerate(problem.people)
    ]
    limits = replace(
        problem.limits,
        quotas=(elicit.Quota("home", "*", max=1),),
        traits=(Trait("age", ("young", "old")),),
    )
    problem = replace(problem, people=tuple(people), limits=limits)
    session = await database.create("households", problem)
    _, result = await play(session, distances)
    await session.amend(result.selected[0], eligible=False)
    await session.admit(elicit.Person("late", traits={"age": "young"}))


async def afar(database):
    """What lies beside the log: deadlines, addresses, mail that waits, and a photo."""
    problem = elicit.shortlist(["oak", "elm", "ash"], size=1, people=["ana", "bo", "cy"])
    session = await database.create("afar", problem)
    ends = database.clock.after(days=3).astimezone(ZoneInfo("Europe/Warsaw"))
    await session.schedule(ranking_ends=ends, round_lasts=timedelta(days=2))
    await session.rank("cy", ["elm", "oak", "ash"])
    rooms = Rooms(database)
    room, mail_service = await rooms.open(session.id), MailService(rooms)
    await mail_service.keep(room, {"ana": "ana@example.org", "bo": "bo@example.org"})
    mailing = await mail_service.mailing(room, "Dear neighbour,", "https://vote.example.org")
    unused = SmtpConfig(host="127.0.0.1", port=25, local=True, sender="vote@example.org")
    await mail_service.invite(room, mailing, "", unused)
    await mail_service.set_stopped((await mail_service.addresses(room))["bo"], True)
    Image.new("RGB", (8, 8), "green").save(picture := io.BytesIO(), "PNG")
    await rooms.photo_files.put(session, {"oak": Source("oak.png", picture.getvalue())})


async def write(folder):
    async with elicit.connect(folder / "sessions.db", clock=StillClock()) as database:
        for make in (joining, ranking, asking, untidy, done, corrected, households, afar):
            await make(database)
        sessions = [await database.open(listing.name) for listing in await database.sessions()]
        return sessions, await rooms_of(database)


if __name__ == "__main__":
    folder = Path(__file__).with_name(schema.revisions()[-1])
    folder.mkdir()
    sessions, rooms = asyncio.run(write(folder))
    for session in sessions:
        record = export(session.name, session.history, "record")
        (folder / f"{session.name}.json").write_bytes(record.data)
    expected = {"sessions": {one.name: held(one.history) for one in sessions}, "rooms": rooms}
    (folder / "expected.json").write_text(json.dumps(expected) + "\n")
