"""The organiser's pages that only a mishap, or mail, leads to. Part of `tests.web.tour`."""

from datetime import timedelta
from decimal import Decimal

import aiohttp

import elicit
from elicit import Option, Person, Rules
from elicit.mail.config import configured_smtp
from elicit.mail.sender import MailSender
from elicit.rooms.room import LinkRole
from harness.client import Visitor
from harness.mailbox import mailbox
from tests.web.hall import client


async def from_afar(hall, suffix):
    people = [Person(id, id + suffix) for id in ("ana", "bo", "cy")]
    room = await hall.create(elicit.committee(people, size=1), f"Afar{suffix}")
    organiser, mail_service = await hall.organiser(room), hall.site.mail_service
    await room.session.schedule(ranking_ends=room.session.clock())
    await room.session.keep_time()
    yield "organiser-stalled", await organiser.open()
    yield "organiser-deadlines", (page := await organiser.open(organiser.url / "schedule"))
    yield (
        "organiser-no-length",
        await organiser.press(page, "do", "schedule", round_lasts=f"5{suffix}"),
    )
    await room.session.last_call(timedelta(days=2))
    yield "ranking-by-a-deadline", await (await hall.phone(room, "ana")).open()
    await mail_service.keep(room, {"ana": "ana@example.org", "bo": "bo@example.org"})
    async with mailbox() as box:
        box.script["bo@example.org"] = [f"550 No such user{suffix}"]
        smtp = hall.site.smtp = configured_smtp(box.environment)
        await organiser.press(
            await organiser.open(organiser.url / "mail"), "do", "invite", opening=suffix
        )
        await MailSender(hall.site.rooms, smtp, lambda: hall.site.address).deliver()
    yield "organiser-mail", await organiser.open(organiser.url / "mail")
    yield "stop-mail", await hall.stranger.open(box.received[0].stop_link)


async def mishaps(hall, suffix):
    projects = [
        Option(
            id,
            id + suffix,
            price=Decimal(900),
            description=suffix,
            traits={"kind" + suffix: suffix or "x"},
        )
        for id in ("park", "pool", "lane", "مكتبة")
    ]
    problem = elicit.budget(projects, amount=2000, rules=Rules(method="frugal"))
    room = await hall.create(problem, f"Mishaps{suffix}")
    session, organiser = room.session, await hall.organiser(room)
    for id, name in (("tom", "Tom"), ("tom2", "Tom (2)"), ("li", "ليلى")):
        await session.join(Person(id, name + suffix * (id == "li")))
    await session.strike("lane")
    yield "organiser-options", await organiser.open(organiser.url / "options")
    yield "organiser-struck", await organiser.open(organiser.url / "option" % "option=lane")
    await session.rank("tom", ["park", "pool", "مكتبة"])
    await room.keep_draft("li", (("مكتبة",), ("park",), ("pool",)))
    yield "organiser-mid-ballot", await organiser.open(organiser.url % "ask=start")
    yield "organiser-last-call", await organiser.press(await organiser.open(), "minutes", "10")
    yield "organiser-draft", await organiser.open(organiser.url / "person" % "who=li")
    page = await organiser.open(organiser.url / "option" % "option=park")
    yield "organiser-option", await organiser.press(page, "do", "amend", price=f"much{suffix}")
    yield "organiser-latecomer", await organiser.open(organiser.url / "latecomer")
    yield "organiser-manage", await organiser.open(organiser.url / "manage")
    yield "organiser-paper", await organiser.open(organiser.url / "paper")
    yield "organiser-address", await organiser.open("/organiser/address")
    yield "no-cookies", await hall.stranger.open("/signed-in")
    yield "organiser-kiosk", await organiser.open(organiser.url / "kiosk")
    async with client(aiohttp.CookieJar(unsafe=True)) as http:
        kiosk = Visitor(http, await hall.url(room, LinkRole.KIOSK))
        yield "kiosk-start", (page := await kiosk.open())
        yield "kiosk-between", (page := await kiosk.press(page, "do", "start"))
        code = (await room.link(LinkRole.PERSON, "li")).code
        yield "kiosk-turn", await kiosk.submit(page.forms[0], code=code)

    ballots = {"tom": ["park", "pool"], "li": ["pool", "park"]}
    problem = elicit.budget(projects, amount=900, rankings=ballots, rules=problem.rules)
    room = await hall.create(problem, f"Slips{suffix}", round=[("tom", "pool"), ("li", "park")])
    organiser = await hall.organiser(room)
    await room.session.answer("tom", "pool", 100)
    yield "organiser-slips", await organiser.open(organiser.url / "answers")
    yield "organiser-five-steps", await organiser.open(organiser.url / "person" % "who=li")

    form = await organiser.set_up(await organiser.open("/organiser/new?kind=committee"), "days")
    people = f"name\temail\tdistrict\nAna\tana@example.org\tnorth{suffix}\nBo{suffix}\t\tsouth"
    yield (
        "organiser-over-days",
        await organiser.set_up(form, "check", name="Days", size=1, people_text=people),
    )
