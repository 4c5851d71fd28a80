import json

import pytest

import elicit
from elicit.log import codec, facts
from elicit.log.validation import replay
from elicit.model.errors import ElicitError
from elicit.model.questions import Question, Round

SETUP = elicit.committee("ab", size=1).setup
LOG = [
    facts.Ranked("a", (("b",),)),
    facts.Ranked("b", (("a",),)),
    facts.RankingClosed(),
    facts.Asked(Round((Question("a", "b"),), 0, None)),
    facts.Answered("a", "b", 0.1),
]


def test_a_log_survives_json():
    stored = json.dumps([codec.encode_fact(fact) for fact in LOG])
    assert [codec.decode_fact(entry) for entry in json.loads(stored)] == LOG
    assert replay(SETUP, LOG).answers == {("a", "b"): 0.1}


@pytest.mark.parametrize(
    ("after", "fact", "message"),
    [
        (0, facts.Ranked("a", (("a",), ("b",))), "cannot be chosen"),
        (1, facts.RankingClosed(), "before everybody has ranked"),
        (1, facts.Revised(SETUP.limits, SETUP.rules), "somebody has ranked"),
        (1, facts.JoiningOpened(), "begun to rank"),
        (3, facts.Ranked("a", ()), "ranking has closed"),
        (3, facts.Asked(Round((Question("a", "a"),))), "cannot be asked"),
        (4, facts.Answered("b", "a", 1), "was not asked"),
        (4, facts.Answered("a", "b", 101), "from 0 to 100"),
        (5, facts.Reopened(), "open already"),
    ],
)
def test_a_log_that_could_not_have_happened_is_refused(after, fact, message):
    with pytest.raises(ElicitError, match=f"Entry {after + 1} .*{message}"):
        replay(SETUP, [*LOG[:after], fact])
