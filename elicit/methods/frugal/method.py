"""`frugal`: `certified`'s aim, among those who could have had better than they get."""

from elicit.methods import planning
from elicit.methods.frugal import planner
from elicit.methods.frugal.state import FrugalStanding
from elicit.methods.known import Asking, Pair
from elicit.methods.run import Run
from elicit.model.result import Ending, Result


def frugal(run: Run) -> Asking[Result]:
    """See who can be content, bound the others' distances, and then stop or ask."""
    while True:
        run.progress("Finding the best that each person could get")
        standing = FrugalStanding.of(run.standing())
        step = run.stop() or _next_questions(run, standing)
        if not isinstance(step, Ending):
            yield from run.ask(step, standing)
        elif result := run.conclude(standing, step):
            return result


def _next_questions(run: Run, standing: FrugalStanding) -> list[Pair] | Ending:
    """The next round, most useful first, or the reason why there is none."""
    run.progress("Choosing the next questions")
    if standing.settled:
        ending = Ending.COMPLETE if standing.proven else Ending.TOO_LARGE
        return planning.something_better(standing) or ending
    plan = planning if run.in_last_round else planner
    return plan.questions(standing) or planning.the_hope(standing)
