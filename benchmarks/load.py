"""A whole meeting on loopback: a hall joins, ranks by taps, answers, and gets the result at once.

python -m benchmarks.load [--people 500 5000] [--database SQLite PostgreSQL]
"""

import argparse
import asyncio
import gc
import os
import random
import re
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from yarl import URL

import elicit
from benchmarks.phones import Browser, Phone, Tally
from elicit import system
from elicit.model.rankings import flat
from elicit.rooms.registry import Rooms
from elicit.rooms.room import Link, LinkRole
from elicit.web.serving.addresses import path_of
from harness import databases
from harness.groups import town
from harness.processes import organiser_link, started

DOORS_OPEN = 60  # seconds within which everybody arrives
PROJECTS = 40
KINDS = [
    *("join form", "style or script", "join", "ballot", "tap", "ranking", "waiting page"),
    *("question", "answer", "result", "live stream", "projector", "organiser's page"),
]
_WORDS = "A made-up project, with about as much to say for itself as a real one has. " * 3


@dataclass
class Meeting:
    tally: Tally
    lost: int
    megabytes: float
    cores: dict[str, list[float]]  # each second's use, by the server and by the phones


def made_up(people: int, method: str) -> tuple[elicit.Problem, dict[str, dict[str, float]]]:
    """A budget that nobody has joined yet, and each newcomer's distances."""
    problem, distances = town(people, PROJECTS, method=method)
    tastes: dict[str, dict[str, float]] = {}
    for (who, about), distance in distances.items():
        tastes.setdefault(f"Resident {who}", {})[about] = distance
    items = (replace(one, name=f"Project {one.id}", description=_WORDS) for one in problem.items)
    return replace(problem, people=(), rankings={}, items=tuple(items)), tastes


async def hold_meeting(sign_in: URL, join: Link, tastes: dict[str, dict[str, float]]) -> Tally:
    tally, rng, path = Tally(), random.Random(0), f"/organiser/sessions/{join.session_id}"
    desk, wall = Browser(sign_in.port, tally), Browser(sign_in.port, tally)
    phones = [Phone(sign_in.port, tally, name, taste) for name, taste in tastes.items()]
    await desk.fetch("signing in", sign_in.path)
    page = await desk.open(path, "organiser's page")
    projector = "/projector/" + page.after('href="/projector/')

    async def arrive(phone: Phone) -> None:
        await asyncio.sleep(rng.uniform(0, DOORS_OPEN))
        await phone.take_part(path_of(join))

    try:
        async with asyncio.timeout(600), asyncio.TaskGroup() as hall:
            tasks = [hall.create_task(arrive(phone)) for phone in phones]
            tasks.append(hall.create_task(desk.follow(path, "", "organiser's page")))
            tasks.append(hall.create_task(wall.follow(projector, "", "projector")))
            while len(tally.rankings) < len(phones):  # noqa: ASYNC110
                await asyncio.sleep(0.5)
            form = {"csrf": page.after('name="csrf" value="'), "do": "stop-admitting"}
            await desk.fetch("organiser's page", path, form)
            for phone in phones:
                await phone.has_result.wait()
            await asyncio.sleep(2)  # for the last streams to open
            for task in tasks:
                task.cancel()
    except* Exception as failures:
        tally.errors += map(repr, failures.exceptions)
    for browser in (desk, wall, *phones):
        browser.close()
    return tally


async def watch_cores(pids: dict[str, int], cores: dict[str, list[float]]) -> None:
    def used(pid: int) -> float:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    while True:
        began, before = time.perf_counter(), {name: used(pid) for name, pid in pids.items()}
        await asyncio.sleep(1)
        for name, pid in pids.items():
            cores[name].append((used(pid) - before[name]) / (time.perf_counter() - began))


def peak_megabytes(pid: int) -> float:
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


async def measure(location: str, people: int, method: str) -> Meeting:
    problem, tastes = made_up(people, method)
    async with elicit.connect(location) as database:
        session = await database.create("hall", problem, joining=True)
        join = await (await Rooms(database).open(session.id)).link(LinkRole.JOIN)
    async with started(location, "serve", "--port", "0") as server:
        sign_in = await organiser_link(server)
        cores: dict[str, list[float]] = {"server": [], "phones": []}
        watch = asyncio.create_task(
            watch_cores({"server": server.pid, "phones": os.getpid()}, cores)
        )
        gc.disable()  # or the phones' own pauses would count as the server's
        tally = await hold_meeting(sign_in, join, tastes)
        gc.enable()
        watch.cancel()
        megabytes = peak_megabytes(server.pid)
    async with elicit.connect(location) as database:  # after the server was killed
        history = (await database.open("hall")).history
    lost = len(tally.joined - history.people.keys())
    lost += sum(flat(history.ranking_of(who)) != sent for who, sent in tally.rankings.items())
    lost += len(tally.answers.items() - history.answers.items())
    return Meeting(tally, lost, megabytes, cores)


def figures(meeting: Meeting) -> dict[str, str]:
    tally, cores = meeting.tally, os.cpu_count() or 1
    rows = {
        f"{kind.capitalize()}, ms": " / ".join(
            f"{1000 * s:.0f}" for s in np.percentile(tally.seconds[kind] or [np.nan], [50, 95])
        )
        for kind in KINDS
    }
    results = tally.arrivals["result-1"] or [np.nan]
    last_answer = max(tally.arrivals["saved"], default=np.nan)
    rows["Last answer to first result, s"] = f"{min(results) - last_answer:.1f}"
    rows["First result to last, s"] = f"{max(results) - min(results):.1f}"
    rows["Requests"] = f"{sum(map(len, tally.seconds.values())):,}"
    rows["Answers"] = f"{len(tally.answers):,}"
    for name, used in meeting.cores.items():
        shares = f"{np.mean(used) / cores:.0%} / {max(used) / cores:.0%}"
        rows[f"Share of {cores} cores, mean / busiest second: {name}"] = shares
    rows["Server's peak MB"] = f"{meeting.megabytes:.0f}"
    return rows | {"Errors": str(len(tally.errors)), "Lost": str(meeting.lost)}


def main() -> int:
    kinds = ["SQLite", "PostgreSQL"] if databases.SERVER else ["SQLite"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--people", type=int, nargs="+", default=[500, 5000])
    parser.add_argument("--database", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--method", default="frugal")
    arguments = parser.parse_args()
    system.allow_open_files(4 * max(arguments.people) + 100)
    columns, failed = {}, False
    for kind in arguments.database:
        for people in arguments.people:
            with databases.scratch(kind) as location:
                meeting = asyncio.run(measure(location, people, arguments.method))
            for error in sorted(set(meeting.tally.errors))[:5]:
                print(error, file=sys.stderr)
            columns[f"{kind}, {people:,}"] = figures(meeting)
            failed |= bool(meeting.lost or meeting.tally.errors)
    print("| Median / 95th percentile |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for row in next(iter(columns.values())):
        print(f"| {row} |", " | ".join(column[row] for column in columns.values()), "|")
    if not databases.SERVER:
        print("\nPostgreSQL was skipped. To include it, run: .ci/with-postgres make bench")
    return failed


if __name__ == "__main__":
    sys.exit(main())
