from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from elicit import ElicitError
from elicit.model.times import name_of, parse_duration, parse_time, written_duration, zone_named

WARSAW = ZoneInfo("Europe/Warsaw")
NOW = datetime(2027, 3, 27, 11, tzinfo=UTC)  # noon there, on the day before summer time


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("90s", 90), ("15m", 900), ("2d", 172_800), ("1h30m", 5400), (" 1.5 Hours", 5400)],
)
def test_a_length_of_time(text, seconds):
    assert parse_duration(text) == timedelta(seconds=seconds)


@pytest.mark.parametrize("text", ["", "90", "-5m", "2 months", "d", "1e9s", "999999999w", "5m!"])
def test_what_is_no_length_of_time(text):
    with pytest.raises(ElicitError, match="such as 90s"):
        parse_duration(text)


@given(st.integers(1, 10**8))
def test_a_written_length_reads_back(seconds):
    length = timedelta(seconds=seconds)
    assert parse_duration(written_duration(length)) == length


@pytest.mark.parametrize(
    ("text", "utc", "zone"),
    [
        ("2027-03-27 18:00", "03-27 17:00", "Europe/Warsaw"),
        ("2027-03-28T18:00", "03-28 16:00", "Europe/Warsaw"),
        ("2027-03-28", "03-28 21:59", "Europe/Warsaw"),
        ("2027-03-28T18:00+02:00", "03-28 16:00", "Europe/Warsaw"),
        ("2027-03-28T18:00+01:00", "03-28 17:00", "+01:00"),
        ("2027-03-28T18:00-03:30", "03-28 21:30", "-03:30"),
        ("2027-03-28t18:00z", "03-28 18:00", "UTC"),
        ("2027-03-28 18:00 America/New_York", "03-28 22:00", "America/New_York"),
        ("2027-10-31T02:30+01:00", "10-31 01:30", "Europe/Warsaw"),
        ("1 day", "03-28 11:00", "Europe/Warsaw"),  # 13:00 on the clocks
    ],
)
def test_a_time_is_read_in_its_zone(text, utc, zone):
    moment = parse_time(text, NOW, WARSAW)
    assert (f"{moment.astimezone(UTC):%m-%d %H:%M}", name_of(moment)) == (utc, zone)
    assert moment.astimezone(zone_named(zone)).utcoffset() == moment.utcoffset()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2027-03-28 02:30", "comes not at all"),
        ("2027-10-31 02:30", "comes twice"),
        ("2027-03-28 18:00 Mars/Olympus", "no time zone"),
        ("2027-03-28 18:00 Europe", "no time zone"),
        ("03/04/2027", "Write it as"),
        ("next Friday", "Write it as"),
        ("2027-02-30", "Write it as"),
        ("", "Write it as"),
    ],
)
def test_a_time_is_never_guessed(text, message):
    with pytest.raises(ElicitError, match=message):
        parse_time(text, NOW, WARSAW)
