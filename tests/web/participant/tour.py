"""The participant's pages that the demo does not lead to. Part of `tests.web.tour`."""

from dataclasses import replace

from elicit import Person, Rules
from elicit.formats.tables.source import Source
from elicit.rooms.room import LinkRole
from tests.web.hall import PEOPLE, committee
from tests.web.wordy import picture, themed, wordy_town


async def byways(hall, suffix):
    town = themed(wordy_town(12, 3, budget=100_000, method="frugal"), suffix)
    room = await hall.create(town, f"Long titles{suffix}", joining=True)
    await room.photo_files.put(room.session, {"j1": Source("j1.png", picture())})
    door = await hall.visitor(room, LinkRole.JOIN)
    joined = await door.submit((await door.open()).forms[0], name=f"Eve{suffix}")
    yield "ranking-photos", joined
    yield "is-that-you", await door.submit((await door.open()).forms[0], name=f"Eve{suffix}")
    await room.hold_back(True)
    await room.session.start()
    yield "missed", await door.open(joined.url.with_query(None))

    first, *others = (one for (one,) in town.rankings["v0"])
    asked = [("v0", one) for one in others]
    room = await hall.create(town, f"Five steps{suffix}", round=asked)
    you = await hall.phone(room, "v0")
    await room.photo_files.put(room.session, {others[1]: Source("j1.png", picture())})
    yield "comparison", await you.press(await you.open(), "value", "25")

    asked = [("v0", first)]
    room = await hall.create(replace(town, rules=Rules()), f"Numbers{suffix}", round=asked)
    you = await hall.phone(room, "v0")
    yield "reversed", await you.submit((await you.open()).question, value=100, typed=1)

    people = (*PEOPLE, Person("eve", "Eve", statement=f"Rents come first{suffix}"))
    room = await hall.create(replace(committee(), people=people), f"Strangers{suffix}")
    yield "ranking-statements", await (await hall.phone(room, "ana")).open()
