import pytest


def test_start_withdraws_those_who_have_not_ranked_and_opens_a_round(cli, five):
    cli("interview s", input="p2,p3\np1,p3\np4,p1\n")
    assert "Dev Rao (p4) and Eli Silva (p5)" in cli("start s").stderr
    status = cli.json("status s")
    assert (status["withdrawn"], status["phase"]) == (["p4", "p5"], "asking")
    assert status["open"] > 0


def test_start_a_second_time_changes_nothing(cli, asking):
    before = cli.json("status s")
    assert "nothing changed" in cli("start s").stdout
    assert cli.json("status s") == before


def test_withdrawing_keeps_the_other_answers(cli, asking):
    first, (leaver, _) = cli.open()[:2]
    cli(["answer", "s", *first, "9"])
    cli(f"withdraw s Name{leaver}")
    assert not any(leaver in question for question in cli.open())
    assert cli.answers() == {first: 9}
    assert "has withdrawn" in cli.fails(f"interview s --as {leaver}")


def test_passing_the_last_person_awaited_moves_the_session_on(cli, asking):
    *others, (absent, _) = cli.open()
    cli("interview s", input=asking.lines(others))
    cli(f"pass s {absent}")
    status = cli.json("status s")
    assert not status["pending"]
    assert absent not in status["awaited"]


def test_a_pass_can_be_undone(cli, asking):
    before = cli.open()
    cli(f"pass s {before[0][0]}")
    assert before[0] not in cli.open()
    cli(f"pass s {before[0][0]} --undo")
    assert cli.open() == before


def test_a_correction_after_reopening_gives_a_second_result_beside_the_first(cli, asking):
    cli("simulate s --distances distances.csv")
    first, (who, about) = cli.json("result s"), next(iter(cli.answers()))
    assert "Reopen" in cli.fails(f"answer s {who} {about} 99")
    cli("reopen s")
    assert "reopened" in cli("result s").stderr
    cli(f"answer s {who} {about} 99")
    cli("finish s")
    assert cli.json("result s")["number"] == 2
    assert cli.json("result s --number 1") == first
    assert "no result 3" in cli.fails("result s --number 3")


@pytest.fixture
def clash(cli, write):
    """What `withdraw` printed, on leaving one person from the old town where two must serve."""
    write("p.csv", ["id,home", "a,old town", "b,old town", "c,new", "d,new"])
    write("r.csv", ["id,1,2,3", "a,b,c,d", "b,a,c,d", "c,d,a,b", "d,c,b,a"])
    cli("new s --people p.csv --rankings r.csv --size 2 --quota 'home=old town:2..'")
    return cli("withdraw s a")


def test_a_withdrawal_that_breaks_a_quota_is_saved_with_a_line_that_mends_it(cli, clash):
    assert cli.json("status s")["withdrawn"] == ["a"]
    assert "  elicit relax s --quota 'home=old town:1..'\n" in clash.stderr
    cli.paste(clash.stderr, "relax")
    assert "was relaxed from “at least 2” to “at least 1”" in cli("finish s").stdout


def test_commands_that_cannot_go_on_fail_with_the_same_advice(cli, clash):
    for who in cli.json("status s")["awaited"]:
        cli(f"pass s {who}")
    for line in ("questions s", "result s", "finish s", "interview s", "start s"):
        assert "  elicit relax s --quota 'home=old town:1..'\n" in cli.fails(line)


def test_status_tells_of_the_clash(cli, clash):
    assert "  elicit relax s --quota 'home=old town:1..'\n" in cli("status s").stderr


def test_relax_alone_shows_the_advice(cli, clash):
    cli.paste(cli("relax s").stdout, "relax")
    assert "nothing to relax" in cli("relax s").stdout


def test_quotas_that_can_be_met_stay_as_agreed(cli, group):
    cli(f"new s {group.flags} --quota side=left:2..")
    assert "can be met" in cli.fails("relax s --quota side=left:1..")
