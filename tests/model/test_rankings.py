import pytest

from elicit.model.rankings import as_ranking, implied_range

RANKING = as_ranking(["a", ["b", "c"], "d", "e"])


@pytest.mark.parametrize(
    ("answers", "about", "expected"),
    [
        ({}, "b", (0, 100)),
        ({"a": 10, "e": 60}, "d", (10, 60)),
        ({"b": 30}, "c", (0, 100)),  # a tie says nothing of the order within it
        ({"b": 30, "c": 20}, "d", (30, 100)),
        ({"d": 5}, "d", (0, 100)),  # a correction is not bound by what it corrects
        ({"a": 70, "e": 20}, "d", (20, 70)),  # a contradiction gives the cautious range
    ],
)
def test_a_ranking_and_other_answers_imply_a_range(answers, about, expected):
    assert implied_range(RANKING, answers, about, 100) == expected
