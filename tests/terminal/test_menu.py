import pytest

from elicit import Person
from elicit.model.errors import ElicitError
from elicit.terminal.interview.menu import Menu

NAMES = {
    "as": "Ana Silva",
    "b": "Ben Okoro",
    "c": "Chloé Müller",
    "d": "Rao, Dev",
    "e": "Anais Silva",
}
MENU = Menu((Person(id, name) for id, name in NAMES.items()), "option")


@pytest.mark.parametrize(
    ("line", "ranking"),
    [
        ("3 1 2", "c as b"),
        ("3,1; 2", "c as b"),
        ("3 > 1 = 2", "c as|b"),
        ("3 1|2=4 5", "c as|b|d e"),
        ("ANA  silva, ben", "as b"),
        ("ben chloe 4", "b c d"),
        ("ana", "as"),
        ("anai, mull, koro", "e c b"),
        ("Rao, Dev", "d"),
        ("e as", "e as"),
    ],
)
def test_a_line_is_read_by_number_id_name_or_part_of_a_name(line, ranking):
    assert MENU.extend((), line) == tuple(tuple(tier.split("|")) for tier in ranking.split())


def test_a_line_may_begin_by_joining_the_last_tie():
    assert MENU.extend((("b",),), "=3 1") == (("b", "c"), ("as",))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("silva", "fits 1 Ana Silva and 5 Anais Silva"),
        ("6", "no number 6"),
        ("2 ben", "Ben Okoro would be in your ranking twice"),
        ("BenOkoro", "Did you mean 'Ben Okoro'"),
    ],
)
def test_an_unclear_line_is_refused_not_guessed(line, said):
    with pytest.raises(ElicitError, match=said):
        MENU.extend((), line)


def test_numeric_ids_are_their_own_numbers():
    menu = Menu([Person("7", "Route 1"), Person("2"), Person("30")], "option")
    assert menu.extend((), "30 2 7") == (("30",), ("2",), ("7",))
    with pytest.raises(ElicitError, match="no number 1"):
        menu.pick("1")


def test_namesakes_are_told_apart_by_their_ids():
    menu = Menu([Person("p1", "Sam"), Person("p2", "Sam")], "option")
    with pytest.raises(ElicitError, match=r"1 Sam \(p1\) and 2 Sam \(p2\)"):
        menu.pick("sam")


def test_a_number_that_is_somebodys_id_stands_for_nobody_else():
    menu = Menu([Person("2", "Ana"), Person("x", "Bo"), Person("1", "Cy")], "option")
    assert menu.numbers == {"2": "2", "x": "3", "1": "1"}
    assert menu.extend((), "1 2 3") == (("1",), ("2",), ("x",))


def test_a_namesake_can_be_typed_as_the_list_shows_them():
    menu = Menu([Person("p1", "Sam"), Person("p2", "Sam")], "option")
    assert menu.pick("sam (p2)") == "p2"


def test_a_letter_with_a_stroke_is_found_without_it():
    assert Menu([Person("p1", "Łukasz"), Person("p2", "Søren")], "option").pick("soren") == "p2"
