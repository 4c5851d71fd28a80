"""A session from joining to its results, in an untidy room."""

from dataclasses import replace

import pytest

import elicit
from elicit import Clash, ElicitError, Person, Question, Quota
from elicit.log.history import Phase
from elicit.model.errors import NotFound, OutOfTurn
from elicit.model.limits import Relaxation
from elicit.model.methods import METHODS
from elicit.model.rankings import flat
from elicit.model.result import Ending
from elicit.sessions.simulation import simulate
from harness.groups import plane, play, town


async def test_a_committee_goes_through_every_phase(database):
    problem, distances = plane(6, size=2)
    session = await database.create("s", elicit.committee([], size=2))

    async def phase():
        [listing] = await database.sessions()
        assert listing.phase is session.history.phase
        return listing.phase

    for person in problem.people:
        await session.join(person)
    assert await phase() is Phase.JOINING
    with pytest.raises(OutOfTurn, match="still joining"):
        await session.rank("p1", problem.rankings["p1"])
    await session.start()
    with pytest.raises(OutOfTurn, match="Joining has closed"):
        await session.join(Person("late"))
    for who, ranking in problem.rankings.items():
        assert await phase() is Phase.RANKING
        await session.rank(who, ranking)
    assert await phase() is Phase.ASKING
    await play(session, distances)
    assert await phase() is Phase.DONE


async def test_a_budgets_voters_may_come_until_ranking_closes(database):
    session = await database.create("s", elicit.budget(town(1, 4)[0].items, amount=300))
    for who in ("early", "late"):
        await session.join(Person(who))
        await session.rank(who, ["j1", "j2", "j3"])
    await session.join(Person("silent"))
    assert await session.start() == ["silent"]
    assert (session.history.phase, list(session.history.people)) == ("asking", ["early", "late"])


async def test_start_removes_the_missing_as_people_and_as_options(database):
    problem, distances = plane(12, size=3, method="fair3")
    some = {who: ranking for who, ranking in problem.rankings.items() if who != "p4"}
    session = await database.create("s", replace(problem, rankings=some))
    assert await session.start() == ["p4"]
    asked, result = await play(session, distances)
    assert "p4" not in {*result.selected, *(one for question in asked for one in question)}


async def test_a_live_ranking_is_long_enough_or_abstains(database):
    session = await database.create("s", plane(6, size=2, ranked=False)[0])
    with pytest.raises(ElicitError, match="at least 3"):
        await session.rank("p1", ["p1", "p2", "p3"])
    await session.rank("p1", [["p2", "p3"], "p4"])
    await session.rank("p2", [])
    assert session.history.rankings == {"p1": (("p2", "p3"), ("p4",)), "p2": ()}


async def test_rules_freeze_at_the_first_ranking(database):
    problem, _ = plane(6, size=2, ranked=False)
    session = await database.create("s", problem)
    with pytest.raises(Clash):
        await session.revise(
            replace(problem.limits, quotas=(Quota("side", "left", 3),)), problem.rules
        )
    await session.revise(replace(problem.limits, size=3), problem.rules)
    await session.rank("p1", ["p2", "p3", "p4"])
    with pytest.raises(OutOfTurn, match="cannot change"):
        await session.revise(problem.limits, problem.rules)
    assert session.history.limits.size == 3


async def test_impossible_quotas_store_nothing(database):
    with pytest.raises(Clash):
        await database.create("s", plane(8, size=3, quotas=["side=left:2..", "side=right:2.."])[0])
    assert await database.sessions() == []


async def test_names_ignore_case_and_a_misspelt_one_gets_a_suggestion(database):
    problem, _ = plane(6, size=2)
    await database.create("Board", problem)
    assert (await database.open("board")).name == "Board"
    with pytest.raises(ElicitError, match="already"):
        await database.create("BOARD", problem)
    with pytest.raises(NotFound, match="Did you mean 'Board'"):
        await database.open("baord")


async def test_a_batch_with_one_bad_answer_saves_none(database):
    session = await database.create("s", town(12, 8)[0])
    first, second, *_ = await session.questions()
    for bad in ({second: 101}, {Question("v1", "nothing"): 1}, {Question("nobody", "j1"): 1}):
        with pytest.raises(ElicitError):
            await session.answer_all({first: 1} | bad)
    assert (await session.refresh()).answers == {}


async def test_answering_again_corrects_and_counts_once(database):
    problem, distances = town(12, 8)
    session = await database.create("s", problem)
    first = (await session.questions())[0]
    for value in (99, 99, distances[first]):
        await session.answer(*first, value)
    expected = (await play(await database.create("clean", problem), distances))[1]
    assert (await play(session, distances))[1] == expected


