from dataclasses import replace

import pytest

from elicit.model.rankings import as_ranking
from elicit.sessions import demo
from tests.methods.instances import Instance


@pytest.mark.parametrize(("flag", "title"), [("", "The committee"), ("--budget", "The funded")])
def test_without_a_terminal_the_demo_plays_everybody_and_keeps_nothing(cli, tmp_path, flag, title):
    shown = cli(f"demo {flag}").stdout
    assert title in shown
    assert "is served at worst “" in shown and "Method frugal" in shown
    assert not list(tmp_path.iterdir())


def test_with_db_the_demo_is_kept_and_can_be_run_again(cli):
    cli("demo --db d.db")
    cli("demo --db d.db")
    listed = [(one["name"], one["phase"]) for one in cli.json("list --db d.db")]
    assert listed == [("demo", "done"), ("demo-2", "done")]


def test_a_kept_demo_goes_on_where_it_was_left(cli, typed):
    typed("demo --db elicit.db", "7 8 3", "", "", "q")
    shown = typed("demo --db elicit.db", "s")
    assert "1st choice:" not in shown
    assert "The committee" in shown
    assert cli.rankings("demo")["you"] == [["goran"], ["hana"], ["chen"]]


def test_a_skipped_ranking_is_simulated(typed):
    assert "The funded projects" in typed("demo --budget", "s")


@pytest.mark.parametrize("group", [demo.committee(), demo.budget()], ids=lambda group: group.name)
def test_a_visitor_can_expect_a_question(group):
    def asked(ranking):
        rankings = {**group.problem.rankings, group.you: as_ranking(ranking)}
        table = {**group.distances, **{(group.you, id): 50 * n for n, id in enumerate(ranking)}}
        run = Instance(replace(group.problem, rankings=rankings), table).run()
        return group.you in {question.who for question in run.answers}

    ids = list(group.characters)
    assert sum(asked((ids * 2)[first : first + 3]) for first in range(len(ids))) >= len(ids) / 2


def test_a_visitor_who_is_not_asked_is_told_why(typed):
    assert "You were asked nothing" in typed("demo", "abstain", "")
