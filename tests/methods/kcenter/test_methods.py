from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.methods.known import Known
from tests.methods.kcenter import KCENTER_METHODS
from tests.methods.kcenter.spaces import run, space_of, spaces, spaces_for

FACTORS = {"kcenter2": 2, "kcenter4": 4, "fair3": 3, "fair5": 5}
every_method = pytest.mark.parametrize("method", KCENTER_METHODS)


def any_answers(method):
    return spaces_for(method, most=14) | spaces_for(method, metric=False, most=14)


def plane(n, k, groups):
    points = np.random.default_rng(0).integers(0, 1000, (n, 2))
    table = np.abs(points[:, None] - points).sum(axis=2)
    return space_of(table, k, np.arange(n) % groups, [k // groups] * groups)


@every_method
@settings(max_examples=200)
@given(st.data())
def test_the_cost_is_within_the_factor_of_the_optimum(method, data):
    space = data.draw(spaces_for(method))
    done = run(method, space)
    assert done.factor == FACTORS[method]
    assert space.cost(done.selected) <= FACTORS[method] * space.optimum()


@every_method
@settings(max_examples=200)
@given(st.data())
def test_any_answers_end_within_the_quotas_and_the_bounds_on_asking(method, data):
    space = data.draw(any_answers(method))
    done, k = run(method, space), space.k
    assert space.allows(done.selected)
    most = {"kcenter2": k * (k - 1) // 2, "kcenter4": 2 * k}.get(method, 2 * k * k)
    assert len(done.questions) <= most
    assert method == "fair5" or len(done.rounds) <= k
    pairs = {frozenset(question) for question in done.questions}
    assert len(pairs) == len(done.questions)
    assert all(len(pair) == 2 for pair in pairs)


@every_method
@given(st.data())
def test_no_distance_is_read_that_was_not_asked_for(method, data):
    class Spy(dict):
        def __getitem__(self, pair):
            read.add(known.question(pair))
            return super().__getitem__(pair)

        def __iter__(self):
            raise AssertionError("the method looked through the answers")

        get = items = keys = values = __iter__

    space, read = data.draw(any_answers(method)), set()
    unbroken = run(method, space)
    asked = set(unbroken.questions)
    # Every distance is on offer, and those that were never asked for are wrong.
    known = Known(space.problem, {q: d if q in asked else d + 7 for q, d in space.table.items()})
    known.answers = Spy(known.answers)
    assert run(method, space, known=known).selected == unbroken.selected
    assert read == asked


@every_method
@settings(max_examples=25)
@given(st.data())
def test_resuming_after_any_answer_asks_just_what_remained(method, data):
    space = data.draw(spaces_for(method, metric=False))
    unbroken = run(method, space)
    for given_so_far in range(len(unbroken.questions) + 1):
        resumed = run(method, space, unbroken.questions[:given_so_far])
        assert resumed.questions == unbroken.questions[given_so_far:]
        assert resumed.selected == unbroken.selected


@every_method
@given(st.data())
def test_after_a_correction_no_pair_is_asked_again_in_either_direction(method, data):
    space = data.draw(any_answers(method))
    before = run(method, space).questions
    corrected = replace(space, table=space.table | dict.fromkeys(before[::2], 1.0))
    after = run(method, corrected, before)
    assert space.allows(after.selected)
    assert not set(map(frozenset, before)) & set(map(frozenset, after.questions))


@every_method
@given(st.data())
def test_people_who_pass_are_asked_no_more(method, data):
    space = data.draw(any_answers(method))
    before = run(method, space).questions
    passed = data.draw(st.frozensets(st.sampled_from(space.ids)))
    done = run(method, space.changed(passed=passed), before[: len(before) // 2])
    assert space.allows(done.selected)
    assert not passed & {question.who for question in done.questions}


@every_method
@given(st.data())
def test_one_pass_changes_nothing_where_the_other_end_can_answer(method, data):
    space = data.draw(spaces_for(method))
    passed = frozenset([data.draw(st.sampled_from(space.ids))])
    done = run(method, space.changed(passed=passed))
    assert (done.selected, done.factor) == (run(method, space).selected, FACTORS[method])


@every_method
def test_no_factor_is_claimed_when_a_pair_has_nobody_to_ask(method):
    space = space_of(np.abs(np.arange(6)[:, None] - np.arange(6)), 3)
    done = run(method, space.changed(passed=frozenset(space.ids)))
    assert (len(done.selected), done.factor, done.questions) == (3, None, [])


@every_method
@pytest.mark.parametrize("n", [1, 2, 5])
def test_a_seat_for_everybody_takes_no_question(method, n):
    done = run(method, space_of(1 - np.eye(n), n))
    assert (sorted(done.selected), done.questions) == ([f"p{i}" for i in range(n)], [])


@every_method
def test_one_seat_goes_to_the_middle_of_a_line(method):
    line = np.array([0, 10, 21, 33, 46])
    assert run(method, space_of(np.abs(line[:, None] - line), 1)).selected == ["p2"]


@pytest.mark.parametrize("method", ["fair3", "fair5"])
@given(spaces())
def test_the_order_of_people_and_quotas_does_not_matter(method, space):
    limits = space.problem.limits
    backwards = space.changed(
        people=space.problem.people[::-1], limits=replace(limits, quotas=limits.quotas[::-1])
    )
    assert run(method, backwards) == run(method, space)


def test_fair3_asks_about_every_pair_of_a_centre_and_a_group():
    space = plane(n=40, k=4, groups=4)
    centres = run("kcenter2", space).selected
    asked = set(map(frozenset, run("fair3", space).questions))
    for centre in centres:
        ranking = [centre, *(one for (one,) in space.problem.rankings[centre])]
        for group in range(4):
            nearest = next(one for one in ranking if int(one[1:]) % 4 == group)
            assert nearest == centre or {centre, nearest} in asked


def test_fair5_asks_far_less_than_fair3_among_many_groups():
    space = plane(n=120, k=30, groups=30)
    assert len(run("fair5", space).questions) < 0.5 * len(run("fair3", space).questions)
