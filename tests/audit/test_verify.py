from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from elicit.audit import tables
from elicit.audit.verdict import Status
from elicit.audit.verify import verify
from elicit.log import facts
from elicit.log.history import History
from elicit.model.limits import Quota, Relaxation
from elicit.model.problem import Kind
from elicit.model.result import Assumes, Ending
from harness.groups import plane, town
from tests.audit.forgeries import forged, named
from tests.audit.histories import played, sealed, untidy_sessions


@cache
def committee(people=14, **rules):
    return played(*plane(people, size=3, quotas=["side=left:2.."], **rules))


@cache
def budget():
    return played(*town(30, 9, top=1))


@given(untidy_sessions())
def test_every_honest_result_passes(history):
    for number, result in enumerate(history.results, 1):
        verdict = verify(history.as_decided(number), result)
        assert verdict.holds, named(verdict)


def best_of(who, ranking, contenders):
    content = set()
    for tier in ranking:
        if best := set(tier) & set(contenders):
            return content | best | set(ranking[0])
        content |= set(tier)
    return content


@given(untidy_sessions())
def test_each_bound_passes_up_to_its_value_by_brute_force_and_no_farther(history):
    problem, result = history.problem(), history.results[-1]
    low, high = tables.own_words(tables.Evidence.of(problem, history.answers))
    for row, who in enumerate(tables.voters(problem) if result.method == "frugal" else ()):
        content = best_of(who, problem.rankings[who], result.contenders)
        content |= {who} if problem.kind is Kind.COMMITTEE else set()
        columns = [option.id in content for option in problem.options]
        low[row, columns] = high[row, columns] = 0
        if who in problem.passed:
            high[row] = low[row]

    def cost(table, selected):
        columns = [problem.options.index(option) for option in selected]
        served = sorted(table[:, columns].min(axis=1, initial=np.inf), reverse=True)
        return max(served[result.disregarded :], default=0)

    sizes = [problem.limits.size] if problem.limits.size else range(len(problem.options) + 1)
    selections = (one for size in sizes for one in combinations(problem.options, size))
    selections = (one for one in selections if not any(o.id in result.barred for o in one))
    lower = min(cost(low, one) for one in selections if not problem.limits.broken_by(one))
    upper = cost(high, [option for option in problem.options if option.id in result.selected])
    modest = {"assumes": Assumes.NOTHING, "factor": None, "ending": Ending.FINISHED}
    modest |= {"served": (), "served_besides": (), "pairs_checked": 0}
    # Without its assumption the selection may well have a poorer guarantee than another.
    assert set(named(forged(history, lower=lower, upper=upper, **modest))) <= {"choice"}
    beyond = forged(history, lower=lower + 1e-6, upper=upper - 1e-6, **modest)
    assert set(named(beyond)) - {"choice", "unheard"} == {"lower bound", "upper bound"}


def test_a_worse_selection_does_not_inherit_the_upper_bound():
    problem, distances = plane(14, size=3, quotas=["side=left:2.."])
    left = [f"p{n}" for n in range(1, 15, 2)]
    worst = max(
        combinations(left, 3),
        key=lambda one: max(min(distances.get((p.id, m), 0) for m in one) for p in problem.people),
    )
    verdict = forged(committee(), selected=worst)
    assert set(named(verdict)) == {"upper bound", "served"}
    assert not verdict.holds
    assert "upper bound" in verdict.conclusion


@pytest.mark.parametrize(
    ("selected", "complaint"),
    [
        (("p2", "p4", "p1"), "the quota side=left:2.."),
        (("p1", "p3"), "the size 3"),
        (("p1", "p3", "p3"), "twice"),
        (("p1", "p3", "stranger"), "no option"),
    ],
)
def test_a_selection_outside_the_limits_is_named(selected, complaint):
    assert complaint in named(forged(committee(), selected=selected))["limits"]


def test_overspending_is_named():
    everything = tuple(budget().options)
    assert "the budget" in named(forged(budget(), selected=everything))["limits"]


def test_people_cannot_be_hidden_among_the_left_out():
    count = budget().results[-1].left_out
    assert count > 0
    assert "left out" in named(forged(budget(), left_out=count - 1))
    assert "left out" in named(forged(budget(), disregarded=count + 1))
    assert "left out" in named(forged(budget(), disregarded=count - 1))
    assert "left out" in named(forged(budget(), disregarded=-(10**400), lower=1))


