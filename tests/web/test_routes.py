"""Every route, tried by everybody who has no business there."""

import re
from types import SimpleNamespace

import pytest

from elicit.formats.tables.source import Source
from elicit.rooms.room import LinkRole
from elicit.web.app import make_app
from tests.web.hall import BALLOTS, budget
from tests.web.wordy import picture

ANYBODY, ORGANISER = "anybody", "organiser"
READER = "reader"  # of a mail, with its link for stopping more
VIEWER = "viewer"  # of a ballot, with the address of a photo on it
# A new route fails the tests below until it is entered here, with whom it is for.
ROUTES = {
    "GET /": ANYBODY,
    "POST /": ANYBODY,
    "GET /static/{name}": ANYBODY,
    "GET /join/{token}": LinkRole.JOIN,
    "POST /join/{token}": LinkRole.JOIN,
    "GET /p/{token}": LinkRole.PERSON,
    "GET /p/{token}/answer": LinkRole.PERSON,
    "POST /p/{token}/answer": LinkRole.PERSON,
    "GET /p/{token}/rank": LinkRole.PERSON,
    "POST /p/{token}/rank": LinkRole.PERSON,
    "GET /p/{token}/events": LinkRole.PERSON,
    "GET /p/{token}/wait": LinkRole.PERSON,
    "GET /p/{token}/deadline": LinkRole.PERSON,
    "GET /photos/{token}": VIEWER,
    "GET /stop/{token}": READER,
    "POST /stop/{token}": READER,
    "GET /projector/{token}": LinkRole.PROJECTOR,
    "GET /projector/{token}/events": LinkRole.PROJECTOR,
    "GET /projector/{token}/wait": LinkRole.PROJECTOR,
    "GET /result/{token}": LinkRole.RESULT,
    "GET /result/{token}/events": LinkRole.RESULT,
    "GET /result/{token}/wait": LinkRole.RESULT,
    "GET /kiosk/{token}": LinkRole.KIOSK,
    "POST /kiosk/{token}": LinkRole.KIOSK,
    "GET /sign-in/{secret}": ORGANISER,
    "POST /organiser/sign-out": ORGANISER,
    "GET /signed-in": ORGANISER,
    "GET /organiser": ORGANISER,
    "GET /organiser/address": ORGANISER,
    "POST /organiser/address": ORGANISER,
    "GET /organiser/new": ORGANISER,
    "POST /organiser/new": ORGANISER,
    "GET /organiser/sessions/{id}": ORGANISER,
    "POST /organiser/sessions/{id}": ORGANISER,
    "GET /organiser/sessions/{id}/events": ORGANISER,
    "GET /organiser/sessions/{id}/rules": ORGANISER,
    "POST /organiser/sessions/{id}/rules": ORGANISER,
    "GET /organiser/sessions/{id}/person": ORGANISER,
    "POST /organiser/sessions/{id}/person": ORGANISER,
    "GET /organiser/sessions/{id}/latecomer": ORGANISER,
    "POST /organiser/sessions/{id}/latecomer": ORGANISER,
    "GET /organiser/sessions/{id}/options": ORGANISER,
    "POST /organiser/sessions/{id}/options": ORGANISER,
    "GET /organiser/sessions/{id}/option": ORGANISER,
    "POST /organiser/sessions/{id}/option": ORGANISER,
    "GET /organiser/sessions/{id}/manage": ORGANISER,
    "POST /organiser/sessions/{id}/manage": ORGANISER,
    "GET /organiser/sessions/{id}/answers": ORGANISER,
    "POST /organiser/sessions/{id}/photo": ORGANISER,
    "GET /organiser/sessions/{id}/schedule": ORGANISER,
    "POST /organiser/sessions/{id}/schedule": ORGANISER,
    "GET /organiser/sessions/{id}/mail": ORGANISER,
    "POST /organiser/sessions/{id}/mail": ORGANISER,
    "GET /organiser/sessions/{id}/mail/events": ORGANISER,
    "GET /organiser/sessions/{id}/mail/links.csv": ORGANISER,
    "GET /organiser/sessions/{id}/paper": ORGANISER,
    "POST /organiser/sessions/{id}/paper": ORGANISER,
    "GET /organiser/sessions/{id}/paper/sheets": ORGANISER,
    "POST /organiser/sessions/{id}/paper/file": ORGANISER,
    "GET /organiser/sessions/{id}/kiosk": ORGANISER,
    "POST /organiser/sessions/{id}/kiosk": ORGANISER,
    "GET /organiser/sessions/{id}/cards": ORGANISER,
    "GET /organiser/sessions/{id}/download/{name}": ORGANISER,
}
# Whatever might make a handler act for Ana, or show what she said.
MEDDLING = {"who": "ana", "about": "park", "value": "99", "do": "finish", "name": "Eve"}
MEDDLING |= {"option": "park", "price": "1"}
ANAS_ANSWER = "43.21"
ANAS_ADDRESS = "ana@example.org"


