"""Read a folder of populations whose every answer is known. docs/benchmarks.md has the layout."""

import csv
import json
from pathlib import Path

import numpy as np

from benchmarks.families import Group
from benchmarks.untidy import Population
from elicit.formats.intake import Request, read_problem
from elicit.formats.tables.source import Source
from elicit.model.problem import Problem, Rules


def read_populations(folder: Path) -> list[Population]:
    return [_population(case.parent) for case in sorted(folder.glob("*/case.json"))]


def _population(folder: Path) -> Population:
    case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
    files = {
        name: Source.from_path(path)
        for name in ("people", "projects", "options", "rankings")
        if (path := folder / f"{name}.csv").exists()
    }
    budget = str(case["budget"]) if "budget" in case else None
    request = Request(**files, size=case.get("size"), budget=budget, rules=Rules(method="frugal"))
    problem = read_problem(request).problem
    return Population(*(_group(problem, folder / name) for name in ("steps.csv", "given.csv")))


def _group(problem: Problem, path: Path) -> Group:
    with path.open(encoding="utf-8", newline="") as file:
        rows = {row["id"]: row for row in csv.DictReader(file)}
    cells = [[rows[who.id][one.id] or "inf" for one in problem.options] for who in problem.people]
    return Group(problem, np.array(cells, dtype=float))
