import html
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

from hypothesis import given, settings

import elicit
from elicit.explain import guarantee
from elicit.explain.summary import summarise
from elicit.formats.exports.export import export
from elicit.formats.exports.report import write_report
from elicit.i18n.locales import voice_for
from elicit.log import facts
from elicit.log.history import History
from elicit.model.changes import Changed
from harness.groups import plane
from tests.audit.histories import played, untidy_sessions


def page(history, name="s"):
    return export(name, history, "report").data.decode()


def text(history):
    inline = re.sub("</?bdi>", "", page(history))
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", inline)).split())


def three_projects():
    """Most votes first funds the park alone; the bench and the lamp reach everybody."""
    prices = {"Park": 1000, "Bench": 400, "Lamp": 500}
    ballots = [["Park", "Bench"]] * 3 + [["Park", "Lamp"], ["Lamp"]]
    problem = elicit.budget(
        [elicit.Option(name, price=Decimal(price)) for name, price in prices.items()],
        amount=1000,
        rankings={f"v{n}": ballot for n, ballot in enumerate(ballots)},
    )
    return played(problem, {(who, j): 30.0 for who in problem.rankings for j in prices})


@settings(max_examples=40)
@given(untidy_sessions())
def test_any_result_is_reported_with_its_guarantee_and_fingerprint(history):
    result, shown = history.results[-1], text(history)
    summary = summarise(history.problem(), result)
    words = [
        guarantee.guarantee(summary),
        guarantee.assumptions(result),
        *guarantee.remarks(summary),
    ]
    labels = [member.option.label for member in summary.members]
    assert all(part in shown for part in [*words, *labels, result.fingerprint])
    on_or_off_the_ballot = (Changed.DECLINED, Changed.WILLING)
    named = {change.id for change in history.changes if change.what in on_or_off_the_ballot}
    bystanders = set(history.people) - set(result.selected) - named
    assert not any(re.search(rf"{history.people[who].name}\b", shown) for who in bystanders)
    assert "secret" not in shown


def test_a_budget_is_set_beside_most_votes_first():
    shown = text(three_projects())
    assert "First choice 1 4 Second choice 4 0 Nothing they ranked 0 1" in shown
    assert "900 of 1,000" in shown
    assert "Only “most votes first” funds: Park." in shown
    assert "Park To fund it, something else would have to go, such as “Lamp” and “Bench”." in shown


def test_bars_are_drawn_to_scale():
    spending = page(three_projects()).partition("<h2>Spending")[2]
    assert re.search(r'chart-main" x="0.00%" width="(.*?)"', spending)[1] == "90.00%"


def test_quotas_are_shown_with_their_counts():
    assert "side = left 2 (exactly 2)" in text(played(*plane(8, size=3, quotas=["side=left:2"])))


def test_the_page_stands_alone_and_runs_nothing():
    problem, distances = plane(6, size=2)
    hostile = "<script src=x></script>"
    people = tuple(replace(person, name=hostile) for person in problem.people)
    rules = replace(problem.rules, question=hostile, near_label=hostile)
    markup = page(played(replace(problem, people=people, rules=rules), distances), name=hostile)
    assert html.escape(hostile) in markup
    assert not re.search(r"<script|<link|<img|<\w[^>]* (src|href|style)=|url\(|@import", markup)


def test_a_long_proof_is_thinned_and_ends_with_the_result():
    history = played(*plane(40, size=14, method="kcenter2"))
    result = history.results[-1]
    labels = re.findall(r"Before round \d+|At the end", text(history))
    assert len(history.rounds) > 9 >= len(labels) > 2
    assert f"At the end {result.lower} – {result.upper}" in text(history)


def test_a_result_from_the_rankings_alone_draws_no_proof():
    shown = text(played(*plane(8, size=2, max_questions=0)))
    assert "No question was answered" in shown
    assert "At the end" not in shown


def test_a_reopened_session_says_that_the_result_may_be_replaced():
    history = three_projects()
    assert "reopened" not in text(history)
    assert "reopened" in text(History(history.setup, [*history.log, facts.Reopened()]))


def test_the_report_is_dated_and_in_the_sessions_language():
    english, french = (played(*plane(6, size=2, language=code)) for code in ("", "fr"))
    assert english.results[-1].fingerprint == french.results[-1].fingerprint
    for history, language, heading, day in (
        (english, "en", "The committee", "March 1, 2027"),
        (french, "fr", voice_for("fr").gettext("The committee"), "1 mars 2027"),
    ):
        summary = summarise(history.problem(), history.results[-1])
        markup = write_report("s", summary, history, date(2027, 3, 1))
        assert f'<html lang="{language}" dir="ltr">' in markup
        assert f"<h2>{heading}</h2>" in markup and day in markup
    assert "The committee" not in markup
    assert str(date.today().year) in text(english)
