"""Take each session's next step once nobody is awaited, or their time is up."""

import asyncio
import logging
from collections.abc import Iterable
from dataclasses import dataclass

from elicit.log.history import Phase
from elicit.model.errors import ElicitError, NotFound, StoreError
from elicit.rooms.registry import Rooms
from elicit.rooms.room import Room, SessionVersion

_STORE_PAUSE = 2.0  # seconds: a database that failed may well be back by then

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Failure:
    revision: int
    message: str


class Scheduler:
    """Moves a server's sessions on.

    A step that fails is tried again when the session changes, or when the organiser asks.
    """

    def __init__(self, rooms: Rooms) -> None:
        self._rooms = rooms
        self._seen: dict[str, object] = {}
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._failures: dict[str, Failure] = {}

    def tend(self, versions: Iterable[SessionVersion]) -> None:
        """Start a task for each session that may be due, since it has changed or its time is up."""
        now = self._rooms.database.clock()
        for version in versions:
            id, end = version.session_id, version.schedule.end_of(version.phase)
            passed = end if end and end <= now else None
            changed = self._seen.get(id) != (version.revision, passed)
            if changed and (passed or version.phase is Phase.ASKING) and id not in self._tasks:
                self._seen[id] = (version.revision, passed)
                self._tasks[id] = asyncio.create_task(self._advance(version, late=bool(passed)))

    def failure(self, room: Room) -> str | None:
        """Why the step that is due has not been taken."""
        failure = self._failures.get(room.session.id)
        return failure.message if failure and failure.revision == len(room.history.log) else None

    def retry(self, room: Room) -> None:
        self._failures.pop(room.session.id, None)
        self._seen.pop(room.session.id, None)

    async def close(self) -> None:
        tasks = list(self._tasks.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def _advance(self, version: SessionVersion, late: bool) -> None:
        id = version.session_id
        try:
            room = await self._rooms.at(version)
            if late or room.history.due:
                await room.session.advance()
            self._failures.pop(id, None)
        except NotFound:
            self._failures.pop(id, None)
        except StoreError as error:
            self._failures[id] = Failure(version.revision, str(error))
            await asyncio.sleep(_STORE_PAUSE)
            self._seen.pop(id, None)
        except ElicitError as error:
            self._failures[id] = Failure(version.revision, str(error))
        except Exception as error:
            log.exception("A session's next step failed")
            message = f"The program failed ({type(error).__name__}). The server's log says more."
            self._failures[id] = Failure(version.revision, message)
        finally:
            del self._tasks[id]
