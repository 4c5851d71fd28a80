import zipfile
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from elicit.log import codec
from elicit.model import capacity
from elicit.model.problem import Setup
from tests.formats.files import read, refusal, saved, workbook, written

PEOPLE = [["id"], ["ana"], ["bo"]]


def test_numbers_are_read_as_the_sheet_shows_them():
    book = workbook(S=[["id", "cost"], [7.0, 0.1 + 0.2], ["007", 1.234], [8, "1.200,50"]])
    items = read(projects=book, budget="9999").problem.items
    assert [(item.id, item.price) for item in items] == [
        ("7", Decimal("0.3")),
        ("007", Decimal("1.234")),
        ("8", Decimal("1200.5")),
    ]


def test_a_set_up_of_nothing_but_numbers_can_be_stored():
    options = workbook(S=[["id", "name", "description", 2026], [1, 2, 3, 4]])
    quotas = workbook(S=[["trait", "value", "min"], [2026, 4, 1]])
    setup = read(options=options, quota_file=quotas, size=1).problem.setup
    assert codec.decode(codec.encode(setup), Setup) == setup


def test_rows_are_numbered_as_in_the_sheet():
    book = workbook(S=[[], [None, "Title"], [None, "id", "cost"], [], [None, "a", "much"]])
    assert "row 5, column 'cost'" in refusal(read, projects=book, budget="5")


def test_the_one_sheet_with_a_table_is_found():
    book = workbook(Empty=[], Notes=[["Read me"]], Data=PEOPLE)
    intake = read(people=book, size=1)
    assert len(intake.problem.people) == 2
    assert "sheet 'Data'" in intake.notes[0]


def test_two_sheets_that_fit_need_the_hint():
    book = workbook(Old=[["id"], ["cy"]], New=PEOPLE)
    assert "--sheet" in refusal(read, people=book, size=1)
    assert "no sheet 'x'" in refusal(read, people=book, size=1, hints={"sheet": "x"})
    assert len(read(people=book, size=1, hints={"sheet": "new"}).problem.people) == 2


def test_one_workbook_can_hold_every_table_under_its_own_name():
    book = workbook(Rankings=[["id", 1], ["ana", "bo"]], People=PEOPLE)
    assert written(read(people=book, rankings=book, size=1).problem.rankings) == {"ana": "bo"}


def test_a_formula_without_a_value_is_not_passed_over_in_silence():
    book = workbook(S=[["id", "name"], ["ana", "#N/A"], ["bo", "=1+1"]])
    assert "cell B2 (and 1 more): A formula" in read(people=book, size=1).warnings[0]


@pytest.mark.parametrize("corner", ["XFD1048576", "CA1000000"])
def test_a_cell_in_a_far_corner_is_refused_without_ending_this_process(corner):
    book = openpyxl.Workbook()
    book.active["A1"], book.active[corner] = "id", "stray"
    assert "too large once unpacked" in refusal(read, people=saved(book), size=1)


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(capacity, "UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(3 * 2**20))
    assert "unpacks to 3 MB, where the limit is 1" in refusal(
        read, people=packed.getvalue(), size=1
    )


def test_a_damaged_workbook_is_named():
    assert "is damaged" in refusal(read, people=workbook(S=PEOPLE)[:-40], size=1)
    assert "is damaged" in refusal(read, people=b"\xd0\xcf\x11\xe0" + bytes(600), size=1)


def test_a_long_whole_number_keeps_every_digit():
    people = read(people=workbook(S=[["id"], [1234567890123456]]), size=1).problem.people
    assert people[0].id == "1234567890123456"


def test_columns_are_lettered_as_in_the_sheet():
    book = workbook(S=[[None, None, "id", "id"], [None, None, "a", "b"]])
    assert "C ('id') or D ('id')" in refusal(read, people=book, size=1)


def test_a_sheet_with_too_many_rows_is_refused_and_not_cut_short():
    book = workbook(S=[["id"], *([n] for n in range(2 * capacity.OPTIONS))])
    assert "the limit is 3,000 rows" in refusal(read, options=book, size=1)


def test_a_row_of_invisible_marks_is_empty():
    book = workbook(A=[["\u200b"], ["Read me"]], B=[["\u200b"], ["id", 1], ["ana", "bo"]])
    problem = read(people="id\nana\nbo", rankings=book, size=1).problem
    assert written(problem.rankings) == {"ana": "bo"}
