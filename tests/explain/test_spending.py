import math
from dataclasses import replace
from decimal import Decimal
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

import elicit
from elicit import Cap, Quota, Rules
from elicit.explain import spending
from elicit.explain.summary import Why, summarise
from tests.explain.results import TOWN, labels, project, result


def reasons(problem, *funded):
    summary = summarise(problem, result(*funded))
    names = labels(problem)
    return {p.option.id: spending.why_unfunded(p, summary, names) for p in summary.unfunded}


def test_each_unfunded_project_has_a_true_reason():
    go = "To fund it, something else would have to go, such as"
    assert reasons(TOWN, "bench", "mural") == {
        "pool": "No way was found to make room for it within the rules.",
        "trees": "With the funded projects, it would break the cap of €45 on kind = park. "
        f"{go} “bench”. That would leave 1 worse off (1 with nothing) and 0 better off.",
        "statue": "The quota on kind = art is full. "
        f"{go} “mural”. That would leave 2 worse off and 0 better off.",
        "stadium": "It costs more than the whole budget.",
        "sign": "Nobody ranked it.",
    }


def test_a_quota_on_every_value_displaces_a_project_of_the_same_value():
    projects = [project("a", 1, "x"), project("b", 1, "y"), project("c", 1, "y")]
    rankings = {"v": ["b"], "w": ["c"]}
    problem = elicit.budget(projects, amount=9, quotas=["kind=*:..1"], rankings=rankings)
    said = reasons(problem, "a", "b")["c"]
    assert said.startswith("The quota on any one kind is full.") and "such as “b”." in said


def test_a_long_list_of_what_would_go_is_cut_short():
    small = [project(id, 10 + n) for n, id in enumerate("abcde")]
    problem = elicit.budget([project("hall", 60), *small], amount=60, rankings={"v": ["hall"]})
    said = reasons(problem, *"abcde")["hall"]
    assert "“e”, “d” and 3 other projects. That would leave 0 worse off and 1 better off." in said


def test_a_barred_project_is_shown_with_the_votes_that_it_needed():
    # Four voters have 25 each. At 1.5 shares the pool's three can spend 112.5; at 1, only 75.
    assert "barred" not in reasons(replace(TOWN, rules=Rules(max_shares=1.5)), "mural")["pool"]
    strict = replace(TOWN, rules=Rules(max_shares=1))
    assert reasons(strict, "mural")["pool"].endswith("it needed 4 votes, and it has 3.")
    assert "more than 1 times its voters'" in spending.legend(summarise(strict, result("mural")))
    assert reasons(strict, "mural")["sign"].endswith("it needed 1 vote, and it has 0.")
    hopeless = replace(TOWN, rules=Rules(max_shares=0.5))
    assert "no number of votes" in reasons(hopeless, "mural")["pool"]


def test_most_votes_first_is_said_to_fund_what_is_barred_or_to_break_a_quota():
    def said(problem):
        return " ".join(spending.most_votes_caveats(summarise(problem, result("mural"))))

    assert "barred" in said(replace(TOWN, rules=Rules(max_shares=1)))
    assert said(TOWN) == ""
    dearer_art = [replace(one, price=one.price + 20 * one.has("kind", "art")) for one in TOWN.items]
    assert said(replace(TOWN, items=tuple(dearer_art))) == "“Most votes first” would break a quota."


def test_an_exchange_that_more_would_gain_from_is_met_with_the_rules_reason():
    rankings = {"v": ["a", "b"], "w": ["a", "b"], "x": ["b", "a"]}
    problem = elicit.budget([project("a", 1), project("b", 1)], amount=1, rankings=rankings)
    keys = [spending.legend(summarise(problem, result(funded))) for funded in "ab"]
    assert ["who would fare worst" in key for key in keys] == [False, True]


@st.composite
def towns(draw):
    """With a selection that keeps the limits, which are drawn around it."""
    ids = "abcde"
    projects = [project(id, draw(st.integers(0, 5)), draw(st.sampled_from("xy"))) for id in ids]
    funded = [one for one in projects if draw(st.booleans())]
    slack, rankings = st.integers(0, 2), {}
    for voter in range(draw(st.integers(1, 10))):
        places = draw(st.dictionaries(st.sampled_from(ids), st.integers(0, 2)))
        rankings[f"v{voter}"] = [
            [id for id in places if places[id] == place] for place in sorted({*places.values()})
        ]
    count, spent = Quota("kind", "x").count(funded), Cap("kind", "y", 0).spent(funded)
    problem = elicit.budget(
        projects,
        amount=sum(one.price for one in funded) + Decimal(draw(slack)),
        quotas=[Quota("kind", "x", max(count - draw(slack), 0), count + draw(slack))],
        caps=[Cap("kind", "y", spent + draw(slack))],
        rankings=rankings,
    )
    return problem, funded


def best_places(problem, selected):
    ids = {option.id for option in selected}
    return [
        min((place for place, tier in enumerate(ranking) if ids & {*tier}), default=math.inf)
        for ranking in problem.rankings.values()
    ]


@given(towns())
def test_an_exchange_keeps_the_limits_drops_no_more_than_it_must_and_is_counted_exactly(town):
    problem, funded = town
    for one in summarise(problem, result(*(option.id for option in funded))).unfunded:
        if not (exchange := one.exchange):
            crowded = one.why is Why.MONEY_RAN_OUT and not problem.limits.quotas[0].min
            assert not crowded or problem.limits.broken_by([one.option])
            continue
        instead = [one.option, *(option for option in funded if option not in exchange.displaced)]
        assert not problem.limits.broken_by(instead)
        assert all(problem.limits.broken_by([*instead, back]) for back in exchange.displaced)
        moves = list(zip(best_places(problem, funded), best_places(problem, instead), strict=True))
        assert exchange.worse == sum(was < now for was, now in moves)
        assert exchange.left_out == sum(was < now == math.inf for was, now in moves)
        assert exchange.better == sum(was > now for was, now in moves)


@given(towns())
def test_most_votes_first_is_said_to_hang_on_a_tie_just_where_some_lot_changes_it(town):
    problem, _ = town
    ceilings = problem.limits.with_quotas(replace(q, min=0) for q in problem.limits.quotas)
    cast = [id for ranking in problem.rankings.values() for tier in ranking for id in tier]
    outcomes = set()
    for lot in permutations(option for option in problem.options if option.id in cast):
        funded = []
        for option in sorted(lot, key=lambda option: -cast.count(option.id)):
            funded += [] if ceilings.broken_by([*funded, option]) else [option]
        outcomes.add(frozenset(option.id for option in funded))
    said = " ".join(spending.most_votes_caveats(summarise(problem, result())))
    assert ("by lot" in said) == (len(outcomes) > 1)
