from collections import Counter
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks import families
from elicit.methods.proof import feasible
from elicit.methods.solving import clash_programs, covering
from elicit.methods.solving.solver import Outcome, Program
from elicit.model.questions import Question
from elicit.model.result import Assumes, Ending, WhyNotAssumed
from tests.methods.instances import (
    SCALE,
    VIEWS,
    Instance,
    assert_true_claims,
    committee,
    committees,
    instances,
    seeds,
)


def made_up(family, people=24, size=3, seed=0, **options):
    group = families.committee(family, people, size, seed, **options)
    ids = [person.id for person in group.problem.people]
    pairs = (Question(who, about) for who in ids for about in ids)
    return Instance(group.problem, {pair: group.answer(pair) for pair in pairs})


@pytest.mark.parametrize("untidy", [False, True])
@pytest.mark.parametrize("views", VIEWS)
@settings(max_examples=25)
@given(rng=seeds)
def test_it_ends_with_a_true_proof_of_the_target(views, untidy, rng):
    instance = committee(rng, views, untidy)
    run = instance.run()
    result, rules = run.result, instance.problem.rules
    assert_true_claims(instance, result)
    assert result.ending is Ending.COMPLETE
    assert result.upper <= rules.target * result.lower
    fewest = min(map(instance.left_out, instance.selections))
    assert (result.least_left_out, result.disregarded) == (fewest, fewest + rules.outliers)
    best = instance.optimum(result.disregarded)
    assert all(round.lower <= best <= round.upper for round in run.rounds)


@given(instances())
def test_assuming_nothing_the_bounds_hold_however_the_unasked_would_have_answered(instance):
    run = instance.ruled(assume_nothing=True).run()
    assert run.result.assumes is Assumes.NOTHING
    for pick in (min, max):
        assert_true_claims(instance.extreme(run.answers, pick), run.result)


@pytest.mark.parametrize("count", [4, 12])
def test_an_optimum_of_zero_is_found_and_proven(count):
    instance = made_up(lambda _, n: 1.0 * (np.arange(n)[:, None] % 2 != np.arange(n) % 2), count, 2)
    result = instance.changed(limits=replace(instance.problem.limits, quotas=())).run().result
    assert instance.cost(result.selected) == result.upper == result.lower == 0


@given(instances(), seeds)
def test_answers_that_contradict_the_rankings_end_with_no_claim_that_they_refute(instance, rng):
    top = rng.choice([2, SCALE])
    wild = {(a, b): float(rng.integers(top)) * (a != b) for a, b in instance.table}
    run = replace(instance, table=wild).run()
    result, said = run.result, run.answers
    assert result.selected in instance.selections
    assert result.lower <= result.upper
    # Whatever was not asked is taken in the claim's favour.
    at_best = replace(instance, table={pair: said.get(pair, 0) for pair in wild})
    at_worst = replace(
        instance, table={(a, b): said.get((a, b), SCALE * (a != b)) for a, b in wild}
    )
    assert at_best.cost(result.selected, result.disregarded) <= result.upper
    assert result.lower <= at_worst.optimum(result.disregarded)
    in_conflict = {
        who
        for who, ranking in instance.problem.rankings.items()
        for place, tier in enumerate(ranking)
        for near in tier
        for far in (option for later in ranking[place + 1 :] for option in later)
        if said.get((who, near), 0) > said.get((who, far), SCALE)
    }
    assert result.conflicts == len(in_conflict)


@given(instances())
def test_a_solver_that_gives_up_proves_nothing(instance):
    solve = Program.solve

    def give_up(program, nodes, start=None):
        # It still meets the quotas, or there would be no selection to make claims about.
        return solve(program, nodes) if nodes == clash_programs.NODES else Outcome(None, 0)

    # In so small a group the search would find the optimum, and make any false proof come true.
    def find_nothing(constraints, reach, may_miss, start, effort):
        return start

    with patch.object(Program, "solve", give_up), patch.object(covering, "search", find_nothing):
        result = replace(instance, listing=False).run().result
    assert_true_claims(instance, result)
    proven = result.upper <= instance.problem.rules.target * result.lower
    assert result.ending is (Ending.COMPLETE if proven else Ending.TOO_LARGE)


@given(instances())
def test_the_shortcuts_for_large_groups_give_true_bounds(instance):
    with patch.object(feasible, "_LARGE", 0), patch.object(covering, "_LARGEST_PROGRAM", 0):
        result = replace(instance, listing=False).run().result
    assert_true_claims(instance, result)
    proven = result.upper <= instance.problem.rules.target * result.lower
    assert result.ending is (Ending.COMPLETE if proven else Ending.TOO_LARGE)


@settings(max_examples=30)
@given(instances(), seeds)
def test_the_order_of_rows_changes_nothing(instance, rng):
    def shuffled(rows):
        return tuple(rows[n] for n in rng.permutation(len(rows)))

    problem = instance.problem
    rankings = {who: tuple(map(shuffled, tiers)) for who, tiers in problem.rankings.items()}
    other = instance.changed(
        people=shuffled(problem.people),
        items=shuffled(problem.items),
        rankings=dict(shuffled(list(rankings.items()))),
    )
    first, second = instance.run(), other.run()
    assert first.rounds == second.rounds
    assert set(first.result.selected) == set(second.result.selected)


@settings(max_examples=30)
@given(instances())
def test_each_round_follows_from_the_answers_alone(instance):
    run, known = instance.run(), {}
    for round in run.rounds:
        assert instance.next_round(dict(reversed(known.items()))) == round
        known |= {question: instance.table[question] for question in round}
    assert instance.run(known).result.selected == run.result.selected


@given(committees())
def test_the_counts_are_those_of_the_run(instance):
    run = instance.run()
    load = Counter(who for who, _ in run.answers)
    assert (run.result.questions, run.result.rounds) == (len(run.answers), len(run.rounds))
    assert run.result.most_asked == max(load.values(), default=0)


@pytest.mark.parametrize("family", families.MUTUAL)
def test_mutual_distances_need_fewer_questions_than_there_are_people(family):
    instance = made_up(family)
    run = instance.run()
    assert run.result.assumes is Assumes.MUTUAL
    assert len(run.answers) < len(instance.problem.people) / 2
    assert_true_claims(instance, run.result)


@pytest.mark.parametrize(
    ("instance", "doubt"),
    [
        (lambda: made_up(families.plane).ruled(assume_nothing=True), WhyNotAssumed.REQUESTED),
        (lambda: made_up(families.plane, top=5), WhyNotAssumed.INCOMPLETE),
        (lambda: made_up(families.plane, people=9), WhyNotAssumed.FEW_PEOPLE),
        (lambda: made_up(families.friends), WhyNotAssumed.RANKINGS),
    ],
)
def test_it_says_why_it_goes_by_own_words(instance, doubt):
    result = instance().run().result
    assert (result.assumes, result.doubt) == (Assumes.NOTHING, doubt)


def test_two_people_who_disagree_on_their_distance_end_the_assumption():
    instance = made_up(families.plane)
    pair = Question("p0", "p1")
    table = instance.table | {pair: instance.table[pair] + 0.5}
    result = replace(instance, table=table).run({q: table[q] for q in (pair, pair[::-1])}).result
    assert (result.assumes, result.doubt) == (Assumes.NOTHING, WhyNotAssumed.ANSWERS)
    assert result.upper <= 1.25 * result.lower
