"""The best that any rule could do for a group, knowing every distance. No method's code is used."""

from dataclasses import dataclass

import highspy
import numpy as np

from benchmarks.families import Group
from elicit.model.share_cap import barred


@dataclass(frozen=True)
class Truth:
    best_pairs: np.ndarray  # the pairs that give somebody the best that they could get
    optimum: float  # the least worst distance of anybody else who is served
    least_rms: float  # among the selections that leave out the fewest, who count as 100


def truth(group: Group) -> Truth:
    """The optimum, for strict rankings and a size or a budget as the only limit."""
    table = group.distances
    ranked = np.isfinite(table)
    left_out = _least(group, 1.0 * ~ranked)
    options = range(table.shape[1])
    contenders, best_pairs = np.zeros(len(options), dtype=bool), np.zeros_like(ranked)
    for option in options:
        if not contenders[option] and (found := _reaching(group, ranked, left_out, option)).any():
            contenders |= found
    column = {option.id: n for n, option in enumerate(group.problem.options)}
    for row, person in enumerate(group.problem.people):
        ranking = [column[one] for (one,) in group.problem.rankings[person.id]]
        best_pairs[row, [one for one in ranking if contenders[one]][:1]] = True
    if not group.problem.items:
        np.fill_diagonal(best_pairs, True)
    counted = np.where(best_pairs, 0, table)
    radii = np.unique(counted[ranked])
    optimum = next(r for r in radii if _least(group, 1.0 * (counted > r)) <= left_out)
    dear = 1e4 * len(table)  # so that nobody is left out to lower the sum
    squares = _least(group, np.where(ranked, table**2, dear)) - left_out * (dear - 1e4)
    return Truth(best_pairs, float(optimum), float(np.sqrt(squares / len(table))))


def _least(group: Group, penalties: np.ndarray) -> int:
    """The least sum of everybody's least penalty among the selected options."""
    highs, _ = _program(group, penalties)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"The solver has no optimum: {highs.getModelStatus().name}.")
    return round(highs.getObjectiveValue())


def _reaching(group: Group, ranked: np.ndarray, left_out: int, option: int) -> np.ndarray:
    """A selection with this option that leaves out no more; nothing if there is none."""
    highs, options = _program(group, 1.0 * ~ranked)
    highs.addRow(1, 1, 1, np.array([option]), np.ones(1))
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    chosen = np.array(highs.getSolution().col_value[:options]) > 0.5
    return chosen & (solved and round(highs.getObjectiveValue()) <= left_out)


def _program(group: Group, penalties: np.ndarray) -> tuple[highspy.Highs, int]:
    problem, highs = group.problem, highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    out, count = barred(problem), len(problem.options)
    chosen = highs.addIntegrals(count, ub=[int(one.id not in out) for one in problem.options])
    if problem.limits.size:
        highs.addConstr(chosen.sum() == problem.limits.size)
    else:
        prices = np.array([float(option.price) for option in problem.options])
        highs.addRow(0, float(problem.limits.budget), count, np.arange(count), prices)
    for row in penalties:
        levels = np.unique([0, *row, penalties.max()])
        for level, rise in zip(levels, np.diff(levels), strict=False):
            slack = highs.addVariable(ub=1, obj=rise)
            columns = np.append(np.flatnonzero(row <= level), slack.index)
            highs.addRow(1, np.inf, len(columns), columns, np.ones(len(columns)))
    return highs, count
