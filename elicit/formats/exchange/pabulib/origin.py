"""Where and when a vote was held: what a Pabulib file must say, and a session seldom knows."""

from collections.abc import Mapping
from datetime import date, datetime

from elicit.formats.tables.cells import tidy
from elicit.formats.tables.money import currency_code
from elicit.model.errors import ElicitError

DATES = ("date_begin", "date_end")
KEYS = ("description", "country", "unit", "district", "subunit", "instance", *DATES)
_DAY = "%d.%m.%Y"


def completed(
    known: Mapping[str, str], typed: Mapping[str, str], created: date, today: date
) -> tuple[dict[str, str], dict[str, str]]:
    """All that there is to say, and the part of it that had to be assumed."""
    known = {key: value for key, value in known.items() if key not in DATES or _day(value)}
    known |= {key: _checked(key, tidy(value)) for key, value in typed.items() if tidy(value)}
    begin, end = (_day(known.get(key, "")) for key in DATES)
    if begin and end and begin > end and not typed.keys().isdisjoint(DATES):
        raise ElicitError(
            f"The vote cannot end ({known['date_end']}) before it begins ({known['date_begin']}). "
            "Give both dates."
        )
    begin = begin or min(created, end or created)
    usual = {
        "country": "Worldwide",  # Pabulib's word for no one country
        "date_begin": begin.strftime(_DAY),
        "date_end": max(begin, today).strftime(_DAY),
    }
    return usual | known, {key: value for key, value in usual.items() if key not in known}


def _checked(key: str, value: str) -> str:
    if key not in (*KEYS, "currency"):
        raise ElicitError(f"Cannot set {key!r} in a Pabulib file. Use {', '.join(KEYS)}, currency.")
    if key == "currency" and not currency_code(value):
        raise ElicitError(f"Cannot tell the currency {value!r}. Give its code, such as USD.")
    if key not in DATES or (len(value) == 4 and _day(value)):
        return value
    if not (day := _day(value)):
        raise ElicitError(f"Cannot read the date {value!r}. Write it as 2027-03-31, or as 2027.")
    return day.strftime(_DAY)


def _day(text: str) -> date | None:
    for form in (_DAY, "%Y-%m-%d", "%Y"):
        try:
            return datetime.strptime(text, form).date()
        except ValueError:
            continue
    return None