async def test_a_participant_changes_an_answer_only_while_its_round_is_open(database):
    session = await database.create("s", town(12, 8)[0])
    first, *rest = await session.questions()
    await session.answer_all({first: 1}, live=True)
    await session.answer_all({first: 2}, live=True)
    await session.answer_all(dict.fromkeys(rest, 5), live=True)
    await session.answer_all({first: 2}, live=True)  # a repeat is no change
    with pytest.raises(OutOfTurn, match="round has closed"):
        await session.answer_all({first: 3}, live=True)
    assert session.history.answers[first] == 2


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("leave", ["withdraw", "pass_over"])
async def test_the_session_goes_on_without_someone_who_left(method, leave):
    problem, distances = plane(14, size=4, method=method, target=1)
    async with elicit.connect() as database:
        session = await database.create("s", problem)
        (gone, _), *others = await session.questions()
        kept = {question: distances[question] for question in others if question.who != gone}
        await session.answer_all(kept)
        await getattr(session, leave)(gone)
        asked, result = await play(session, distances)
    assert gone not in {question.who for question in asked}
    assert not kept.keys() & asked
    assert (len(result.selected), result.questions) == (4, len(kept) + len(asked))
    people = session.history.people
    assert (gone in people) == (leave == "pass_over")
    counted = set(people)
    if method == "frugal":  # it speaks of those who were heard, and could have had better
        problem = session.history.problem()
        ballots = {who: flat(problem.rankings[who]) for who in people}
        best = {who: next(j for j in ballots[who] if j in result.contenders) for who in people}
        counted = {who for who in people if best[who] not in result.selected} - {gone}
    cost = max(min(distances.get((who, j), 0) for j in result.selected) for who in counted)
    assert result.upper is None or cost <= result.upper + 1e-9


async def test_someone_passed_over_can_come_back(database):
    session = await database.create("s", town(12, 8)[0])
    questions = await session.questions()
    await session.pass_over(questions[0].who)
    assert questions[0] not in await session.questions()
    await session.pass_over(questions[0].who, undo=True)
    assert await session.questions() == questions


async def test_quotas_may_be_relaxed_only_once_they_clash(database):
    problem, distances = plane(6, size=3, quotas=["side=left:3.."])
    session = await database.create("s", problem)
    looser = Quota("side", "left", 2)
    with pytest.raises(OutOfTurn, match="can be met"):
        await session.relax([looser])
    await session.withdraw("p1")
    with pytest.raises(Clash) as raised:
        await session.questions()
    assert raised.value.remedy == (looser,)
    with pytest.raises(ElicitError, match="stricter"):
        await session.relax([Quota("side", "left", 2, 2)])
    await session.relax([Quota("SIDE", "Left", 2)])
    _, result = await play(session, distances)
    assert result.relaxed == (Relaxation(Quota("side", "left", 3), looser),)


async def test_nobody_withdraws_if_a_seat_would_stay_empty(database):
    session = await database.create("s", plane(3, size=3)[0])
    with pytest.raises(ElicitError, match="more seats"):
        await session.withdraw("p1")


@pytest.mark.parametrize("method", METHODS)
async def test_finishing_and_reopening_give_a_second_result_beside_the_first(method):
    problem, distances = plane(14, size=4, method=method)
    async with elicit.connect() as database:
        session = await database.create("s", problem)
        questions = await session.questions()
        await session.finish()
        first = await session.result()
        assert (first.ending, first.questions, first.rounds) == (Ending.FINISHED, 0, 0)
        with pytest.raises(OutOfTurn, match="Reopen"):
            await session.answer(*questions[0], 1)
        await session.reopen()
        assert await session.questions() == questions
        _, second = await play(session, distances)
    assert (second.number, second.ending) == (2, Ending.COMPLETE)
    assert session.history.results == [first, second]
    assert session.history.as_decided(1).answers == {}


async def test_a_reopened_session_waits_for_a_correction(database):
    problem, distances = town(12, 8)
    session = await database.create("s", problem)
    asked, first = await play(session, distances)
    await session.reopen()
    assert (await session.questions(), session.history.phase) == ([], Phase.ASKING)
    await session.answer(*asked[0], 100)
    _, second = await play(session, distances)
    assert second.number == 2
    assert second.fingerprint != first.fingerprint


async def test_simulating_ranks_for_the_missing_and_is_marked(database):
    problem, distances = plane(12, size=3)
    _, expected = await play(await database.create("real", problem), distances)
    session = await database.create("s", replace(problem, rankings={}))
    await simulate(session, distances)
    result = await session.result()
    assert (result.simulated, expected.simulated) == (True, False)
    assert (result.selected, result.upper) == (expected.selected, expected.upper)


async def test_a_table_that_lacks_a_distance_says_which(database):
    session = await database.create("s", town(12, 8)[0])
    who, about = (await session.questions())[0]
    with pytest.raises(ElicitError, match=f"no distance from {who} to {about}"):
        await simulate(session, {})
