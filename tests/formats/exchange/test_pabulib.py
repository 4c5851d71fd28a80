"""PrefLib and Pabulib files, in and out."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from elicit.formats.exchange.pabulib.writing import write_pabulib
from elicit.formats.exchange.preflib import write_preflib
from elicit.model.limits import Cap, Limits
from elicit.model.options import Option, Person
from elicit.model.problem import Kind, Problem
from elicit.model.result import Assumes, Ending, Result
from tests.formats.files import OPTIONS, PEOPLE, read, refusal, written

PREFLIB = """\
# DATA TYPE: toi
# NUMBER VOTERS: 3
# ALTERNATIVE NAME 1: Pool
# ALTERNATIVE NAME 2: Park
# ALTERNATIVE NAME 3: Bike lane
2: 1, {3, 2}
1: 2
"""
PABULIB = """\
META
key;value
num_votes;2
budget;1000.5
vote_type;ordinal
currency;EUR
categories;parks,youth
budget_per_category;700,300
PROJECTS
project_id;cost;name;category;proposer
L/1;600.0;"Trees; many";parks,youth;Ana Ruiz
02;400;Club;youth;Bo Lind
3;50;;;
VOTES
voter_id;vote;points;age;sex
a;02,L/1,3;1,3,1;34;F
b;3;2;61;M
"""
SAID = {"country": "Malta", "date_begin": "2031", "date_end": "2031"}


def preflib(content=PREFLIB, **flags):
    return read(rankings=content, size=1, **flags)


def pabulib(old="", new="", **flags):
    return read(pabulib=PABULIB.replace(old, new), **flags)


def test_a_preflib_file_alone_is_a_shortlist():
    problem = preflib().problem
    assert problem.kind is Kind.SHORTLIST
    assert problem.items[2] == Option("3", "Bike lane")
    assert written(problem.rankings) == {"v1": "1, 2|3", "v2": "1, 2|3", "v3": "2"}


def test_preflib_is_matched_to_the_options_by_name_before_number():
    assert written(preflib(options=OPTIONS).problem.rankings)["v3"] == "park"
    assert written(preflib(options="id\n1\n2\n3").problem.rankings)["v3"] == "2"
    crossed = "id,name\n1,Park\n2,Pool\n3,Bike lane"
    assert written(preflib(options=crossed).problem.rankings)["v3"] == "1"
    assert "alternative 3: There is no option" in refusal(preflib, options=crossed[:-2])


def test_preflib_oddities_get_a_warning():
    intake = preflib(PREFLIB + "1: 3,1,3\n")
    assert written(intake.problem.rankings)["v4"] == "3, 1"
    assert "line 8: An option is on a ballot twice" in intake.warnings[0]
    assert "has 3 voters, but 4 were found" in intake.warnings[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1: 1,{2,3", "line 8: Cannot read"),
        ("1: 1 2", "line 8: Cannot read"),
        ("1: 4", "line 8: There is no alternative 4"),
        ("999999999: 1", "line 8: Too many people"),
        ("# ALTERNATIVE NAME 1: Zoo", "line 8: Alternative 1 is named twice"),
        ("# DATA TYPE: wmd", "data of type wmd"),
    ],
)
def test_a_broken_preflib_file_gets_its_line(line, cause):
    assert cause in refusal(preflib, PREFLIB + line)


def test_preflib_ballots_are_not_dealt_out_to_named_people():
    assert "do not say who cast them" in refusal(preflib, people=PEOPLE)


def test_an_election_gives_its_limits_and_nothing_about_its_voters():
    problem = pabulib().problem
    caps = (Cap("category", "parks", Decimal(700)), Cap("category", "youth", Decimal(300)))
    assert problem.limits == Limits(budget=Decimal("1000.5"), currency="EUR", caps=caps)
    assert problem.items[0] == Option(
        "L/1", "Trees; many", traits={"category": ("parks", "youth")}, price=Decimal(600)
    )
    assert problem.people == (Person("a"), Person("b"))


@pytest.mark.parametrize(
    ("vote_type", "ranking"),
    [
        ("ordinal", "02, L/1, 3"),
        ("approval", "02|3|L/1"),
        ("choose-1", "02|3|L/1"),
        ("cumulative", "L/1, 02|3"),
        ("scoring", "L/1, 02|3"),
    ],
)
def test_every_vote_type_becomes_a_ranking(vote_type, ranking):
    assert written(pabulib("ordinal", vote_type).problem.rankings) == {"a": ranking, "b": "3"}


@pytest.mark.parametrize(
    ("vote_type", "ballot", "ranking", "warning"),
    [
        ("ordinal", "3,02,3;", "3, 02", "twice"),
        ("cumulative", "3,02,3;2,3,2", "3, 02", "added up"),
        ("scoring", "3,02,3;2,3,2", "02, 3", "twice"),
        ("scoring", "3,02;0,3", "02, 3", "no points"),
    ],
)
def test_an_odd_ballot_gets_a_sensible_reading(vote_type, ballot, ranking, warning):
    intake = read(pabulib=PABULIB.replace("ordinal", vote_type).replace("b;3;2", f"b;{ballot}"))
    assert written(intake.problem.rankings)["b"] == ranking
    assert "line 17" in intake.warnings[0]
    assert warning in intake.warnings[0]


def test_a_floats_noise_is_rounded_away():
    intake = pabulib("1000.5", "1000.4999999999999")
    assert intake.problem.limits.budget == Decimal("1000.5")
    assert "line 4: An amount was rounded" in intake.warnings[0]


def test_an_odd_election_gets_a_warning():
    assert "Dearer than the whole budget" in pabulib(";400;", ";4000;").warnings[-1]
    assert "cut short" in pabulib("b;3;2;61;M\n", "").warnings[0]
    assert "not applied" in pabulib("currency;EUR", "budget_per_neighborhood;5").warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("META\n", "", "line 1: A Pabulib file starts"),
        ("VOTES\n", "", "no VOTES section"),
        ("budget;1000.5\n", "", "META has no budget"),
        ("1000.5", "lots", "line 4: 'lots' is not a number"),
        ("currency;EUR", "budget;5", "line 6: Line 4 gives another budget"),
        ("ordinal", "borda", "line 5: No vote_type is 'borda'"),
        ("700,300", "700", "line 8: There are 1 amounts for 2"),
        (";cost;", ";price;", "has no cost"),
        ("02;400", "02;", "line 12: The number is missing"),
        ("3;50", "02;50", "line 13: Two projects have the id '02'"),
        ("Club", "Cl;ub", "line 12: 'Bo Lind' is beyond"),
        ("b;3", "b;9", "line 17: There is no project '9'"),
        ("b;3", "a;3", "line 17: The voter 'a' has two ballots"),
    ],
)
def test_a_broken_election_gets_its_line(old, new, cause):
    assert cause in refusal(pabulib, old, new)


def test_typed_limits_take_the_place_of_the_elections_own():
    limits = pabulib(budget="900", caps=["Category=Youth:100"]).problem.limits
    assert (limits.budget, [cap.amount for cap in limits.caps]) == (900, [700, 100])


@st.composite
def budgets(draw):
    ids = draw(st.sampled_from([["a", "007", "c d"], ["a,b", "c;d", '"e"'], ["votes", "x", "y"]]))
    items = tuple(
        Option(one, f'Név; "{one}"', traits={"category": "parks"}, price=Decimal(price) / 100)
        for one, price in zip(ids, draw(st.tuples(*[st.integers(0, 10**7)] * 3)), strict=True)
    )
    rankings = {}
    for number, ranks in enumerate(draw(st.lists(st.tuples(*[st.integers(0, 3)] * 3)))):
        tiers = ([one for one, own in zip(ids, ranks, strict=True) if own == r] for r in (1, 2, 3))
        rankings[f"w{number}"] = tuple(tuple(tier) for tier in tiers if tier)
    caps = (Cap("category", "parks", Decimal("12.25")),)
    limits = Limits(budget=Decimal("1.125"), currency="EUR", caps=caps)
    people = tuple(map(Person, rankings))
    return Problem(people=people, items=items, limits=limits, rankings=rankings)


def by_name(problem):
    names = {option.id: option.name for option in problem.options}
    return {
        who: [sorted(names[one] for one in tier) for tier in ranking]
        for who, ranking in problem.rankings.items()
    }


@given(budgets())
def test_a_budget_written_as_pabulib_reads_back_without_the_abstainers(problem):
    back = read(pabulib=write_pabulib("town", problem, None, SAID)).problem
    assert back.limits == problem.limits
    assert [replace(i, id="") for i in back.items] == [replace(i, id="") for i in problem.items]
    assert by_name(back) == {who: one for who, one in by_name(problem).items() if one}


@given(budgets())
def test_rankings_written_as_preflib_read_back_without_the_abstainers(problem):
    back = preflib(write_preflib("town", problem)).problem
    assert sorted(by_name(back).values()) == sorted(filter(None, by_name(problem).values()))


@pytest.mark.parametrize(
    ("row", "kind", "line"),
    [
        ("cy,bo", "soc", "1: 1,3,2"),
        ("cy", "soi", "1: 1,3"),
        ("cy|bo", "toc", "1: 1,{2,3}"),
    ],
)
def test_preflib_is_written_in_the_narrowest_type_with_oneself_first(row, kind, line):
    text = write_preflib(
        "board", read(people=PEOPLE, rankings=f"id,1,2\nana,{row}", size=1).problem
    )
    assert f"# DATA TYPE: {kind}\n" in text
    assert text.endswith(f"# ALTERNATIVE NAME 3: Zoë Ode\n{line}\n")


def test_a_committee_is_written_at_a_cost_of_one_a_seat_with_its_result_but_no_traits():
    people = "id,faith\nana,secret\nbo,secret"
    problem = read(
        people=people, rankings="id,1\nana,bo", size=1, hints={"keep": ["faith"]}
    ).problem
    result = Result(
        selected=("bo",), upper=None, lower=None, assumes=Assumes.NOTHING, left_out=0,
        questions=0, rounds=0, method="certified", ending=Ending.FINISHED,
    )  # fmt: skip
    text = write_pabulib("board", problem, result, SAID)
    assert "\nbudget;1\n" in text
    assert "project_id;cost;votes;name;selected\nana;1;0;ana;0\nbo;1;1;bo;1\n" in text
    assert "secret" not in text
