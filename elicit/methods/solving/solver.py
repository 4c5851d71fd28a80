"""Integer programs over selections, solved by HiGHS within a fixed amount of work.

The solver computes in floating point and has its faults, so no single reply is believed.

- It gets a relaxation with small whole coefficients, in which every selection within the limits
  fits with some slack. What it finds is checked exactly, and cut off if it overspends.
- A bound, "infeasible" included, stands only as far as two runs both prove it, at least one of them
  without presolve.
"""

import math
from dataclasses import dataclass

import numpy as np

from elicit.methods.arrays import Reach, Selection, Vector
from elicit.methods.solving import highs
from elicit.methods.solving.constraints import Constraints
from elicit.methods.solving.highs import Model, Row, Settings

_GRAIN = 100_000  # the largest coefficient that the solver sees
_ATTEMPTS = 50  # at a selection that passes the exact check
# The third is used only if one of the others breaks down or is caught out.
_SOLVER_SETTINGS: tuple[Settings, ...] = (
    {"presolve": "on", "random_seed": 0},
    {"presolve": "off", "random_seed": 1},
    {"presolve": "off", "random_seed": 2},
)
# Rows that the start reaches this often are held back until a selection misses them. In a city's
# election that is most rows, and makes the proof ten times as quick.
_AMPLY = 4
_FEW_ROWS = 500  # so few are given at once, since another run would cost more than they do


@dataclass(frozen=True)
class Outcome:
    """The best selection found, if any, and a proven bound on the objective."""

    selection: Selection | None
    bound: float

    @property
    def impossible(self) -> bool:
        """Whether it is proven that no selection meets the requirements."""
        return self.bound == math.inf


@dataclass(eq=False)
class _CoverRows:
    """Rows that a selection should reach, and which of them the solver has been `given`."""

    reach: Reach
    weights: Vector
    may_miss: int | None  # None: what is missed counts in the objective
    given: Vector

    def missed(self, selection: Selection) -> float:
        """The weight of the rows that the selection misses, whether given or not."""
        return float(self.weights[~self.reach[:, selection].any(axis=1)].sum())

    def hold_back(self, start: Selection | None) -> None:
        """Keep from the solver the rows that `start` reaches amply, unless all are few."""
        if start is not None and len(self.reach) > _FEW_ROWS:
            self.given = self.reach[:, start].sum(axis=1) < _AMPLY

    def release_missed(self, selection: Selection) -> bool:
        """Whether the selection misses a row that was held back.

        If so, every row that it reaches at most once is given from now on.
        """
        times = self.reach[:, selection].sum(axis=1)
        if overlooked := bool((times[~self.given] == 0).any()):
            self.given |= times <= 1
        return overlooked


@dataclass(frozen=True)
class _RunResult:
    """What one run found: a checked selection and its objective, and an unchecked bound."""

    selection: Selection | None = None
    value: float = math.inf
    bound: float = 0


