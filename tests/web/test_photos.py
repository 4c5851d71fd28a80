"""A photo's way from the organiser's page to a ballot."""

import io

import pytest
from PIL import Image

from elicit import ElicitError
from elicit.formats.tables.source import Source
from tests.web.hall import budget, committee, opened
from tests.web.wordy import picture


def shown(page):
    sources = [attrs["src"] for tag, attrs in page.tags if tag == "img"]
    return [source for source in sources if source.startswith("/photos/")]


async def size_of(hall, path):
    async with hall.http.get(hall.site.address + path) as reply:
        return reply.ok and Image.open(io.BytesIO(await reply.read())).size


async def upload(hall, room, data):
    organiser = await hall.organiser(room)
    page = await organiser.open(organiser.url / "option" % "option=park")
    return organiser, await organiser.set_up(page, "photo", {"photo": ("park.png", data)})


async def test_an_upload_reaches_every_server_and_ends_the_address_of_the_last(location):
    async with opened(location) as hall, opened(location) as other:
        room = await hall.create(budget())
        ana = await other.phone(room, "ana")
        assert shown(await ana.open()) == []
        await upload(hall, room, picture(1200, 900))  # 3 MB: more than other forms may hold
        first = shown(await ana.open())
        assert [await size_of(other, path) for path in first] == [(120, 120), (960, 720)]
        organiser, page = await upload(hall, room, picture(40, 30))
        assert await size_of(other, shown(await ana.open())[1]) == (40, 30)
        assert not await size_of(other, first[1])
        await organiser.press(page, "do", "remove-photo")
        assert shown(await ana.open()) == []


async def test_a_file_that_is_no_picture_is_refused_and_the_photo_stays(hall):
    room = await hall.asking()
    await upload(hall, room, picture())
    _, page = await upload(hall, room, b"<svg/>")
    assert page.status == 422 and "park.png is not a JPEG" in page.text
    assert shown(await (await hall.phone(room, "ana")).open()) == shown(page) != []


async def test_people_have_no_photos(hall):
    room = await hall.create(committee())
    with pytest.raises(ElicitError, match="People have no photos"):
        await room.photo_files.put(room.session, {"ana": Source("ana.png", picture())})


async def test_a_rehearsal_and_a_backup_keep_photos_that_outlive_the_session(location, tmp_path):
    async with opened(location) as hall:
        room = await hall.create(budget())
        await room.photo_files.put(room.session, {"park": Source("park.png", picture())})
        await hall.database.duplicate("ward", "rehearsal")
        await hall.database.erase("ward")
        await hall.database.back_up(tmp_path / "kept.db")
    async with opened(tmp_path / "kept.db") as hall:
        room = await hall.site.rooms.open((await hall.database.find("rehearsal")).id)
        [_, large] = shown(await (await hall.phone(room, "ana")).open())
        assert await size_of(hall, large) == (64, 48)
