"""Each of `frugal`'s claims, against brute force."""

import math
from dataclasses import replace
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.methods.solving import clash_programs
from elicit.methods.solving.solver import Outcome, Program
from elicit.model.limits import Clash, Quota
from elicit.model.questions import Question
from elicit.model.result import Assumes, Ending
from tests.methods.instances import (
    SCALE,
    assert_true_claims,
    budget,
    committee,
    meeting,
    seeds,
    shortlist,
    some,
)

STEP = SCALE / 4


def in_steps(instance):
    """Everybody measures from their first choice, in five steps."""
    table, top = {}, max(instance.table.values(), default=0) or 1
    for (who, about), far in instance.table.items():
        first = [one for tier in instance.problem.rankings[who][:1] for one in tier]
        anchor = max((instance.table[who, one] for one in first), default=0)
        table[Question(who, about)] = STEP * round(min(6 * max(far - anchor, 0) / top, 4))
    return replace(instance, table=table)


def frugal_instance(rng):
    kind = [budget, budget, shortlist, committee][rng.integers(4)]
    shares = ["auto", "auto", None, 1.5][rng.integers(4)] if kind is budget else "auto"
    instance = in_steps(kind(rng)).ruled(method="frugal", max_shares=shares)
    return instance if instance.selections else instance.ruled(max_shares=None)


instances = seeds.map(frugal_instance)


def contenders(instance):
    fewest = min(map(instance.left_out, instance.selections))
    return {
        one
        for chosen in instance.selections
        if instance.left_out(chosen) == fewest
        for one in chosen
    }


def content(instance, contenders):
    """The pairs that give somebody the best that they could get, or better."""
    pairs = {(who, about) for who, about in instance.table if who == about}
    for who, ranking in instance.problem.rankings.items():
        for tier in ranking:
            best = contenders.intersection(tier)
            pairs |= {(who, about) for about in best or tier}
            if best:
                break
    return pairs


def as_counted(instance, result):
    """The instance in which `upper` and `lower` are plain bounds."""
    firsts = {(who, one) for who, r in instance.problem.rankings.items() if r for one in r[0]}
    zeros = (content(instance, set(result.contenders)) | firsts) & instance.table.keys()
    return replace(
        instance, table={p: 0 if p in zeros else far for p, far in instance.table.items()}
    )


def assert_true_however_the_unasked_would_answer(instance, run):
    low, high = (instance.extreme(run.answers, pick) for pick in (min, max))
    hoped = {pair: far for pair, far in low.table.items() if pair[0] in instance.problem.passed}
    for world in (low, replace(high, table=high.table | hoped)):
        assert_true_claims(as_counted(world, run.result), run.result)


@settings(max_examples=120)
@given(instances)
def test_it_ends_with_a_true_proof_of_the_target(instance):
    run = instance.run()
    result, rules = run.result, instance.problem.rules
    assert (result.ending, result.assumes) == (Ending.COMPLETE, Assumes.NOTHING)
    assert result.upper <= rules.target * result.lower
    fewest = min(map(instance.left_out, instance.selections))
    assert (result.least_left_out, result.disregarded) == (fewest, fewest + rules.outliers)
    assert_true_however_the_unasked_would_answer(instance, run)

    assert result.barred == instance.barred
    assert set(result.contenders) == contenders(instance)
    best = content(instance, contenders(instance))
    assert best.isdisjoint(run.answers)
    voters = {who for who, ranking in instance.problem.rankings.items() if ranking}
    assert result.at_best == len(voters & {who for who, one in best if one in result.selected})
    distances = instance.served(result.selected)
    for level in result.served:
        assert sum(far <= level.within for far in distances) >= level.people


@given(instances)
def test_where_nobody_is_left_out_the_target_holds_of_the_true_distances(instance):
    instance = instance.ruled(outliers=0)
    result = instance.run().result
    if instance.problem.items and not result.left_out:
        assert instance.cost(result.selected) <= instance.problem.rules.target * instance.optimum()


