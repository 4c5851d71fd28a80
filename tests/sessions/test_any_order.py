"""Whatever people and the organiser do, in whatever order, the session stays sound."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from typing import get_args

import pytest

import elicit
from elicit.audit.verify import verify
from elicit.formats.exchange.record import read_claim, read_record, write_record
from elicit.formats.exports.anonymous import anonymised
from elicit.formats.tables.source import Source
from elicit.log import facts
from elicit.log.history import Phase
from elicit.log.validation import replay
from elicit.model.limits import Limits
from harness.clocks import StillClock
from harness.groups import plane, town


def committee(method, quotas=("side=left:2..",), size=2, **rules):
    return plane(6, size=size, quotas=quotas, method=method, **rules)[0]


def shortlist(method):
    problem = town(5, 5, method=method)[0]
    things = [elicit.Option(one.id) for one in problem.items]
    return replace(problem, items=tuple(things), limits=Limits(size=2))


GROUPS = {
    "certified committee": committee("certified"),
    "certified budget": town(6, 5)[0],
    "frugal committee": committee("frugal"),
    "frugal, a quota on every value": committee("frugal", ["side=*:..2"], 3, max_rounds=2),
    "fair3": committee("fair3"),
    "fair5": committee("fair5"),
    "frugal budget": town(6, 5, method="frugal", max_shares=1.5)[0],
    "frugal shortlist": shortlist("frugal"),
}


async def act(session, rng, step):
    history, roster = session.history, session.history.roster
    who = rng.choice([*roster.everybody, *history.unranked * 2, "stranger"])
    thing = rng.choice([*roster.items, *history.struck, who])
    newcomer = elicit.Person(f"new{step}", traits={"side": "left"})
    question = rng.choice([*history.open, *history.open, *history.asked, (who, "nothing")])
    price = Decimal(rng.randint(50, 400) * (history.kind == "budget"))

    def ballot(voter):
        options = [option.id for option in history.choices_of(voter)]
        return rng.sample(options, rng.choice([len(options), rng.randint(0, len(options)), 1]))

    def on_paper(newcomers):
        voters = [who, *(one.id for one in newcomers)]
        return session.rank_all({one: ballot(one) for one in voters}, newcomers=newcomers)

    async def last_call():
        await session.last_call(timedelta(seconds=30))
        session.clock.wind(minutes=1)
        await session.keep_time()

    async def relax():
        if clash := await session.clash():
            await session.relax(clash.remedy)

    actions = [
        (2, lambda: session.join(newcomer)),
        (24, lambda: session.rank(who, ballot(who))),
        (4, lambda: on_paper([newcomer] * (rng.random() < 0.2))),
        (2, lambda: session.count_drafts({who: tuple(zip(ballot(who)))})),
        (30, lambda: session.answer(*question, rng.randint(0, 100))),
        (20, session.advance),
        (3, lambda: session.set_joining(rng.random() < 0.3)),
        (2, lambda: session.revise(history.limits, replace(history.rules, seed=step))),
        (2, session.start),
        (1, session.go_on),
        (1, last_call),
        (1, lambda: session.withdraw(who)),
        (2, lambda: session.pass_over(who, undo=rng.random() < 0.5)),
        (2, relax),
        (1, session.finish),
        (3, session.reopen),
        (1, lambda: session.reopen(ranking=True)),
        (1, lambda: session.admit(newcomer)),
        (2, lambda: session.admit(rng.choice([*history.withdrawn, who]))),
        (1, lambda: session.amend(rng.choice([who, thing]), name=f"Name {step}")),
        (1, lambda: session.amend(thing, description=f"Words {step}")),
        (1, lambda: session.amend(thing, price=price)),
        (2, lambda: session.amend(who, eligible=rng.random() < 0.5)),
        (2, lambda: session.strike(thing)),
        (2, lambda: session.add(rng.choice([thing, elicit.Option(f"x{step}", price=price)]))),
    ]
    [(_, action)] = rng.choices(actions, [weight for weight, _ in actions])
    await action()


@pytest.fixture(scope="module")
def kinds_made():
    """The kinds of fact in each muddled session so far, so that none is played twice."""
    return {}


async def muddled(database, group, seed):
    rng = random.Random(f"{group} {seed}")
    problem = replace(GROUPS[group], rankings={})
    session = await database.create(f"{group} {seed}", problem, joining=seed % 3 == 0)
    for step in range(200):
        with suppress(elicit.ElicitError):
            await act(session, rng, step)
    return session


async def bring_to_an_end(session):
    history = session.history
    await session.start(closing=Phase.JOINING)
    for who in history.unranked:
        await session.rank(who, [option.id for option in history.choices_of(who)])
    await session.start()
    if clash := await session.clash():
        await session.relax(clash.remedy)
    await session.finish()
    return await session.result()


def exported(history):
    return Source("s.json", write_record("s", history).encode())


def require_verified(history, result):
    verdict = verify(history, result)
    assert verdict.holds, verdict.conclusion


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize("seed", range(3))
async def test_any_requests_lead_to_results_that_verify_and_survive_a_record(
    group, seed, kinds_made
):
    async with elicit.connect(clock=StillClock()) as database:
        session = await muddled(database, group, seed)
        history = session.history
        kinds_made[group, seed] = set(map(type, history.log))
        assert vars(read_record(exported(history)).history) == vars(history)
        result = await bring_to_an_end(session)
    assert not history.limits.broken_by([history.options[one] for one in result.selected])
    async with elicit.connect() as database:
        stored = (await database.open(session.name)).history
        assert vars(replay(stored.setup, stored.log)) == vars(history)
        imported = await database.restore("copy", read_record(exported(history)).history)
        assert await imported.result() == result
    for one in history.results:
        require_verified(history.as_decided(one.number), one)
    hidden = exported(anonymised(history))
    prints = [one.fingerprint for one in read_record(hidden).history.results]
    assert prints == [one.fingerprint for one in history.results]
    claim = read_claim(hidden)
    require_verified(claim.history, claim.result)


async def test_those_requests_make_every_kind_of_fact(kinds_made):
    missing = set(get_args(facts.Fact)).difference(*kinds_made.values())
    async with elicit.connect(clock=StillClock()) as database:
        for seed, group in ((seed, group) for seed in range(3) for group in GROUPS):
            if missing and (group, seed) not in kinds_made:
                missing -= set(map(type, (await muddled(database, group, seed)).history.log))
    assert not missing
