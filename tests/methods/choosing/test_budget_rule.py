from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given

from elicit.model.result import Assumes
from tests.methods.instances import assert_true_claims, budgets, meeting


@given(budgets())
def test_first_the_fewest_are_left_out_then_the_worst_served_within_the_target(instance):
    instance = instance.ruled(outliers=0)
    result = instance.run().result
    assert_true_claims(instance, result)
    assert (
        result.left_out == result.least_left_out == min(map(instance.left_out, instance.selections))
    )
    assert result.upper <= instance.problem.rules.target * result.lower
    assert result.assumes is Assumes.NOTHING


@pytest.mark.parametrize("finish", [False, True])
@given(instance=budgets())
def test_no_project_with_votes_that_still_fits_stays_unfunded(instance, finish):
    funded = set(instance.run(finish=finish).result.selected)
    allowed = set(map(frozenset, instance.selections))
    assert funded in allowed
    assert not [
        about for _, about in instance.table if about not in funded and funded | {about} in allowed
    ]


@given(budgets())
def test_on_ballots_alone_it_still_leaves_out_the_fewest(instance):
    result = instance.ruled(outliers=0).run(finish=True).result
    assert result.left_out == min(map(instance.left_out, instance.selections))


def test_what_is_left_goes_to_the_most_votes():
    views = {f"v{n}": {"park": 5, "library": 30, "pool": 40} for n in range(3)}
    views["v3"] = {"park": 5, "pool": 20}
    instance = meeting({"park": 5, "library": 3, "pool": 4, "statue": 1}, 10, views)
    assert instance.run().result.selected == ("park", "pool")


def test_money_is_exact():
    views = {name: {name: 1} for name in "abc"}
    prices = {"a": "0.1", "b": "0.2", "c": "0.31"}
    assert meeting(prices, Decimal("0.3"), views).run().result.selected == ("a", "b")
    prices = {"a": "500000000000.01", "b": "500000000000"}
    result = meeting(prices, 10**12, {name: views[name] for name in prices}).run().result
    assert (result.left_out, result.least_left_out) == (1, 1)


@pytest.mark.parametrize(
    "loner",
    [{"marina": 10}, {"marina": 0, "park": 100, "library": 100, "benches": 100}],
    ids=["a short ballot", "an exaggerated answer"],
)
def test_outliers_stop_one_person_from_taking_the_budget(loner):
    prices = {"park": 45, "library": 45, "benches": 20, "marina": 80}
    views = {f"p{n}": {"park": 10, "benches": 50, "library": 60} for n in range(6)}
    views |= {f"l{n}": {"library": 10, "benches": 50, "park": 60} for n in range(6)}
    instance = meeting(prices, 100, views | {"loner": loner})
    taken = instance.run().result
    assert (taken.selected, taken.for_one_person) == (("benches", "marina"), ("marina",))
    guarded = instance.ruled(outliers=1).run().result
    assert (guarded.selected, guarded.for_one_person) == (("park", "library"), ())


@given(budgets())
def test_a_shortlist_is_the_same_rule_with_a_size(instance):
    items = tuple(replace(item, price=Decimal(0)) for item in instance.problem.items)
    limits = replace(instance.problem.limits, budget=None, size=2, quotas=(), caps=())
    instance = instance.changed(items=items, limits=limits).ruled(target=1)
    result = instance.run().result
    assert_true_claims(instance, result)
    assert instance.cost(result.selected, result.disregarded) == instance.optimum(
        result.disregarded
    )
