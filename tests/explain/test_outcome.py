from dataclasses import replace

import pytest

import elicit
from elicit import Rules
from elicit.explain import outcome
from elicit.explain.summary import summarise
from elicit.model.rankings import as_ranking
from elicit.model.result import Ending, Served
from tests.explain.results import TOWN, labels, result

# With "a" chosen: four have their first choice, five a lower one, and one has nothing.
BALLOTS = [["a", "b"]] * 4 + [["c", "a"]] * 2 + [["b", "a"]] * 3 + [["b"]]
BOOKS = elicit.shortlist("abc", size=1, rankings={f"v{n}": one for n, one in enumerate(BALLOTS)})
ONE_LEFT_OUT = {"left_out": 1, "least_left_out": 1, "disregarded": 1}
LOT = "Neither ballots nor answers set this choice above another, so it was drawn by lot."


def told(problem=BOOKS, **claims):
    summary = summarise(problem, result("a", **ONE_LEFT_OUT | claims))
    return [group.sentence for group in outcome.served_groups(summary)] + outcome.circumstances(
        summary
    )


def test_everybody_is_in_one_group_and_only_proven_bounds_place_them():
    assert told(at_best=6, served_besides=(Served(25, 1), Served(50, 2), Served(75, 3))) == [
        "4 of 10 got their first choice.",
        "2 more got the best that they could get.",
        "1 more is served at least nearly as well as by their first choice.",
        "1 more is served at least half as well as by their first choice.",
        "1 more got another of their choices.",
        "1 got nothing that they ranked. No choice within the rules leaves out fewer.",
    ]
    assert "at least nearly as well" in told(at_best=4, served_besides=(Served(25, 5),))[1]
    assert told(at_best=4, served_besides=(Served(51, 5),))[1] == told()[1]


def test_a_result_of_the_first_release_is_told_from_its_ballots():
    assert told()[:2] == ["4 of 10 got their first choice.", "5 more got another of their choices."]


def test_where_answers_are_numbers_it_says_how_near_most_people_are():
    said = told(served=(Served(3, 5), Served(12, 6), Served(34, 9)))
    assert said[-1].startswith("For at least 6 of 10, the result is no farther than 12 on")
    assert told(served=(Served(3, 5), Served(34, 9))) == told()


def test_a_budget_that_leaves_nobody_out_says_so():
    groups = outcome.served_groups(summarise(TOWN, result("pool", "statue")))
    assert groups[-1] == (0, "All of them got something that they ranked.")


def test_approvals_have_no_first_choice():
    approvals = elicit.shortlist("ab", size=1, rankings={"v": [["a", "b"]]})
    assert told(approvals, left_out=0) == ["1 of 1 got one of their choices."]


@pytest.mark.parametrize(
    ("outliers", "claims", "said"),
    [
        (0, {"least_left_out": 0}, "A choice that leaves out fewer may exist."),
        (0, {"left_out": 3}, "may exist, but none gets below 1."),
        (1, {"left_out": 2, "disregarded": 2}, "the rules allow outliers to be set aside."),
    ],
)
def test_the_fewest_left_out_is_claimed_only_where_proven(outliers, claims, said):
    assert told(replace(BOOKS, rules=Rules(outliers=outliers)), **claims)[-1].endswith(said)


@pytest.mark.parametrize(
    ("claims", "said"),
    [
        ({"tied": True}, [LOT]),
        ({"questions": 0}, ["The ballots alone decide, so no question was needed."]),
        ({"questions": 0, "tied": True}, [LOT, "No question was needed."]),
        ({"questions": 0, "ending": Ending.FINISHED}, []),
        (
            {"questions": 0, "unheard": 2},
            ["2 people were not heard in the questions, but their ballots count."],
        ),
    ],
)
def test_a_lot_silence_and_needing_no_question_are_told_apart(claims, said):
    assert told(**claims)[3:] == said


def test_the_headline_is_the_plain_news():
    board = elicit.committee("abc", size=2, rankings={"a": ["b"], "b": ["a"], "c": ["a"]})
    for problem, selected, news in [
        (board, "ac", "a and c are chosen."),
        (BOOKS, "a", "1 of 3 options is on the shortlist."),
        (TOWN, ["bench", "mural"], "2 of 7 projects are funded, with €60 of the €100."),
        (TOWN, [], "Nothing is funded."),
    ]:
        assert outcome.headline(summarise(problem, result(*selected)), labels(problem)) == news


@pytest.mark.parametrize(
    ("ranking", "contenders", "said"),
    [
        (["a", "b"], "", "You got your first choice: a."),
        ([["b", "a"]], "", "You got one of your first choices: a."),
        (["a", "b", "d"], "", "You got your first choice: a. You got 1 more of your choices too."),
        (["c", "a"], "ab", "You got a, your choice number 2: the best open to you."),
        (["b", "a"], "ab", "You got a, your choice number 2."),
        (["c", "a"], "", "You got a, your choice number 2."),
        (["b"], "ab", "Nothing that you ranked was chosen."),
        ([], "ab", ""),
    ],
)
def test_a_person_is_told_what_they_got(ranking, contenders, said):
    decided = result("a", "d", contenders=tuple(contenders))
    assert outcome.personal(decided, False, as_ranking(ranking), labels(BOOKS)) == said
