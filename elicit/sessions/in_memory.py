"""Run a method with no database."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from elicit.methods import registry
from elicit.model.checks import checked_problem
from elicit.model.problem import Problem
from elicit.model.questions import Question, Round, checked_answer
from elicit.model.result import Result
from elicit.sessions.compute import Answers, Steps, in_background, resume

Respondent = Callable[[Question], Awaitable[float]]


def steps(problem: Problem, answers: Answers | None = None, *, finish: bool = False) -> Steps:
    """Yield each round, be sent its answers, and return the result.

    Whatever is in `answers` is not asked again. With `finish`, decide on those alone.
    """
    problem = checked_problem(problem)
    known = {
        Question(*pair): checked_answer(Question(*pair), value, problem.rules.scale)
        for pair, value in (answers or {}).items()
    }
    return registry.steps(problem, known, finish=finish)


async def run(problem: Problem, respondent: Respondent) -> Result:
    """Put every question to `respondent`, those of one round concurrently."""
    method = steps(problem)
    step = await in_background(partial(resume, method))
    while isinstance(step, Round):
        asking = [asyncio.ensure_future(respondent(question)) for question in step]
        try:
            answers = dict(zip(step, await asyncio.gather(*asking), strict=True))
        finally:
            for task in asking:  # if one fails, leave nobody waiting on the rest
                task.cancel()
        step = await in_background(partial(resume, method, answers))
    return step
