"""The interview where standard input is not a terminal."""

import subprocess
import sys

import pytest


def test_lines_answer_the_open_questions_in_order_and_the_end_of_input_is_no_error(cli, asking):
    questions = cli.open()
    cli("interview s", input="\ufeff11\r\n22,5\n 33 \n\n\n")
    assert cli.answers() == dict(zip(questions, (11, 22.5, 33), strict=False))
    assert cli.open() == questions[3:]


def test_lines_go_on_through_later_rounds_to_the_result(cli, group):
    cli(f"new s {group.flags} --method kcenter2")
    assert "The committee" in cli("resume s", input="50\n" * 100).stdout
    assert cli.json("result s")["rounds"] > 1


@pytest.mark.parametrize("bad", ["far", "101", "", "u", "1 2", "9" * 2**20], ids=lambda s: s[:5])
def test_a_bad_line_stops_the_run_and_the_earlier_ones_stay(cli, asking, bad):
    first = cli.open()[0]
    said = cli.fails("interview s", input=f"10\n{bad}\n30\n")
    assert "Line 2 of the input" in said
    assert "  elicit resume s\n" in said
    assert cli.answers() == {first: 10}


def test_as_takes_lines_for_one_person_only(cli, asking):
    who, about = cli.open()[2]
    assert f"--as {who}" in cli(f"interview s --as Name{who}", input="10\n20\n").stderr
    assert cli.answers() == {(who, about): 10}


def test_missing_rankings_come_one_a_line_before_the_answers(cli, five):
    cli("interview s", input="p2,p3|p4\nAna Silva, Dev Rao\nabstain\np5 p1\np4,p1\n40\n")
    assert cli.rankings() == {
        "p1": [["p2"], ["p3", "p4"]],
        "p2": [["p1"], ["p4"]],
        "p3": [],
        "p4": [["p5"], ["p1"]],
        "p5": [["p4"], ["p1"]],
    }
    assert list(cli.answers().values()) == [40]


def test_the_way_to_resume_names_the_database(cli, group):
    cli(f"new 'our panel' {group.flags} --db 'a b.db'")
    said = cli("interview 'our panel' --db 'a b.db'").stderr
    assert "  elicit resume 'our panel' --db 'a b.db'\n" in said


def test_a_killed_interview_keeps_what_it_acknowledged(cli, asking):
    questions, pipe = cli.open(), subprocess.PIPE
    line = [sys.executable, "-m", "elicit", "interview", "s"]
    with subprocess.Popen(line, stdin=pipe, stderr=pipe, text=True) as child:
        for question in questions[:4]:
            print(asking.distances[question], file=child.stdin, flush=True)
            next(said for said in child.stderr if said == "Saved.\n")
        child.kill()
    assert cli.open() == questions[4:]
