"""One run of the solver HiGHS, and what its reply amounts to. `solver` decides what to believe."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elicit.methods.arrays import Selection, Vector

Settings = Mapping[str, bool | int | float | str]

# The objective is whole, so a gap under 1 is closed. The rest of 1 is left for rounding errors.
_GAP, _ROUNDING = 0.9, 0.05
_OUT_OF_NODES = "kSolutionLimit"
_NOTHING_THERE = ("kInfeasible", "kUnboundedOrInfeasible", "kObjectiveBound")  # none is unbounded
_ALWAYS: Settings = {
    "output_flag": False,
    "threads": 1,  # or the reply could depend on the machine
    "mip_rel_gap": 0.0,
    "mip_abs_gap": _GAP,
    # Our own search has been there first, and these cost most of a small program's time.
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


class Row(NamedTuple):
    """`least <= factors @ x[columns] <= most`."""

    columns: Vector
    factors: Vector
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Model:
    """Minimise `costs @ x` over `0 <= x <= tops`, where the first `whole` variables are whole."""

    costs: Sequence[float]
    tops: Sequence[float]
    whole: int
    rows: Sequence[Row]
    goal: int | None = None  # any solution that low will do, and no other is of use


@dataclass(frozen=True, eq=False)
class Reply:
    """The whole variables of the best solution found, and the bound that the solver claims."""

    values: Vector | None
    bound: float  # infinite for "infeasible"; with a goal, that or 0
    nodes: int
    pivots: int = 0  # of the simplex method: a measure of the time taken that needs no clock


def run(model: Model, settings: Settings, start: Selection | None) -> Reply | None:
    """The reply of one run of HiGHS; None, with a warning, if it broke down.

    `start` suggests values for the first variables.
    """
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    goal = model.goal
    if goal is not None:
        settings = {**settings, "objective_target": goal + 0.5, "objective_bound": goal + 1 - _GAP}
    for name, value in {**_ALWAYS, **settings}.items():
        highs.setOptionValue(name, value)
    count, whole = len(model.costs), model.whole
    everything = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.array(model.tops, dtype=float))
    highs.changeColsCost(count, everything, np.array(model.costs, dtype=float))
    highs.changeColsIntegrality(whole, everything[:whole], np.ones(whole, dtype=np.uint8))
    columns, factors, least, most = zip(*model.rows, strict=True)
    starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
    entries = np.concatenate(columns).astype(np.int32), np.concatenate(factors).astype(float)
    sides = np.array(least, dtype=float), np.array(most, dtype=float)
    if highs.addRows(len(least), *sides, starts[-1], starts[:-1], *entries).name != "kError":
        if start is not None:
            highs.setSolution(len(start), everything[: len(start)], start.astype(float))
        # HiGHS keeps the workers of this thread's last run, and refuses any other number of them.
        highspy.Highs.resetGlobalScheduler(True)
        try:
            highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(True)
    status, info, solution = highs.getModelStatus().name, highs.getInfo(), highs.getSolution()
    if status == "kModelEmpty":  # no variables
        feasible = max(least) <= 0 <= min(most)
        return Reply(np.zeros(0), 0, 0) if feasible else Reply(None, math.inf, 0)
    work = info.mip_node_count, max(info.simplex_iteration_count, 0)
    if status in _NOTHING_THERE:
        return Reply(None, math.inf, *work)
    if status not in ("kOptimal", "kObjectiveTarget", _OUT_OF_NODES):
        warnings.warn(f"The solver HiGHS failed: {status[1:]}.", RuntimeWarning, stacklevel=1)
        return None
    values = np.round(solution.col_value[:whole]) if solution.value_valid else None
    bound = math.ceil(info.mip_dual_bound - _ROUNDING) if math.isfinite(info.mip_dual_bound) else 0
    if goal is None:
        return Reply(values, max(bound, 0), *work)
    if values is not None and info.objective_function_value < goal + 1 - _ROUNDING:
        return Reply(values, 0, *work)
    return Reply(None, math.inf if bound > goal else 0, *work)
