"""A session's long work. It reads snapshots only, so it may run beside the event loop.

The methods are imported on use, to keep the commands that need none quick.
"""

import asyncio
import threading
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import Future
from typing import TypeVar

from elicit.model.limits import Clash, Limits
from elicit.model.options import Option
from elicit.model.problem import Problem
from elicit.model.questions import Question, Round
from elicit.model.result import Result
from elicit.model.share_cap import Shortfall

T = TypeVar("T")
Progress = Callable[[str], None]
Answers = Mapping[Question, float]
Steps = Generator[Round, Answers, Result]


def next_step(
    problem: Problem, answers: Answers, finish: bool, progress: Progress | None
) -> Round | Result:
    """The next round or the result, from a method that starts afresh on the answers so far."""
    from elicit.methods.registry import steps

    return resume(steps(problem, answers, finish=finish, progress=progress))


def resume(method: Steps, answers: Answers | None = None) -> Round | Result:
    """What a running method gives next, after the answers to its last round."""
    try:
        return next(method) if answers is None else method.send(answers)
    except StopIteration as end:
        result: Result = end.value
        return result


def clash_among(
    options: Sequence[Option], limits: Limits, barred: Mapping[str, Shortfall] | None = None
) -> Clash | None:
    """Why no selection of these options is within the limits, or None if one is."""
    from elicit.methods.solving.clashes import find_clash

    return find_clash(options, limits, barred)


async def in_background(work: Callable[[], T]) -> T:
    """The result of `work`, run in a thread. Unlike `asyncio.to_thread`, Ctrl-C does not wait."""
    outcome: Future[T] = Future()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(outcome)
