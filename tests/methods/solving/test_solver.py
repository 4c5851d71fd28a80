"""No bound rests on one reply of the solver."""

import math
from dataclasses import replace
from decimal import Decimal

import highspy
import numpy as np
import pytest

from benchmarks import families
from elicit.methods.arrays import missed
from elicit.methods.profile import UNRANKED, Profile
from elicit.methods.proof.contenders import contenders
from elicit.methods.solving import covering, duals, highs, solver
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.solver import Program, distinct
from elicit.model.limits import Cap, Limits
from elicit.model.options import Option

# With presolve, highspy 1.16.1 can find no way to leave out just one here. 1, 2 and 5 do.
PRICES, KINDS = (7, 7, 11, 1, 11, 3, 10, 12, 11), "uuvvuuvvu"
BALLOTS = ((7,), (2, 3, 6), (0, 3, 5, 7, 8), (1,), (2, 4), (5, 6, 8), (2, 3, 4, 5, 8))
OPTIONS = [
    Option(f"o{n}", traits={"kind": kind}, price=Decimal(price))
    for n, (price, kind) in enumerate(zip(PRICES, KINDS, strict=True))
]
LIMITS = Limits(
    budget=Decimal(21), caps=(Cap("kind", "u", Decimal(21)), Cap("kind", "v", Decimal(12)))
)
REACH = np.array([[n in ballot for n in range(len(OPTIONS))] for ballot in BALLOTS])


def solved(spare=None):
    program = Program(Constraints.of(OPTIONS, LIMITS))
    program.add_cover(*distinct(REACH), may_miss=spare)
    return program.solve(100)


def test_the_program_that_presolve_gets_wrong_is_solved():
    assert solved().bound == missed(REACH, solved().selection) == 1
    assert missed(REACH, solved(spare=1).selection) == 1
    assert solved(spare=0).impossible


@pytest.mark.parametrize("liar", range(3))
@pytest.mark.parametrize(
    "lie",
    [
        lambda reply: highs.Reply(None, math.inf, 0),
        lambda reply: highs.Reply(None, 2, 0),
        lambda reply: replace(reply, values=np.ones(len(OPTIONS))),
        lambda reply: None,
    ],
    ids=["infeasible", "high bound", "overspent", "broken down"],
)
def test_any_one_run_may_be_wrong_in_any_way(monkeypatch, liar, lie):
    def run(model, settings, start, truth=highs.run):
        reply = truth(model, settings, start)
        return lie(reply) if settings["random_seed"] == liar else reply

    monkeypatch.setattr(highs, "run", run)
    least, within = solved(), solved(spare=1)
    assert least.bound <= 1
    assert not within.impossible
    for found in (least.selection, within.selection):
        assert found is None or Constraints.of(OPTIONS, LIMITS).allow(found)


def test_the_caller_may_run_the_solver_with_two_threads_before_and_after():
    def theirs():
        other = highspy.Highs()
        other.setOptionValue("output_flag", False)
        other.setOptionValue("threads", 2)
        other.addBinaries(1)
        return other.run()

    highspy.Highs.resetGlobalScheduler(True)
    try:
        assert theirs() == highspy.HighsStatus.kOk
        assert solved().bound == 1
        assert theirs() == highspy.HighsStatus.kOk
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_a_solver_that_breaks_down_proves_nothing_and_says_so(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.warns(RuntimeWarning, match="HiGHS failed"):
        assert solved() == solver.Outcome(None, 0)


def test_rows_that_are_held_back_still_count(monkeypatch):
    monkeypatch.setattr(solver, "_FEW_ROWS", 0)
    program = Program(Constraints.of(OPTIONS, LIMITS))
    program.add_cover(*distinct(REACH))
    outcome = program.solve(100, start=np.ones(len(OPTIONS), dtype=bool))
    assert outcome.bound == missed(REACH, outcome.selection) == 1


def city(voters, projects=40):
    """Popularity is as uneven as on real ballots, and so is their length."""
    rng = np.random.default_rng(voters)
    chances = rng.lognormal(-2.6, 1, projects) * rng.choice([0.1, 0.3, 2], (voters, 1))
    options = [Option(str(n), price=Decimal(int(rng.integers(5, 200)))) for n in range(projects)]
    limits = Limits(budget=sum(option.price for option in options) // 2)
    return Constraints.of(options, limits), rng.random(chances.shape) < chances


def test_a_city_is_proven_though_it_is_large_and_only_once(monkeypatch):
    constraints, reach = city(8000)
    nothing = np.zeros(reach.shape[1], dtype=bool)
    assert not covering.nodes_for(distinct(reach)[0], slack=True)
    best, least = covering.fewest_missed(constraints, reach, nothing)
    assert missed(reach, best) == least
    monkeypatch.delattr(highs, "run")
    again, _ = covering.fewest_missed(constraints, reach.copy(), nothing)
    assert (again == best).all()


def test_so_are_its_contenders(monkeypatch):
    constraints, reach = city(8000)
    # A twin of the most popular project, at its price, may stand in for it.
    liked = reach.sum(axis=0).argmax()
    twice = [*range(reach.shape[1]), liked]
    constraints, reach = replace(constraints, use=constraints.use[:, twice]), reach[:, twice]
    best, _ = covering.fewest_missed(constraints, reach, np.zeros(len(twice), dtype=bool))
    found = contenders(constraints, reach, best)
    assert found[[*np.flatnonzero(best), liked, -1]].all()
    assert not found.all()
    monkeypatch.delattr(highs, "run")
    assert (contenders(constraints, reach.copy(), best) == found).all()


def test_the_solver_is_not_started_on_a_large_town_of_scattered_tastes(monkeypatch):
    problem = families.town(2500, 200, 0, top=10, noise=1.0, share=0.08).problem
    profile = Profile.of(problem)
    constraints, reach = Constraints.of(profile.options, problem.limits), profile.ranks < UNRANKED
    monkeypatch.delattr(highs, "run")
    monkeypatch.setattr(covering, "_WITHOUT_SOLVER", 1)
    best, least = covering.fewest_missed(constraints, reach, np.zeros(200, dtype=bool))
    assert least < missed(reach, best)


def test_the_bound_without_the_solver_holds_whatever_its_search_returns(monkeypatch):
    constraints, rng = Constraints.of(OPTIONS, LIMITS), np.random.default_rng(0)
    rows, weights = distinct(REACH)
    for _ in range(200):
        guess = rng.uniform(-1, 2, len(rows)), rng.uniform(-0.1, 0.3, len(constraints.use))
        monkeypatch.setattr(duals, "_search", lambda *_, guess=guess: guess)
        assert duals.least_missed(constraints, rows, weights) <= 1
