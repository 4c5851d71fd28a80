"""Run one of the paper's methods for a session, which may stop it early and wants bounds."""

import numpy as np

from elicit.methods.kcenter.algorithms import METHODS
from elicit.methods.known import Asking, Choice
from elicit.methods.run import Run
from elicit.model.result import Ending, Result

_CHEAP = 150  # people, up to which the paper's many rounds each come with bounds


def kcenter(run: Run) -> Asking[Result]:
    row, column = run.known.profile.row, run.known.profile.column
    if not row:  # everybody abstained, so there is no first centre
        standing = run.standing()
        return run.result(standing, standing.decision, run.stop() or Ending.COMPLETE)
    method = METHODS[run.known.problem.rules.method](run.known)
    try:
        questions = next(method)
        while not run.stop():
            pairs = [(row[who], column[about]) for who, about in questions]
            yield from run.ask(pairs, run.standing() if len(row) <= _CHEAP else None)
            if all(question in run.answers for question in questions):
                questions = method.send(run.answers)
    except StopIteration as end:
        choice: Choice = end.value
        selection = np.isin(np.arange(len(column)), choice.selected)
        return run.result(run.standing(metric=True), selection, choice.ending, choice.factor)
    standing = run.standing(metric=True)
    return run.result(standing, standing.decision, run.stop() or Ending.FINISHED)