@given(instances, seeds)
def test_the_proof_speaks_for_those_who_answered(instance, rng):
    passed = frozenset(some(rng, instance.problem.rankings, rng.choice([0.15, 0.5, 1])))
    before = {q: instance.table[q] for q in some(rng, instance.table, 0.2) if q[0] in passed}
    instance = instance.changed(passed=passed)
    run = instance.run(before)
    result = run.result
    assert passed.isdisjoint(who for round in run.rounds for who, _ in round)
    assert result.upper <= instance.problem.rules.target * result.lower
    assert_true_however_the_unasked_would_answer(instance, run)
    # Whoever is beyond `upper` after all is counted as unheard.
    beyond = sum(far > result.upper for far in as_counted(instance, result).served(result.selected))
    assert beyond <= result.disregarded + result.unheard


@given(instances, seeds)
def test_answers_that_contradict_the_rankings_end_with_no_claim_that_they_refute(instance, rng):
    grain = rng.choice([1, STEP])
    wild = {(a, b): grain * rng.integers(SCALE // grain + 1) * (a != b) for a, b in instance.table}
    run = replace(instance, table=wild).run()
    result, said = run.result, run.answers
    assert result.selected in instance.selections
    assert result.upper <= instance.problem.rules.target * result.lower
    # Whatever was not asked is taken in the claim's favour.
    at_best, at_worst = (
        as_counted(replace(instance, table={pair: said.get(pair, unsaid) for pair in wild}), result)
        for unsaid in (0, SCALE)
    )
    assert at_best.cost(result.selected, result.disregarded) <= result.upper
    assert result.lower <= at_worst.optimum(result.disregarded)


@given(
    instances, st.sampled_from([{"max_rounds": 0}, {"max_rounds": 1}, {"max_questions": 3}, None])
)
def test_stopping_early_claims_only_what_is_known(instance, limit):
    run = instance.ruled(**limit or {}).run(finish=not limit)
    assert len(run.rounds) <= (limit or {"max_rounds": 0}).get("max_rounds", math.inf)
    assert len(run.answers) <= (limit or {}).get("max_questions", math.inf)
    assert_true_however_the_unasked_would_answer(instance, run)


@settings(max_examples=30)
@given(instances)
def test_each_round_follows_from_the_answers_alone(instance):
    known = {}
    for round in instance.run().rounds:
        assert instance.next_round(dict(reversed(known.items()))) == round
        known |= {question: instance.table[question] for question in round}


@settings(max_examples=30)
@given(instances)
def test_where_the_solver_gives_up_no_contender_is_lost(instance):
    solve = Program.solve

    def give_up(program, nodes, start=None):
        return solve(program, nodes) if nodes == clash_programs.NODES else Outcome(None, 0)

    with patch.object(Program, "solve", give_up):
        run = replace(instance, listing=False).run()
    assert set(run.result.contenders) >= contenders(instance)
    assert_true_however_the_unasked_would_answer(instance, run)


def test_where_the_ballots_leave_a_single_choice_nobody_is_asked():
    views = {"v1": {"pool": 0, "park": 50}, "v2": {"park": 0}, "v3": {"hall": 0, "park": 75}}
    result = meeting({"pool": 6, "park": 6, "hall": 6}, 10, views, method="frugal").run().result
    assert (result.selected, result.contenders) == (("park",), ("park",))
    assert (result.questions, result.at_best, result.upper) == (0, 3, 0)


def lone_ballot(**rules):
    views = {f"p{n}": {"park": 0, "benches": 50} for n in range(5)}
    views |= {f"l{n}": {"library": 0, "benches": 50} for n in range(4)}
    prices = {"park": 45, "library": 45, "benches": 20, "marina": 31}
    return meeting(prices, 90, views | {"loner": {"marina": 0}}, **rules)


@pytest.mark.parametrize(
    ("rules", "barred"),
    [
        ({"method": "frugal"}, True),
        ({"method": "frugal", "max_shares": 3.5}, False),
        ({"method": "frugal", "max_shares": None}, False),
        ({}, False),
        ({"max_shares": 3}, True),
    ],
)
def test_one_ballot_cannot_force_a_project_dearer_than_its_shares(rules, barred):
    result = lone_ballot(**rules).run().result
    assert result.barred == ("marina",) * barred
    assert ("marina" in result.selected) != barred


def test_a_quota_that_only_a_barred_project_meets_is_a_clash():
    instance = lone_ballot(method="frugal")
    *others, marina = instance.problem.items
    instance = instance.changed(
        items=(*others, replace(marina, traits={"kind": "water"})),
        limits=replace(instance.problem.limits, quotas=(Quota("kind", "water", 1),)),
    )
    with pytest.raises(Clash):
        instance.run()
