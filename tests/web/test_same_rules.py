"""A rule holds whichever way a request comes in: by a page, by a command, or from Python."""

import asyncio
import shlex
from functools import partial
from unittest.mock import patch

import pytest
from click.testing import CliRunner

from elicit import Person
from elicit.rooms.room import LinkRole
from elicit.terminal.main import main
from tests.web.hall import budget
from tests.web.organiser.pile import Pile

BALLOT = (("lamps",), ("lane",), ("pool",))
FILE = "who,1,2,3\n{},lamps,lane,pool\n"


class Ways:
    """The ways into one session."""

    def __init__(self, hall, room, organiser):
        self.hall, self.room, self.organiser = hall, room, organiser
        self.pile = Pile(room, organiser)

    async def run(self, line, input=None):
        """What the command prints. It has a connection of its own to the hall's database."""
        invoke = partial(CliRunner().invoke, main, shlex.split(line), catch_exceptions=False)
        with patch("signal.signal"):  # which only the main thread may call
            done = await asyncio.to_thread(invoke, input=input)
        await self.room.refresh()
        return done.output

    async def type(self, line, *keys):
        with patch("elicit.terminal.commands.interview.at_keyboard", lambda: True):
            return await self.run(line, "".join(f"{key}\n" for key in keys))

    async def join_by_phone(self, name):
        door = await self.hall.visitor(self.room, LinkRole.JOIN)
        return await door.submit((await door.open()).forms[0], name=name)

    async def add_latecomer(self, name):
        page = await self.organiser.open(self.organiser.url / "latecomer")
        return await self.organiser.press(page, "do", "let-in", name=name)


@pytest.fixture
async def ways(hall):
    room = await hall.create(budget(), joining=True)
    return Ways(hall, room, await hall.organiser(room))


async def by_phone(ways):
    await (await ways.hall.phone(ways.room, "ana")).rank_at_once(["lamps", "lane", "pool"])


RANKING = {
    "phone": by_phone,
    "person's page": lambda ways: ways.organiser.do("rank", "ana", ranking="4 3 2"),
    "paper page": lambda ways: ways.pile.type("ballot", whose="1", numbers="4 3 2"),
    "uploaded file": lambda ways: ways.pile.upload(FILE.format("ana")),
    "ballots": lambda ways: ways.run("ballots ward", "1: 4 3 2\n"),
    "ballots --file": lambda ways: ways.run("ballots ward --file -", FILE.format("ana")),
    "piped interview": lambda ways: ways.run("interview ward --as ana", "lamps, lane, pool\n"),
    "python": lambda ways: ways.room.session.rank("ana", BALLOT),
}


@pytest.mark.parametrize("way", RANKING)
async def test_a_saved_ballot_ends_its_owners_draft_and_no_other(ways, way):
    room = ways.room
    for who in ("ana", "bo"):
        await room.keep_draft(who, (("park",),))
    await RANKING[way](ways)
    assert room.history.rankings == {"ana": BALLOT}
    assert (await room.draft("ana"), await room.draft("bo")) == (BALLOT, (("park",),))


async def test_a_ballot_that_is_not_saved_leaves_the_draft(hall, ways):
    await ways.room.keep_draft("ana", (("park",),))
    async with hall.failing("UPDATE sessions"):
        await by_phone(ways)
    assert ways.room.history.rankings == {}
    assert await ways.room.draft("ana") == (("park",),)


async def test_saving_the_same_ballot_again_on_a_phone_ends_a_later_draft(ways):
    await by_phone(ways)
    await ways.room.keep_draft("ana", (("park",),))
    await by_phone(ways)
    assert await ways.room.draft("ana") == BALLOT


async def by_manage_page(ways):
    page = await ways.organiser.open(ways.organiser.url / "manage")
    await ways.organiser.press(page, "do", "duplicate", copy="copy")


COPYING = {
    "page": by_manage_page,
    "duplicate": lambda ways: ways.run("duplicate ward copy"),
    "python": lambda ways: ways.hall.database.duplicate("ward", "copy"),
}


@pytest.mark.parametrize("held", [True, False])
@pytest.mark.parametrize("way", COPYING)
async def test_a_copy_holds_its_results_back_if_the_original_does(hall, ways, way, held):
    await ways.room.hold_back(held)
    await ways.room.session.rank("ana", BALLOT)
    await ways.hall.decide(ways.room)
    await ways.room.refresh()
    await ways.room.reveal(1)
    await COPYING[way](ways)
    copy = await hall.site.rooms.open((await hall.database.find("copy")).id)
    await copy.session.rank("ana", BALLOT)
    await hall.decide(copy)
    assert (copy.shown is None) == held


ARRIVING = {
    "phone": (lambda ways: ways.join_by_phone("Jose"), "Is that you?"),
    "latecomer's page": (lambda ways: ways.add_latecomer("Jose"), "This name is here already"),
    "paper page": (
        lambda ways: ways.pile.type("ballot", whose="Jose", numbers="4"),
        "There is José (sheet 5) already",
    ),
    "keyboard": (
        lambda ways: ways.type("interview ward", "j", "Jose", "q"),
        "José has joined already",
    ),
    "admit": (lambda ways: ways.run("admit ward Jose"), "There is José (j) already"),
    "ballots": (
        lambda ways: ways.run("ballots ward", "Jose: 4\n"),
        "There is José (sheet 5) already",
    ),
}


@pytest.mark.parametrize("withdrawn", [False, True])
@pytest.mark.parametrize("way", ARRIVING)
async def test_a_name_without_its_accent_makes_no_second_person(ways, way, withdrawn):
    await ways.room.session.join(Person("j", "José"))
    if withdrawn:
        await ways.room.session.withdraw("j")
    (arrive, warning), before = ARRIVING[way], list(ways.room.history.log)
    told = await arrive(ways)
    assert warning in getattr(told, "text", told)
    assert ways.room.history.log == before


async def test_admit_says_how_to_bring_back_the_one_or_let_in_the_other(ways):
    await ways.room.session.join(Person("j", "José"))
    await ways.room.session.withdraw("j")
    for line in (await ways.run("admit ward Jose --trait home=owner")).splitlines():
        if line.startswith("  elicit "):
            await ways.run(line.removeprefix("  elicit "))
    assert list(ways.room.history.people.values())[4:] == [
        Person("j", "José"),
        Person("Jose", "Jose", traits={"home": "owner"}),
    ]


async def test_a_namesake_who_insists_on_a_phone_gets_a_number(ways):
    await ways.room.session.join(Person("j", "José"))
    query = await ways.join_by_phone("Jose")
    await ways.hall.stranger.submit(query.forms[0])
    assert list(ways.room.history.people)[4:] == ["j", "Jose (2)"]


async def test_a_file_is_taken_as_it_is_with_a_warning_of_the_namesake(ways):
    await ways.room.session.join(Person("j", "José"))
    warning = "somebody has that name already: "
    printed = await ways.run("ballots ward --file -", FILE.format("Jose"))
    assert f"{warning}'Jose'" in " ".join(printed.split())
    assert f"{warning}'Jóse'" in (await ways.pile.upload(FILE.format("Jóse"))).text
    assert list(ways.room.history.rankings) == ["Jose", "Jóse"]
