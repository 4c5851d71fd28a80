from dataclasses import replace
from decimal import Decimal

import pytest

import elicit
from elicit.explain import guarantee
from elicit.explain.summary import summarise
from elicit.i18n.voice import ENGLISH
from elicit.model.result import Assumes, Ending, WhyNotAssumed
from tests.explain.results import TOWN, result

FUNDED = summarise(TOWN, result("bench", "mural", left_out=1, least_left_out=1, disregarded=1))
COMMITTEE = elicit.committee(
    "abcd", size=2, rankings={"a": ["b"], "b": ["a"], "c": ["b", "a", "d"], "d": ["c"]}
)


def test_a_budget_is_counted_beside_most_votes_first():
    assert (FUNDED.people, FUNDED.abstained, FUNDED.coverage.spent, FUNDED.left) == (4, 1, 60, 40)
    ours, usual = FUNDED.coverage, FUNDED.most_votes_first
    assert (ours.places, ours.left_out, ours.per_person) == ({1: 2, 2: 1}, 1, 1)
    assert [option.id for option in usual.selected] == ["pool", "statue"]
    assert (usual.places, usual.left_out, usual.broken) == ({1: 3, 3: 1}, 0, ())


def test_a_member_represents_themself_and_whoever_ranks_them_first_among_members():
    summary = summarise(COMMITTEE, result("a", "d"))
    assert [(m.option.id, m.represents) for m in summary.members] == [("a", 3), ("d", 1)]
    assert summary.coverage.places == {0: 2, 1: 1, 2: 1}


@pytest.mark.parametrize(
    ("claims", "said", "unsaid"),
    [
        ({}, "nobody is farther than 34 from a member, and no committee", "aside"),
        ({"upper": 33.000001}, "farther than 33.000001 from", "aside"),
        ({"upper": 0, "lower": 0}, "better than 0", "aside"),
        ({"upper": None}, "better than 30", "farther"),
        ({"lower": None}, "farther than 34", "better"),
        ({"upper": None, "lower": 0, "questions": 0}, "No question was answered", "than"),
        ({"upper": 100, "lower": 0, "questions": 0}, "No question was answered", "than"),
        ({"upper": 100, "lower": 0}, "answers given do not tell", "than"),
        ({"upper": 100}, "not tell how well the worst-served person is served. On a", "farther"),
        ({"upper": 100, "lower": 100}, "farther than 100 from a member, and no", "aside"),
        ({"disregarded": 2}, "leaving aside the 2 worst-served people", "alone"),
        ({"disregarded": 4, "upper": 0, "lower": 0}, "nothing is guaranteed", "than"),
    ],
)
def test_the_guarantee_claims_what_is_proven_and_no_more(claims, said, unsaid):
    sentence = guarantee.guarantee(summarise(COMMITTEE, result("a", "d", **claims)))
    assert said in sentence
    assert unsaid not in sentence


@pytest.mark.parametrize(
    ("claims", "said"),
    [
        ({}, "their first choice. No choice within the rules has a better worst case."),
        ({"lower": 25}, "choice. No choice within the rules has a worst case better than “Nearly"),
        ({"lower": 0}, "the best that they could get is served at worst “Half as well”, compared"),
        (
            {"upper": 100},
            "is served. No choice within the rules has a worst case better than “Half",
        ),
        ({"upper": 100, "lower": 100}, "served at worst “Not at all”"),
        ({"upper": 100, "lower": 0}, "answers given do not tell"),
        ({"upper": 100, "lower": 0, "questions": 0}, "so the worst case is not known."),
        ({"upper": 60.5}, "at worst 60.5 (between “Half as well” and “Only a little”)"),
        ({"unheard": 1}, "Whoever was heard and missed"),
        ({"disregarded": 1}, "but for 1 person whom the rules allow to be set aside."),
        ({"at_best": 2, "disregarded": 1}, "leaves aside the one worst-served person."),
        ({"at_best": 1, "left_out": 2, "disregarded": 2}, "aside the 2 people who got nothing."),
        ({"at_best": 1, "left_out": 1, "disregarded": 2}, "aside the 2 worst-served people."),
        ({"at_best": 4, "upper": 0, "lower": 0}, "Everybody has the best that they could get."),
        ({"at_best": 3, "left_out": 1, "disregarded": 1}, "Everybody who got something has"),
    ],
)
def test_under_frugal_the_guarantee_is_in_the_steps_own_words(claims, said):
    problem = replace(COMMITTEE, rules=elicit.Rules(method="frugal"))
    claims = {"upper": 50, "lower": 50, "at_best": 3} | claims
    assert said in guarantee.guarantee(summarise(problem, result("a", "d", **claims)))


@pytest.mark.parametrize(("rounds", "said"), [(0, "allowed no questions"), (1, "agreed limit")])
def test_a_limit_of_no_rounds_is_not_told_as_questions_that_stopped(rounds, said):
    problem = replace(COMMITTEE, rules=elicit.Rules(max_rounds=rounds))
    decided = result("a", "d", ending=Ending.MAX_ROUNDS, questions=0)
    assert said in guarantee.remarks(summarise(problem, decided))[0]


@pytest.mark.parametrize("assumes", Assumes)
def test_every_proof_says_once_that_it_takes_rankings_at_their_word(assumes):
    assert guarantee.assumptions(replace(result(), assumes=assumes)).count("at their word") == 1


def test_a_result_says_why_it_assumes_nothing():
    assert "only if many" in guarantee.assumptions(result(doubt=WhyNotAssumed.RANKINGS))
    assert "Too few pairs" in guarantee.assumptions(result(doubt=WhyNotAssumed.UNTESTED))


def test_an_assumption_comes_with_how_far_it_was_tested():
    mutual = replace(result(), assumes=Assumes.MUTUAL)
    assert "3 pairs were" in guarantee.assumptions(replace(mutual, pairs_checked=3))
    assert "untested" in guarantee.assumptions(mutual)
    assert "untested" in guarantee.assumptions(replace(mutual, assumes=Assumes.METRIC))


@pytest.mark.parametrize(
    ("amount", "currency", "shown"),
    [("12000", "", "12,000"), ("1200.5", "€", "€1,200.50"), ("0.125", "PLN", "0.125 PLN")],
)
def test_money_is_shown_unrounded(amount, currency, shown):
    assert ENGLISH.money(Decimal(amount), currency) == shown


@pytest.mark.parametrize(
    ("least", "most", "said"),
    [(0, None, "any number"), (2, None, "at least 2"), (0, 3, "at most 3"), (2, 2, "exactly 2")],
)
def test_a_quota_is_put_in_words(least, most, said):
    assert guarantee.quota_span(elicit.Quota("side", "left", least, most)) == said