def test_a_poor_selection_cannot_claim_to_leave_out_the_fewest():
    counts = dict.fromkeys(["left_out", "least_left_out", "disregarded"], 30)
    verdict = forged(budget(), selected=(), lower=0, upper=0, served=(), **counts)
    assert set(named(verdict)) == {"fewest left out"}


@pytest.mark.parametrize(("factor", "fails"), [(2, "upper bound"), (0.5, "lower bound")])
def test_answers_edited_so_that_a_bound_no_longer_follows_fail_it(factor, fails):
    history = committee(assume_nothing=True)
    log = [
        replace(fact, value=min(fact.value * factor, 100))
        if isinstance(fact, facts.Answered)
        else fact
        for fact in history.log
    ]
    assert set(named(forged(history, log))) - {"served"} == {fails}


def test_an_edit_that_leaves_the_bounds_true_still_changes_the_fingerprint():
    history = committee(assume_nothing=True)
    least = min((f for f in history.log if isinstance(f, facts.Answered)), key=lambda f: f.value)
    log = [replace(f, value=f.value - 1e-9) if f is least else f for f in history.log]
    assert set(named(verify(History(history.setup, log), history.results[-1]))) == {"fingerprint"}


def test_the_stated_result_must_be_the_one_in_the_log():
    history = committee()
    claim = sealed(history, replace(history.results[-1], lower=None, ending=Ending.TOO_LARGE))
    assert named(verify(history, claim)) == {
        "log": "The result differs from the one in the log in: lower, ending, fingerprint."
    }


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: committee(assume_nothing=True), "assume nothing"),
        (lambda: committee(people=8), "10 or more"),
        (budget, "committee"),
    ],
)
def test_an_assumption_that_is_not_allowed_fails_and_leaves_the_bounds_unchecked(make, reason):
    verdict = forged(make(), assumes=Assumes.MUTUAL, lower=1, upper=1)
    assert reason in named(verdict)["assumption"]
    assert set(named(verdict, Status.NOT_CHECKED)) == {"lower bound", "upper bound", "served"}


def test_one_pair_answered_two_ways_refutes_mutual_distances():
    history = committee()
    assert history.results[-1].assumes is Assumes.MUTUAL
    (who, about), value = next(iter(history.answers.items()))
    log = [*history.log[:-1], facts.Answered(about, who, value + 1), history.log[-1]]
    assert "answers refute" in named(forged(history, log))["assumption"]


def test_a_short_ranking_rules_out_mutual_distances():
    first, *rest = committee().log
    log = [replace(first, ranking=first.ranking[:-1]), *rest]
    assert "everybody" in named(forged(committee(), log))["assumption"]


def test_a_target_that_was_not_reached_cannot_be_claimed():
    assert set(named(forged(committee(), upper=100))) == {"promise"}
    assert forged(committee(), upper=100, ending=Ending.FINISHED).holds


def test_a_factor_must_be_that_of_the_method_and_needs_a_metric():
    history = committee(method="fair5")
    assert forged(history, factor=5).holds
    assert "promise" in named(forged(history, factor=3))
    assert "promise" in named(forged(history, assumes=Assumes.NOTHING))
    assert "promise" in named(forged(committee(), factor=2))


@pytest.mark.parametrize(
    ("field", "value"),
    {
        "questions": 999,
        "rounds": 99,
        "most_asked": 99,
        "conflicts": 1,
        "number": 2,
        "simulated": True,
        "method": "fair3",
        "relaxed": (Relaxation(Quota("side", "left", 3), Quota("side", "left", 2)),),
    }.items(),
)
def test_a_count_that_the_log_does_not_give_is_named(field, value):
    assert field in named(forged(committee(), **{field: value}))["counts"]


def test_a_solver_that_gives_up_confirms_nothing():
    verdict = verify(committee(), committee().results[-1], seconds=0)
    assert set(named(verdict, Status.NOT_CHECKED)) == {"lower bound"}
    assert not verdict.holds
    assert "Not checked: lower bound" in verdict.conclusion


def test_a_reopened_session_is_checked_as_it_stood_and_says_so():
    history = committee()
    correction = facts.Answered(*next(iter(history.answers)), 100)
    later = History(history.setup, [*history.log, facts.Reopened(), correction])
    verdict = verify(later, history.results[-1])
    assert verdict.holds
    assert "reopened" in named(verdict, Status.PASSED)["log"]
