"""What people can do at the keyboard. An empty string is Enter."""

import json
import re

import pytest

from elicit.model.errors import StoreError
from elicit.sessions.session import Session


def test_a_ranking_may_be_short_tied_and_mended_before_it_is_saved(cli, five, typed):
    typed("interview s --as p1", "5", "u", "ben", "4=3", "-2", "", "n", "eli", "", "")
    assert cli.rankings() == {"p1": [["p4", "p3"], ["p5"]]}


def test_nothing_is_saved_before_the_review(cli, five, typed):
    assert "not saved yet" in typed("interview s --as p1", "2 3", "", "q", "y")
    assert cli.rankings() == {}


def test_a_slip_toward_quit_keeps_the_draft(cli, five, typed):
    typed("interview s --as p1", "2 3", "q", "n", "s", "n", "", "")
    assert cli.rankings() == {"p1": [["p2"], ["p3"]]}


def test_a_ranking_must_be_long_enough_and_not_of_oneself(cli, five, typed):
    shown = typed("interview s --as p1", "2", "", "1", "restart", "4 5", "", "")
    assert "Rank at least 1 more" in shown
    assert "Rank only the others" in shown
    assert cli.rankings() == {"p1": [["p4"], ["p5"]]}


def test_a_person_may_abstain(cli, five, typed):
    typed("interview s --as p1", "abstain", "")
    assert cli.rankings() == {"p1": []}


def test_the_papers_methods_take_only_whole_rankings_without_ties(cli, five, typed):
    cli("new t --people five.csv --size 2 --method kcenter2")
    shown = typed("interview t --as p1", "2=3", "abstain", "2 3 4", "", "5", "")
    assert "takes no ties" in shown
    assert cli.rankings("t") == {"p1": [["p2"], ["p3"], ["p4"], ["p5"]]}


def test_a_long_list_shows_descriptions_only_on_request(cli, write, typed):
    write(
        "o.csv",
        ["id,name,description", *((f"o{n}", f"Item{n}x", f"About {n}.") for n in range(100))],
    )
    cli("new s --options o.csv --size 3")
    shown = typed("interview s", "Ann", "? item42x", "item42x, 100, o7", "", "")
    assert "About 42." in shown
    assert "About 41." not in shown
    assert cli.rankings() == {"Ann": [["o42"], ["o99"], ["o7"]]}


def test_someone_skipped_goes_to_the_back_and_anyone_may_go_first(cli, five, typed):
    shown = typed("interview s", "s", "dev", "1 2", "", "", "s", "s", "s", "q")
    turns = [line.split()[-2] for line in shown.splitlines() if "It is the turn of" in line]
    assert turns == ["Ana", "Ben", "Ben", "Chloé", "Eli", "Ana"]
    assert list(cli.rankings()) == ["p4"]
    assert "  elicit start s\n" in shown


def test_an_answer_typed_too_soon_starts_nobodys_turn(cli, asking, typed):
    assert "Press Enter first" in typed("interview s", "5", "q")
    assert cli.answers() == {}


def test_voters_join_an_open_budget_and_rank_at_once(cli, projects, typed):
    cli("new s --projects projects.csv --budget 100")
    shown = typed(
        "interview s", "Ann", "1 2 3", "", "", "ann", "B\ufffdb", "Bob", "3=5 1", "", "", "q"
    )
    assert "has joined already" in shown
    assert cli.rankings() == {"Ann": [["a"], ["b"], ["c"]], "Bob": [["c", "e"], ["a"]]}
    cli.paste(shown, "start")
    assert cli.json("status s")["phase"] == "asking"


def test_people_join_a_committee_with_the_traits_that_its_quotas_need(cli, typed):
    cli("new s --size 1 --join --quota home=north:1..")
    typed("interview s", "Ann", "y", "nor", "", "Bob", "y", "south", "y", "", "Cy", "n", "q")
    people = [entry["person"] for entry in cli.log("joined")]
    assert [(p["id"], p["traits"], p["eligible"]) for p in people] == [
        ("Ann", {"home": "north"}, True),
        ("Bob", {"home": "south"}, True),
        ("Cy", {}, False),
    ]


