"""Groups that stop early, lose somebody, or change their minds."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.methods.registry import steps
from elicit.model.result import Ending
from harness.groups import plane
from tests.methods.instances import Instance, assert_true_claims, committee, instances, seeds, some
from tests.methods.kcenter import KCENTER_METHODS


@given(instances(), seeds)
def test_finishing_asks_nothing_and_claims_only_what_is_known(instance, rng):
    instance = instance.ruled(assume_nothing=True)
    pairs = some(rng, ((a, b) for a, b in instance.table if a != b), rng.choice([0, 0.1, 0.5]))
    run = instance.run({pair: instance.table[pair] for pair in pairs}, finish=True)
    assert not run.rounds
    for pick in (min, max):
        assert_true_claims(instance.extreme(run.answers, pick), run.result)
    proven = run.result.upper <= instance.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.FINISHED)


@given(instances())
def test_finishing_keeps_the_bounds_that_the_group_was_shown(instance):
    known = {}
    for round in instance.run().rounds:
        if known and round.upper < instance.problem.rules.scale:
            result = instance.run(known, finish=True).result
            assert round.lower <= result.lower <= result.upper <= round.upper
        known |= {question: instance.table[question] for question in round}


@given(instances(), seeds)
def test_max_questions_is_kept(instance, rng):
    most = int(rng.integers(8))
    run = instance.ruled(max_questions=most).run()
    assert len(run.answers) == min(most, len(instance.run().answers))
    assert_true_claims(instance, run.result)


@settings(max_examples=30)
@given(instances(), st.integers(0, 2))
def test_max_rounds_is_kept(instance, most):
    run = instance.ruled(max_rounds=most, assume_nothing=True).run()
    assert len(run.rounds) <= most
    for pick in (min, max):
        assert_true_claims(instance.extreme(run.answers, pick), run.result)
    proven = run.result.upper <= instance.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.MAX_ROUNDS)


@pytest.mark.parametrize("method", KCENTER_METHODS)
@settings(max_examples=15)
@given(rng=seeds)
def test_the_kcenter_methods_stop_early_with_true_bounds_and_no_factor(method, rng):
    instance = committee(rng, "metric", untidy=False).ruled(method=method, outliers=0)
    instance = instance.changed(limits=replace(instance.problem.limits, quotas=()))
    needed = len(instance.run().answers)
    run = instance.ruled(max_questions=needed // 2).run()
    assert len(run.answers) == needed // 2
    assert_true_claims(instance, run.result)
    if needed:
        assert (run.result.ending, run.result.factor) == (Ending.MAX_QUESTIONS, None)


@given(instances(), seeds)
def test_the_passed_are_asked_nothing_and_still_count(instance, rng):
    passed = frozenset(some(rng, instance.problem.rankings, rng.choice([0.1, 0.5, 1])))
    run = instance.changed(passed=passed).run()
    assert passed.isdisjoint(who for who, _ in run.answers)
    assert_true_claims(instance, run.result)
    proven = run.result.upper <= instance.problem.rules.target * run.result.lower
    assert run.result.ending is (Ending.COMPLETE if proven else Ending.NOBODY_TO_ASK)


def test_a_changed_answer_is_taken_into_account():
    problem, distances = plane(8, size=2, target=1)
    instance = Instance(problem, distances | {(p.id, p.id): 0 for p in problem.people})
    before = instance.run(distances).result
    aggrieved = next(p.id for p in problem.people if p.id not in before.selected)
    changed = {pair: 100 if pair[0] == aggrieved else value for pair, value in distances.items()}
    assert aggrieved in instance.run(changed).result.selected


def test_long_work_says_what_it_is_doing():
    told = []
    next(steps(plane(12, size=3)[0], progress=told.append))
    assert "Choosing the next questions" in told
