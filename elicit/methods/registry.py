"""Run a problem's method: rounds of questions come out, answers go in, and a result is returned."""

from collections.abc import Callable, Mapping
from pkgutil import resolve_name

from elicit.methods.known import Asking, Progress
from elicit.methods.run import Run
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem
from elicit.model.questions import Question
from elicit.model.result import Result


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
    method: Callable[[Run], Asking[Result]] = resolve_name(problem.rules.spec.entry)
    return (yield from method(run))
