"""Uploads and downloads on the organiser's page."""

import asyncio
from decimal import Decimal
from pathlib import Path

import pytest

from elicit.formats.exports.export import export
from elicit.formats.intake import Request, read_problem
from elicit.formats.tables.source import Source
from elicit.model import capacity
from tests.formats.files import workbook
from tests.web.hall import budget

EXAMPLES = Path(__file__).parents[3] / "examples"
PROJECTS = [["name", "cost"], ["Café", 1200.5], ["Park", 300]]
UNTIDY = "Ideas\r\n\r\nName;Cost\r\nCafé;€ 1.200,50\r\nPark;300\r\n"


@pytest.fixture
async def organiser(hall):
    return await hall.organiser()


async def check(organiser, kind, files=None, **fields):
    blank = await organiser.open(f"/organiser/new?kind={kind}")
    return await organiser.set_up(blank, "check", files, **{"name": "ward"} | fields)


async def test_uploaded_files_make_the_session_that_the_command_would(hall, organiser):
    names = {"people": "people.csv", "rankings": "rankings.csv", "quota_file": "quotas.csv"}
    files = {k: (name, (EXAMPLES / "committee" / name).read_bytes()) for k, name in names.items()}
    preview = await check(organiser, "committee", files, size=4, method="certified", outliers=0)
    assert "People: 12" in preview.text and "district = north: at least 2" in preview.text
    assert await hall.database.sessions() == []
    assert "The session is created" in (await organiser.set_up(preview, "create")).text
    expected = read_problem(Request(size=4, **{k: Source(*file) for k, file in files.items()}))
    assert (await hall.database.open("ward")).history.problem() == expected.problem


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ideas.xlsx", workbook(Ideas=PROJECTS)),
        ("ideas.csv", UNTIDY.encode("cp1252")),
        ("ideas.txt", UNTIDY.replace(";", "\t").encode("utf-16")),
        ("pasted", UNTIDY.replace(";", "\t")),
    ],
    ids=["workbook", "Windows", "UTF-16", "pasted"],
)
async def test_projects_are_read_as_people_save_them(hall, organiser, name, content):
    given = (
        {"projects_text": content} if name == "pasted" else {"files": {"projects": (name, content)}}
    )
    await organiser.set_up(await check(organiser, "budget", budget="€2000", **given), "create")
    history = (await hall.database.open("ward")).history
    prices = {option.label: option.price for option in history.options.values()}
    assert prices == {"Café": Decimal("1200.5"), "Park": 300}
    assert history.joining


async def test_the_forms_settings_reach_the_session(hall, organiser):
    people = "name,home,e-mail\nAna,tenant,ana@example.org\nBo,owner,bo@example.org"
    settings = {"question": "How unlike you is {option}?", "scale": 10, "hold_back": "yes"}
    preview = await check(
        organiser, "committee", people_text=people, size=1, quotas="home=tenant:1", **settings
    )
    await organiser.set_up(preview, "create")
    room = await hall.site.rooms.open((await hall.database.find("ward")).id)
    assert (room.history.rules.question, room.history.rules.scale) == (settings["question"], 10)
    assert [str(quota) for quota in room.history.limits.quotas] == ["home=tenant:1"]
    assert room.holds_back
    assert "example.org" not in repr(room.history.setup)


async def test_a_change_after_the_preview_is_shown_before_anything_is_created(hall, organiser):
    preview = await check(organiser, "shortlist", options_text="Oak\nElm\nAsh", size=1)
    again = await organiser.set_up(preview, "create", size=2)
    assert "To choose2" in again.text and await hall.database.sessions() == []


async def test_a_double_click_creates_one_session_but_a_name_is_not_taken_twice(hall, organiser):
    first, other = [
        await check(organiser, "shortlist", options_text="Oak\nElm", size=n) for n in (1, 2)
    ]
    pages = await asyncio.gather(*(organiser.set_up(first, "create") for _ in range(2)))
    assert [page.heading for page in pages] == ["ward", "ward"]
    assert (await organiser.set_up(other, "create")).status == 422
    assert (await check(organiser, "shortlist", options_text="Oak\nElm", size=1)).status == 422
    assert len(await hall.database.sessions()) == 1


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "There are no projects"),
        ({"projects_text": "name,cost\nPark,lots"}, "row 2"),
        ({"files": {"projects": ("x.xlsx", b"PK\3\4rubbish")}}, "x.xlsx"),
        ({"projects_text": "name,cost\nA,1", "files": {"projects": ("x", b"x")}}, "Keep only one"),
        ({"projects_text": "name,cost\nA,1", "outliers": "-1"}, "must be a whole number"),
    ],
)
async def test_a_mistake_is_named_and_what_was_typed_is_kept(hall, organiser, fields, words):
    page = await check(organiser, "budget", budget="2000", **fields)
    assert page.status == 422 and words in page.text
    assert page.form_with("do", "check")["budget"] == "2000"
    assert await hall.database.sessions() == []


async def test_files_up_to_the_limit_survive_the_preview_and_larger_ones_are_refused(
    hall, organiser
):
    def people(size):
        return {"people": ("people.csv", b"name\nAna\nBo\n".ljust(size, b"\n"))}

    preview = await check(organiser, "committee", people(10**6), size=1)  # as Base64, over 1 MB
    assert (await organiser.set_up(preview, "create")).heading == "ward"
    page = await check(organiser, "committee", people(capacity.UPLOAD_BYTES + 2**20), size=1)
    assert page.status == 422 and "hold 21.0 MB, and the limit is 20 MB" in page.text


@pytest.mark.parametrize(("signed_in", "status"), [(True, b"413"), (False, b"403")])
async def test_a_vast_upload_is_refused_before_it_is_sent(hall, organiser, signed_in, status):
    cookies = "; ".join(f"{one.key}={one.value}" for one in organiser.http.cookie_jar if signed_in)
    reader, writer = await asyncio.open_connection(organiser.url.host, organiser.url.port)
    writer.write(
        f"POST /organiser/new HTTP/1.1\r\nHost: x\r\nCookie: {cookies}\r\n"
        f"Content-Type: multipart/form-data; boundary=x\r\nContent-Length: {2**32}\r\n\r\n".encode()
    )
    async with asyncio.timeout(30):
        assert (await reader.readline()).split()[1] == status
    writer.close()


async def test_each_download_is_what_the_command_exports(hall):
    room = await hall.asking("Łódź ward")
    await room.session.answer("ana", "park", 10)
    await hall.decide(room)
    organiser, files = await hall.organiser(room), {}
    for link in (link for link in (await organiser.open()).links if "/download/" in link):
        async with organiser.http.get(hall.site.address + link) as reply:
            assert reply.content_disposition.type == "attachment"
            files[reply.content_disposition.filename] = await reply.read()
    formats = ("report", "csv", "json", "preflib", "pabulib", "record")
    wanted = [(format, {}) for format in formats]
    wanted += [(format, {"answers": True}) for format in ("csv", "json")]
    exports = [export("Łódź ward", room.history, format, **flags) for format, flags in wanted]
    anonymous = files.pop("Łódź-ward-anonymous-record.json")
    assert room.shown.fingerprint.encode() in anonymous and b'"ana"' not in anonymous.lower()
    assert files == {file.filename: file.data for file in exports}


async def test_only_what_exists_can_be_downloaded_and_private_files_are_marked(hall):
    organiser = await hall.organiser(await hall.create(budget("ana")))
    text = (await organiser.open()).text
    assert "these hold what people said Rankings" in text and "Fit to publish" not in text
    assert (await organiser.open(organiser.url / "download/report")).status == 404
