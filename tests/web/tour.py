"""Every page that the server can show, met in the course of the demo's two sessions."""

from dataclasses import replace

from elicit import Question, Quota
from elicit.rooms.room import LinkRole
from elicit.sessions import demo
from elicit.sessions.simulation import simulate
from tests.web.organiser.tour import from_afar, mishaps
from tests.web.participant.tour import byways


def _tainted(problem, suffix):
    """The problem with `suffix` after every text that somebody could have typed."""
    if not suffix:
        return problem

    def entry(one, **more):
        traits = {trait + suffix: value + suffix for trait, value in one.traits.items()}
        return replace(one, name=one.label + suffix, traits=traits, **more)

    limits = problem.limits
    quotas = tuple(Quota(q.trait + suffix, q.value + suffix, q.min, q.max) for q in limits.quotas)
    return replace(
        problem,
        people=tuple(map(entry, problem.people)),
        items=tuple(entry(one, description=one.description + suffix) for one in problem.items),
        limits=replace(limits, quotas=quotas),
        rules=replace(
            problem.rules, question=f"{{option}}?{suffix}", near_label=suffix, far_label=suffix
        ),
    )


async def tour(hall, suffix=""):
    """Yields a name and a page. The session stands still until the next is asked for."""
    for part in (_entrance, _setting_up, _committee, _budget, mishaps, from_afar, byways):
        async for stop in part(hall, suffix):
            yield stop


async def _entrance(hall, suffix):
    yield "front", await hall.stranger.open()
    yield "wrong-code", await hall.stranger.post("/", {"code": f"K7M{suffix}"})
    yield "dead-link", await hall.stranger.open("/p/unknown")


async def _setting_up(hall, suffix):
    organiser = await hall.organiser()
    yield "organiser-welcome", await organiser.open()
    yield (
        "organiser-new-committee",
        (blank := await organiser.open("/organiser/new?kind=committee")),
    )
    wrong = {"name": f"Panel{suffix}", "size": 1, "people_text": "Ana\nBo", "quotas": f"x{suffix}"}
    yield "organiser-mistake", await organiser.set_up(blank, "check", **wrong)
    blank = await organiser.open("/organiser/new?kind=budget")
    table = f"name\tcost\nStreet trees{suffix}\t12 000\nBenches\t4 500\nPlayground\t24 000\n"
    files = {"projects": (f"ideas{suffix}.tsv", table.encode())}
    yield (
        "organiser-preview",
        await organiser.set_up(blank, "check", files, name="Ward", budget="€30,000"),
    )


async def _committee(hall, suffix):
    group = demo.committee()
    problem = replace(_tainted(group.problem, suffix), rankings={})
    room = await hall.create(problem, f"Alder Square panel{suffix}", joining=True)
    hall.site.captions[room.session.id] = group.characters
    session, organiser, you = (
        room.session,
        await hall.organiser(room),
        await hall.phone(room, "you"),
    )
    door, wall = (
        await hall.visitor(room, LinkRole.JOIN),
        await hall.visitor(room, LinkRole.PROJECTOR),
    )
    yield "join", await door.open()
    yield "wall-joining", await wall.open()
    yield "joined", await you.open(you.url % "joined=1")
    yield "organiser-joining", await organiser.open()
    yield "organiser-rules", await organiser.open(organiser.url / "rules")
    yield "organiser-cards", await organiser.open(organiser.url / "cards")
    await session.start()
    yield "join-closed", await door.open()
    await session.rank("amara", group.problem.rankings["amara"])
    yield "organiser-paper-ballot", await organiser.open(organiser.url / "person" % "who=bruno")
    await room.keep_draft("you", (("dagny",), ("hana", "chen")))
    yield "ranking-people", await you.open()
    yield "ranking-search", await you.open(you.url / "rank" % {"q": f"an{suffix}"})
    await session.rank("you", ["dagny", "hana", "chen"])
    yield "ranked", await you.open(you.url % "ranked=1")
    for who in ("amara", "chen", "emre", "hana"):
        await session.withdraw(who)
    yield "organiser-frozen-rules", await organiser.open(organiser.url / "rules")
    yield "organiser-clash", await organiser.open()
    yield "withdrawn", await (await hall.phone(room, "amara")).open()
    await organiser.do("relax")
    await simulate(session, group.distances)
    yield "result-committee", await you.open()
    yield "wall-committee", await wall.open()


async def _budget(hall, suffix):
    group = demo.budget()
    problem = _tainted(group.problem, suffix)
    room = await hall.create(problem, f"Alder Quay budget{suffix}", joining=True)
    yield "wall-ranking", await (await hall.visitor(room, LinkRole.PROJECTOR)).open()
    await room.keep_draft("you", (("garden",), ("crossing",)))
    yield "ranking-projects", await (await hall.phone(room, "you")).open()

    ballots = {**problem.rankings, "you": (("garden",), ("lane",), ("lighting",), ("benches",))}
    asked = [("you", "garden"), ("you", "lighting"), ("you", "lane")]
    asked += [(who, ballots[who][0][0]) for who in list(ballots)[:12]]
    problem = replace(problem, rankings=ballots)
    room = await hall.create(problem, f"Alder Quay 2027{suffix}", round=asked)
    session, organiser, you = (
        room.session,
        await hall.organiser(room),
        await hall.phone(room, "you"),
    )
    wall = await hall.visitor(room, LinkRole.PROJECTOR)
    await room.hold_back(True)
    await session.answer_all({Question(*q): group.distances[q] for q in asked[:2] + asked[3:10]})
    yield "question", (page := await you.open(you.url % "saved=lighting"))
    yield "organiser-answering", await organiser.open(organiser.url / "person" % "who=you")
    yield "off-scale", await you.submit(page.question, value=f"101{suffix}")
    async with hall.failing():
        unsaved = await you.submit(page.question, value=20, note=suffix)
    yield "unsaved", unsaved
    yield "answered", await you.submit(page.question, value=20)
    yield "not-needed", await (await hall.phone(room, "teenager1")).open()
    yield "wall-asking", await wall.open()
    yield "organiser-asking", await organiser.open()
    await simulate(session, group.distances)
    yield "organiser-result", await organiser.open()
    public = await hall.visitor(room, LinkRole.RESULT)
    yield "public-too-early", await public.open()
    await organiser.do("reveal")
    yield "public-result", await public.open()
    yield "result-budget", await you.open()
    yield "wall-budget", await wall.open()
    yield "organiser-sessions", await organiser.open("/organiser")
