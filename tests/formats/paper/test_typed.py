from decimal import Decimal

import pytest

import elicit
from elicit import Option, Person, Question, Round, Rules
from elicit.formats.paper import typed
from elicit.log import facts
from elicit.model.errors import ElicitError
from elicit.sessions.database import new_history

PEOPLE = [Person("a", "Silva, Ana"), Person("b", "Bo"), Person("20231234", "Cy")]


def ward(*ids, method="certified", rankings=None):
    projects = [Option(id, f"Plan, {id}", price=Decimal(10)) for id in ids]
    rules = Rules(method=method)
    return new_history(
        elicit.budget(projects, amount=20, people=PEOPLE, rankings=rankings, rules=rules)
    )


def asked(method):
    history = ward(*"xyz", method=method, rankings={p.id: list("xyz") for p in PEOPLE})
    history.apply(facts.Asked(Round((Question("a", "z"), Question("a", "y")))))
    return history


@pytest.mark.parametrize(
    ("line", "ranking"),
    [
        ("1, 7, 21", "j1 j7 j21"),
        ("1,7,21", "j1 j7 j21"),
        ("21.7+1", "j21 j7 j1"),
        (" 07 ", "j7"),
        ("1 7 = 21; 3", "j1 j7|j21 j3"),
        ("٧، ２", "j7 j2"),
        ("Plan, j3, j2", "j3 j2"),
        ("0", ""),
    ],
)
def test_a_ballot_is_read_by_number_or_name_however_short(line, ranking):
    history = ward(*(f"j{n}" for n in range(1, 22)))
    assert typed.parse_ballot(line, history) == tuple(tuple(t.split("|")) for t in ranking.split())


@pytest.mark.parametrize(
    ("line", "refusal"),
    [
        ("", "Type the numbers"),
        (", ,", "Write the numbers like"),
        ("1 =", "Write the numbers like"),
        ("1 4", "no number 4"),
        ("1 0", "no number 0"),
        ("9" * 5000, "no number 99"),
        ("1 2 01", "Number 01 is there twice"),
    ],
    ids=range(7),
)
def test_a_slip_is_refused(line, refusal):
    with pytest.raises(ElicitError, match=refusal):
        typed.parse_ballot(line, ward(*"xyz"))


def test_an_id_that_is_a_number_is_its_own_whatever_its_place():
    history = ward("21", "x", "1", "007", "0")
    assert typed.parse_ballot("1, 7, 21, 2", history) == (("1",), ("007",), ("21",), ("x",))
    assert typed.parse_ballot("0", history) == (("0",),)
    assert typed.parse_ballot(typed.blank_word(history), history) == ()


def test_numbers_outlast_a_strike_and_the_struck_are_skipped():
    history = ward(*"xyz")
    history.apply(facts.Struck("x"))
    history.apply(facts.Added(Option("w", price=Decimal(1))))
    ballot = typed.read_ballot("2", "3 1 4", history, admit_as=None)
    assert (ballot.voter.id, ballot.ranking, ballot.skipped) == (
        "b",
        (("z",), ("x",), ("w",)),
        ["x"],
    )


@pytest.mark.parametrize(
    ("whose", "who"),
    [("#1", "a"), ("silva, ana", "a"), ("3", "20231234"), ("20231234", "20231234")],
)
def test_a_sheet_is_known_by_its_number_an_id_or_a_name(whose, who):
    assert typed.whose_sheet(whose, ward("x")) == who


def test_a_wrong_sheet_number_never_makes_a_new_voter():
    with pytest.raises(ElicitError, match="no sheet 4"):
        typed.read_ballot("4", "1", ward("x"), admit_as="new")


@pytest.mark.parametrize(
    ("method", "line", "values"),
    [
        ("frugal", "5,2", {"z": 100, "y": 25}),
        ("frugal", "- 1", {"y": 0}),
        ("certified", "12,5 40", {"z": 12.5, "y": 40}),
        ("certified", "70, 12.5", {"z": 70, "y": 12.5}),
    ],
)
def test_answers_follow_the_order_of_the_sheet(method, line, values):
    answers = typed.read_answers("1", line, asked(method), 1)
    assert answers == {Question("a", about): value for about, value in values.items()}


@pytest.mark.parametrize(
    ("method", "whose", "line", "round", "refusal"),
    [
        ("frugal", "1", "2", 1, "has 2 questions, and this is 1 answer"),
        ("frugal", "1", "2 50", 1, "from 1 to 5"),
        ("frugal", "1", "- -", 1, "no answer"),
        ("frugal", "2", "2", 1, "no question in round 1"),
        ("frugal", "1", "2 3", 0, "Round 0 has closed"),
        ("certified", "1", "40,70", 1, "this is 1 answer"),
        ("certified", "1", "40 101", 1, "off the scale"),
    ],
)
def test_answers_that_do_not_fit_the_sheet_are_refused(method, whose, line, round, refusal):
    with pytest.raises(ElicitError, match=refusal):
        typed.read_answers(whose, line, asked(method), round)
