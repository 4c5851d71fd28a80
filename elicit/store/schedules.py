"""A session's deadlines as a row. They are written through a `LogWriter`, under the log's lock."""

from datetime import timedelta
from typing import Any

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from elicit.log.deadlines import Schedule
from elicit.store.rows import aware, naive, new_edition, put
from elicit.store.tables import schedules

COLUMNS = [column for column in schedules.c if not column.primary_key]


async def read(connection: AsyncConnection, session: str) -> Schedule:
    rows = await connection.execute(sa.select(schedules).filter_by(session_id=session))
    return as_schedule(rows.first())


async def write(connection: AsyncConnection, session: str, schedule: Schedule) -> None:
    lasts = schedule.round_lasts
    await put(
        connection,
        schedules,
        session_id=session,
        ranking_ends=naive(schedule.ranking_ends),
        round_lasts=None if lasts is None else round(lasts.total_seconds()),
        round_ends=naive(schedule.round_ends),
        since=naive(schedule.since),
        zone=schedule.zone,
        stalled=schedule.stalled,
    )
    await new_edition(connection, session)


def as_schedule(row: Any) -> Schedule:
    if row is None or row.zone is None:  # no row, or none to join
        return Schedule()
    return Schedule(
        ranking_ends=aware(row.ranking_ends),
        round_lasts=None if row.round_lasts is None else timedelta(seconds=row.round_lasts),
        round_ends=aware(row.round_ends),
        since=aware(row.since),
        zone=row.zone,
        stalled=row.stalled,
    )
