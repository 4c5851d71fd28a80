import os
import re
import shlex
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import click
import pytest

from elicit.terminal.main import main

DOCS = Path(__file__).parents[2] / "docs"
COMMANDS = main.list_commands(click.Context(main))
DOCUMENTED_WITH_THE_WEB = ("serve", "links")


def command(name):
    return main.get_command(click.Context(main), name)


def flags(one):
    return {flag for p in one.params if isinstance(p, click.Option) for flag in p.opts}


def process(*words, python=(), **settings):
    settings = {"stdout": subprocess.PIPE, "stdin": subprocess.DEVNULL} | settings
    line = [sys.executable, *python, "-m", "elicit", *words]
    return subprocess.run(line, stderr=subprocess.PIPE, timeout=120, check=False, **settings)


def imported(*words):
    done = process(*words, python=["-X", "importtime"])
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"\| +([\w.]+)$", done.stderr.decode(), re.MULTILINE))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_flag_is_in_the_manual(name):
    manual = (DOCS / "commands.md").read_text("utf-8")
    sections = re.split(r"^#+ ", manual, flags=re.MULTILINE)
    own = [one for one in sections if f"`{name}`" in one.partition("\n")[0]]
    own += re.findall(rf"^\| `{name}[ `].*", manual, re.MULTILINE)
    assert own
    text = " ".join([*own, *re.findall(r"^\| Files \|.*", manual, re.MULTILINE)])
    if name in DOCUMENTED_WITH_THE_WEB:
        text += (DOCS / "web.md").read_text("utf-8")
    assert flags(command(name)) - {"--db"} <= set(re.findall(r"--?[a-z][a-z-]*", text))


def test_the_flags_of_the_program_itself_are_in_the_manual():
    assert flags(main) <= set(re.findall(r"--[a-z-]+", (DOCS / "commands.md").read_text("utf-8")))


@pytest.mark.parametrize("name", COMMANDS)
def test_every_help_has_examples_that_use_real_flags(cli, name):
    examples = cli(f"{name} --help").stdout.partition("Examples:\n")[2].splitlines()
    assert any(line.split()[1] == name for line in examples)
    for _, called, *words in map(shlex.split, examples):
        assert {word for word in words if word.startswith("--")} <= flags(command(called))


def test_version_is_the_installed_one(cli):
    assert cli("--version").stdout == f"elicit {version('fair-elicit')}\n"


def test_a_misspelt_command_gets_the_nearest_one(cli):
    assert "Did you mean 'status'?" in cli.fails("staus s")


def test_a_misspelt_session_gets_the_nearest_one(cli, group):
    cli(f"new panel {group.flags}")
    assert "Did you mean 'panel'?" in cli.fails("status pannel")


def test_db_works_before_or_after_the_command_and_beats_the_environment(cli, group):
    cli(f"--db other.db new s {group.flags}")
    assert [one["name"] for one in cli.json("list --db other.db")] == ["s"]
    assert cli.json("list") == []


def test_an_empty_db_does_not_fall_back_on_the_default(cli):
    assert "empty" in cli.fails(["list", "--db", ""])


def test_help_loads_no_heavy_library():
    assert not imported("--help") & {"rich", "sqlalchemy", "numpy", "asyncio"}


def test_status_loads_no_method_and_no_server(asking):
    assert not imported("status", "s") & {"numpy", "alembic", "aiohttp", "elicit.methods", "jinja2"}


def test_verify_loads_no_database_and_no_method(cli, asking):
    cli("finish s")
    cli("export s --format record --output r.json")
    assert not imported("verify", "r.json") & {"sqlalchemy", "sqlite3", "elicit.methods"}


@pytest.mark.parametrize("flag", [[], ["--json"]])
def test_a_closed_pipe_ends_quietly(asking, flag):
    reader, writer = os.pipe()
    os.close(reader)
    done = process("questions", "s", *flag, stdout=writer)
    os.close(writer)
    assert done.stderr == b""


def test_a_closed_output_is_no_error(cli):
    done = process("list", "--json", preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_to_a_full_disk_is_a_sentence(asking):
    with Path("/dev/full").open("wb") as full:
        done = process("export", "s", "--format", "record", stdout=full)
    assert done.returncode == 1
    assert done.stderr.decode().startswith("Error: ")
    assert len(done.stderr.splitlines()) == 1


def test_a_terminal_without_unicode_gets_the_nearest_characters():
    done = process("demo", "--budget", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert b'Beside "most votes first"' in done.stdout
    assert b"EUR 100,000" in done.stdout


def test_ctrl_c_is_a_sentence(cli, asking, monkeypatch):
    def interrupt(session):
        raise KeyboardInterrupt

    monkeypatch.setattr("elicit.terminal.views.status.show_status", interrupt)
    done = cli.run("status s")
    assert (done.exit_code, done.stderr.strip()) == (130, "Stopped. What was saved stays saved.")
