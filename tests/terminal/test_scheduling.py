"""Deadlines where no server runs."""

from datetime import timedelta
from functools import partial

import pytest

import elicit
from elicit.model.times import system_clock
from harness.clocks import StillClock


@pytest.fixture
def clock(monkeypatch):
    clock = StillClock(system_clock().replace(microsecond=0))
    monkeypatch.setattr("elicit.terminal.running.connect", partial(elicit.connect, clock=clock))
    monkeypatch.setattr("elicit.terminal.commands.control.system_clock", clock)
    return clock


def test_deadlines_are_set_moved_and_removed(cli, five, clock):
    cli("schedule s --ranking-ends 3d --round-lasts 90s")
    assert cli.json("status s")["deadline"] == clock.after(days=3).isoformat()
    moved = cli.json(f"schedule s --ranking-ends {clock.after(days=5).isoformat()}")
    assert (moved["deadline"], moved["round_lasts"]) == (clock.after(days=5).isoformat(), 90)
    assert "has passed" in cli.fails("schedule s --ranking-ends 2020-01-01")
    assert "length of time" in cli.fails("schedule s --round-lasts 5")
    assert cli.json("schedule s --ranking-ends never")["deadline"] is None


def test_a_passed_deadline_takes_effect_with_the_next_command(cli, clock, write):
    write("people.csv", ["id", "p1", "p2", "p3", "p4", "p5"])
    write("ballots.csv", ["id,1,2", "p1,p2,p3", "p2,p1,p4", "p3,p4,p1", "p4,p3,p2"])
    files = "--people people.csv --rankings ballots.csv"
    cli(f"new s {files} --size 2 --ranking-ends 1d --round-lasts 2d")
    clock.wind(days=9)
    assert "goes on without p5" in cli("questions s").stderr
    assert "goes on without" not in cli("questions s").stderr
    assert cli.json("schedule s")["deadline"] == (clock() + timedelta(days=2)).isoformat()
    assert [entry["who"] for entry in cli.log("withdrew")] == ["p5"]
    cli.paste(cli("reopen s --ranking").stderr, "schedule")
    assert cli.json("schedule s")["ranking_ends"] == clock.after(days=2).isoformat()


def test_where_nobody_ranked_it_waits_and_says_what_to_do(cli, five, clock):
    cli("schedule s --ranking-ends 1d")
    clock.wind(days=1)
    said = cli("schedule s").stderr
    assert "Nobody had ranked" in said
    cli.paste(said, "schedule")
    assert cli.json("schedule s")["stalled"] is None
