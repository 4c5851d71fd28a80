"""Keep a session's history in step with its stored log, to which others may be adding."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field

from elicit.core.errors import ElicitError
from elicit.core.facts import Fact
from elicit.core.history import History, phase_after
from elicit.store.logs import Logs

Move = Callable[[History], list[Fact]]


@dataclass
class _Batch:
    moves: list[Move] = field(default_factory=list)
    errors: dict[Move, Exception] = field(default_factory=dict)
    saved: bool = False
    over: asyncio.Event = field(default_factory=asyncio.Event)


class Journal:
    """A move sees the history under the write lock. Its facts show there only once committed."""

    def __init__(self, logs: Logs, id: str, history: History) -> None:
        self._logs, self._id, self._history = logs, id, history
        self._writing = asyncio.Lock()  # so that waiting writers hold no connection
        self._gathering: _Batch | None = None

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
        while True:
            leads, batch = self._gathering is None, self._gathering or _Batch()
            batch.moves.append(move)
            if leads:
                await self._lead(batch)
            await batch.over.wait()
            if move in batch.errors:
                raise batch.errors[move]
            if batch.saved:  # or else its leader was cancelled
                return

    async def _lead(self, batch: _Batch) -> None:
        def together(history: History) -> list[Fact]:
            self._gathering = None
            added = []
            for move in batch.moves:
                try:
                    added += move(history)
                except ElicitError as refusal:
                    batch.errors[move] = refusal
            return added

        self._gathering = batch
        try:
            await self.write(together)
            batch.saved = True
        except Exception as error:
            batch.errors = dict.fromkeys(batch.moves, error)
        finally:
            if self._gathering is batch:
                self._gathering = None
            batch.over.set()

    def _absorb(self, seen: int, following: list[Fact]) -> None:
        # Another task may have read some of these in the meantime.
        for fact in following[len(self._history.log) - seen :]:
            self._history.apply(fact)
