"""Namesakes, wording of one's own, and people who leave: what the screens then say."""

import asyncio

import pytest

import elicit
from elicit.rooms.registry import Rooms
from elicit.sessions.session import Session


@pytest.fixture
def twins(cli, write):
    """Two people called Sam. The others each rank one of them, and no more."""
    write("people.csv", ["id,name", "s1,Sam", "s2,Sam", "bo,Bo", "cy,Cy"])
    write("rankings.csv", ["id,1,2", "s1,s2,bo", "s2,s1,cy", "bo,s1", "cy,s2"])
    return "--people people.csv --rankings rankings.csv"


def test_a_turn_says_which_namesake_it_is_for(cli, twins, typed):
    cli("new s --people people.csv --size 1")
    shown = typed("interview s", "s", "", "q")
    assert "It is the turn of Sam (s1)." in shown
    assert " Sam (s2)   s" in shown


def test_a_question_says_which_namesake_it_is_about(cli, twins, typed):
    cli(f"new s {twins} --size 2")
    who, about = next(pair for pair in cli.open() if pair[1] in ("s1", "s2"))
    shown = typed(f"interview s --as {who}", *["s"] * 3)
    assert f"the views of Sam ({about})" in shown


def test_the_report_and_verify_say_which_namesake_was_chosen(cli, twins, write):
    write("rankings.csv", ["id,1", "s1,bo", "s2,s1", "bo,s1", "cy,s1"])
    cli(f"new s {twins} --size 1")
    cli("withdraw s s2")
    cli("finish s")
    assert cli.json("result s")["selected"] == ["s1"]
    assert "Sam (s1)" in cli("export s --format report").stdout
    cli("export s --format record --output record.json")
    assert "every limit: Sam (s1)" in cli("verify record.json").stdout


def test_wording_that_omits_the_option_still_names_it(cli, group, typed):
    cli(f"new s {group.flags} --question 'How far?'")
    who, about = cli.open()[0]
    assert f"How far? (Name{about})" in typed(f"interview s --as {who}", "q")


def test_someone_whose_choices_all_withdrew_is_not_said_to_abstain(cli, twins):
    cli(f"new s {twins} --size 1")
    cli("withdraw s s2")
    shown = cli("finish s").stdout
    assert "1 person is not counted, because all that they ranked is off the ballot" in shown
    assert "abstained" not in shown


@pytest.mark.parametrize("line", ["p1", "p5"])
@pytest.mark.parametrize("least", [0, 2])
def test_a_ranking_of_oneself_or_the_withdrawn_is_not_saved_as_abstaining(cli, five, line, least):
    cli(f"new t --people five.csv --size 2 --min-ranked {least}")
    cli("withdraw t p5")
    assert "without themself" in cli.fails("interview t", input=line)
    assert cli.rankings("t") == {}


def test_a_ranking_cut_short_by_a_withdrawal_can_be_mended(cli, five, typed, monkeypatch):
    rank = Session.rank

    async def after_p2_left(session, who, ranking):
        await session.withdraw("p2")
        await rank(session, who, ranking)

    monkeypatch.setattr(Session, "rank", after_p2_left)
    assert "too short" in typed("interview s --as p1", "2 3", "", "", "n", "4", "", "")
    assert cli.rankings() == {"p1": [["p3"], ["p4"]]}


def test_a_name_with_an_invisible_joiner_can_join_at_the_keyboard(cli, typed):
    cli("new s --size 1 --join")
    typed("interview s", "علی\u200cرضا", "y", "", "q")
    assert [fact["person"]["name"] for fact in cli.log("joined")] == ["علی\u200cرضا"]


def test_an_interview_does_not_show_a_result_that_the_organiser_holds_back(cli, asking):
    async def steer(step):
        async with elicit.connect() as database:
            await step(await Rooms(database).open((await database.find("s")).id))

    asyncio.run(steer(lambda room: room.hold_back(True)))
    cli("finish s")
    held = cli("interview s")
    assert not held.stdout
    assert "the organiser will reveal it" in held.stderr
    asyncio.run(steer(lambda room: room.reveal(1)))
    assert "The committee" in cli("interview s").stdout
