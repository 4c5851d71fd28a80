"""A session over days, from the invitation to the result, with kills on the way.

The organiser runs `new` and `invite`, and nothing else. People act only on the mail that they get.
A third never do, and one more ranks but leaves their question unanswered. The log, and
everybody's mail, must be those of an unbroken run.
"""

import asyncio
import random
from collections import Counter
from contextlib import suppress
from datetime import timedelta

import aiohttp
from yarl import URL

import elicit
from elicit.audit.verify import verify
from elicit.log.history import History
from elicit.mail.sender import LEASE
from elicit.mail.service import MailService
from elicit.rooms.registry import Rooms
from harness.client import Phone
from harness.groups import plane, town
from harness.kills import check_alike
from harness.mailbox import mailbox
from harness.victims import scene

PEOPLE = 12
SITE = "https://vote.example.org"


def made_up(rng, folder, kind):
    """The flags of `new`, everybody's ballot, and the distances."""
    if kind == "committee":
        problem, distances = plane(PEOPLE, size=3, seed=rng.randrange(1000))
        flags = ["--size", 3]
    else:
        problem, distances = town(PEOPLE, 8, top=4, seed=rng.randrange(1000))
        rows = [f"{project.id},{project.price}\n" for project in problem.items]
        (folder / "projects.csv").write_text("".join(["id,cost\n", *rows]))
        flags = ["--projects", folder / "projects.csv", "--budget", problem.limits.budget]
    ballots = {who: [one for (one,) in ranking] for who, ranking in problem.rankings.items()}
    rows = [f"{who},{who}@example.org\n" for who in ballots]
    (folder / "people.csv").write_text("".join(["id,email\n", *rows]))
    return ["--people", folder / "people.csv", *flags], ballots, distances


async def unbroken_run(session, ballots, distances):
    """With no clock, mail or server. Returns the rounds, and who leaves the first unanswered."""
    for who, ballot in ballots.items():
        await session.rank(who, ballot)
    await session.start()
    rounds, mute = [], None
    while questions := await session.questions():
        rounds.append(questions)
        mute = mute or questions[0].who
        await session.answer_all({q: distances[q] for q in questions if q.who != mute})
        await session.go_on()
    return rounds, mute


class Days:
    """The servers, behind a proxy that picks any of them, and everybody's mail so far."""

    def __init__(self, stage, box, http, rooms, room, servers, rng):
        self.stage, self.box, self.http, self.room, self.rng = stage, box, http, room, rng
        self.mail_service, self.wanted, self.servers = MailService(rooms), servers, []
        self.expected = Counter()  # by address and subject

    @property
    def arrived(self):
        once = {mail.id: mail for mail in self.box.received}
        return Counter((mail.to, mail.subject) for mail in once.values())

    def outlast_the_dead(self):
        """Or the mail in their hand would wait for ever, since the clock stands still."""
        self.stage.set_clock(self.stage.clock.now + LEASE)

    def tend(self, wanted=1):
        """The last server is restarted at once, and a second when no mail is on its way."""
        if dead := [server for server in self.servers if server.killed]:
            self.servers = [server for server in self.servers if server not in dead]
            self.outlast_the_dead()
        while len(self.servers) < wanted:
            self.servers.append(self.stage.start("serve", "--port", 0, "--public-url", SITE))

    async def mailed(self, people, subject):
        """Wait until these have this mail, and the outbox is empty. Nobody may have any other."""
        self.expected.update((f"{who}@example.org", f"s: {subject}") for who in people)
        while self.expected - self.arrived or (await self.mail_service.counts(self.room)).waiting:
            assert not self.arrived - self.expected
            self.tend()
            await asyncio.sleep(0.05)
        assert self.arrived == self.expected
        self.tend(self.wanted)

    async def visit(self, who, act):
        """Follow the link in the latest mail, and try again if the server dies."""
        while True:
            self.tend()
            link = URL(self.box.to(f"{who}@example.org")[-1].link)
            assert link.origin() == URL(SITE)
            if address := await self.rng.choice(self.servers).address():
                with suppress(aiohttp.ClientError):
                    return await act(Phone(self.http, address.with_path(link.path)))
            await asyncio.sleep(0.02)

    async def rank(self, who, ballot):
        page = await self.visit(who, lambda phone: phone.rank_at_once(ballot))
        assert "ranked" in page.url.query

    async def answer(self, question, value):
        fields = {"about": question.about, "value": repr(value)}
        page = await self.visit(question.who, lambda one: one.post(one.url / "answer", fields))
        assert page.url.query.get("saved") == question.about

    async def wind_to_deadline(self, early=timedelta(0)):
        await self.room.refresh()
        self.stage.set_clock(self.room.deadline - early)


