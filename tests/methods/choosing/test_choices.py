"""Among selections that are equally good for the worst-served: none that needs an excuse."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings

from elicit.model.questions import Question
from tests.methods.instances import budgets, meeting

methods = pytest.mark.parametrize("method", ["certified", "frugal"])


def squares(instance, selected):
    return sum(far**2 for far in instance.served(selected) if far < math.inf)


def counts(instance, selected):
    """How many are selected down to each place of each ranking."""
    return [
        sum(one in selected for tier in ranking[: place + 1] for one in tier)
        for ranking in instance.problem.rankings.values()
        for place in range(len(ranking))
    ]


def tied(instance, who):
    """The same instance, where these people rank alike all that they rank."""
    rankings = {
        one: (tuple(option for tier in ranking for option in tier),) if one in who else ranking
        for one, ranking in instance.problem.rankings.items()
    }
    return instance.changed(rankings=rankings)


@given(budgets())
def test_it_takes_the_least_sum_of_squares(instance):
    instance = instance.ruled(target=1, outliers=0)
    result = instance.run(instance.table).result
    best = instance.optimum(result.left_out)
    equals = [one for one in instance.selections if instance.cost(one, result.left_out) == best]
    assert result.selected in equals
    assert squares(instance, result.selected) == min(squares(instance, one) for one in equals)


@methods
@settings(max_examples=40)
@given(instance=budgets())
def test_no_selection_gives_somebody_more_and_nobody_less(method, instance):
    instance = instance.ruled(method=method, max_shares=None, outliers=0)
    selected = instance.run(instance.table).result.selected
    ours = counts(instance, selected)
    for other in instance.selections:
        theirs = counts(instance, other)
        more = theirs != ours and all(map(int.__ge__, theirs, ours))
        # Within a tie, answers may still tell the two apart.
        assert not more or squares(instance, other) > squares(instance, selected)


def test_where_the_worst_served_cannot_be_helped_the_others_answers_decide():
    views = {"v1": {"A": 10, "B": 11}, "v2": {"A": 10, "B": 11}}
    views |= {"v3": {"B": 0, "A": 95}, "v4": {"A": 100, "B": 100}}
    instance = meeting({"A": 1, "B": 1}, 1, views)
    assert instance.run(instance.table).result.selected == ("B",)


@methods
@pytest.mark.parametrize("known", [False, True])
def test_an_outlier_is_let_go_only_for_a_gain_to_others(method, known):
    views = {"v1": {"A": 0, "B": 40}, "v2": {"B": 0}}
    instance = meeting({"A": 1, "B": 2}, 2, views, outliers=1, method=method)
    result = instance.run(instance.table if known else ()).result
    assert (result.selected, result.left_out) == (("B",), 0)


@methods
@pytest.mark.parametrize("finish", [False, True])
def test_a_project_that_both_approve_is_not_passed_over(method, finish):
    views = {"v1": {"X": 0, "Y": 0}, "v2": {"X": 0, "Z": 0}}
    instance = tied(meeting({"X": 3, "Y": 1, "Z": 2}, 5, views, method=method), views)
    assert instance.run(finish=finish).result.selected in [("X", "Y"), ("X", "Z")]


@methods
def test_an_exact_tie_is_owned_up_to(method):
    views = {"v1": {"A": 0, "B": 50}, "v2": {"B": 0, "A": 50}}
    instance = meeting({"A": 1, "B": 1}, 1, views, method=method)
    results = [instance.ruled(seed=seed).run().result for seed in range(8)]
    assert {result.selected for result in results} == {("A",), ("B",)}
    assert all(result.tied for result in results)
    unequal = replace(instance, table=instance.table | {Question("v1", "B"): 25})
    result = unequal.run().result
    assert (result.selected, result.tied) == (("B",), False)
