"""Run a problem's method: rounds of questions come out, answers go in, and a result is returned."""

from collections.abc import Callable, Mapping

from elicit.methods.certified.method import certified
from elicit.methods.frugal.method import frugal
from elicit.methods.kcenter.method import paper
from elicit.methods.known import Asking, Progress
from elicit.methods.run import Run
from elicit.model.errors import ElicitError
from elicit.model.problem import PAPER_METHODS, Problem
from elicit.model.questions import Question
from elicit.model.result import Result

METHODS: dict[str, Callable[[Run], Asking[Result]]] = {
    "certified": certified,
    "frugal": frugal,
    **dict.fromkeys(PAPER_METHODS, paper),
}


def steps(
    problem: Problem,
    answers: Mapping[Question, float] | None = None,
    *,
    finish: bool = False,
    progress: Progress | None = None,
) -> Asking[Result]:
    """Start the problem's method afresh on the known answers, and run it to its result.

    The same facts give the same next round, however they were reached. With `finish`, nothing more
    is asked. The first step raises `Clash` if the limits cannot be met.
    """
    if silent := [person.id for person in problem.people if person.id not in problem.rankings]:
        others = f" and {len(silent) - 1} more" if len(silent) > 1 else ""
        raise ElicitError(
            f"There is no ranking by {silent[0]}{others}. "
            "Give everybody's (an empty one abstains), or leave them out."
        )
    run = Run(problem, answers or {}, finish, progress or (lambda _: None))
    return (yield from METHODS[problem.rules.method](run))