async def attempt(http, hall, route, room, key, **fields):
    """The status and the first of the body, with `key` in place of any secret."""
    method, pattern = route.split()
    name = "style.css" if "static" in pattern else "record"
    path = pattern.format(token=key, secret=key, id=room.session.id, name=name)
    fields = MEDDLING | {"session": room.session.id} | fields
    data = fields if method == "POST" else None
    async with http.request(method, hall.site.address + path, params=fields, data=data) as reply:
        endless = reply.content_type == "text/event-stream"
        return reply.status, (await (reply.content.readline() if endless else reply.read())).decode(
            errors="replace"
        )


async def reader(hall, room):
    await hall.site.mail_service.keep(room, {"ana": ANAS_ADDRESS})
    token = (await hall.site.mail_service.addresses(room))["ana"].token
    return SimpleNamespace(role=READER, token=token)


async def viewer(room):
    await room.photo_files.put(room.session, {"park": Source("park.png", picture())})
    return SimpleNamespace(role=VIEWER, token=(await room.photo_files.tokens(room.session))["park"])


async def test_every_route_is_classified(hall):
    routes = [route for route in make_app(hall.site).router.routes() if route.method != "HEAD"]
    assert {f"{route.method} {route.resource.canonical}" for route in routes} == set(ROUTES)


@pytest.mark.parametrize(
    "caller",
    ["stranger", "participant", "outsider", "door", "wall", READER, VIEWER, "public", "kiosk"],
)
async def test_a_link_opens_its_own_pages_and_no_others(hall, caller):
    room, elsewhere = await hall.asking(), await hall.asking("elsewhere")
    await room.session.answer("ana", "park", float(ANAS_ANSWER))
    link = {
        "stranger": None,
        "participant": await room.link(LinkRole.PERSON, "bo"),
        "outsider": await elsewhere.link(LinkRole.PERSON, "ana"),  # her namesake in another session
        "door": await room.link(LinkRole.JOIN),
        "wall": await room.link(LinkRole.PROJECTOR),
        READER: await reader(hall, room),
        VIEWER: await viewer(room),
        "kiosk": await room.link(LinkRole.KIOSK),
        "public": await room.link(LinkRole.RESULT),
    }[caller]
    ana = await room.link(LinkRole.PERSON, "ana")
    secrets = [ana.token, ana.code[:3] + "-" + ana.code[3:6], await hall.site.rooms.secret()]
    before = list(room.history.log)
    for route, audience in ROUTES.items():
        status, body = await attempt(hall.http, hall, route, room, link.token if link else "x" * 22)
        if audience == ANYBODY or (link and audience == link.role):
            assert status in (200, 422), route
        else:
            assert status == (403 if audience == ORGANISER else 404), route
        assert not [secret for secret in (*secrets, ANAS_ANSWER, ANAS_ADDRESS) if secret in body], (
            route
        )
    assert (await room.session.refresh()).log == before


async def test_opening_a_page_changes_nothing(hall):
    room = await hall.create(budget("bo"), joining=True)
    organiser, before = await hall.organiser(), list(room.history.log)
    keys = {
        role: (await room.link(role, "ana" * (role is LinkRole.PERSON))).token for role in LinkRole
    }
    keys[READER] = (await reader(hall, room)).token
    keys[VIEWER] = (await viewer(room)).token
    keys[ORGANISER] = await hall.site.rooms.secret()
    for route, audience in ROUTES.items():
        if route.startswith("GET"):
            status, _ = await attempt(
                organiser.http, hall, route, room, keys.get(audience), add="park"
            )
            assert status == 200, route
    assert (await room.session.refresh()).log == before
    assert await room.draft("ana") == ()


async def test_no_action_of_the_organiser_can_be_forged_from_another_site(hall):
    room = await hall.asking()
    organiser, other = await hall.organiser(room), await hall.organiser(room)
    anothers = (await other.open()).forms[0]["csrf"]
    before = list(room.history.log)
    for route in (r for r, who in ROUTES.items() if who == ORGANISER and r.startswith("POST")):
        for token in ({}, {"csrf": ""}, {"csrf": "ż"}, {"csrf": anothers}):
            assert (await attempt(organiser.http, hall, route, room, "", **token))[0] == 403, route
    assert (await room.session.refresh()).log == before
    assert (await organiser.do("finish")).status == 200


async def test_a_participant_sees_the_same_whatever_the_others_said(hall):
    """Two sessions that differ only in Ana's ranking and answer look alike to Bo and the wall."""
    seen = []
    for name, ballot, value in (("east", BALLOTS["ana"], 5), ("west", BALLOTS["di"], 95)):
        room = await hall.create(budget("bo", "cy"), name)
        await room.session.rank("ana", ballot)
        asked = await hall.asking(f"{name}-asking")
        await asked.session.answer("ana", "park", value)
        pages = []
        for one in (room, asked):
            bo, wall = await hall.phone(one, "bo"), await hall.visitor(one, LinkRole.PROJECTOR)
            pages += [await bo.open(), await bo.open(bo.url / "rank"), await wall.open()]
        seen.append([re.sub(rf"\b{name}\b|\w{{3}}-\w{{3}}-\w{{3}}", "", p.text) for p in pages])
    assert seen[0] == seen[1]
