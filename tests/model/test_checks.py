from decimal import Decimal

import pytest

import elicit
from elicit import ElicitError, Option, Person, Rules
from elicit.model import capacity
from elicit.model.names import Directory

PEOPLE = [
    Person("a", traits={"side": "left", "age": "old"}),
    Person("b", traits={"side": "right", "age": "old"}),
    Person("c", traits={"side": "right", "age": "young"}),
]
FAIR3 = Rules(method="fair3")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": 4}, r"more seats \(4\) than people who may serve \(3\)"),
        ({"size": 0}, "1 or more"),
        ({"people": ["a", "b", "a"]}, "Two people have the id 'a'"),
        ({"people": ["a", "b\x1b[2J"]}, "cannot be an id"),
        ({"people": ["a", "b" * 201]}, "limit is 200"),
        ({"people": map(str, range(capacity.OPTIONS + 1))}, "Too many options"),
        ({"rankings": {"z": []}}, "not among the people"),
        ({"rankings": {"a": ["b", "B"]}}, "'B', which is no option. Did you mean 'b'"),
        ({"rankings": {"a": ["b", ["c", "b"]]}}, "'b' twice"),
        ({"rankings": {"a": "bc"}}, "a list of ids"),
        ({"quotas": ["sied=left:1"]}, "Did you mean 'side'"),
        ({"quotas": ["side=left:2..1"]}, "is empty"),
        ({"quotas": ["side=left:1..", "Side=LEFT:..1"]}, "two quotas"),
        ({"rules": Rules(target=0.9)}, "1 or more"),
        ({"rules": Rules(target=float("nan"))}, "1 or more"),
        ({"rules": Rules(scale=0)}, "above 0"),
        ({"rules": Rules(outliers=-1)}, "0 or more"),
        ({"rules": Rules(method="best")}, "no method 'best'"),
        ({"rules": Rules(method="kcenter2"), "quotas": ["side=left:1.."]}, "fair3 or fair5"),
        ({"rules": FAIR3, "quotas": ["side=left:1"]}, "a maximum. Use the method certified"),
        ({"rules": FAIR3, "quotas": ["side=left:1..", "age=old:1.."]}, "several traits"),
        ({"rules": FAIR3, "rankings": {"a": ["b"]}}, "leaves people off"),
        ({"rules": FAIR3, "rankings": {"a": [["b", "c"]]}}, "has ties"),
        ({"rules": FAIR3, "people": [*PEOPLE, Person("d", eligible=False)]}, "will not serve"),
    ],
)
def test_a_committee_that_makes_no_sense_is_refused_with_the_cause(change, message):
    with pytest.raises(ElicitError, match=message):
        elicit.committee(**{"people": PEOPLE, "size": 2} | change)


@pytest.mark.parametrize("price", ["-1", "NaN", "1e30", "0.0000001"])
def test_a_price_must_be_money(price):
    with pytest.raises(ElicitError, match="The price of a"):
        elicit.budget([Option("a", price=Decimal(price))], amount=1)


def test_a_ranking_loses_its_giver_and_those_who_will_not_serve():
    people = [*PEOPLE, Person("d", eligible=False)]
    problem = elicit.committee(people, size=1, rankings={"a": ["a", "d", ["c", "b"]]})
    assert problem.rankings == {"a": (("c", "b"),)}


def test_a_voter_may_share_an_id_with_an_option():
    problem = elicit.shortlist(["1", "2"], size=1, rankings={"1": ["1", "2"]})
    assert problem.rankings == {"1": (("1",), ("2",))}


def test_people_are_found_by_id_before_name_and_never_by_a_guess():
    people = [Person("p1", "Zoë  Roy"), Person("p2", "p1"), Person("p3", "Al"), Person("p4", "al")]
    directory = Directory(people, "person")
    assert directory.find(" P1") == directory.find("zoe\u0308 roy") == "p1"
    with pytest.raises(ElicitError, match="p3 or p4"):
        directory.find("Al")
    with pytest.raises(ElicitError, match="Did you mean 'Zoë  Roy'"):
        directory.find("Zoe Roi")