def test_a_quota_on_every_value_offers_the_values_so_far_and_never_its_star(cli, typed):
    cli("new s --size 1 --join --quota house=*:..1")
    shown = typed("interview s", "Ann", "y", "Elm", "y", "", "Bob", "y", "1", "", "q")
    assert "*" not in shown
    assert [entry["person"]["traits"] for entry in cli.log("joined")] == [{"house": "Elm"}] * 2


def test_a_statement_given_on_joining_is_on_the_others_ballots(cli, typed):
    cli("new s --size 1 --join")
    others = [key for n in range(25) for key in (f"Other{n}", "y", "")]
    shown = typed("interview s", "Ann", "y", "x" * 281, "Rents come first.", *others, "q")
    assert "Shorten it to 280" in shown
    cli("start s")
    assert re.search("Ann +Rents come first", typed("interview s --as Other1", "q"))


def test_frugal_asks_in_five_steps_at_the_keyboard_and_takes_the_scale_from_a_pipe(
    cli, group, typed, monkeypatch
):
    cli(f"new s {group.flags} --method frugal")
    who, about = cli.open()[0]
    shown = typed(f"interview s --as {who}", "75", "0", "2", "q")
    assert f"Your first choice is Name{group.rankings[who][0]}." in shown
    assert f"How well would Name{about} speak for you instead?" in shown
    assert "1  Just as well" in shown and "5  Not at all" in shown
    assert shown.count("Please type 1, 2, 3, 4 or 5.") == 2
    assert "Saved: Nearly as well." in shown
    monkeypatch.setattr("elicit.terminal.commands.interview.at_keyboard", lambda: False)
    following = cli.open()[0]
    cli("interview s", input="2\n")
    assert cli.answers() == {(who, about): 25, following: 2}


def test_a_question_explains_both_ends_and_refuses_what_is_off_the_scale(cli, asking, typed):
    who, about = cli.open()[0]
    shown = typed(f"interview s --as {who}", "far", "101", "", "u", "7,5", "")
    assert f"How much do the views of Name{about} differ from yours?" in shown
    assert "0  the same as mine" in shown
    assert "100  as far from mine as can be" in shown
    assert shown.count("Please type a number from 0 to 100.") == 3
    assert cli.answers() == {(who, about): 7.5}


def test_the_last_answer_of_a_round_can_be_undone_before_the_session_moves_on(cli, asking, typed):
    *others, last = cli.open()
    for question in others:
        cli(["answer", "s", *question, str(asking.distances[question])])
    typed(f"interview s --as {last[0]}", "99", "u", "1", "q")
    assert cli.answers()[last] == 1
    steps = [entry["fact"] for entry in json.loads(cli("export s --format record").stdout)["log"]]
    assert steps[-3:-1] == ["answered", "answered"]
    assert steps[-1] in ("asked", "decided")


@pytest.mark.parametrize("method", ["answer", "rank"])
def test_a_failed_save_is_not_acknowledged_and_can_be_tried_again(
    cli, five, typed, monkeypatch, method
):
    real, faults = getattr(Session, method), [StoreError("The database is held.")]

    async def flaky(*arguments):
        if faults:
            raise faults.pop()
        await real(*arguments)

    monkeypatch.setattr(Session, method, flaky)
    turns = [key for n in range(5) for key in ("", f"{(n + 1) % 5 + 1} {(n + 2) % 5 + 1}", "", "")]
    if method == "rank":
        shown = typed("interview s", *turns[:4], "")
        assert list(cli.rankings()) == ["p1"]
    else:
        shown = typed("interview s", *turns, "", "10", "20").rpartition("Question 1")[2]
        assert list(cli.answers().values()) == [20]
    assert shown.count("Saved." if method == "rank" else "Saved: 20") == 1
    assert shown.index("is held") < shown.rindex("Saved")
