"""Everybody's link, for an organiser who sends them by other means."""

from collections.abc import Mapping, Sequence

from elicit.formats.exports.csv_files import sheet
from elicit.rooms.room import Link, Room
from elicit.rooms.tokens import spelt
from elicit.store.recipients import Recipient


def personal_url(address: str, link: Link) -> str:
    return f"{address}/p/{link.token}"


async def link_rows(room: Room, address: str) -> list[dict[str, str]]:
    people = dict(room.history.people)
    return [
        {
            "who": link.who,
            "name": people[link.who].label,
            "code": spelt(link.code),
            "url": personal_url(address, link),
        }
        for link in await room.links(people)
    ]


def merge_sheet(rows: Sequence[Mapping[str, str]], recipients: Mapping[str, Recipient]) -> bytes:
    """A CSV file for a mail merge. Whoever has asked for no more mail has no address in it."""
    emails = {who: one.email for who, one in recipients.items() if not one.stopped}
    headings = ["who", "name", "code", "url"]
    lines = [[*(row[heading] for heading in headings), emails.get(row["who"], "")] for row in rows]
    return sheet([[*headings, "email"], *lines])
