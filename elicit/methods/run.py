"""What every method shares: the count of questions, the ways to stop, and the final proof."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from elicit.methods.arrays import Selection, Vector, missed, served
from elicit.methods.choosing.state import SearchState
from elicit.methods.guessing.maps import LazyMap
from elicit.methods.known import Asking, Known, Pair, Progress
from elicit.methods.profile import UNRANKED
from elicit.methods.proof.bounds import Evidence, conflicts
from elicit.methods.proof.feasible import FeasibleSet, enumerated_if_few
from elicit.model import share_cap
from elicit.model.fingerprint import fingerprint
from elicit.model.problem import Problem
from elicit.model.questions import STEPS, Question
from elicit.model.result import Assumes, Ending, Result, Served


class Run:
    """One run of a method, from the answers known at its start to a result.

    A method loops: it takes the `state`, and unless told to `stop`, it may `ask`. It ends with
    `conclude`, or with `result` if it makes its own selection.
    """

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
        self._lazy_map = LazyMap(ranks, try_flat=self._evidence.why_not_assumed is None)
        progress("Finding how many people a selection can serve")
        self.feasible = enumerated_if_few(FeasibleSet.of(problem, self.known.profile))
        self._first_feasible = self.feasible

    def state(self, *, metric: bool = False) -> SearchState:
        """The search state for the answers so far.

        With `metric`, bounds that assume mutual distances assume the triangle inequality too.
        """
        self.progress("Working out what the answers prove")
        bounds = self._evidence.bounds(metric=metric)
        return SearchState(self.known, self.feasible, self._evidence, self._lazy_map, bounds)

    def _questions_left(self) -> int | None:
        most = self._problem.rules.max_questions
        return None if most is None else max(most - len(self.answers), 0)

    def _rounds_left(self) -> int | None:
        most = self._problem.rules.max_rounds
        return None if most is None else max(most - self._problem.rounds - self._rounds, 0)

    @property
    def in_last_round(self) -> bool:
        """Whether the rules allow just one more round."""
        return self._rounds_left() == 1

    def stop(self) -> Ending | None:
        """Why nothing more may be asked, or None if the method may go on."""
        if self._finish:
            return Ending.FINISHED
        if self._questions_left() == 0:
            return Ending.MAX_QUESTIONS
        return Ending.MAX_ROUNDS if self._rounds_left() == 0 else None

    def ask(self, pairs: list[Pair], state: SearchState | None) -> Asking[None]:
        """Ask these unanswered pairs as one round, or as many of the first as the rules allow.

        The round carries the bounds of `state`, if one is given.
        """
        pairs = pairs[: self._questions_left()]
        assert pairs and self.known.answers.keys().isdisjoint(pairs), "this would never end"
        gap = (state.lower, state.upper) if state else (None, None)
        values = yield from self.known.ask(pairs, *gap)
        self.answers.update(zip(map(self.known.question, pairs), values, strict=True))
        self._rounds += 1
        self.feasible = self._first_feasible  # as a run that starts afresh would have it

    def conclude(self, state: SearchState, ending: Ending) -> Result | None:
        """The result for the selection that the state prefers, or None to go round again.

        None means that this selection leaves out fewer people than any found before. Then fewer are
        disregarded, and the bounds must be worked out anew.
        """
        self.progress("Choosing among the best selections")
        # With no round left, a guess that looks better is worth more than the bound on record.
        unproven = ending is Ending.MAX_ROUNDS and not (state.settled or state.mutual)
        selection = state.best_guess_completed if unproven else state.decision
        self.feasible = state.feasible.narrowed_by(selection)
        return self.result(state, selection, ending) if self.feasible is state.feasible else None

    def result(
        self, state: SearchState, selection: Selection, ending: Ending, factor: int | None = None
    ) -> Result:
        """The result for this selection, with all that the state proves about it.

        A method without a theorem ends as complete whenever the bounds meet the target. `factor` is
        kept only if the bounds assume a metric, as the theorems do.
        """
        problem, feasible, bounds = self._problem, state.feasible, state.bounds
        upper = feasible.cost(bounds.high, selection)
        lower = feasible.fallback_bound(bounds.low, state.optimistic, state.lower_wanted)
        if not problem.rules.spec.factor and upper <= problem.rules.target * lower:
            ending = Ending.COMPLETE  # whatever stopped the asking
        distances, at_best = served(state.raw_bounds.high, selection), state.at_best(selection)
        # The result counts people at each quarter of `upper`, and of the scale.
        marks = np.outer([upper, problem.rules.scale], STEPS).ravel()
        asked = np.unique([who for who, _ in self.answers], return_counts=True)[1]
        result = Result(
            selected=self._ids(np.flatnonzero(selection).tolist()),
            upper=upper,
            lower=lower,
            assumes=bounds.assumes,
            left_out=missed(feasible.ranked, selection),
            questions=len(self.answers),
            rounds=self._rounds,
            method=problem.rules.method,
            ending=ending,
            doubt=bounds.why_not_assumed,
            factor=factor if bounds.assumes is Assumes.METRIC else None,
            least_left_out=feasible.least_left_out,
            disregarded=feasible.disregarded,
            conflicts=conflicts(state.ranks, self.known.answers),
            most_asked=int(asked.max(initial=0)),
            for_one_person=self._ids(state.for_one_person(selection)),
            served=_served(distances, marks),
            unheard=self._unheard(state, selection, upper),
            pairs_checked=len(self._evidence.both_ways) if state.mutual else 0,
            barred=tuple(share_cap.barred(problem)),
            tied=not problem.rules.spec.factor and state.tied(selection),
        )
        if at_best is not None:
            result = replace(
                result,
                contenders=self._ids(np.flatnonzero(feasible.contenders).tolist()),
                at_best=int(at_best.sum()),
                served_besides=_served(distances[~at_best], marks),
            )
        return replace(result, fingerprint=fingerprint(problem, self.answers, result))

    def _unheard(self, state: SearchState, selection: Selection, upper: float) -> int:
        """How many people were passed over while something was wanted of them.

        They left a question open or, under `frugal`, are within `upper` only because what they left
        unsaid counts as close.
        """
        unheard, at_best = set(self._problem.unheard), state.at_best(selection)
        if at_best is not None:
            distances = served(state.raw_bounds.high, selection)
            doubtful = ~state.askable & ~at_best & (upper < distances) & (distances < np.inf)
            unheard |= {self.known.profile.people[row] for row in np.flatnonzero(doubtful)}
        return len(unheard)

    def _ids(self, columns: list[int]) -> tuple[str, ...]:
        """The ids of these columns, in the order of the set-up's options."""
        ids = {self.known.profile.options[column].id for column in columns}
        return tuple(option.id for option in self._problem.options if option.id in ids)


def _served(distances: Vector, marks: Vector) -> tuple[Served, ...]:
    """How many people are within each mark, in rising order and with no count twice.

    Each mark is lowered to the distance of the farthest person within it.
    """
    ordered = np.sort(distances)
    counts = np.unique(np.searchsorted(ordered, marks, side="right")).tolist()
    return tuple(Served(float(ordered[count - 1]), count) for count in counts if count)
