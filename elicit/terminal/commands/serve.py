"""The commands that put sessions on the web."""

import asyncio
import gc
import logging
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from elicit import system
from elicit.rooms.registry import Rooms
from elicit.rooms.room import LinkRole
from elicit.rooms.tokens import spelt
from elicit.sessions import demo as groups
from elicit.sessions.database import Database, connect
from elicit.terminal.invocation import command, json_option
from elicit.terminal.running import on_database
from elicit.terminal.screen import err, out, print_json
from elicit.web.serving.addresses import is_private, path_of, public_address

if TYPE_CHECKING:
    from elicit.web.server import Server

_HOST, _PORT = "127.0.0.1", 8000

public_url_option = click.option(
    "--public-url",
    metavar="URL",
    callback=lambda _context, _option, url: None if url is None else public_address(url),
    help="The address that people use, where a proxy or a name stands before the server.",
)


@command(
    "elicit serve",
    "elicit serve --host 0.0.0.0",
    "elicit serve --public-url https://vote.example.org",
)
@click.option(
    "--host",
    default=_HOST,
    show_default=True,
    help="Where to listen. 0.0.0.0 lets in phones on the same network.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=_PORT,
    show_default=True,
    help="0 takes any free port.",
)
@public_url_option
@click.option("--new-secret", is_flag=True, help="End the organiser's link, and print a new one.")
@on_database
async def serve(
    database: Database, host: str, port: int, public_url: str | None, new_secret: bool
) -> None:
    """Run every session of the database in a browser, until Ctrl-C.

    Prints the organiser's secret link. Stopping loses nothing, and links outlive a restart.
    """
    from elicit.mail.config import configured_smtp
    from elicit.web.server import serving

    if not host.strip():
        raise click.BadParameter("it is empty. Give an address.", param_hint="--host")
    smtp = configured_smtp()
    async with serving(
        database, host, port, public_url, new_secret=new_secret, smtp=smtp
    ) as server:
        out.offer("The organiser's link (keep it to yourself):", server.organiser_url)
        _say_where(server, public_url)
        if smtp:
            err.say(f"Mail goes through {smtp}, from {smtp.sender}.")
        gc.freeze()
        gc.set_threshold(20_000)  # a search for garbage among a hall's connections stops them all
        await _until_stopped()


@command(
    "elicit links panel",
    "elicit links panel --csv > links.csv",
    "elicit links panel --json --public-url https://vote.example.org",
)
@click.argument("name")
@json_option
@click.option(
    "--csv", "as_csv", is_flag=True, help="Print CSV, with any kept addresses, for a mail merge."
)
@public_url_option
@on_database
async def links(
    database: Database, name: str, as_json: bool, as_csv: bool, public_url: str | None
) -> None:
    """List everybody's personal link and short code. Whoever has one can answer as that person.

    They lead to the server that was last started on this database.
    """
    from elicit.mail.service import MailService
    from elicit.rooms.links import link_rows, merge_sheet

    if as_json and as_csv:
        raise click.UsageError("Give either --json or --csv.")
    rooms = Rooms(database)
    room = await rooms.open((await database.find(name)).id)
    address = public_url or await links_address(rooms)
    rows = await link_rows(room, address)
    if as_csv:
        sys.stdout.buffer.write(merge_sheet(rows, await MailService(rooms).addresses(room)))
        sys.stdout.flush()
        return
    if as_json:
        print_json(rows)
        return
    for row in rows:
        label = row["name"] if row["name"] == row["who"] else f"{row['name']} ({row['who']})"
        out.offer(f"{label}, code {row['code']}", row["url"])
    if room.history.joining:
        join = await room.link(LinkRole.JOIN)
        out.offer(f"Anybody may join, with the code {spelt(join.code)}", address + path_of(join))
    kiosk = await room.link(LinkRole.KIOSK)
    out.offer(f"For a shared device, code {spelt(kiosk.code)}", address + path_of(kiosk))


async def links_address(rooms: Rooms) -> str:
    return await rooms.address() or f"http://{_HOST}:{_PORT}"


def demo_web(db: str | None, budget: bool) -> None:
    """A live session with simulated neighbours. Nothing is kept, unless `db` is given."""
    with TemporaryDirectory(prefix="elicit-demo-") as folder:
        demo = groups.budget() if budget else groups.committee()
        asyncio.run(_demo(db or Path(folder, "demo.db"), demo))


async def _demo(location: str | Path, demo: groups.Demo) -> None:
    from elicit.web.demo import play_neighbours
    from elicit.web.server import serving

    async with connect(location) as database, serving(database, _HOST, 0) as server:
        site = server.site
        taken = {listing.name.casefold() for listing in await database.sessions()}
        names = [demo.name, *(f"{demo.name}-{n}" for n in range(2, len(taken) + 2))]
        session = await database.create(next(n for n in names if n not in taken), demo.problem)
        site.captions[session.id] = demo.characters
        room = await site.rooms.open(session.id)
        err.say(demo.story)
        out.offer("Your seat:", site.url(await room.link(LinkRole.PERSON, demo.you)))
        out.offer("The projector:", site.url(await room.link(LinkRole.PROJECTOR)))
        out.offer("The organiser's page:", server.organiser_url)
        neighbours = asyncio.create_task(play_neighbours(session, demo))
        await _until_stopped()
        neighbours.cancel()
        await asyncio.wait([neighbours])


def _say_where(server: "Server", public_url: str | None) -> None:
    address = server.site.address
    if is_private(address):
        err.say("Only this computer can reach it. To let phones in, add: --host 0.0.0.0")
        return
    out.offer("Phones reach it at:", address)
    _draw_qr(address)
    if public_url:
        err.say(f"Listening at {server.addresses[0]}")
    elif others := [other for other in server.addresses if other != address]:
        err.say(f"If they cannot, pick another on the organiser's page: {', '.join(others)}")
    if address.startswith("http:"):
        err.say("This is not encrypted: use a network whose members you trust, or HTTPS.")


def _draw_qr(address: str) -> None:
    import segno

    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    if unicode or not out.console.legacy_windows:  # the other drawing is made of escape codes
        segno.make(address, micro=False).terminal(sys.stdout, border=2, compact=unicode)


async def _until_stopped() -> None:
    logging.basicConfig(format="%(asctime)s %(message)s")
    stop = asyncio.Event()
    for number in system.stop_signals():
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    sys.stdout.flush()
    err.say("Press Ctrl-C to stop.")
    await stop.wait()
