"""Each claim of a result, and the check that a record supports it.

A check returns a sentence that says what holds, or raises `_Wrong` to say what does not.
"""

import time
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from elicit.audit import tables
from elicit.audit.covering import GaveUp, covering
from elicit.audit.verdict import Check, Status, Verdict
from elicit.core.fingerprint import fingerprint
from elicit.core.history import History
from elicit.core.labels import option_labels
from elicit.core.options import Option
from elicit.core.problem import Kind
from elicit.core.questions import plain
from elicit.core.result import Assumes, Ending, Result

_FACTORS = {"kcenter2": 2, "kcenter4": 4, "fair3": 3, "fair5": 5}
_FEWEST_FOR_MUTUAL = 10


def verify(history: History, claimed: Result, *, seconds: float = 600) -> Verdict:
    """Check `claimed` as the latest result of `history`. The solver gets `seconds` a proof."""
    audit = _Audit(history, claimed, seconds)
    checks = {
        "limits": audit.limits,
        "left out": audit.left_out,
        "fewest left out": audit.fewest_left_out,
        "assumption": audit.assumption,
        "upper bound": audit.upper,
        "lower bound": audit.lower,
        "promise": audit.promise,
        "counts": audit.counts,
        "log": audit.log,
        "fingerprint": audit.fingerprint,
    }
    return Verdict(tuple(_made(name, check) for name, check in checks.items()))


class _Wrong(Exception):
    pass


class _Unfounded(_Wrong):
    """The assumption fails, so what rests on it can be neither confirmed nor refuted."""


def _made(name: str, check: Callable[[], str]) -> Check:
    try:
        return Check(name, Status.PASSED, check())
    except GaveUp:
        return Check(name, Status.NOT_CHECKED, "The solver gave up before it had a proof.")
    except _Wrong as wrong:
        if isinstance(wrong, _Unfounded) and name != "assumption":
            return Check(name, Status.NOT_CHECKED, "It rests on the assumption, which fails.")
        return Check(name, Status.FAILED, str(wrong))


