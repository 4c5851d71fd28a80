import math
from decimal import Decimal
from itertools import combinations

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.audit.covering import Allowed, GaveUp, climbed, covering
from elicit.audit.tables import missed
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option


@st.composite
def programs(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    unit, hair = Decimal(10) ** int(rng.choice([0, 4, 13])), Decimal("0.000001")

    def money(most):
        return unit * int(rng.integers(0, most)) + hair * int(rng.integers(0, 3))

    options = [
        Option(str(j), traits={"kind": str(rng.integers(0, 2))}, price=money(4)) for j in range(7)
    ]
    least = int(rng.integers(0, 3))
    quotas = (Quota("kind", "0", least, [None, least, least + 1][rng.integers(0, 3)]),)
    limits = Limits(budget=money(8), quotas=quotas, caps=(Cap("kind", "1", money(4)),))
    if rng.random() < 0.3:
        limits = Limits(size=int(rng.integers(1, 4)), quotas=quotas)
    allowed = Allowed(options, limits, barred=rng.random(7) < 0.1)
    return allowed, rng.random((rng.integers(0, 10), 7)) < 0.35, int(rng.integers(0, 3))


def within(options, limits):
    return Allowed(options, limits, np.zeros(len(options), dtype=bool))


def brute_force(allowed, reaches, spare):
    return [
        chosen
        for size in range(8)
        for chosen in combinations(range(7), size)
        if np.sum(~reaches[:, chosen].any(axis=1)) <= spare
        and not allowed.limits.broken_by([allowed.options[j] for j in chosen])
        and not allowed.barred[list(chosen)].any()
    ]


@settings(max_examples=200)
@given(programs(), st.none() | st.integers(0, 6))
def test_a_selection_is_found_exactly_when_brute_force_finds_one(program, holding):
    good = [one for one in brute_force(*program) if holding is None or holding in one]
    found = covering(*program, math.inf, None if holding is None else np.arange(7) == holding)
    assert tuple(np.flatnonzero(found)) in good if good else found is None


@given(programs())
def test_a_climb_stays_within_the_limits_and_loses_nobody(program):
    allowed, reaches, _ = program
    every = brute_force(allowed, reaches, len(reaches))
    for start in every[-1:]:
        start = np.isin(np.arange(7), start)
        end = climbed(allowed, reaches, start)
        assert tuple(np.flatnonzero(end)) in every
        assert missed(reaches, end) <= missed(reaches, start)


def test_one_run_that_finds_nothing_is_not_believed(monkeypatch):
    statuses, truth = iter([highspy.HighsModelStatus.kInfeasible]), highspy.Highs.getModelStatus
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda one: next(statuses, truth(one)))
    found = covering(within([Option("a")], Limits(size=1)), np.ones((1, 1), bool), 0, math.inf)
    assert found.all()


@pytest.mark.parametrize(("price", "possible"), [("200000000", True), ("200000000.01", False)])
def test_a_cent_decides_among_many_equal_prices(price, possible):
    options = [Option(str(j), price=Decimal(price)) for j in range(30)]
    five_of_thirty = np.eye(30, dtype=bool), 25
    found = covering(within(options, Limits(budget=Decimal(10**9))), *five_of_thirty, math.inf)
    assert (found is not None) == possible


def test_running_out_of_time_proves_nothing():
    with pytest.raises(GaveUp):
        covering(within([Option("a")], Limits(size=1)), np.ones((1, 1), dtype=bool), 0, until=0)
