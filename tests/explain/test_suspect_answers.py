from dataclasses import replace

import elicit
from elicit import Question, Round
from elicit.explain.suspect_answers import Reason, suspect_answers
from elicit.log import facts
from elicit.log.history import History
from elicit.model.result import Assumes, Ending, Result

BALLOTS = {"ana": "abc", "bo": "bca", "cy": "cab", "di": "d"}
RESULT = Result(
    selected=("b",),
    upper=60,
    lower=50,
    assumes=Assumes.NOTHING,
    left_out=1,
    questions=0,
    rounds=1,
    method="certified",
    ending=Ending.COMPLETE,
)


def found(answers, result=None):
    rankings = {who: list(ballot) for who, ballot in BALLOTS.items()}
    problem = elicit.shortlist("abcd", size=1, rankings=rankings)
    log = [facts.Ranked(who, ranking) for who, ranking in problem.rankings.items()]
    asked = Round(tuple(Question(*pair) for pair in answers), lower=50, upper=100)
    log += [facts.RankingClosed(), facts.Asked(asked)]
    log += [facts.Answered(*pair, value) for pair, value in answers.items()]
    log += [facts.Decided(result)] if result else []
    return [(*one.question, *one.reasons) for one in suspect_answers(History(problem.setup, log))]


def test_an_answer_holds_a_result_back_if_it_keeps_its_giver_far_from_it():
    answers = {
        ("ana", "b"): 50,
        ("ana", "c"): 60,  # she has something better, and this would have done too
        ("cy", "a"): 60,  # so b, which he ranks lower, is at least as far
        ("cy", "c"): 20,  # below the lower bound
        ("di", "d"): 50,  # left out, whatever he says
    }
    assert found(answers, RESULT) == [("cy", "a", Reason.FAR), ("ana", "b", Reason.FAR)]


def test_an_answer_that_forces_a_higher_choice_is_shown():
    answers = {("bo", "c"): 100}
    assert found(answers, RESULT) == [("bo", "c", Reason.RULES_OUT)]
    assert found(answers, replace(RESULT, for_one_person=("b",))) == [("bo", "c", Reason.FORCES)]


def test_before_a_result_a_likely_slip_comes_before_other_high_answers():
    answers = {("bo", "c"): 100, ("ana", "a"): 95, ("cy", "a"): 49}
    assert found(answers) == [("ana", "a", Reason.HIGH, Reason.REVERSED), ("bo", "c", Reason.HIGH)]
