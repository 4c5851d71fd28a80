"""Read a folder of rooms in which every answer is known. docs/benchmarks.md gives the layout."""

import csv
import json
from pathlib import Path

import numpy as np

from benchmarks.families import Group
from benchmarks.untidy import Room
from elicit.formats.intake import Request, read_problem
from elicit.formats.tables.source import Source
from elicit.model.problem import Problem, Rules


def read_rooms(folder: Path) -> list[Room]:
    return [_room(case.parent) for case in sorted(folder.glob("*/case.json"))]


def _room(folder: Path) -> Room:
    case = json.loads((folder / "case.json").read_text(encoding="utf-8"))
    files = {
        name: Source.from_path(path)
        for name in ("people", "projects", "options", "rankings")
        if (path := folder / f"{name}.csv").exists()
    }
    budget = str(case["budget"]) if "budget" in case else None
    request = Request(**files, size=case.get("size"), budget=budget, rules=Rules(method="frugal"))
    problem = read_problem(request).problem
    return Room(*(_group(problem, folder / name) for name in ("steps.csv", "given.csv")))


def _group(problem: Problem, path: Path) -> Group:
    with path.open(encoding="utf-8", newline="") as file:
        rows = {row["id"]: row for row in csv.DictReader(file)}
    cells = [[rows[who.id][one.id] or "inf" for one in problem.options] for who in problem.people]
    return Group(problem, np.array(cells, dtype=float))
