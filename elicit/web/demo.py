"""Simulated neighbours for one real person."""

import asyncio
from contextlib import suppress

from elicit.model.errors import ElicitError
from elicit.sessions.demo import Demo
from elicit.sessions.session import Session
from elicit.sessions.simulation import simulate

_PAUSE = 1.0  # seconds


async def play_neighbours(session: Session, demo: Demo) -> None:
    """Answer for everybody but the visitor, for ever: the organiser may reopen the session."""
    while True:
        with suppress(ElicitError):  # such as a clash, which the organiser's page explains
            await simulate(session, demo.distances, but=demo.you)
        await asyncio.sleep(_PAUSE)
