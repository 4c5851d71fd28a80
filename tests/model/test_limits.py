from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from elicit.model.errors import ElicitError
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option


@pytest.mark.parametrize(
    ("text", "quota"),
    [
        ("age=60+:2..", Quota("age", "60+", 2)),
        ("age=18-35:..3", Quota("age", "18-35", 0, 3)),
        (" slot = 10:30 : 2 ", Quota("slot", "10:30", 2, 2)),
        ("age=0-15:0", Quota("age", "0-15", 0, 0)),
        ("gender=Non-binary or other:1..4", Quota("gender", "Non-binary or other", 1, 4)),
    ],
)
def test_a_quota_is_read_as_typed(text, quota):
    assert Quota.parse(text) == quota


@pytest.mark.parametrize(
    "text", ["", "a=b", "a=b:", "a=b:..", "a:2", "a=b:-1", "a=b:1.5", "a=b:1-2"]
)
def test_a_garbled_quota_shows_the_form(text):
    with pytest.raises(ElicitError, match="TRAIT=VALUE"):
        Quota.parse(text)


@given(st.integers(0, 9), st.none() | st.integers(0, 9))
def test_a_printed_quota_reads_back(low, more):
    quota = Quota("side", "left", low, None if more is None else low + more)
    assert Quota.parse(str(quota)) == quota


def test_limits_are_checked_exactly_and_a_project_counts_in_each_of_its_categories():
    a = Option("a", price=Decimal("0.1"), traits={"Kind": ("Parks", "youth")})
    b = Option("b", price=Decimal("0.2"), traits={"Kind": "youth"})
    quotas = (Quota("kind", "parks", 1), Quota("kind", "youth", 0, 1))
    limits = Limits(
        budget=Decimal("0.3"), quotas=quotas, caps=(Cap("kind", "youth", Decimal("0.29")),)
    )
    assert limits.broken_by([a]) == []
    assert limits.broken_by([b]) == ["the quota kind=parks:1.."]
    assert limits.broken_by([a, b]) == ["the quota kind=youth:..1", "the cap kind=youth:0.29"]
