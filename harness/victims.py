"""Real `elicit` processes that share a database and a still clock, and an assassin among them.

They are forked from one that has loaded the libraries, since loading takes longer than a trial.
"""

import asyncio
import multiprocessing
import os
import re
import signal
import sys
import time
from collections import Counter
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from yarl import URL

from harness.clocks import StillClock

# The longest delay before the kill, in seconds: about as long as each activity takes.
SPANS = {
    "saving": 0.004,
    "ranking": 0.004,
    "writing": 0.004,
    "expiring": 0.006,
    "computing": 0.02,
    "creating": 0.01,
    "migrating": 0.03,
    "mailing": 0.03,
}
PATIENCE = 180  # seconds for a whole trial, on a busy computer

_FORKS = multiprocessing.get_context("forkserver")
_LOADED_ON_USE = ["asyncpg", "numpy.ma", "sqlalchemy.ext.asyncio", "tzlocal"]
# A fork runs the imports of the main script again.
_MAIN = ["pytest"] if "pytest" in sys.modules else []
_FORKS.set_forkserver_preload(["harness.announcing", *_LOADED_ON_USE, *_MAIN])


def _child(words, environment, printed, *more):
    from harness.announcing import run

    os.environ.update(environment)
    for stream in (1, 2):
        os.dup2(os.open(f"{printed}.{stream}", os.O_WRONLY), stream)
    run(words, *more)


class Process:
    def __init__(self, words, environment, printed, *more):
        self._files = [printed.with_suffix(f".{stream}") for stream in (1, 2)]
        for file in self._files:
            file.touch()
        self._fork = _FORKS.Process(target=_child, args=(words, environment, printed, *more))
        self._fork.start()

    @property
    def alive(self):
        return self._fork.is_alive()

    @property
    def printed(self):
        return self._files[0].read_text()

    @property
    def killed(self):
        """To end in any other way than this, or well, fails the trial."""
        code = self._fork.exitcode
        assert code in (None, 0, -signal.SIGKILL), self._files[1].read_text()
        return code == -signal.SIGKILL

    async def address(self):
        """Where `serve` listens, once it does. None if it was killed first."""
        while not self.killed:
            text = self.printed + self._files[1].read_text()
            if found := re.search(r"http://127\.0\.0\.1:\d+(?=\D)", text):
                return URL(found[0])
            await asyncio.sleep(0.02)
        return None

    def end(self):
        self._fork.kill()
        self._fork.join()


class Scene:
    """For each `(activity, nth)` of the plan in turn, kills whoever begins it for the nth time."""

    def __init__(self, location, rng, plan, environment, folder):
        self.location, self.folder, self.clock = location, folder, StillClock()
        self.inside = []  # for each kill so far, whether it came before the activity had ended
        self._plan = [(*step, rng.uniform(0, SPANS[step[0]])) for step in plan]
        self._environment, self._processes = environment, []
        self._listen, self._tell = _FORKS.Pipe(duplex=False)
        self.set_clock(self.clock.now)

    def set_clock(self, now):
        self.clock.now = now
        (self.folder / "soon").write_text(now.isoformat())
        (self.folder / "soon").replace(self.folder / "now")

    def start(self, *words):
        printed, clock = self.folder / str(len(self._processes)), self.folder / "now"
        words = ["--db", self.location, *map(str, words)]
        self._processes.append(Process(words, self._environment, printed, self._tell, clock))
        return self._processes[-1]

    async def run(self, *words):
        """A command, to its end or its death."""
        process = self.start(*words)
        while process.alive:  # noqa: ASYNC110
            await asyncio.sleep(0.01)
        return process

    async def succeed(self, *words):
        assert not (await self.run(*words)).killed

    def _assassin(self):
        open_now = Counter()

        def hear():
            pid, activity, change = self._listen.recv()
            open_now[pid, activity] += change
            return pid, activity if change > 0 else None

        with suppress(EOFError):
            for activity, nth, delay in self._plan:
                while nth:
                    pid, begun = hear()
                    nth -= begun == activity
                time.sleep(delay)
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
                with suppress(EOFError):
                    while self._listen.poll():
                        hear()
                self.inside.append(open_now[pid, activity] > 0)
            while True:
                hear()


@asynccontextmanager
async def scene(location, rng, plan, environment=None):
    """Fails unless every kill of the plan was made."""
    with TemporaryDirectory() as folder:
        set_up = Scene(location, rng, plan, environment or {}, Path(folder))
        assassin = asyncio.create_task(asyncio.to_thread(set_up._assassin))
        try:
            async with asyncio.timeout(PATIENCE):
                yield set_up
        finally:
            for process in set_up._processes:
                process.end()
            set_up._tell.close()
            await assassin
            set_up._listen.close()
    assert len(set_up.inside) == len(plan), f"nobody began {plan[len(set_up.inside)]}"
