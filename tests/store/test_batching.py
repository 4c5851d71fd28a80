import asyncio

import pytest

from elicit.store.batching import Batcher


class Trips:
    """Each trip waits until it is let go, and replies with what it carried."""

    def __init__(self):
        self.gate, self.error = asyncio.Semaphore(0), None
        self.batcher = Batcher(self.trip)

    async def trip(self, items):
        await self.gate.acquire()
        if self.error:
            raise self.error
        return "".join(items)

    async def arrive(self, items):
        tasks = [asyncio.create_task(self.batcher.join(item)) for item in items]
        for _ in range(2):  # to join, and to set off
            await asyncio.sleep(0)
        return tasks

    def let_go(self):
        for _ in range(5):
            self.gate.release()


async def test_those_who_come_together_share_a_trip_and_those_who_come_during_it_the_next():
    trips = Trips()
    tasks = [*await trips.arrive("ab"), *await trips.arrive("c"), *await trips.arrive("d")]
    trips.let_go()
    assert await asyncio.gather(*tasks) == ["ab", "ab", "cd", "cd"]


async def test_everybody_on_a_failed_trip_is_told():
    trips = Trips()
    tasks, trips.error = await trips.arrive("abc"), OSError()
    trips.let_go()
    assert await asyncio.gather(*tasks, return_exceptions=True) == [trips.error] * 3


async def test_a_cancelled_leader_strands_nobody():
    trips = Trips()
    (first,), (leader, *followers) = await trips.arrive("a"), await trips.arrive("bcd")
    leader.cancel()
    with pytest.raises(asyncio.CancelledError):
        await leader
    trips.let_go()
    assert await asyncio.gather(first, *followers) == ["a", "cd", "cd"]
