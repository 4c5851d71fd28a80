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
    desk, mail_service = await hall.organiser(room), hall.site.mail_service
    await room.session.schedule(ranking_ends=room.session.clock())
    await room.session.keep_time()
    yield "desk-stalled", await desk.open()
    yield "desk-deadlines", (page := await desk.open(desk.url / "schedule"))
    yield "desk-no-length", await desk.press(page, "do", "schedule", round_lasts=f"5{suffix}")
    await room.session.last_call(timedelta(days=2))
    yield "ranking-by-a-deadline", await (await hall.phone(room, "ana")).open()
    await mail_service.keep(room, {"ana": "ana@example.org", "bo": "bo@example.org"})
    async with mailbox() as box:
        box.script["bo@example.org"] = [f"550 No such user{suffix}"]
        smtp = hall.site.smtp = configured_smtp(box.environment)
        await desk.press(await desk.open(desk.url / "mail"), "do", "invite", opening=suffix)
        await MailSender(hall.site.rooms, smtp, lambda: hall.site.address).deliver()
    yield "desk-mail", await desk.open(desk.url / "mail")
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
    session, desk = room.session, await hall.organiser(room)
    for id, name in (("tom", "Tom"), ("tom2", "Tom (2)"), ("li", "ليلى")):
        await session.join(Person(id, name + suffix * (id == "li")))
    await session.strike("lane")
    yield "desk-options", await desk.open(desk.url / "options")
    yield "desk-struck", await desk.open(desk.url / "option" % "option=lane")
    await session.rank("tom", ["park", "pool", "مكتبة"])
    await room.keep_draft("li", (("مكتبة",), ("park",), ("pool",)))
    yield "desk-mid-ballot", await desk.open(desk.url % "ask=start")
    yield "desk-last-call", await desk.press(await desk.open(), "minutes", "10")
    yield "desk-draft", await desk.open(desk.url / "person" % "who=li")
    page = await desk.open(desk.url / "option" % "option=park")
    yield "desk-option", await desk.press(page, "do", "amend", price=f"much{suffix}")
    yield "desk-latecomer", await desk.open(desk.url / "latecomer")
    yield "desk-manage", await desk.open(desk.url / "manage")
    yield "desk-paper", await desk.open(desk.url / "paper")
    yield "desk-address", await desk.open("/organiser/address")
    yield "no-cookies", await hall.stranger.open("/signed-in")
    yield "desk-kiosk", await desk.open(desk.url / "kiosk")
    async with client(aiohttp.CookieJar(unsafe=True)) as http:
        kiosk = Visitor(http, await hall.url(room, LinkRole.KIOSK))
        yield "kiosk-start", (page := await kiosk.open())
        yield "kiosk-between", (page := await kiosk.press(page, "do", "start"))
        code = (await room.link(LinkRole.PERSON, "li")).code
        yield "kiosk-turn", await kiosk.submit(page.forms[0], code=code)

    ballots = {"tom": ["park", "pool"], "li": ["pool", "park"]}
    problem = elicit.budget(projects, amount=900, rankings=ballots, rules=problem.rules)
    room = await hall.create(problem, f"Slips{suffix}", round=[("tom", "pool"), ("li", "park")])
    desk = await hall.organiser(room)
    await room.session.answer("tom", "pool", 100)
    yield "desk-slips", await desk.open(desk.url / "answers")
    yield "desk-five-steps", await desk.open(desk.url / "person" % "who=li")

    form = await desk.set_up(await desk.open("/organiser/new?kind=committee"), "days")
    people = f"name\temail\tdistrict\nAna\tana@example.org\tnorth{suffix}\nBo{suffix}\t\tsouth"
    yield (
        "desk-over-days",
        await desk.set_up(form, "check", name="Days", size=1, people_text=people),
    )
