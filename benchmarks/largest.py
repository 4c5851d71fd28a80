"""The largest committee that the limits allow, with full rankings, from its files to its result.

python -m benchmarks.largest [--people 3000]
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from elicit.model import capacity
from harness.processes import ELICIT


def write_group(folder: Path, people: int) -> np.ndarray:
    """People on a plane. Returns where."""
    spots = np.random.default_rng(0).uniform(0, 70, (people, 2))
    ids = np.array([f"p{number}" for number in range(people)])
    (folder / "people.csv").write_text("\n".join(["id", *ids]))
    with (folder / "rankings.csv").open("w") as sheet:
        print("id", *range(1, people), sep=",", file=sheet)
        for spot in spots:  # each row opens with its giver, who is nearest
            print(",".join(ids[np.linalg.norm(spots - spot, axis=1).argsort()]), file=sheet)
    return spots


def run(folder: Path, line: str) -> str:
    """Print a row of the table, and return what the command printed."""
    words = [*ELICIT, "--db", "elicit.db", *line.split()]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"elicit {line} failed")
    seconds, megabytes = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
    print(f"| `{line.split()[0]}` | {seconds:.1f} | {megabytes:.0f} |", flush=True)
    return printed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--people", type=int, default=capacity.OPTIONS)
    parser.add_argument("--method", default="certified")
    arguments = parser.parse_args()
    print("| Command | Processor seconds | Peak MB |\n|---|--:|--:|")
    with TemporaryDirectory() as name:
        folder = Path(name)
        spots = write_group(folder, arguments.people)
        files = "--people people.csv --rankings rankings.csv"
        run(folder, f"new all {files} --size 30 --method {arguments.method}")
        questions = json.loads(run(folder, "questions all --json"))
        run(folder, "status all")
        rows = ["who,about,value"]
        for question in questions:
            who, about = question["who"], question["about"]
            distance = np.linalg.norm(spots[int(who[1:])] - spots[int(about[1:])])
            rows.append(f"{who},{about},{distance:.2f}")
        (folder / "answers.csv").write_text("\n".join(rows))
        run(folder, "answer all --file answers.csv")
        run(folder, "finish all")
        run(folder, "export all --format record --output record.json")
        run(folder, "verify record.json")


if __name__ == "__main__":
    main()
