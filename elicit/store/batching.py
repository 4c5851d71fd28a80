"""Let requests that arrive together share one trip to the database."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

Item = TypeVar("Item")
Reply = TypeVar("Reply")


@dataclass
class _Batch(Generic[Item, Reply]):
    items: list[Item] = field(default_factory=list)
    replies: list[Reply] = field(default_factory=list)  # one, once it has come
    error: Exception | None = None
    over: asyncio.Event = field(default_factory=asyncio.Event)


class Batcher(Generic[Item, Reply]):
    """Makes one call of `trip` for all the items that are waiting.

    Whoever comes while one trip is under way joins the next, so no reply predates its request.
    Alone, a caller waits for nobody. The busier it gets, the less each caller costs.
    """

    def __init__(self, trip: Callable[[list[Item]], Awaitable[Reply]]) -> None:
        self._trip = trip
        self._turn = asyncio.Lock()
        self._next: _Batch[Item, Reply] | None = None

    async def join(self, item: Item) -> Reply:
        """The reply, or the error, of a trip that carried this item. A trip may be repeated."""
        while True:
            leads, batch = self._next is None, self._next or _Batch()
            batch.items.append(item)
            if leads:
                await self._lead(batch)
            await batch.over.wait()
            if batch.error:
                raise batch.error
            if batch.replies:  # or else its leader was cancelled
                return batch.replies[0]

    async def _lead(self, batch: _Batch[Item, Reply]) -> None:
        self._next = batch
        try:
            async with self._turn:
                await asyncio.sleep(0)  # for those who came in the same turn of the loop
                self._next = None
                batch.replies.append(await self._trip(batch.items))
        except Exception as error:
            batch.error = error
        finally:
            if self._next is batch:
                self._next = None
            batch.over.set()
