"""Times, lengths of time and time zones, as an organiser types them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from elicit.model.errors import ElicitError

Clock = Callable[[], datetime]

_SECONDS = {"week": 604_800, "day": 86_400, "hour": 3_600, "minute": 60, "second": 1}
_UNITS = {
    spelling: seconds
    for unit, seconds in (_SECONDS | {"min": 60, "sec": 1, "hr": 3_600}).items()
    for spelling in (unit[0], unit, f"{unit}s")
}
_PART = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?)\s*([a-z]+)\s*")
_OFFSET = re.compile(r"([+-])([01][0-9]):([0-5][0-9])")
_END_OF_DAY = time(23, 59)


def system_clock() -> datetime:
    """The time now, in UTC."""
    return datetime.now(UTC)


def parse_duration(text: str) -> timedelta:
    """The length of time in 90s, 15m, 1h30m or `2 days`. A day is 24 hours, whatever clocks do."""
    if (duration := _duration(text)) is None:
        raise ElicitError(
            f"Cannot read {text!r} as a length of time. Give a number and a unit, "
            "such as 90s, 15m, 12h or 2d."
        )
    return duration


def written_duration(duration: timedelta) -> str:
    """The length of time in words, which `parse_duration` reads back."""
    left, parts = round(duration.total_seconds()), []
    for unit in ("day", "hour", "minute", "second"):
        count, left = divmod(left, _SECONDS[unit])
        if count:
            parts.append(f"{count} {unit}{'' if count == 1 else 's'}")
    return " ".join(parts)


def parse_time(text: str, now: datetime, zone: tzinfo) -> datetime:
    """An ISO time, a day (its last minute), or a length of time from now.

    It is read in `zone`, unless it has an offset or is followed by a zone's name.
    """
    try:
        if (duration := _duration(text)) is not None:
            return (now.astimezone(UTC) + duration).astimezone(zone)
        written, _, name = text.strip().rpartition(" ")
        named = bool(written) and name[0].isalpha()
        moment = _iso(written.strip() if named else text.strip())
        zone = zone_named(name) if named else zone
        if moment.tzinfo is None:
            return _on_the_clock(moment, zone)
        # A zone knows of summer time, which an offset does not: keep it where the two agree.
        local = moment.astimezone(zone)
        return local if local.utcoffset() == moment.utcoffset() else moment
    except (ValueError, OverflowError):
        raise ElicitError(
            f"Cannot read {text!r} as a time. Write it as 2027-03-01T18:00+01:00, as "
            "2027-03-01 18:00 Europe/Warsaw, or as a length of time from now, such as 3d."
        ) from None


def zone_named(name: str) -> tzinfo:
    """The zone with this name or UTC offset: the reverse of `name_of`."""
    if offset := _OFFSET.fullmatch(name):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3]))
        return timezone(ahead if offset[1] == "+" else -ahead)
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name)
    raise ElicitError(f"There is no time zone {name!r}. Give one such as Europe/Warsaw or UTC.")


def name_of(moment: datetime) -> str:
    """The name of the time's zone, or its UTC offset if it has none."""
    if key := getattr(moment.tzinfo, "key", None):
        return str(key)
    offset = f"{moment:%z}"
    return f"{offset[:3]}:{offset[3:5]}" if moment.utcoffset() else "UTC"


def zone_or_local(name: str) -> tzinfo:
    """A stored zone, or this computer's if there is none that it knows."""
    from tzlocal import get_localzone_name

    with suppress(ElicitError):
        return zone_named(name)
    with suppress(ElicitError, LookupError, ValueError, OSError):
        return zone_named(get_localzone_name() or "")
    return datetime.now().astimezone().tzinfo or UTC


def _duration(text: str) -> timedelta | None:
    text = text.strip().lower()
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text) or any(unit not in _UNITS for _, unit in parts):
        return None
    seconds = sum(float(number) * _UNITS[unit] for number, unit in parts)
    return timedelta(seconds=round(seconds)) if seconds < timedelta.max.total_seconds() else None


def _iso(text: str) -> datetime:
    with suppress(ValueError):
        return datetime.combine(date.fromisoformat(text), _END_OF_DAY)
    return datetime.fromisoformat(text.upper())


def _on_the_clock(reading: datetime, zone: tzinfo) -> datetime:
    """The moment at which clocks in `zone` show `reading`, if there is exactly one."""
    first, second = (reading.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() == second.utcoffset():
        return first
    how = "twice" if first.timestamp() < second.timestamp() else "not at all"
    raise ElicitError(
        f"The clocks change in {name_of(first)} that night, so {reading:%Y-%m-%d %H:%M} comes "
        f"{how}. Choose another time."
    )
