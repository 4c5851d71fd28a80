"""A room's deadline, as pages show it."""

from dataclasses import dataclass
from datetime import datetime

from elicit.i18n.locales import LocalVoice, said_time
from elicit.log.history import BEFORE_QUESTIONS
from elicit.rooms.room import Room


@dataclass(frozen=True)
class Countdown:
    ends: datetime
    left: float  # seconds
    zone: str
    ranking: bool  # or else it is a round's

    def said(self, voice: LocalVoice) -> str:
        """The deadline in the organiser's zone, for a browser that cannot tell its own."""
        return said_time(self.ends, self.zone, voice)


def countdown_of(room: Room) -> Countdown | None:
    if not (ends := room.deadline):
        return None
    left = round((ends - room.session.clock()).total_seconds(), 1)
    return Countdown(ends, left, room.schedule.zone, room.history.phase in BEFORE_QUESTIONS)
