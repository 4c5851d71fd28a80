"""Keep a session's history in step with its stored log, to which others may be adding."""

import asyncio
from collections.abc import Callable

from elicit.core.errors import ElicitError
from elicit.core.facts import Fact
from elicit.core.history import History, phase_after
from elicit.store.gathering import Gatherer
from elicit.store.logs import Logs

Move = Callable[[History], list[Fact]]


class Journal:
    """A move sees the history under the write lock. Its facts show there only once committed."""

    def __init__(self, logs: Logs, id: str, history: History) -> None:
        self._logs, self._id, self._history = logs, id, history
        self._writing = asyncio.Lock()  # so that waiting writers hold no connection
        self._together = Gatherer(self._write_all)

    async def catch_up(self) -> None:
        seen = len(self._history.log)
        self._absorb(seen, await self._logs.since(self._id, seen))

    async def write(self, move: Move) -> list[Fact]:
        history = self._history
        async with self._writing:
            seen = len(history.log)
            async with self._logs.pen(self._id, seen) as pen:
                self._absorb(seen, pen.missed)
                seen, added = len(history.log), move(history)
                if added:
                    await pen.append(added, phase_after(history.phase, history.kind, added))
            self._absorb(seen, added)
        return added

    async def write_together(self, move: Move) -> None:
        """Share a transaction with whoever else waits, or a full hall would queue for the disk.

        Moves in one transaction do not see each other's facts, so this is for answers alone.
        """
        if refusal := (await self._together.join(move)).get(move):
            raise refusal

    async def _write_all(self, moves: list[Move]) -> dict[Move, ElicitError]:
        refusals = {}

        def all_of_them(history: History) -> list[Fact]:
            added = []
            for move in moves:
                try:
                    added += move(history)
                except ElicitError as refusal:
                    refusals[move] = refusal
            return added

        await self.write(all_of_them)
        return refusals

    def _absorb(self, seen: int, following: list[Fact]) -> None:
        # Another task may have read some of these in the meantime.
        for fact in following[len(self._history.log) - seen :]:
            self._history.apply(fact)
