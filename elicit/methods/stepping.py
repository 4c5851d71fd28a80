"""Run a problem's method: rounds of questions come out, answers go in, and a result is returned."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from elicit.core.errors import ElicitError
from elicit.core.fingerprint import fingerprint
from elicit.core.problem import PAPER_METHODS, Problem
from elicit.core.profile import UNRANKED
from elicit.core.questions import Question
from elicit.core.result import Assumes, Ending, Result
from elicit.methods import certified
from elicit.methods.arrays import Selection, missed
from elicit.methods.asking import Asking, Choice, Known, Pair, Progress
from elicit.methods.bounds import Evidence, conflicts
from elicit.methods.field import Field
from elicit.methods.standing import Standing

_CHEAP = 150  # people, up to which the paper's many rounds each come with bounds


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
    run = _Run(problem, answers or {}, finish, progress or (lambda _: None))
    if problem.rules.method in PAPER_METHODS and run.known.profile.people:
        return (yield from run.paper())
    return (yield from run.certified())


class _Run:
    """What every method shares: the count of questions, the ways to stop, and the final proof."""

    def __init__(
        self, problem: Problem, answers: Mapping[Question, float], finish: bool, progress: Progress
    ) -> None:
        self.known = Known(problem, answers)
        self._problem, self._finish, self._progress = problem, finish, progress
        self._answers, self._rounds = dict(answers), 0
        ranks = self.known.profile.ranks
        # In a fixed order, and only those that a method could have asked.
        self.known.answers = {
            pair: float(value)
            for pair, value in sorted(self.known.answers.items())
            if 0 < ranks[pair] < UNRANKED
        }
        self._evidence = Evidence(self.known)
        progress("Finding how many people a selection can serve")
        self._field = Field.of(problem, self.known.profile)

    def certified(self) -> Asking[Result]:
        while True:
            standing = self._standing()
            while isinstance(step := self._step(standing), Ending):
                self._progress("Choosing among the best selections")
                field = standing.field.knowing(standing.decision)
                if field is standing.field:
                    return self._result(standing, standing.decision, step)
                standing = replace(standing, field=field)  # fewer are left out, so more must count
            yield from self._ask(step, standing)

    def _step(self, standing: Standing) -> list[Pair] | Ending:
        if stop := self._stop():
            return stop
        self._progress("Choosing the next questions")
        return certified.next_questions(standing)

    def paper(self) -> Asking[Result]:
        from elicit.methods.paper.methods import METHODS  # networkx takes a while to load

        row, column = self.known.profile.row, self.known.profile.column
        method = METHODS[self._problem.rules.method](self.known)
        try:
            questions = next(method)
            while not self._stop():
                pairs = [(row[who], column[about]) for who, about in questions]
                yield from self._ask(pairs, self._standing() if len(row) <= _CHEAP else None)
                if all(question in self._answers for question in questions):
                    questions = method.send(self._answers)
        except StopIteration as end:
            choice: Choice = end.value
            selection = np.isin(np.arange(len(column)), choice.selected)
            return self._result(
                self._standing(metric=True), selection, choice.ending, choice.factor
            )
        standing = self._standing(metric=True)
        return self._result(standing, standing.decision, self._stop() or Ending.FINISHED)

    def _standing(self, *, metric: bool = False) -> Standing:
        self._progress("Working out what the answers prove")
        return Standing(
            self.known, self._field, self._evidence, self._evidence.bounds(metric=metric)
        )

    def _allowance(self) -> int | None:
        most = self._problem.rules.max_questions
        return None if most is None else max(most - len(self._answers), 0)

    def _stop(self) -> Ending | None:
        if self._finish:
            return Ending.FINISHED
        return Ending.MAX_QUESTIONS if self._allowance() == 0 else None

    def _ask(self, pairs: list[Pair], standing: Standing | None) -> Asking[None]:
        pairs = pairs[: self._allowance()]
        gap = (standing.lower, standing.upper) if standing else (None, None)
        values = yield from self.known.ask(pairs, *gap)
        self._answers.update(zip(map(self.known.question, pairs), values, strict=True))
        self._rounds += 1

    def _result(
        self, standing: Standing, selection: Selection, ending: Ending, factor: int | None = None
    ) -> Result:
        problem, profile, bounds = self._problem, self.known.profile, standing.bounds
        field = standing.field
        upper = field.cost(bounds.high, selection)
        lower = field.fallback(bounds.low, standing.hope, standing.needed)
        if problem.rules.method not in PAPER_METHODS and upper <= problem.rules.target * lower:
            ending = Ending.COMPLETE  # whatever stopped the asking
        asked = np.unique([who for who, _ in self._answers], return_counts=True)[1]
        result = Result(
            selected=self._ids(np.flatnonzero(selection).tolist()),
            upper=upper,
            lower=lower,
            assumes=bounds.assumes,
            left_out=missed(field.ranked, selection),
            questions=len(self._answers),
            rounds=self._rounds,
            method=problem.rules.method,
            ending=ending,
            doubt=bounds.doubt,
            factor=factor if bounds.assumes is Assumes.METRIC else None,
            least_left_out=field.least_left_out,
            disregarded=field.disregarded,
            conflicts=conflicts(profile.ranks, self.known.answers),
            most_asked=int(asked.max(initial=0)),
            for_one_person=self._ids(standing.for_one_person(selection)),
        )
        return replace(result, fingerprint=fingerprint(problem, self._answers, result))

    def _ids(self, columns: list[int]) -> tuple[str, ...]:
        """In the order of the set-up's options."""
        ids = {self.known.profile.options[column].id for column in columns}
        return tuple(option.id for option in self._problem.options if option.id in ids)