async def over_days(location, seed, plan, *, kind="budget", rules=()):
    """`plan` is a `Scene`'s. Returns, for each kill, whether it landed inside, and the history.

    PostgreSQL has two servers, and SQLite one.
    """
    servers = 2 if location.startswith("postgres") else 1
    rng, hour = random.Random(seed), timedelta(hours=1)
    async with (
        mailbox() as box,
        scene(location, rng, plan, box.environment | {"ELICIT_MAIL_RATE": "1000"}) as stage,
        elicit.connect(location, clock=stage.clock) as database,
        aiohttp.ClientSession() as http,
    ):
        flags, ballots, distances = made_up(rng, stage.folder, kind)
        times = ("--ranking-ends", "7d", "--round-lasts", "2d")
        await stage.succeed("new", "s", *flags, *rules, *times, "--keep-emails")
        rooms = Rooms(database)
        room = await rooms.open((await database.find("s")).id)
        days = Days(stage, box, http, rooms, room, servers, rng)
        everybody = rng.sample(list(ballots), PEOPLE)
        silent, slow, prompt = everybody[:4], everybody[4:6], everybody[6:]
        async with elicit.connect(stage.folder / "unbroken.db") as apart:
            unbroken = await apart.restore("s", History(room.history.setup, room.history.log))
            cast = {who: ballots[who] for who in prompt + slow}
            rounds, mute = await unbroken_run(unbroken, cast, distances)

        while (await stage.run("invite", "s", "--public-url", SITE)).killed:
            days.outlast_the_dead()
        await days.mailed(everybody, "You are invited")
        for who in prompt:
            await days.rank(who, ballots[who])
        await days.wind_to_deadline(early=hour)
        await days.mailed(silent + slow, "Reminder: your ranking is awaited")
        for who in slow:
            await days.rank(who, ballots[who])
        await days.wind_to_deadline()
        for questions in rounds:
            await days.mailed(asked := {q.who for q in questions}, "A question for you")
            for question in (q for q in questions if q.who != mute):
                await days.answer(question, distances[question])
            if mute in asked:
                await days.wind_to_deadline(early=hour)
                await days.mailed([mute], "Reminder: a question for you")
                await days.wind_to_deadline()
        await days.mailed(everybody, "The result")

        history = await room.session.refresh()
        check_alike(history, unbroken.history)
        assert history.missed == set(silent)
        verdict = verify(history, history.results[-1])
        assert verdict.holds, verdict
        # Only the mail that was in a victim's hand may come twice.
        assert len(box.received) - days.expected.total() <= len(plan)
    return stage.inside, history


async def kill_over_days(location, seed, victim, activity):
    """The `victim` is "a command", which is `invite`, or "the server"."""
    rng = random.Random(seed)
    # At the least there are the invitations, six reminders and the result. `new` sets a deadline.
    first, last = {
        ("a command", "mailing"): (1, PEOPLE),
        ("the server", "mailing"): (PEOPLE + 1, 2 * PEOPLE + 6),
        ("the server", "ranking"): (1, 8),
        ("the server", "expiring"): (2, 2),
    }[victim, activity]
    plan, kind = [(activity, rng.randint(first, last))], rng.choice(["budget", "committee"])
    rules = ("--method", rng.choice(["frugal", "certified"]), "--max-rounds", 1)
    [inside], _ = await over_days(location, seed, plan, kind=kind, rules=rules)
    return inside
