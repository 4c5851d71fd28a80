from dataclasses import replace
from decimal import Decimal

import pytest

from elicit.model.fingerprint import fingerprint
from elicit.model.limits import Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import Question
from elicit.model.result import Assumes, Ending, Result

PARK, LAMP = Option("x", "Park", price=Decimal(5)), Option("y", "Lamp", price=Decimal(4))
BUDGET = Problem(
    people=(Person("a"), Person("b")),
    items=(PARK, LAMP),
    limits=Limits(budget=Decimal(6)),
    rankings={"a": (("x",), ("y",)), "b": (("x", "y"),)},
)
COMMITTEE = Problem(
    people=(Person("x", traits={"side": "left"}), Person("a"), Person("b")),
    limits=Limits(size=1, quotas=(Quota("side", "left", 1),)),
    rankings={"a": (("x",), ("b",)), "b": (("a",), ("x",)), "x": (("a",), ("b",))},
)
ANSWERS = {Question("a", "x"): 10.0, Question("b", "x"): 20.0}
RESULT = Result(
    selected=("x",),
    upper=20,
    lower=20,
    assumes=Assumes.NOTHING,
    left_out=0,
    questions=2,
    rounds=1,
    method="certified",
    ending=Ending.COMPLETE,
)


def test_the_recipe_is_the_one_that_stored_results_carry():
    assert fingerprint(BUDGET, ANSWERS, RESULT) == "7ed2-6d42-4e2d-d08f-4c55"
    assert fingerprint(COMMITTEE, ANSWERS, RESULT) == "98fb-2fe6-e5a9-d6b3-e8a5"


def test_order_and_the_spelling_of_numbers_do_not_count():
    respelt = replace(
        BUDGET,
        people=BUDGET.people[::-1],
        items=(LAMP, replace(PARK, price=Decimal("5.00"))),
        rules=Rules(scale=100.0),
        rankings={"b": (("y", "x"),), "a": (("x",), ("y",))},
    )
    answers = {Question("b", "x"): 20, Question("a", "x"): 10}
    assert fingerprint(respelt, answers, RESULT) == fingerprint(BUDGET, ANSWERS, RESULT)


def test_the_encoding_of_accents_does_not_count():
    def spelt(word):
        park = replace(PARK, name=word, traits={"kind": (word, "forêt")})
        return fingerprint(replace(BUDGET, items=(park, LAMP)), ANSWERS, RESULT)

    assert spelt("\u00e9cole") == spelt("e\u0301cole") != spelt("ecole")


@pytest.mark.parametrize(
    ("problem", "change"),
    [
        (BUDGET, {"items": (replace(PARK, name="Lamp"), replace(LAMP, name="Park"))}),
        (BUDGET, {"items": (replace(PARK, price=Decimal(6)), LAMP)}),
        (BUDGET, {"limits": Limits(budget=Decimal(7))}),
        (BUDGET, {"rules": Rules(outliers=1)}),
        (BUDGET, {"rules": Rules(question="How bad is {option}?")}),
        (BUDGET, {"people": (*BUDGET.people, Person("c"))}),
        (BUDGET, {"rankings": {"a": (("x", "y"),), "b": (("x",), ("y",))}}),
        (COMMITTEE, {"rankings": {**COMMITTEE.rankings, "x": (("b",), ("a",))}}),
        (COMMITTEE, {"people": (*COMMITTEE.people[:2], Person("b", traits={"side": "left"}))}),
    ],
)
def test_whatever_the_result_rests_on_counts(problem, change):
    changed = replace(problem, **change)
    assert fingerprint(changed, ANSWERS, RESULT) != fingerprint(problem, ANSWERS, RESULT)


@pytest.mark.parametrize("problem", [BUDGET, COMMITTEE])
def test_who_gave_which_answer_and_what_is_claimed_count(problem):
    swapped = dict(zip(ANSWERS, [20.0, 10.0], strict=True))
    claims = [RESULT, replace(RESULT, selected=()), replace(RESULT, lower=19)]
    prints = {fingerprint(problem, said, claim) for said in (ANSWERS, swapped) for claim in claims}
    assert len(prints) == 6
