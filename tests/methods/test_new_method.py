"""A method is one record and one coroutine. Nothing else has to know its name."""

import numpy as np
import pytest

from elicit.audit.verdict import Status
from elicit.audit.verify import verify
from elicit.explain import guarantee, outcome
from elicit.explain.summary import summarise
from elicit.model.methods import FRUGAL, METHODS, Method
from elicit.model.result import Ending
from harness.groups import plane, town
from tests.audit.forgeries import forged, named
from tests.audit.histories import played


def first_seats(run):
    """Seat the first columns, whoever they are, and ask everybody else about their best of them."""
    ranks, size = run.known.profile.ranks, run.known.problem.limits.size
    pairs = [(row, int(ranks[row, :size].argmin())) for row in range(size, len(ranks))]
    if unanswered := [pair for pair in pairs if pair not in run.known.answers]:
        yield from run.ask(unanswered, None)
    return run.result(run.state(), np.arange(len(ranks)) < size, Ending.COMPLETE)


@pytest.fixture
def register(monkeypatch):
    def register(entry=f"{__name__}:first_seats", **capabilities):
        monkeypatch.setitem(METHODS, "novel", Method(name="novel", entry=entry, **capabilities))

    return register


def assert_all_but_the_promise_is_confirmed(verdict):
    assert not named(verdict)
    assert named(verdict, Status.NOT_CHECKED) == {
        "promise": "This audit does not know what the method novel promises."
    }
    assert not verdict.holds
    assert verdict.conclusion.endswith("Not checked: promise.")


def test_it_runs_to_a_result_that_is_explained_and_verified(register):
    register(may_assume_mutual=False)
    problem, distances = plane(8, size=2, method="novel")
    history = played(problem, distances)
    result = history.results[-1]
    others = [person.id for person in problem.people if person.id not in result.selected]
    cost = max(min(distances[who, member] for member in result.selected) for who in others)
    assert (result.method, result.questions, result.upper) == ("novel", 6, cost)

    summary = summarise(history.problem(), result)
    assert f"nobody is farther than {cost} from a member" in guarantee.guarantee(summary)
    assert outcome.served_groups(summary)[0].sentence == "2 of 8 have a seat."
    assert_all_but_the_promise_is_confirmed(verify(history, result))


@pytest.mark.parametrize(
    ("capabilities", "make"),
    [
        ({"entry": METHODS["kcenter2"].entry, "factor": 2}, lambda **r: plane(12, size=3, **r)),
        ({"entry": METHODS["certified"].entry}, lambda **r: plane(12, size=3, **r)),
        ({"entry": FRUGAL.entry, "worded_steps": True}, lambda **r: town(12, 6, top=3, **r)),
    ],
    ids=["a factor", "the target", "the best that one could get"],
)
def test_the_audit_takes_no_promise_from_the_record_even_a_true_one(register, capabilities, make):
    register(**capabilities)
    history = played(*make(method="novel"))
    result = history.results[-1]
    assert (result.ending, result.factor) == (Ending.COMPLETE, capabilities.get("factor"))
    assert_all_but_the_promise_is_confirmed(verify(history, result))


def test_its_false_bounds_still_fail(register):
    register()
    history = played(*plane(8, size=2, method="novel"))
    assert set(named(forged(history, upper=0, lower=100))) == {"upper bound", "lower bound"}


def test_a_poor_selection_is_a_note_since_no_better_one_was_promised(register):
    register(may_assume_mutual=False)
    problem, distances = plane(12, size=3, method="novel")
    history = played(problem, distances)
    aloof = max(distances, key=distances.get).who
    clique = (aloof, *(tier[0] for tier in problem.rankings[aloof][:2]))
    verdict = forged(history, selected=clique, upper=100, served=())
    assert "choice" in named(verdict, Status.NOTE)
    assert_all_but_the_promise_is_confirmed(verdict)
