from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given, settings

from elicit.methods.solving.clashes import find_clash
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option
from tests.methods.instances import GROUPS, seeds, traits


def selections(options, limits):
    sizes = [limits.size] if limits.size else range(len(options) + 1)
    every = (one for size in sizes for one in combinations(options, size))
    return [one for one in every if not limits.broken_by(one)]


def shortfall(quota, selected):
    count = quota.count(selected)
    return max(quota.min - count, 0 if quota.max is None else count - quota.max, 0)


@settings(max_examples=120)
@given(seeds)
def test_a_clash_is_real_has_no_quota_to_spare_and_comes_with_the_least_change(rng):
    options = [
        Option(f"o{n}", traits=traits(rng), price=Decimal(int(rng.integers(1, 9))))
        for n in range(7)
    ]
    quotas = tuple(
        Quota(*group, least, [None, least, least + 1][rng.integers(3)])
        for group, least in zip(GROUPS, rng.integers(0, 3, len(GROUPS)).tolist(), strict=True)
    )
    free = (
        Limits(size=int(rng.integers(2, 6))) if rng.random() < 0.6 else Limits(budget=Decimal(18))
    )
    limits = replace(free, quotas=quotas)
    clash = find_clash(options, limits)
    assert (clash is None) == bool(selections(options, limits))
    if clash is None:
        return
    assert not selections(options, replace(free, quotas=clash.quotas))
    for fewer in combinations(clash.quotas, len(clash.quotas) - 1):
        assert selections(options, replace(free, quotas=fewer))
    relaxed = limits.with_quotas(clash.remedy)
    assert selections(options, relaxed)
    moved = sum(
        old.min - new.min + (new.max or 0) - (old.max or 0)
        for old, new in zip(quotas, relaxed.quotas, strict=True)
    )
    assert moved == min(sum(shortfall(q, one) for q in quotas) for one in selections(options, free))


OPTIONS = [
    Option(name, traits={"side": side, "age": age}, price=Decimal(5))
    for name, side, age in [("a", "east", "old"), ("b", "east", "old"), ("c", "west", "young")]
]


@pytest.mark.parametrize(
    ("limits", "quotas", "words"),
    [
        (Limits(size=4), [], "only 3 can be selected"),
        (Limits(size=2), ["side=west:2.."], "it counts only 1 of the options"),
        (Limits(size=2), ["side=eats:1.."], "it counts no option. Did you mean"),
        (Limits(size=2), ["side=east:2..", "age=young:1.."], "together in a selection of 2"),
        (Limits(budget=Decimal(9)), ["side=east:2.."], "within the budget of 9"),
        (
            Limits(budget=Decimal(99), caps=(Cap("age", "old", Decimal(9)),)),
            ["side=east:2.."],
            "within the cap age=old:9",
        ),
    ],
)
def test_a_clash_names_its_cause(limits, quotas, words):
    assert words in str(
        find_clash(OPTIONS, replace(limits, quotas=tuple(map(Quota.parse, quotas))))
    )