class _Audit:
    def __init__(self, history: History, claim: Result, seconds: float) -> None:
        self.history, self.claim, self.seconds = history.as_decided(), claim, seconds
        self.reopened = self.history is not history
        self.problem = self.history.problem()
        self.evidence = tables.Evidence.of(self.problem, self.history.answers)
        self.ranked = np.isfinite(self.evidence.tiers)
        self.columns = [j for j, o in enumerate(self.problem.options) if o.id in claim.selected]
        self.selected = [self.problem.options[j] for j in self.columns]
        # Only the sums along a metric's detours are ever rounded.
        self.rounding = 1e-9 + 1e-12 * history.rules.scale if claim.assumes is Assumes.METRIC else 0

    def limits(self) -> str:
        if len(self.selected) != len(self.claim.selected):
            raise _Wrong("The selection lists something twice, or something that is no option.")
        if broken := self.problem.limits.broken_by(self.selected):
            raise _Wrong(f"The selection breaks {' and '.join(broken)}.")
        relaxed = ", as relaxed" if self.history.relaxed else ""
        return f"The selection meets every limit{relaxed}: {self._names(self.selected)}."

    def left_out(self) -> str:
        claim, outliers = self.claim, self.problem.rules.outliers
        count = int(np.sum(~self.ranked[:, self.columns].any(axis=1)))
        if claim.left_out != count:
            raise _Wrong(f"The selection leaves out {_people(count)}, not {claim.left_out}.")
        if not max(count, claim.least_left_out + outliers) <= claim.disregarded <= count + outliers:
            raise _Wrong(
                f"The bounds disregard {_people(claim.disregarded)}, which does not fit "
                f"{count} left out and {outliers} allowed as outliers."
            )
        return f"It leaves out {_people(count)}; the bounds disregard {_people(claim.disregarded)}."

    def fewest_left_out(self) -> str:
        least, count = self.claim.least_left_out, self.claim.left_out
        if least > 0 and (better := self._covering(self.ranked, least - 1)) is not None:
            raise _Wrong(f"Fewer than {least} are left out by: {self._names(better)}.")
        if least >= count:
            return "No selection within the limits leaves out fewer."
        return (
            f"No selection leaves out fewer than {least}; {count} is not claimed to be the least."
        )

    def assumption(self) -> str:
        self._bounds()
        if self.claim.assumes is Assumes.NOTHING:
            return "The bounds rest only on each person's own ranking and answers."
        return f"The bounds assume {self.claim.assumes} distances, and no answer refutes that."

    def upper(self) -> str:
        if (upper := self.claim.upper) is None:
            return "None is claimed."
        served = self._bounds()[1][:, self.columns].min(axis=1, initial=np.inf)
        cost = max(np.sort(served)[::-1][max(self.claim.disregarded, 0) :], default=0)
        if cost > upper + self.rounding:
            shown = "unbounded" if cost == np.inf else f"as much as {plain(cost)}"
            raise _Wrong(f"The cost is said to be at most {plain(upper)}, but may be {shown}.")
        return f"The selection's cost is at most {plain(upper)}."

    def lower(self) -> str:
        if (lower := self.claim.lower) is None or lower <= 0:
            return "None above 0 is claimed."
        better = self._covering(self._bounds()[0] < lower, self.claim.disregarded)
        if better is not None:
            raise _Wrong(
                f"This selection may cost less than {plain(lower)}: {self._names(better)}."
            )
        return f"No selection within the limits costs less than {plain(lower)}."

    def promise(self) -> str:
        claim, rules = self.claim, self.problem.rules
        complete, factor = claim.ending is Ending.COMPLETE, _FACTORS.get(rules.method)
        if claim.factor is not None:
            if claim.factor != factor or not complete or claim.assumes is not Assumes.METRIC:
                raise _Wrong(f"{rules.method} promises no factor of {claim.factor} in this case.")
            return f"{factor} is the factor in the theorem of {rules.method}, which was not rerun."
        if factor or not complete:
            return "Nothing is claimed beyond the bounds."
        if claim.upper is None or claim.upper > rules.target * (claim.lower or 0):
            raise _Wrong(f"The bounds do not reach the target of {plain(rules.target)}.")
        return f"The upper bound is at most {plain(rules.target)} times the lower, as agreed."

    def counts(self) -> str:
        true = replace(
            self.history.counted(self.claim),
            number=len(self.history.results),
            method=self.problem.rules.method,
            conflicts=self.evidence.conflicts(),
        )
        if fields := _differences(self.claim, true):
            raise _Wrong(f"The log gives other values for: {fields}.")
        simulated = " The answers were simulated." if true.simulated else ""
        return f"Questions: {true.questions}. Rounds: {true.rounds}.{simulated}"

    def log(self) -> str:
        if fields := _differences(self.claim, self.history.results[-1]):
            raise _Wrong(f"The result differs from the one in the log in: {fields}.")
        since = (
            " It has been reopened since, and what followed is ignored." if self.reopened else ""
        )
        return f"The log leads to this result, number {self.claim.number} of the session.{since}"

    def fingerprint(self) -> str:
        true = fingerprint(self.problem, self.history.answers, self.claim)
        if true != self.claim.fingerprint:
            raise _Wrong(f"The record's fingerprint is {true}, not {self.claim.fingerprint}.")
        return f"It is {true}. Compare that with the one that the group saw."

    def _covering(self, reaches: NDArray[np.bool_], spare: int) -> list[Option] | None:
        until = time.monotonic() + self.seconds
        return covering(self.problem.options, self.problem.limits, reaches, spare, until)

    def _bounds(self) -> tuple[tables.Table, tables.Table]:
        if isinstance(self._tables, str):
            raise _Unfounded(f"Distances cannot be assumed {self.claim.assumes}: {self._tables}.")
        return self._tables

    @cached_property
    def _tables(self) -> tuple[tables.Table, tables.Table] | str:
        """Each distance's bounds under the result's assumption, or why that may not be made."""
        evidence, people = self.evidence, len(self.problem.people)
        if self.claim.assumes is Assumes.NOTHING:
            return tables.own_words(evidence)
        if self.problem.rules.assume_nothing:
            return "the rules say to assume nothing"
        if self.problem.kind is not Kind.COMMITTEE or people < _FEWEST_FOR_MUTUAL:
            return f"that takes a committee from {_FEWEST_FOR_MUTUAL} or more people"
        if not np.array_equal(np.sort(evidence.tiers), np.tile(np.arange(people), (people, 1))):
            return "not everybody ranked everybody without ties"
        if tables.tangled(evidence):
            return "the rankings speak against it"
        derive = tables.metric if self.claim.assumes is Assumes.METRIC else tables.mutual
        low, high = derive(evidence)
        return "the answers refute it" if (low > high + self.rounding).any() else (low, high)

    def _names(self, options: list[Option]) -> str:
        labels = option_labels(self.history)
        return ", ".join(labels[option.id] for option in options) or "nothing"


def _differences(one: Result, other: Result) -> str:
    return ", ".join(name for name, value in asdict(one).items() if value != asdict(other)[name])


def _people(count: int) -> str:
    return {0: "nobody", 1: "1 person"}.get(count, f"{count} people")
