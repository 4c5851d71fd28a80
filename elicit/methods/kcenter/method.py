"""The k-center algorithms as methods of a session, which may stop them early and wants bounds."""

from functools import partial

import numpy as np

from elicit.methods.kcenter import algorithms, centres
from elicit.methods.known import Asking
from elicit.methods.run import Run
from elicit.model.result import Ending, Result

_CHEAP = 150  # people, up to which each of the many rounds comes with bounds


def _method(algorithm: algorithms.Algorithm, run: Run) -> Asking[Result]:
    """The result of the algorithm, or of the best selection so far if the run stops it early."""
    row, column = run.known.profile.row, run.known.profile.column
    asking = algorithms.choose(algorithm, run.known)
    try:
        questions = next(asking) if row else None  # if all abstained, there is no first centre
        while questions is not None and not run.stop():
            pairs = [(row[who], column[about]) for who, about in questions]
            yield from run.ask(pairs, run.state() if len(row) <= _CHEAP else None)
            if all(question in run.answers for question in questions):  # none was cut off
                questions = asking.send(run.answers)
    except StopIteration as end:
        choice: algorithms.Choice = end.value
        selection = np.isin(np.arange(len(column)), choice.selected)
        return run.result(run.state(metric=True), selection, Ending.COMPLETE, choice.factor)
    state = run.state(metric=True)
    return run.result(state, state.decision, run.stop() or Ending.COMPLETE)


# The entries that `elicit.model.methods` names.
kcenter2 = partial(_method, lambda d, k, _: centres.farthest_first(d, k))
kcenter4 = partial(_method, lambda d, k, _: centres.half_farthest_first(d, k))
fair3 = partial(_method, algorithms.fair3)
fair5 = partial(_method, algorithms.fair5)
