"""Keep a session's history in step with its stored log, to which others may be adding."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime

from elicit.log.batches import Batch
from elicit.log.deadlines import AWAITING_ANEW, Schedule, restarted
from elicit.log.facts import Fact
from elicit.log.history import History, phase_after
from elicit.model.errors import ElicitError
from elicit.model.times import Clock
from elicit.store.batching import Batcher
from elicit.store.logs import Logs, LogWriter

Move = Callable[[History], list[Fact]]
TimedMove = Callable[[History, Schedule, datetime], tuple[list[Fact], Schedule]]


class Journal:
    """The one way to change a session's history, and to learn of others' changes.

    A move sees the history under the write lock. Its facts show there only once committed.
    """

    def __init__(self, logs: Logs, id: str, history: History, clock: Clock) -> None:
        self._logs, self._id, self._history, self._clock = logs, id, history, clock
        self._writing = asyncio.Lock()  # so that waiting writers hold no connection
        self._together = Batcher(self._write_all)

    async def catch_up(self) -> None:
        seen = len(self._history.log)
        self._absorb(seen, await self._logs.since(self._id, seen))

    async def schedule(self) -> Schedule:
        return await self._logs.schedule(self._id)

    async def write(self, move: Move) -> list[Fact]:
        """Make the move, and return its facts. One that opens a round also starts its clock."""

        async def work(writer: LogWriter) -> list[Fact]:
            added = move(self._history)
            if any(isinstance(fact, AWAITING_ANEW) for fact in added):
                old = await writer.schedule()
                if (new := restarted(self._history, old, added, self._now())) != old:
                    await writer.reschedule(new)
            return added

        return await self._write(work)

    async def write_timed(self, move: TimedMove) -> list[Fact]:
        """Like `write`, for a move that reads or changes the deadlines."""

        async def work(writer: LogWriter) -> list[Fact]:
            old = await writer.schedule()
            added, new = move(self._history, old, self._now())
            if new != old:
                await writer.reschedule(new)
            return added

        return await self._write(work)

    async def _write(self, work: Callable[[LogWriter], Awaitable[list[Fact]]]) -> list[Fact]:
        history = self._history
        async with self._writing:
            seen = len(history.log)
            async with self._logs.writer(self._id, seen) as writer:
                self._absorb(seen, writer.missed)
                seen, added = len(history.log), await work(writer)
                if added:
                    await writer.append(added, phase_after(history.phase, history.kind, added))
            self._absorb(seen, added)
        return added

    async def write_together(self, move: Move) -> None:
        """Make the move in one transaction with others that wait, to spare a queue for the disk."""
        if refusal := (await self._together.join(move)).get(move):
            raise refusal

    async def _write_all(self, moves: list[Move]) -> dict[Move, ElicitError]:
        """Make the moves in as few transactions as may be. Returns why any were refused."""
        waiting, refusals = deque(moves), {}

        def as_many_as_may(history: History) -> list[Fact]:
            shared = Batch(history)
            while waiting:
                try:
                    if not shared.take(waiting[0](history)):
                        break
                except ElicitError as refusal:
                    refusals[waiting[0]] = refusal
                waiting.popleft()
            return shared.facts

        while waiting:
            await self.write(as_many_as_may)
        return refusals

    def _now(self) -> datetime:
        return self._clock().astimezone(UTC)

    def _absorb(self, seen: int, following: list[Fact]) -> None:
        # Another task may have read some of these in the meantime.
        for fact in following[len(self._history.log) - seen :]:
            self._history.apply(fact)
