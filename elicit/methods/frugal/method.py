"""`frugal`: `certified`'s aim, among those who could have had better than they get."""

from elicit.methods import planning
from elicit.methods.frugal import planner
from elicit.methods.frugal.state import FrugalState
from elicit.methods.known import Asking, Pair
from elicit.methods.run import Run
from elicit.model.result import Ending, Result


def frugal(run: Run) -> Asking[Result]:
    """The method's coroutine: bound the distances as `FrugalState` does, then stop or ask."""
    while True:
        run.progress("Finding the best that each person could get")
        state = FrugalState.of(run.state())
        step = run.stop() or _next_questions(run, state)
        if not isinstance(step, Ending):
            yield from run.ask(step, state)
        elif result := run.conclude(state, step):
            return result


def _next_questions(run: Run, state: FrugalState) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    run.progress("Choosing the next questions")
    if state.settled:
        ending = Ending.COMPLETE if state.proven else Ending.TOO_LARGE
        return planning.confirm_better_liked(state) or ending
    plan = planning.last_round if run.in_last_round else planner.questions
    return plan(state) or planning.confirm_optimistic(state)
