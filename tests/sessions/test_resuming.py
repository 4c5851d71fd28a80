from dataclasses import replace

import pytest

import elicit
from elicit.model.methods import METHODS
from elicit.sessions import session as session_module
from harness.groups import plane, play, town


def committee(method):
    quotas = [] if method.startswith("kcenter") else ["side=left:3.."]
    return plane(14, size=4, quotas=quotas, method=method, target=1)


GROUPS = {method: committee(method) for method in METHODS} | {"budget": town(12, 8, top=4)}


def unbroken(problem, distances):
    method, asked = elicit.steps(problem), []
    try:
        questions = next(method)
        while True:
            asked += questions
            questions = method.send({question: distances[question] for question in questions})
    except StopIteration as end:
        return asked, end.value


@pytest.mark.parametrize("group", GROUPS)
async def test_resuming_after_every_answer_repeats_the_unbroken_run(location, group):
    problem, distances = GROUPS[group]
    async with elicit.connect(location) as database:
        await database.create("s", problem)
    asked, result = [], None
    while result is None:
        async with elicit.connect(location) as database:
            session = await database.open("s")
            if questions := await session.questions():
                asked.append(questions[0])
                await session.answer(*questions[0], distances[questions[0]])
            else:
                result = await session.result()
    assert asked
    assert (asked, result) == unbroken(problem, distances)


@pytest.mark.parametrize("group", GROUPS)
def test_the_order_of_rows_changes_nothing(group):
    problem, distances = GROUPS[group]
    backwards = replace(
        problem,
        people=problem.people[::-1],
        items=problem.items[::-1],
        rankings=dict(reversed(problem.rankings.items())),
    )
    asked, result = unbroken(problem, distances)
    lists = ("selected", "for_one_person", "contenders", "barred")  # in the order of the set-up
    mirrored = replace(result, **{name: getattr(result, name)[::-1] for name in lists})
    assert unbroken(backwards, distances) == (asked, mirrored)


async def test_reading_and_saving_run_no_method(database, monkeypatch):
    problem, distances = town(12, 8)
    session = await database.create("s", problem)
    questions = await session.questions()
    with monkeypatch.context() as patch:
        patch.delattr(session_module, "next_step")
        for question in questions:
            assert question in await (await database.open("s")).questions()
            await session.answer(*question, distances[question])
    assert session.history.due
    assert (await play(session, distances))[1] == unbroken(problem, distances)[1]
