import math
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.audit.covering import GaveUp, covering
from elicit.core.limits import Cap, Limits, Quota
from elicit.core.options import Option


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
    return options, limits, rng.random((rng.integers(0, 10), 7)) < 0.35, int(rng.integers(0, 3))


@settings(max_examples=300)
@given(programs())
def test_a_selection_is_found_exactly_when_brute_force_finds_one(program):
    options, limits, reaches, spare = program
    good = [
        [options[j] for j in chosen]
        for size in range(8)
        for chosen in combinations(range(7), size)
        if np.sum(~reaches[:, chosen].any(axis=1)) <= spare
        and not limits.broken_by([options[j] for j in chosen])
    ]
    found = covering(options, limits, reaches, spare, math.inf)
    assert found in good if good else found is None


@pytest.mark.parametrize(("price", "possible"), [("200000000", True), ("200000000.01", False)])
def test_a_cent_decides_among_many_equal_prices(price, possible):
    options = [Option(str(j), price=Decimal(price)) for j in range(30)]
    five_of_thirty = np.eye(30, dtype=bool), 25
    found = covering(options, Limits(budget=Decimal(10**9)), *five_of_thirty, math.inf)
    assert (found is not None) == possible


def test_running_out_of_time_proves_nothing():
    with pytest.raises(GaveUp):
        covering([Option("a")], Limits(size=1), np.zeros((1, 1), dtype=bool), 0, until=0)
