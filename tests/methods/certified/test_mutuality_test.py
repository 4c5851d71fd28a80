"""Mutual distances are tested before a proof rests on them."""

from dataclasses import replace

import numpy as np
import pytest

from elicit.explain import guarantee
from elicit.methods.registry import steps
from elicit.model.limits import Limits
from elicit.model.options import Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import Question
from elicit.model.result import Assumes, Ending, WhyNotAssumed
from tests.methods.instances import SCALE, Instance, assert_true_claims


def instance_of(exact, factors=1, **rules):
    """Everybody ranks by the exact distances, and answers in whole numbers on their own scale."""
    ids = [f"p{n}" for n in range(len(exact))]
    said = np.round(exact * np.reshape(factors, (-1, 1)))
    order = np.argsort(exact - np.eye(len(ids)), kind="stable")[:, 1:]
    problem = Problem(
        people=tuple(map(Person, ids)),
        limits=Limits(size=3),
        rules=Rules(scale=SCALE, **rules),
        rankings={who: tuple((ids[n],) for n in row) for who, row in zip(ids, order, strict=True)},
    )
    return Instance(
        problem, {Question(ids[a], ids[b]): float(x) for (a, b), x in np.ndenumerate(said)}
    )


def plane(seed, spread=0.0, **rules):
    rng = np.random.default_rng(seed)
    spots = rng.random((12, 2)) * 70
    exact = np.linalg.norm(spots[:, None] - spots, axis=2)
    return instance_of(exact, rng.uniform(1 - spread, 1 + spread, 12), **rules)


@pytest.mark.parametrize("seed", range(8))
def test_people_with_scales_of_their_own_get_a_true_proof_by_own_words(seed):
    instance = plane(seed, spread=0.5)
    result = instance.run().result
    assert (result.assumes, result.doubt) == (Assumes.NOTHING, WhyNotAssumed.ANSWERS)
    assert result.pairs_checked == 0
    assert_true_claims(instance, result)


def test_three_pairs_of_six_people_are_asked_both_ways_in_the_first_round():
    run = plane(0).run()
    first = set(run.rounds[0])
    both = {question for question in first if question[::-1] in first}
    assert len(both) == len({who for who, _ in both}) == 6
    assert (run.result.assumes, run.result.pairs_checked) == (Assumes.MUTUAL, 3)


def test_a_session_that_stops_before_the_test_is_done_goes_by_own_words():
    instance = plane(0, spread=0.5, max_questions=1)
    result = instance.run().result
    assert (result.assumes, result.doubt) == (Assumes.NOTHING, WhyNotAssumed.UNTESTED)
    assert_true_claims(instance, result)


def test_another_pair_stands_in_for_somebody_who_is_passed_over():
    instance = plane(0)
    silent, *others = next(steps(instance.problem))
    known = {
        question: instance.table[question] for question in others if question.who != silent.who
    }
    result = instance.changed(passed=frozenset([silent.who])).run(known).result
    assert result.assumes is Assumes.MUTUAL
    assert result.pairs_checked >= 3


def test_agreeing_at_the_top_of_the_scale_shows_little():
    instance = plane(0)
    far = sorted(instance.table, key=instance.table.get)[-6:]
    instance = replace(instance, table=instance.table | dict.fromkeys(far, float(SCALE)))
    assert instance.run(dict.fromkeys(far, SCALE)).result.pairs_checked == 6


def test_on_a_street_grid_the_rankings_are_not_said_to_refute_anything():
    corners = np.array(list(np.ndindex(4, 4)))
    exact = 10.0 * np.abs(corners[:, None] - corners).sum(axis=2)
    instance = instance_of(
        exact + np.random.default_rng(0).random(exact.shape) / 10
    )  # ties fall anyhow
    result = instance.run(finish=True).result
    assert result.doubt is WhyNotAssumed.RANKINGS
    assert "only if many of those are equal" in guarantee.assumptions(result)


def test_frugal_never_assumes_it():
    result = plane(0, method="frugal").run(finish=True).result
    assert (result.assumes, result.ending) == (Assumes.NOTHING, Ending.FINISHED)
