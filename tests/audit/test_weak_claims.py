"""A claim that is modest enough to be true must not hide a bad result."""

from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest
from hypothesis import given

from elicit.audit.verdict import Status
from elicit.audit.verify import verify
from elicit.log import facts
from elicit.log.history import History
from elicit.model.limits import Limits
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import Question, Round
from elicit.model.result import Ending, Served
from harness.groups import plane
from tests.audit.forgeries import forged, named
from tests.audit.histories import played, untidy_sessions

NO_PROOF = {"lower": 0, "upper": 100, "served": (), "ending": Ending.FINISHED}


def finished_budget(ballots, prices, budget, **rules):
    """A finished budget. A ballot maps projects to distances, closest first."""
    rankings = {f"v{n}": tuple((one,) for one in ballot) for n, ballot in enumerate(ballots)}
    problem = Problem(
        people=tuple(map(Person, rankings)),
        items=tuple(Option(id, price=Decimal(price)) for id, price in prices.items()),
        limits=Limits(budget=Decimal(budget)),
        rules=Rules(**rules),
        rankings=rankings,
    )
    said = {Question(f"v{n}", o): x for n, ballot in enumerate(ballots) for o, x in ballot.items()}
    return played(problem, said)


@cache
def two_camps(park, statue, **rules):
    ballots = [{"park": 10.0}] * park + [{"statue": 10.0}] * statue
    return finished_budget(ballots, {"park": 1, "statue": 1}, 1, **rules)


def for_the_statue(park, statue, **changes):
    counts = {"left_out": park, "least_left_out": 0, "disregarded": park}
    return forged(two_camps(park, statue), selected=("statue",), **NO_PROOF | counts | changes)


@pytest.mark.parametrize(("park", "statue"), [(9, 1), (51, 49), (101, 98)])
def test_leaving_out_over_one_in_a_hundred_more_fails_and_shows_the_better(park, statue):
    detail = named(for_the_statue(park, statue))["fewest left out"]
    assert detail.endswith(": park.")
    assert f"leaves out {statue} " in detail


def test_a_smaller_loss_is_a_note_which_the_last_line_repeats():
    verdict = for_the_statue(101, 99, upper=None)
    assert "park" in named(verdict, Status.NOTE)["fewest left out"]
    assert "fewest left out" not in named(verdict)
    verdict = replace(verdict, checks=[one for one in verdict.checks if one.name != "choice"])
    assert verdict.holds
    assert "slightly fewer" in verdict.conclusion


def test_selecting_nothing_and_disregarding_everybody_proves_nothing():
    counts = {"left_out": 10, "least_left_out": 0, "disregarded": 10}
    verdict = forged(two_camps(9, 1), selected=(), lower=0, upper=0, served=(), **counts)
    assert set(named(verdict)) == {"fewest left out"}


def test_a_far_better_selection_is_found_without_the_solver():
    assert "fewest left out" in named(for_the_statue(9, 1, seconds=0))


def test_an_unproven_least_passes_with_a_note_only_if_the_search_gave_up():
    history = two_camps(9, 1)
    assert not named(forged(history, least_left_out=0), Status.NOTE)
    verdict = forged(history, least_left_out=0, lower=0, ending=Ending.FINISHED, seconds=0)
    assert verdict.holds
    assert "not proven to leave out the fewest" in verdict.conclusion


def test_loose_bounds_do_not_excuse_a_selection_that_the_answers_show_to_be_poor():
    history = finished_budget([{"near": 10.0, "far": 90.0}] * 3, {"near": 1, "far": 1}, 1)
    verdict = forged(history, selected=("far",), **NO_PROOF)
    assert set(named(verdict)) == {"choice"}
    assert "at most 10 is proven for: near" in named(verdict)["choice"]
    verdict = forged(history, **NO_PROOF)
    assert verdict.holds
    assert "not proven to be near the best" in verdict.conclusion


