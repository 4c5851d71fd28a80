from dataclasses import replace

import pytest

import elicit
from elicit import Question, Rules
from elicit.explain import prompts
from elicit.explain.scale import Scale
from elicit.i18n.locales import voice_for
from elicit.log import facts
from elicit.log.history import History
from elicit.model.problem import Kind

FRUGAL = Rules(method="frugal")


def history_of(ranking, *log, rules=FRUGAL):
    setup = replace(elicit.committee(["me", "a", "b", "c", "d"], size=1).setup, rules=rules)
    return History(setup, [facts.Ranked("me", tuple(map(tuple, ranking.split()))), *log])


@pytest.mark.parametrize(
    ("ranking", "gone", "sentence"),
    [
        ("a b c", "", "Your first choice is a."),
        ("ab c", "", "One of your first choices is a."),
        ("ca b", "", "One of your first choices is a."),
        ("ab c", "a", "One of your first choices is b."),
        ("a b c", "a", "Your first choice was a, now off the ballot."),
        ("c a b", "", ""),
    ],
)
def test_the_anchor_is_the_first_choice_as_cast_and_never_what_is_asked(ranking, gone, sentence):
    history = history_of(ranking, *map(facts.Withdrew, gone))
    assert prompts.anchor(history, Question("me", "c")) == sentence


@pytest.mark.parametrize(
    ("rules", "value", "words"),
    [
        (FRUGAL, 25, "Nearly as well"),
        (replace(FRUGAL, scale=10), 7.5, "Only a little"),
        (FRUGAL, 30, "30 (Nearly as well)"),
        (Rules(), 0, "0 (exactly what I need)"),
        (Rules(), 1, "1 (close to what I need)"),
        (Rules(), 99.5, "99.5 (of little use to me)"),
        (Rules(), 100, "100 (of no use to me)"),
        (Rules(near_label="next door", far_label="an hour"), 80, "80 (nearer to “an hour”)"),
    ],
)
def test_an_answer_is_said_back_in_words(rules, value, words):
    assert Scale.of(Kind.BUDGET, rules).say(value) == words


@pytest.mark.parametrize(
    ("earlier", "about", "value", "suspect"),
    [
        ({}, "a", 100, True),
        ({}, "a", 60, True),
        ({}, "a", 40, False),
        ({}, "c", 100, False),
        ({"b": 70}, "c", 10, True),
        ({"b": 70}, "c", 60, False),
        ({"c": 10}, "b", 45, False),  # at odds with the ranking, but 55 would be more so
    ],
)
def test_only_a_number_that_fits_far_better_turned_round_is_suspect(earlier, about, value, suspect):
    said = (facts.Answered("me", *answer) for answer in earlier.items())
    history = history_of("a b c", *said, rules=Rules())
    assert prompts.looks_reversed(history, Question("me", about), value) is suspect


def test_a_name_that_runs_the_other_way_is_set_apart_in_any_sentence():
    for rules in (FRUGAL, Rules(question="And {option}?")):
        said = prompts.question(Kind.COMMITTEE, rules, "נועה!", voice_for("en"))
        assert "\u2068נועה!\u2069" in said
        assert prompts.question(Kind.COMMITTEE, rules, "Noa", voice_for("en")).isascii()
