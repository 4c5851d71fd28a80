import pytest

from elicit.model.errors import Message, StoreError
from tests.formats.files import workbook


def test_answering_by_file_round_after_round_equals_simulating(cli, group, write):
    for name in "st":
        cli(f"new {name} {group.flags} --method fair3 --quota side=left:1..")
    rounds = 0
    while questions := cli.open():
        write("a.csv", ["who,about,value", *((*q, group.distances[q]) for q in questions)])
        cli("answer s --file a.csv")
        assert not cli.json("status s")["pending"]
        rounds += 1
    cli("simulate t --distances distances.csv")
    by_hand, simulated = cli.json("result s"), cli.json("result t")
    assert by_hand["selected"] == simulated["selected"]
    assert (by_hand["rounds"], by_hand["questions"]) == (rounds, len(cli.answers()))
    assert (by_hand["simulated"], simulated["simulated"]) == (False, True)


def test_an_answer_takes_names_and_a_decimal_comma_and_can_be_corrected(cli, asking):
    who, about = cli.open()[0]
    cli(f"answer s NAME{who} name{about} 12,5")
    assert "in place of 12.5" in cli(f"answer s {who} {about} 20").stdout
    assert cli.answers() == {(who, about): 20}


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("{who} {about} 101", "from 0 to 100"),
        ("{who} {about} -5", "from 0 to 100"),
        ("{who} {about} far", "not a number"),
        ("{who} {about} nan", "not a number"),
        ("{who} {other} 5", "was not asked"),
        ("nobody {about} 5", "no person 'nobody'"),
        ("{who} {about}", "WHO ABOUT VALUE"),
        ("{who} {about} 5 --file people.csv", "WHO ABOUT VALUE"),
        ("--fiel a.csv", "--fiel"),
    ],
)
def test_a_bad_answer_is_refused_and_not_saved(cli, asking, words, said):
    who, about = cli.open()[0]
    words = words.format(who=who, about=about, other=asking.rankings[who][-1])
    assert said in cli.fails(f"answer s {words}")
    assert cli.answers() == {}


@pytest.mark.parametrize("fault", ["{who},{about},101", "{who},{about},x", "{who},{other},5"])
def test_a_file_with_one_bad_row_names_it_and_saves_nothing(cli, asking, write, fault):
    good, (who, about) = cli.open()[:2]
    row = fault.format(who=who, about=about, other=asking.rankings[who][-1])
    write("a.csv", ["who,about,value", (*good, 10), row])
    assert "a.csv, row 3" in cli.fails("answer s --file a.csv")
    assert cli.answers() == {}


def test_a_file_can_come_from_standard_input(cli, asking):
    who, about = cli.open()[0]
    cli("answer s --file -", input=f"who,about,value\n{who},{about},7\n")
    assert cli.answers() == {(who, about): 7}


@pytest.fixture
def pending(cli, asking, write, monkeypatch):
    """A completed round, after which the step failed. Returns what `answer` printed."""

    def fail(*_):
        raise StoreError(Message("The disk is full. ", "Nothing was saved", ": free some space."))

    write("a.csv", ["who,about,value", *((*q, asking.distances[q]) for q in cli.open())])
    with monkeypatch.context() as patch:
        patch.setattr("elicit.sessions.session.next_step", fail)
        return cli("answer s --file a.csv")


def test_a_failure_after_a_save_does_not_deny_the_save(cli, pending):
    assert pending.stdout == f"Saved {len(cli.answers())} answers.\n"
    assert "The disk is full. The next step was not taken: free" in pending.stderr
    assert "Nothing was saved" not in pending.stderr


def test_status_and_list_only_tell_of_a_pending_step(cli, pending):
    assert "pending" in cli("status s").output
    assert "pending" in cli("list").stdout
    assert cli.json("list")[0]["pending"]
    assert cli.json("status s")["pending"]


@pytest.mark.parametrize(
    "line", ["questions s", "result s", "interview s", "simulate s --distances distances.csv"]
)
def test_other_commands_take_a_pending_step(cli, pending, line):
    cli.run(line)
    assert not cli.json("status s")["pending"]


def test_a_broken_formula_among_answers_or_distances_is_mentioned(cli, asking, tmp_path):
    first, second = cli.open()[:2]
    rows = [["who", "about", "value"], [*first, 40], [*second, "#N/A"]]
    (tmp_path / "a.xlsx").write_bytes(workbook(S=rows))
    assert "cell C3: A formula" in cli("answer s --file a.xlsx").stderr
    assert cli.answers() == {first: 40}
    rows = [line.split(",") for line in (tmp_path / "distances.csv").read_text().splitlines()]
    rows[1][1] = "#N/A"
    (tmp_path / "d.xlsx").write_bytes(workbook(S=rows))
    assert "cell B2: A formula" in cli("simulate s --distances d.xlsx").stderr
