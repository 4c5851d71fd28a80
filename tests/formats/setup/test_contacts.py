"""Addresses, phone numbers and e-mail addresses are not stored, wherever they stand."""

import pytest

from elicit.model.options import Person
from tests.formats.files import OPTIONS, read, refusal, written


@pytest.mark.parametrize(
    "name", ["Ana Ruiz <ana@example.org>", "Ana Ruiz (ana@example.org)", "ana@example.org Ana Ruiz"]
)
def test_an_email_is_taken_out_of_a_name_but_still_finds_its_owner(name):
    rankings = "Email,1\nANA@example.org,Bo"
    intake = read(people=f"name\n{name}\nBo", rankings=rankings, size=1)
    assert intake.problem.people[0] == Person("Ana Ruiz", "Ana Ruiz")
    assert written(intake.problem.rankings) == {"Ana Ruiz": "Bo"}
    assert "row 2: An e-mail address was left out" in intake.warnings[0]


def test_an_address_is_never_an_id():
    assert read(people="id,name\nana@example.org,Ana", size=1).problem.people[0].id == "Ana"
    assert "Head their column 'email'" in refusal(read, people="id\nbo\nana@example.org", size=1)


def test_a_parents_address_is_not_the_childs():
    assert read(people="Name,Parent's email\nAna,pa@example.org", size=1).emails == {}


def test_a_login_finds_its_owner():
    flags = {"people": "name,username\nAna,ar7\nBo,bl2", "options": OPTIONS, "size": 1}
    assert list(read(rankings="Username,1\nbl2,park", **flags).problem.rankings) == ["Bo"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("id", "ana@example.org"),
        ("Name", "ana@example.org"),
        ("Login", "ana@example.org"),
        ("Street", "1 High Street"),
        ("Tel.", "0123 456"),
    ],
)
def test_a_voter_with_nothing_but_contact_details_gets_a_number(heading, cell):
    problem = read(options=OPTIONS, rankings=f"{heading},1st\n{cell},park", size=1).problem
    assert problem.people == (Person("v1"),)


def test_a_second_ballot_from_one_email_is_pointed_out():
    rankings = "id,1\nana@example.org,park\nana@example.org,pool"
    assert "row 3: An earlier row" in read(options=OPTIONS, rankings=rankings, size=1).warnings[1]


def test_contact_details_are_known_by_heading_or_content_and_are_no_trait():
    people = "name,Login,Street,Automobile\nAna,ana@example.org,1 High Street,yes"
    for flags in ({"hints": {"keep": ["Login"]}}, {"hints": {"keep": ["Street"]}}):
        assert "never stored" in refusal(read, people=people, size=1, **flags)
    assert "never stored" in refusal(read, people=people, size=1, quotas=["login=x:..1"])
    kept = read(people=people, size=1, hints={"keep": ["Automobile"]}).problem.people[0]
    assert kept.traits == {"Automobile": "yes"}


@pytest.mark.parametrize(
    "people", ["ana@example.org\nbo@example.org", "Email,Year\nana@example.org,9\nbo@example.org,8"]
)
def test_a_list_of_addresses_gives_numbered_people_who_are_matched_by_address(people):
    intake = read(people=people, options=OPTIONS, rankings="Email,1\nBo@example.org,park", size=1)
    assert intake.problem.people == (Person("p1"), Person("p2"))
    assert intake.emails == {"p1": "ana@example.org", "p2": "bo@example.org"}
    assert written(intake.problem.rankings) == {"p2": "park"}
    assert "@" not in repr(intake.problem)
