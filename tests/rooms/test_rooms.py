"""What the web keeps beside a session, on each kind of database."""

import asyncio
from contextlib import asynccontextmanager

import pytest
import sqlalchemy as sa

import elicit
from elicit.model.errors import NotFound
from elicit.rooms import room as rooms_module
from elicit.rooms.registry import Rooms
from elicit.rooms.room import LinkRole
from elicit.rooms.tokens import spelt
from elicit.store import tables
from harness.groups import plane

DRAFT = (("p2",), ("p3", "p4"))


@asynccontextmanager
async def server(location):
    async with elicit.connect(location) as database:
        yield Rooms(database)


async def create(rooms, name="s", **options):
    problem = plane(6, size=2, ranked=False)[0]
    return await rooms.open((await rooms.database.create(name, problem, **options)).id)


async def furnished(rooms, name):
    room = await create(rooms, name)
    await room.keep_draft("p1", DRAFT)
    await room.hold_back(True)
    return room, await room.link(LinkRole.PERSON, "p1")


async def test_servers_that_ask_together_get_the_same_links_and_secret(location):
    async with server(location) as one, server(location) as other:
        here = await create(one)
        there, people = await other.open(here.session.id), list(here.history.people)
        links, same = await asyncio.gather(here.links(people), there.links(people[::-1]))
        assert links == same[::-1] and [link.who for link in links] == people
        assert len({link.token for link in links}) == len({link.code for link in links}) == 6
        assert len(set(await asyncio.gather(one.secret(), other.secret()))) == 1
        assert await other.enter(links[0].token) == (there, links[0])
        assert await other.link_for(spelt(links[0].code).lower()) == links[0]


async def test_links_that_are_opened_together_each_lead_to_their_own_holder(location):
    async with server(location) as rooms:
        links = [
            link for name in "st" for link in await (await create(rooms, name)).links(["p1", "p2"])
        ]
        tokens = [link.token for link in links] + ["unknown", "\0", "\ud800"]
        entered = await asyncio.gather(*map(rooms.enter, tokens), return_exceptions=True)
    assert [(room.session.id, link) for room, link in entered[:4]] == [
        (link.session_id, link) for link in links
    ]
    assert [type(refusal) for refusal in entered[4:]] == [NotFound] * 3


async def test_a_code_that_is_taken_is_drawn_again(location, monkeypatch):
    monkeypatch.setattr(rooms_module, "new_code", iter("AAB").__next__)
    async with server(location) as rooms:
        room = await create(rooms)
        assert [link.code for link in await room.links(["p1", "p2"])] == ["A", "B"]


async def test_what_one_server_changes_the_other_sees(location):
    async with server(location) as one, server(location) as other:
        here, link = await furnished(one, "s")
        there, _ = await other.enter(link.token)
        assert there.holds_back and await there.draft("p1") == DRAFT
        await here.keep_draft("p1", DRAFT[:1])
        assert await there.draft("p1") == DRAFT[:1]
        await here.replace_link(LinkRole.PERSON, "p1", link.code)
        with pytest.raises(NotFound):
            await other.enter(link.token)
        assert (await other.open(here.session.id)).holds_back
        await here.keep_draft("p1", None)
        await here.hold_back(False)
        assert not (await other.open(here.session.id)).holds_back
        assert await there.draft("p1") == ()


async def test_namesakes_who_join_at_two_servers_at_once_each_get_a_seat(location):
    async with server(location) as one, server(location) as other:
        here = await create(one, joining=True)
        there, eve = await other.open(here.session.id), elicit.Person("Eve", "Eve")
        links = await asyncio.gather(*(r.enrol(eve, t) for t in "abc" for r in (here, there)))
        assert links[::2] == links[1::2]
        joined = list((await here.session.refresh()).people)[6:]
        assert (
            sorted(joined) == sorted({link.who for link in links}) == ["Eve", "Eve (2)", "Eve (3)"]
        )


async def test_erasing_a_session_takes_its_room_and_no_other(location):
    async with server(location) as rooms:
        (erased, _), (kept, _) = await furnished(rooms, "s"), await furnished(rooms, "kept")
        await rooms.database.erase("s")
        async with rooms.database.engine.reading() as connection:
            for table in (tables.links, tables.drafts, tables.rooms):
                left = await connection.scalars(sa.select(table.c.session_id))
                assert left == [kept.session.id]
        with pytest.raises(NotFound):
            await erased.keep_draft("p1", DRAFT)


async def test_a_room_goes_on_from_a_backup(location, tmp_path):
    async with server(location) as rooms:
        _, link = await furnished(rooms, "s")
        secret = await rooms.secret()
        await rooms.database.back_up(tmp_path / "copy.db")
    async with server(tmp_path / "copy.db") as rooms:
        room, same = await rooms.enter(link.token)
        assert (same, await rooms.secret()) == (link, secret)
        assert room.holds_back and await room.draft("p1") == DRAFT


@pytest.mark.parametrize("leaked", [1, 3, 5])
async def test_a_replaced_link_ends_at_once_on_a_server_that_knew_it(location, leaked):
    async with server(location) as one, server(location) as other:
        room = await create(one)
        links = await room.links(room.history.people)

        async def entering():
            visits = (other.enter(link.token) for link in links)
            outcomes = await asyncio.gather(*visits, return_exceptions=True)
            return [None if isinstance(one, NotFound) else one[1] for one in outcomes]

        assert await entering() == links
        await room.replace_link(LinkRole.PERSON, links[leaked].who, links[leaked].code)
        for _ in range(2):
            assert await entering() == [*links[:leaked], None, *links[leaked + 1 :]]


async def test_of_drafts_that_come_together_each_person_keeps_their_last(location):
    async with server(location) as rooms:
        room, short = await create(rooms), (("p5",),)
        taps = [("p6", DRAFT), ("p1", short), ("p1", DRAFT), ("p6", None), ("p2", short)]
        await asyncio.gather(*(room.keep_draft(*tap) for tap in taps))
        assert await asyncio.gather(*map(room.draft, ["p6", "p1", "p2"])) == [(), DRAFT, short]
