import asyncio
import sys
import threading

import pytest

import elicit
from elicit.log import facts
from elicit.model.result import Ending
from elicit.sessions import session as session_module
from harness.groups import play, town

ANSWER_MY_SHARE = """
import asyncio, sys
import elicit

async def main(location, *share):
    async with elicit.connect(location) as database:
        session = await database.open("s")
        print("ready", flush=True)
        sys.stdin.read()
        for question in share:
            await session.answer(*question.split("/"), 40)
        await session.advance()

asyncio.run(main(*sys.argv[1:]))
"""


async def test_many_processes_lose_nothing_and_take_exactly_one_next_step(location, database):
    session = await database.create("s", town(120, 12, top=4)[0])
    questions = await session.questions()
    before = len(session.history.log)
    shares = [["/".join(question) for question in questions[n::6]] for n in range(6)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), asyncio.subprocess.PIPE)
    command = [sys.executable, "-c", ANSWER_MY_SHARE, location]
    processes = [await asyncio.create_subprocess_exec(*command, *s, **pipes) for s in shares]
    for process in processes:
        await process.stdout.readline()
    outputs = await asyncio.gather(*(process.communicate(b"") for process in processes))
    assert [errors for _, errors in outputs] == [b""] * 6
    history = await session.refresh()
    assert history.answers == dict.fromkeys(questions, 40)
    assert len(history.log) == before + len(questions) + 1
    assert isinstance(history.log[-1], facts.Asked | facts.Decided)


async def test_readers_and_writers_in_one_process_keep_the_cache_true(location, database):
    session = await database.create("s", town(40, 8)[0])
    questions = await session.questions()
    async with elicit.connect(location) as elsewhere:
        twin = await elsewhere.open("s")
        work = [[session, twin][n % 2].answer(*q, n % 100) for n, q in enumerate(questions)]

        async def watch(watched):
            while (await watched.refresh()).open:
                pass

        await asyncio.gather(*work, watch(session), watch(session), watch(twin))
    assert session.history.log == twin.history.log == await database._logs.since(session.id, 0)


async def test_simultaneous_answers_are_each_saved_or_refused_on_their_own_merits(database):
    session = await database.create("s", town(12, 8)[0])
    values = dict(zip(await session.questions(), [1, 101, 3, -4, 5], strict=False))
    saves = (session.answer(*question, value) for question, value in values.items())
    outcomes = await asyncio.gather(*saves, return_exceptions=True)
    assert [outcome is None for outcome in outcomes] == [True, False, True, False, True]
    assert list((await session.refresh()).answers.values()) == [1, 3, 5]


async def test_a_cancelled_save_takes_no_other_with_it(database):
    session = await database.create("s", town(12, 8)[0])
    first, *rest = await session.questions()
    async with session._journal._writing:
        saves = [asyncio.create_task(session.answer(*question, 7)) for question in (first, *rest)]
        await asyncio.sleep(0)
        saves[0].cancel()
    await asyncio.gather(*saves[1:])
    assert (await session.refresh()).answers == dict.fromkeys(rest, 7)


@pytest.fixture
def during_next_step(monkeypatch):
    """Advance a session, and do something in the middle of its first computation."""

    async def run(session, interruption):
        begun, go_on, real = threading.Event(), threading.Event(), session_module.next_step

        def slow(*arguments):
            begun.set()
            go_on.wait()
            return real(*arguments)

        monkeypatch.setattr(session_module, "next_step", slow)
        advancing = asyncio.create_task(session.advance())
        await asyncio.to_thread(begun.wait)
        await interruption()
        go_on.set()
        await advancing

    return run


@pytest.mark.parametrize("change", ["correct", "withdraw", "finish"])
async def test_a_change_during_a_computation_is_honoured(
    location, database, during_next_step, change
):
    problem, distances = town(20, 8, target=1)
    racing, calm = [await database.create(name, problem) for name in ("racing", "calm")]
    questions = await racing.questions()
    await calm.advance()
    for session in (racing, calm):
        await session.answer_all({question: distances[question] for question in questions})

    async def interrupt(session):
        if change == "correct":
            await session.answer(*questions[0], 100)
        elif change == "withdraw":
            await session.withdraw(questions[0].who)
        else:
            await session.finish()

    async with elicit.connect(location) as elsewhere:
        other = await elsewhere.open("racing")
        await during_next_step(racing, lambda: interrupt(other))
    await interrupt(calm)
    await calm.advance()
    assert racing.history.log == calm.history.log
    assert (await play(racing, distances))[1].ending in (Ending.COMPLETE, Ending.FINISHED)


async def test_a_computation_that_fails_can_be_tried_again(database, monkeypatch):
    session = await database.create("s", town(12, 8)[0])
    with monkeypatch.context() as patch:
        patch.setattr(session_module, "next_step", lambda *arguments: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            await session.advance()
    assert await session.questions()
