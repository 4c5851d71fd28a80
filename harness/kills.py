"""Kill a real process with SIGKILL in the middle of an activity, restart, and check what is left.

Each trial asserts that every acknowledged answer survived and that the session then reaches the
unbroken run's result. It returns whether the kill landed inside the activity, not just after it.
"""

import asyncio
import random
from contextlib import suppress
from datetime import timedelta

import aiohttp

import elicit
from elicit.log.history import History, Phase
from elicit.rooms.registry import Rooms
from harness.client import Phone
from harness.databases import scratch, with_first_schema
from harness.groups import plane, play, town
from harness.victims import scene

CORRECTIONS = ("price", "name", "strike", "admit", "reopen")


def group(rng):
    seed = rng.randrange(1000)
    if rng.random() < 0.5:
        return town(20, 10, top=5, seed=seed)
    method = rng.choice(["certified", "fair3"])
    return plane(
        16, size=4, quotas=["side=left:2.."], seed=seed, method=method, assume_nothing=True
    )


async def answered_part_way(session, distances, rng, activity):
    """Answer at random until one more answer would be a save, or would end a round."""
    steps = rng.randrange(2) if session.history.rules.method == "fair3" else 0
    for _ in range(steps):
        await session.answer_all({q: distances[q] for q in await session.questions()})
    questions = await session.questions()
    last = len(questions) - 1 if activity == "computing" else rng.randrange(len(questions))
    await session.answer_all({question: distances[question] for question in questions[:last]})
    return questions[last]


async def check_survivors(location, acknowledged):
    async with elicit.connect(location) as database:
        stored = (await database.open("s")).history.answers
    assert acknowledged.items() <= stored.items(), "an acknowledged answer was lost"


def check_alike(history, unbroken):
    for found, expected in zip(history.log, unbroken.log, strict=True):
        assert found == expected, f"{found} in place of {expected}"


async def check_result(location, problem, distances):
    async with elicit.connect(location) as database:
        _, result = await play(await database.open("s"), distances)
        _, unbroken = await play(await database.create("unbroken", problem), distances)
    assert result == unbroken


async def kill_command(location, activity, seed):
    rng = random.Random(seed)
    problem, distances = group(rng)
    async with elicit.connect(location) as database:
        session = await database.create("s", problem)
        question = await answered_part_way(session, distances, rng, activity)
    acknowledged = dict(session.history.answers)
    words = ("answer", "s", *question, f"{distances[question]:.20f}")
    async with scene(location, rng, [(activity, 1)]) as stage:
        if "Saved" in (await stage.run(*words)).printed:
            acknowledged[question] = distances[question]
        await check_survivors(location, acknowledged)
        await stage.succeed("questions", "s")
    await check_result(location, problem, distances)
    return stage.inside[0]


async def kill_change(location, seed, changes=CORRECTIONS):
    """A correction, or a "deadline", is stored whole or not at all, and once if asked for again."""
    rng = random.Random(seed)
    problem, distances = town(20, 10, top=5, seed=rng.randrange(1000))
    project, change = rng.choice(problem.items).id, rng.choice(changes)
    words, call = {
        "price": (f"amend s {project} --price 150", lambda s: s.amend(project, price=150)),
        "name": (f"amend s {project} --name Pond", lambda s: s.amend(project, name="Pond")),
        "strike": (f"strike s {project}", lambda s: s.strike(project)),
        "admit": ("admit s v1", lambda s: s.admit("v1")),
        "reopen": ("reopen s --ranking", lambda s: s.reopen(ranking=True)),
        "deadline": ("questions s", lambda s: s.go_on()),
    }[change]
    async with (
        scene(location, rng, [("writing", 1)]) as stage,
        elicit.connect(location, clock=stage.clock) as database,
    ):
        session = await database.create("s", problem)
        await session.withdraw("v1")
        await answered_part_way(session, distances, rng, "saving")
        if change == "deadline":
            await session.schedule(round_lasts=timedelta(days=1))
            stage.set_clock(stage.clock.after(days=3))
        elif rng.random() < 0.5:
            await play(session, distances)
        before = list(session.history.log)
        unbroken = await database.restore("unbroken", History(session.history.setup, before))
        await call(unbroken)
        whole = list(unbroken.history.log)
        acknowledged = (await stage.run(*words.split())).printed
        left = (await session.refresh()).log
        assert left[: len(whole)] == whole or (left == before and not acknowledged)
        await stage.succeed(*words.split())
        for one in (session, unbroken):
            await one.start()
            await play(one, distances)
        check_alike(session.history, unbroken.history)
    return stage.inside[0]


async def kill_migration(location, seed):
    """Kill a command that makes the schema, or upgrades the first with a session part-way."""
    rng = random.Random(seed)
    problem, distances = group(rng)
    if old := seed % 3 > 0:
        with scratch("SQLite") as elsewhere:
            async with elicit.connect(elsewhere) as apart:
                session = await apart.create("s", problem)
                await answered_part_way(session, distances, rng, "saving")
        await with_first_schema(location, session.history)
    async with scene(location, rng, [("migrating" if old else "creating", 1)]) as stage:
        await stage.run("list")
        await stage.succeed("list")
    if old:
        await check_survivors(location, session.history.answers)
    else:
        async with elicit.connect(location) as database:
            await database.create("s", problem)
    await check_result(location, problem, distances)
    return stage.inside[0]


async def answer_by_phone(server, links, distances, acknowledged, until):
    """Everybody answers through the forms, until `until` ends or the server is gone."""
    address, until = await server.address(), asyncio.create_task(until)

    async def person(http, link):
        phone = Phone(http, address / "p" / link.token)
        with suppress(aiohttp.ClientError):
            while not until.done():
                if not (form := (await phone.open()).question):
                    await asyncio.sleep(0.2)
                    continue
                question = elicit.Question(link.who, form["about"])
                fields = form.filled(value=repr(distances[question]))
                async with http.post(form.action, data=fields, allow_redirects=False) as reply:
                    assert "saved=" in reply.headers["Location"]
                    acknowledged[question] = distances[question]

    async with aiohttp.ClientSession() as http:
        await asyncio.gather(until, *(person(http, link) for link in links))


async def until_killed(server):
    while not server.killed:  # noqa: ASYNC110
        await asyncio.sleep(0.02)


async def until_done(location):
    """Only watches: the server itself must move the session on."""
    async with elicit.connect(location) as database:
        while (await database.find("s")).phase is not Phase.DONE:  # noqa: ASYNC110
            await asyncio.sleep(0.1)


async def kill_server(location, activity, seed, *, twin=False):
    """With `twin`, a second server runs throughout, and carries on alone instead of a restart."""
    rng = random.Random(seed)
    problem, distances = group(rng)
    async with elicit.connect(location) as database:
        session = await database.create("s", problem)
        first_round = await session.questions()
        links = await (await Rooms(database).open(session.id)).links(session.history.people)
    nth, acknowledged = rng.randint(1, len(first_round)) if activity == "saving" else 1, {}
    serve = ("serve", "--port", "0")
    async with scene(location, rng, [(activity, nth)]) as stage:
        doomed, second = stage.start(*serve), stage.start(*serve) if twin else None
        await answer_by_phone(doomed, links, distances, acknowledged, until_killed(doomed))
        await check_survivors(location, acknowledged)
        heir = second or stage.start(*serve)
        await answer_by_phone(heir, links, distances, acknowledged, until_done(location))
    await check_result(location, problem, distances)
    return stage.inside[0]
