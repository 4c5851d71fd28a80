import json
import stat
import sys
from pathlib import Path

import pytest

from elicit.audit.covering import GaveUp


@pytest.fixture
def done(cli, asking):
    cli("simulate s --distances distances.csv")
    cli("export s --format record --output record.json")


@pytest.mark.parametrize("format", ["csv", "json", "preflib", "report", "record"])
def test_an_export_is_the_same_on_standard_output_and_in_a_file(cli, done, format):
    assert cli(f"export s --format {format} --output out").stdout == ""
    assert cli(f"export s --format {format}").stdout_bytes == Path("out").read_bytes()


def test_exports_of_preferences_come_with_a_warning(cli, done):
    assert "preferences" in cli("export s --format csv --answers").stderr
    assert cli("export s --format report").stderr == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs file modes")
def test_only_its_owner_can_read_a_new_record(done):
    assert stat.S_IMODE(Path("record.json").stat().st_mode) == 0o600


def test_an_anonymous_record_has_no_names_and_the_same_fingerprint(cli, done):
    record = cli("export s --format record --anonymous").stdout
    assert "Namep" not in record
    assert cli.json("result s")["fingerprint"] in cli("verify -", input=record).stdout


def test_an_export_never_overwrites_a_database(cli, done):
    assert "is a database" in cli.fails("export s --format csv --output elicit.db")
    assert cli.json("status s")["phase"] == "done"


def test_an_export_to_a_missing_folder_is_a_sentence(cli, done):
    assert "Cannot write" in cli.fails("export s --format csv --output no/such.csv")


def test_a_session_goes_on_after_import_to_the_same_result(cli, asking):
    cli("interview s", input=asking.lines(cli.open()[:3]))
    cli("export s --format record --output part.json")
    assert "--name" in cli.fails("import part.json")
    cli("import part.json --name t")
    assert cli.open("t") == cli.open("s")
    for name in "st":
        cli(f"simulate {name} --distances distances.csv")
    assert cli.json("result t") == cli.json("result s")


def test_verify_makes_no_database(cli, done):
    assert "failed" not in cli("verify record.json --db fresh.db").stdout
    assert not Path("fresh.db").exists()


def test_verify_fails_on_a_forged_bound_and_names_it(cli, done):
    record = json.loads(Path("record.json").read_text())
    record["result"]["upper"] = 1
    assert "upper bound" in cli.fails("verify -", input=json.dumps(record))


def test_verify_fails_when_the_solver_gives_up(cli, done, monkeypatch):
    def give_up(*_, **__):
        raise GaveUp

    monkeypatch.setattr("elicit.audit.case.covering", give_up)
    outcome = cli.run("verify record.json")
    assert outcome.exit_code == 1
    assert "not checked" in outcome.stdout


def test_a_backup_is_a_database_and_overwrites_nothing(cli, asking):
    cli("backup copy.db")
    assert cli.json("status s --db copy.db") == cli.json("status s")
    assert "exists already" in cli.fails("backup copy.db")


@pytest.mark.parametrize("reply", ["", "\n", "n\n", "yellow\n"])
def test_erase_does_nothing_unless_confirmed(cli, asking, reply):
    assert "nothing is erased" in cli.fails("erase s", input=reply)
    assert len(cli.json("list")) == 1


@pytest.mark.parametrize(("flag", "reply"), [("", "Y\n"), ("--yes", "")])
def test_erase_leaves_no_name_in_the_files(cli, asking, tmp_path, flag, reply):
    cli(f"erase s {flag}", input=reply)
    assert cli.json("list") == []
    assert not any(b"Namep" in file.read_bytes() for file in tmp_path.glob("elicit.db*"))


def test_a_renamed_session_is_the_same_session(cli, asking):
    before = cli.open()
    cli("rename s Panel")
    cli("rename panel PANEL")  # only its own name is that alike
    assert [one["name"] for one in cli.json("list")] == ["PANEL"]
    assert cli.open("panel") == before


def test_neither_rename_nor_duplicate_takes_a_name_that_cannot_be_had(cli, asking):
    cli("duplicate s other")
    for verb in ("rename", "duplicate"):
        assert "called 'other' already" in cli.fails(f"{verb} s OTHER")
        assert "cannot be a session's name" in cli.fails([verb, "s", " "])
    assert [one["name"] for one in cli.json("list")] == ["s", "other"]


def test_a_duplicate_has_the_set_up_and_nothing_that_anybody_said(cli, asking):
    cli("withdraw s p1")
    cli("duplicate s rehearsal")
    original, copy = (
        json.loads(cli(f"export {name} --format record").stdout) for name in ("s", "rehearsal")
    )
    assert copy["setup"] == original["setup"]
    assert original["log"] and copy["log"] == []
