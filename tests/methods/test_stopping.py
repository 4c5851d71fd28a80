"""Rooms that stop early, lose somebody, or change their minds."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.methods.registry import steps
from elicit.model.result import Ending
from harness.groups import plane
from tests.methods.kcenter import KCENTER_METHODS
from tests.methods.rooms import Room, assert_true_claims, committee, rooms, seeds, some


@given(rooms(), seeds)
def test_finishing_asks_nothing_and_claims_only_what_is_known(room, rng):
    room = room.ruled(assume_nothing=True)
    pairs = some(rng, ((a, b) for a, b in room.table if a != b), rng.choice([0, 0.1, 0.5]))
    run = room.run({pair: room.table[pair] for pair in pairs}, finish=True)
    assert not run.rounds
    for pick in (min, max):
        assert_true_claims(room.extreme(run.answers, pick), run.result)
    proven = run.result.upper <= room.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.FINISHED)


@given(rooms())
def test_finishing_keeps_the_bounds_that_the_room_was_shown(room):
    known = {}
    for round in room.run().rounds:
        if known and round.upper < room.problem.rules.scale:
            result = room.run(known, finish=True).result
            assert round.lower <= result.lower <= result.upper <= round.upper
        known |= {question: room.table[question] for question in round}


@given(rooms(), seeds)
def test_max_questions_is_kept(room, rng):
    most = int(rng.integers(8))
    run = room.ruled(max_questions=most).run()
    assert len(run.answers) == min(most, len(room.run().answers))
    assert_true_claims(room, run.result)


@settings(max_examples=30)
@given(rooms(), st.integers(0, 2))
def test_max_rounds_is_kept(room, most):
    run = room.ruled(max_rounds=most, assume_nothing=True).run()
    assert len(run.rounds) <= most
    for pick in (min, max):
        assert_true_claims(room.extreme(run.answers, pick), run.result)
    proven = run.result.upper <= room.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.MAX_ROUNDS)


@pytest.mark.parametrize("method", KCENTER_METHODS)
@settings(max_examples=15)
@given(rng=seeds)
def test_the_papers_methods_stop_early_with_true_bounds_and_no_factor(method, rng):
    room = committee(rng, "metric", untidy=False).ruled(method=method, outliers=0)
    room = room.changed(limits=replace(room.problem.limits, quotas=()))
    needed = len(room.run().answers)
    run = room.ruled(max_questions=needed // 2).run()
    assert len(run.answers) == needed // 2
    assert_true_claims(room, run.result)
    if needed:
        assert (run.result.ending, run.result.factor) == (Ending.MAX_QUESTIONS, None)


@given(rooms(), seeds)
def test_the_passed_are_asked_nothing_and_still_count(room, rng):
    passed = frozenset(some(rng, room.problem.rankings, rng.choice([0.1, 0.5, 1])))
    run = room.changed(passed=passed).run()
    assert passed.isdisjoint(who for who, _ in run.answers)
    assert_true_claims(room, run.result)
    proven = run.result.upper <= room.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.NOBODY_TO_ASK)


def test_a_changed_answer_is_taken_into_account():
    problem, distances = plane(8, size=2, target=1)
    room = Room(problem, distances | {(p.id, p.id): 0 for p in problem.people})
    before = room.run(distances).result
    aggrieved = next(p.id for p in problem.people if p.id not in before.selected)
    changed = {pair: 100 if pair[0] == aggrieved else value for pair, value in distances.items()}
    assert aggrieved in room.run(changed).result.selected


def test_long_work_says_what_it_is_doing():
    told = []
    next(steps(plane(12, size=3)[0], progress=told.append))
    assert "Choosing the next questions" in told