class Program:
    """An integer program that minimises over the selections within the constraints.

    Its first variables are the options. The objective must take whole values, and none below 0.
    """

    def __init__(self, constraints: Constraints) -> None:
        self.pivots = 0  # in all runs so far
        self._constraints = constraints
        self._options = constraints.use.shape[1]
        self._costs = [0.0] * self._options
        self._tops = [1.0] * self._options
        self._rows: list[Row] = []
        self._covers: list[_CoverRows] = []
        limits = zip(constraints.use, constraints.least, constraints.most, strict=True)
        for use, least, most in limits:
            unit = max(1, -(-int(use.max(initial=0)) // _GRAIN))  # rounded up
            columns = np.flatnonzero(use // unit)
            # Only money is ever rounded, and money has no minimum.
            self.require(columns, use[columns] // unit, least, most // unit + (unit > 1) / 2)

    def variable(self, cost: float = 0, top: float = 1) -> int:
        """Add a whole variable that ranges from 0 to `top`, and return its column."""
        self._costs.append(cost)
        self._tops.append(top)
        return len(self._costs) - 1

    def require(self, columns: Vector, factors: Vector, least: float, most: float) -> None:
        """Add the constraint `least <= factors @ x[columns] <= most`."""
        self._rows.append(Row(columns, factors.astype(float), float(least), float(most)))

    def add_cover(self, reach: Reach, weights: Vector, *, may_miss: int | None = None) -> None:
        """Require that the rows which a selection misses weigh at most `may_miss` in all.

        With no `may_miss`, their weight is added to the objective instead.
        """
        self._covers.append(_CoverRows(reach, weights, may_miss, np.ones(len(reach), dtype=bool)))

    def solve(self, nodes: int, start: Selection | None = None) -> Outcome:
        """The best selection found, and the bound that two runs prove, each in so many nodes.

        A `start` that is nearly right makes a large program quick, even if it breaks a requirement.
        """
        for cover in self._covers:
            cover.hold_back(start)
        best = _RunResult()
        claims: list[float] = []
        for settings in _SOLVER_SETTINGS:
            hint = start if best.selection is None else best.selection
            if (result := self._run(settings, nodes, hint)) is None:
                continue
            best = min(best, result, key=lambda one: one.value)
            # A bound above the value of a checked selection is false.
            claims = [claim for claim in [*claims, result.bound] if claim <= best.value]
            if len(claims) == 2:
                return Outcome(best.selection, min(claims))
            if claims == [0]:  # a second run could not raise that
                break
        return Outcome(best.selection, 0)

    def find(self, nodes: int, start: Selection | None = None) -> Selection | None:
        """The best selection found, if any, for a caller that needs no bound.

        One run is enough, unless it breaks down or says "infeasible". Weights need not be whole.
        """
        for cover in self._covers:
            cover.hold_back(start)
        result = self._run(_SOLVER_SETTINGS[0], nodes, start)
        if result is None or result.bound == math.inf:
            return self.solve(nodes, start).selection
        return result.selection

    def _run(self, settings: Settings, nodes: int, start: Selection | None) -> _RunResult | None:
        """What the solver finds on these settings; None if it breaks down.

        It is started again while its selection overspends, or misses rows that were held back.
        """
        bound, best = 0.0, _RunResult()
        for _ in range(_ATTEMPTS):
            reply = highs.run(self._model(), {**settings, "mip_max_nodes": nodes}, start)
            if reply is None:
                return None
            self.pivots += reply.pivots
            bound = max(bound, reply.bound)
            if reply.values is None:
                break
            selection = reply.values[: self._options] > 0
            if (value := self._value(reply.values)) < best.value:
                best, start = _RunResult(selection, value), selection
            mended = [self._cut_off(selection)]
            mended += [cover.release_missed(selection) for cover in self._covers]
            nodes -= reply.nodes
            if best.value <= bound or not any(mended) or (nodes < 1 and best.value < math.inf):
                break
            nodes = max(nodes, 1)
        return _RunResult(best.selection, best.value, bound)

    def _value(self, values: Vector) -> float:
        """The objective, reckoned exactly; infinite if these values break anything."""
        selection = values[: self._options] > 0
        kept = all(row.least <= values[row.columns] @ row.factors <= row.most for row in self._rows)
        if not (kept and self._constraints.allow(selection)):
            return math.inf
        value = float(values @ np.array(self._costs))
        for cover in self._covers:
            if cover.may_miss is None:
                value += cover.missed(selection)
            elif cover.missed(selection) > cover.may_miss:
                return math.inf
        return value

    def _cut_off(self, selection: Selection) -> bool:
        """Whether the selection overspends. If so, forbid it, and the same with dearer options."""
        constraints = self._constraints
        overspent = constraints.use[constraints.used(selection) > constraints.most]
        for use in overspent:
            chosen = selection & (use > 0)
            columns = np.flatnonzero(chosen | (use >= use[chosen].max()))
            self.require(columns, np.ones(len(columns)), 0, int(chosen.sum()) - 1)
        return len(overspent) > 0

    def _model(self) -> Model:
        """The program as HiGHS takes it, with a slack variable for each row that may be missed.

        A slack need not be whole: once the options are, the least slack is 0 or 1.
        """
        costs, rows = list(self._costs), list(self._rows)
        # With nothing else to minimise, a goal is several times as quick as a limit on the slack.
        goal = self._covers[0].may_miss if len(self._covers) == 1 and not any(costs) else None
        for cover in self._covers:
            may_miss, first, weights = cover.may_miss, len(costs), []
            given = zip(cover.reach[cover.given], cover.weights[cover.given], strict=True)
            for row, weight in given:
                columns = np.flatnonzero(row)
                if may_miss is None or weight <= may_miss:
                    columns = np.append(columns, len(costs))
                    costs.append(weight if may_miss is None or goal is not None else 0)
                    weights.append(weight)
                rows.append(Row(columns, np.ones(len(columns)), 1, math.inf))
            if may_miss is not None and goal is None:
                own_slacks = np.arange(first, len(costs))
                rows.append(Row(own_slacks, np.array(weights), -math.inf, may_miss))
        slacks = len(costs) - len(self._costs)
        return Model(costs, self._tops + [1.0] * slacks, len(self._costs), rows, goal)


def distinct(reach: Reach) -> tuple[Reach, Vector]:
    """The different rows, and how often each occurs."""
    packed = np.ascontiguousarray(np.packbits(reach, axis=1))
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return reach[first], counts