def test_a_factor_that_the_answers_refute_fails():
    problem, distances = plane(12, size=3, method="kcenter2")
    history = played(problem, distances)
    more = {q: x for q, x in distances.items() if q not in history.answers}
    told = [facts.Asked(Round(tuple(more))), *(facts.Answered(*q, x) for q, x in more.items())]
    log = [*history.log[:-1], *told, history.log[-1]]
    aloof = max(distances, key=distances.get).who
    clique = (aloof, *(tier[0] for tier in problem.rankings[aloof][:2]))
    assert "choice" in named(forged(history, log, selected=clique, upper=100, served=()))
    assert "choice" not in named(forged(history, log, upper=100))


@pytest.mark.parametrize("ending", [Ending.MAX_QUESTIONS, Ending.MAX_ROUNDS, Ending.NOBODY_TO_ASK])
def test_an_early_end_must_have_happened(ending):
    assert set(named(forged(two_camps(9, 1), ending=ending))) == {"ending"}


def test_so_must_the_organisers_word_and_the_most_rounds_must_be_kept():
    history = two_camps(9, 1)
    claim = replace(history.results[-1], ending=Ending.FINISHED)
    assert "ending" in named(verify(History(history.setup, history.log), claim))
    setup = replace(history.setup, rules=Rules(max_rounds=0))
    assert set(named(forged(history, setup=setup))) == {"ending"}


def test_a_barred_project_is_neither_funded_nor_a_rival():
    # One vote in four buys a quarter of the budget, times the shares, and no cent more.
    ballots = [{"park": 0.0}] * 3 + [{"statue": 0.0}]
    exact = finished_budget(ballots, {"park": 10, "statue": "7.5"}, 100, max_shares=0.3)
    dearer = finished_budget(ballots, {"park": 10, "statue": "7.51"}, 100, max_shares=0.3)
    assert (exact.results[-1].barred, dearer.results[-1].barred) == ((), ("statue",))
    assert forged(exact).holds
    assert forged(dearer).holds
    assert set(named(forged(exact, barred=("statue",)))) == {"barred"}
    assert "It funds" in named(forged(dearer, selected=("park", "statue")))["barred"]


def tamperings(history):
    """Changes that must fail, each with the check that says so."""
    result, options = history.results[-1], tuple(history.options)
    for field in ("served", "served_besides"):
        for place, one in enumerate(said := getattr(result, field)):
            for false in (
                Served(one.within, one.people + 1),
                Served(one.within - 0.01, one.people),
            ):
                yield "served", {field: (*said[:place], false)}
    yield "unheard", {"unheard": result.unheard + 1}
    if result.unheard and result.served:
        yield "unheard", {"unheard": result.unheard - 1}
    yield "barred", {"barred": result.barred[1:] if result.barred else options[:1]}
    yield "assumption", {"pairs_checked": result.pairs_checked + 99}
    yield "contenders", {"at_best": (result.at_best or 0) + 1}
    if result.contenders:
        yield "contenders", {"contenders": result.contenders[1:]}
        yield "contenders", {"contenders": (*result.contenders, "stranger")}
        yield "contenders", {"at_best": None}


@given(untidy_sessions())
def test_each_field_that_is_tampered_with_fails_its_check(history):
    for check, changes in tamperings(history):
        assert check in named(forged(history, **changes)), changes


def test_more_contenders_than_there_are_may_be_named():
    ballots = [{"dear": 0.0, "cheap": 50.0}, {"cheap": 0.0}]
    history = finished_budget(ballots, {"dear": 1, "cheap": 1}, 1, method="frugal")
    assert (history.results[-1].contenders, history.results[-1].at_best) == (("cheap",), 2)
    wider = {"contenders": ("dear", "cheap"), "at_best": 1}
    assert forged(history, **NO_PROOF | wider).holds
    assert "upper bound" in named(forged(history, **wider))
