"""Tables of answers and of distances."""

import pytest

from elicit.formats.answers import AnswerRow, read_answers
from elicit.formats.distances import read_distances
from elicit.formats.tables.hints import Hints
from elicit.model.options import Option, Person
from tests.formats.files import refusal, source, workbook

PEOPLE = [Person("007", "Ana Ruiz"), Person("bo")]
OPTIONS = [Option("park", "The park"), Option("pool")]


def answers(content, **hints):
    return read_answers(source(content, "answers.csv"), PEOPLE, OPTIONS, Hints(**hints))


def distances(content, **hints):
    return read_distances(source(content), PEOPLE, OPTIONS, Hints(**hints))


def test_answers_come_with_their_rows_and_a_blank_is_unanswered():
    assert answers("Value;Who;About;Round\n12,5;ana ruiz;The Park;1\n;bo;park;1\n0;bo;pool;2") == [
        AnswerRow(("007", "park"), 12.5, "answers.csv, row 2"),
        AnswerRow(("bo", "pool"), 0, "answers.csv, row 4"),
    ]


def test_answers_need_no_headings_and_may_repeat_themselves():
    assert [answer.value for answer in answers("bo,park,12.345\nbo,park,12.345")] == [12.345]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("bo,prak,5", "row 2: There is no option 'prak'. Did you mean 'park'?"),
        ("cy,park,5", "row 2: There is no person 'cy'"),
        ("bo,park,nan", "row 2: 'nan' is not a number"),
        ("bo,park,12,5", "row 2: '5' is beyond the last heading"),
        ('bo,park,"1,200"', "--decimal"),
        (",park,5", "row 2: There is a value, but not both"),
        ("bo,park,5\nbo,park,6", "row 3: bo has another answer about park in answers.csv, row 2"),
    ],
)
def test_a_fault_in_the_answers_is_located(rows, cause):
    assert cause in refusal(answers, f"who,about,value\n{rows}")


@pytest.mark.parametrize(
    "content",
    [
        "id,park,pool\n007,1.5,2\nbo,,4",
        ";pool;The park\nAna Ruiz;2;1,5\nBO;4;-",
        "Distances\n\nfrom/to,park,gone,pool\n007,1.5,?,2\nleft,?,?,?\nbo,,?,4",
        "pool,park,id\n2,1.5,007\n4,,bo",
        workbook(S=[[None, None, "park", "pool"], [None, 7, 1.5, 2], [None, "bo", None, 4]]),
    ],
    ids=["clean", "by name", "with the withdrawn", "reversed", "workbook"],
)
def test_a_row_is_that_persons_view_and_a_blank_is_absent(content):
    table = distances(content)
    assert dict(table) == {("007", "park"): 1.5, ("007", "pool"): 2, ("bo", "pool"): 4}
    assert len(table) == 3
    assert ("bo", "park") not in table


def test_a_withdrawn_7_is_not_taken_for_007():
    assert dict(distances("id,park\n007,1\n7,2")) == {("007", "park"): 1}


def test_a_point_before_three_digits_is_asked_about_only_among_semicolons():
    assert distances("id,park\nbo,1.200")["bo", "park"] == 1.2
    assert "--decimal" in refusal(distances, "id;park\nbo;1.200")
    assert distances("id;park\nbo;1.200", decimal="comma")["bo", "park"] == 1200


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,park\nbo,far", "row 2, column 'park': 'far' is not a number"),
        ("id,park\nbo,-1", "from 0 upwards"),
        ("id,park\nbo,1\nBo,2", "row 3: 'Bo' is also in row 2"),
        ("id,park,The park\nbo,1,2", "column C: 'The park' is also in column B"),
        ("id,park,pol\nbo,1,2", "has 'pol', but not 'pool'"),
        ("id,007,bo\npark,1,2", "ids down the side"),
    ],
)
def test_a_fault_in_the_distances_is_located(content, cause):
    assert cause in refusal(distances, content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("bo,park,3\nwho,about,value\nbo,pool,4", "row 1: An answer is above the headings"),
        ("who,about,value,note\nbo,park,12,5\nbo,pool,4,", "row 2: A comma may have split"),
    ],
)
def test_no_answer_is_lost_or_cut_short_in_silence(content, cause):
    assert cause in refusal(answers, content)


def test_a_person_in_the_last_row_is_not_taken_for_a_total():
    known = [Person("Suma")], [Option("7")]
    assert read_answers(source("who,about,value\nSuma,7,3"), *known)[0].value == 3
    assert read_distances(source("id,7\nSuma,3"), *known)["Suma", "7"] == 3
