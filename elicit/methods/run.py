"""What every method shares: the count of questions, the ways to stop, and the final proof."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from elicit.methods.arrays import Selection, Vector, missed, served
from elicit.methods.choosing.state import Standing
from elicit.methods.guessing.maps import Sketch
from elicit.methods.known import Asking, Known, Pair, Progress
from elicit.methods.profile import UNRANKED
from elicit.methods.proof import feasible
from elicit.methods.proof.bounds import Evidence, conflicts
from elicit.methods.proof.feasible import Field
from elicit.model import share_cap
from elicit.model.fingerprint import fingerprint
from elicit.model.problem import Problem
from elicit.model.questions import STEPS, Question
from elicit.model.result import Assumes, Ending, Result, Served


class Run:
    """One run of a method, from the answers known at its start to a result."""

    def __init__(
        self, problem: Problem, answers: Mapping[Question, float], finish: bool, progress: Progress
    ) -> None:
        self.known = Known(problem, answers)
        self.progress, self.answers = progress, dict(answers)
        self._problem, self._finish, self._rounds = problem, finish, 0
        ranks = self.known.profile.ranks
        # In a fixed order, and only those that a method could have asked.
        self.known.answers = {
            pair: float(value)
            for pair, value in sorted(self.known.answers.items())
            if 0 < ranks[pair] < UNRANKED
        }
        self._evidence = Evidence(self.known)
        self._sketch = Sketch(ranks, try_flat=self._evidence.doubt is None)
        progress("Finding how many people a selection can serve")
        self._first_field = self.field = feasible.if_few(Field.of(problem, self.known.profile))

    def standing(self, *, metric: bool = False) -> Standing:
        self.progress("Working out what the answers prove")
        bounds = self._evidence.bounds(metric=metric)
        return Standing(self.known, self.field, self._evidence, self._sketch, bounds)

    def _allowance(self) -> int | None:
        most = self._problem.rules.max_questions
        return None if most is None else max(most - len(self.answers), 0)

    def _rounds_left(self) -> int | None:
        most = self._problem.rules.max_rounds
        return None if most is None else max(most - self._problem.rounds - self._rounds, 0)

    @property
    def in_last_round(self) -> bool:
        return self._rounds_left() == 1

    def stop(self) -> Ending | None:
        """Why nothing more may be asked, if that is so."""
        if self._finish:
            return Ending.FINISHED
        if self._allowance() == 0:
            return Ending.MAX_QUESTIONS
        return Ending.MAX_ROUNDS if self._rounds_left() == 0 else None

    def ask(self, pairs: list[Pair], standing: Standing | None) -> Asking[None]:
        pairs = pairs[: self._allowance()]
        assert pairs and self.known.answers.keys().isdisjoint(pairs), "this would never end"
        gap = (standing.lower, standing.upper) if standing else (None, None)
        values = yield from self.known.ask(pairs, *gap)
        self.answers.update(zip(map(self.known.question, pairs), values, strict=True))
        self._rounds += 1
        self.field = self._first_field  # as a run that starts afresh would have it

    def conclude(self, standing: Standing, ending: Ending) -> Result | None:
        """None if the choice left out fewer than any before: then more must count in the proof."""
        self.progress("Choosing among the best selections")
        # With no round left, a guess that looks better is worth more than the bound on record.
        unproven = ending is Ending.MAX_ROUNDS and not (standing.settled or standing.mutual)
        selection = standing.gamble if unproven else standing.decision
        self.field = standing.field.knowing(selection)
        return self.result(standing, selection, ending) if self.field is standing.field else None

    def result(
        self, standing: Standing, selection: Selection, ending: Ending, factor: int | None = None
    ) -> Result:
        problem, profile, bounds = self._problem, self.known.profile, standing.bounds
        field = standing.field
        upper = field.cost(bounds.high, selection)
        lower = field.fallback(bounds.low, standing.hope, standing.needed)
        if not problem.rules.spec.factor and upper <= problem.rules.target * lower:
            ending = Ending.COMPLETE  # whatever stopped the asking
        distances, at_best = served(standing.said.high, selection), standing.at_best(selection)
        marks = np.outer([upper, problem.rules.scale], STEPS).ravel()
        asked = np.unique([who for who, _ in self.answers], return_counts=True)[1]
        result = Result(
            selected=self._ids(np.flatnonzero(selection).tolist()),
            upper=upper,
            lower=lower,
            assumes=bounds.assumes,
            left_out=missed(field.ranked, selection),
            questions=len(self.answers),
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
            served=_served(distances, marks),
            unheard=self._unheard(standing, selection, upper),
            pairs_checked=len(self._evidence.both_ways) if standing.mutual else 0,
            barred=tuple(share_cap.barred(problem)),
            tied=not problem.rules.spec.factor and standing.tied(selection),
        )
        if at_best is not None:
            result = replace(
                result,
                contenders=self._ids(np.flatnonzero(field.contenders).tolist()),
                at_best=int(at_best.sum()),
                served_besides=_served(distances[~at_best], marks),
            )
        return replace(result, fingerprint=fingerprint(problem, self.answers, result))

    def _unheard(self, standing: Standing, selection: Selection, upper: float) -> int:
        """The passed over who left a question open, or of whom `upper` holds only in hope."""
        unheard, at_best = set(self._problem.unheard), standing.at_best(selection)
        if at_best is not None:
            distances = served(standing.said.high, selection)
            doubtful = ~standing.askable & ~at_best & (upper < distances) & (distances < np.inf)
            unheard |= {self.known.profile.people[row] for row in np.flatnonzero(doubtful)}
        return len(unheard)

    def _ids(self, columns: list[int]) -> tuple[str, ...]:
        """In the order of the set-up's options."""
        ids = {self.known.profile.options[column].id for column in columns}
        return tuple(option.id for option in self._problem.options if option.id in ids)


def _served(distances: Vector, marks: Vector) -> tuple[Served, ...]:
    """How many are within each mark, which is lowered to the farthest of them."""
    ordered = np.sort(distances)
    counts = np.unique(np.searchsorted(ordered, marks, side="right")).tolist()
    return tuple(Served(float(ordered[count - 1]), count) for count in counts if count)
