"""The form of a new session: what it proposes, its quotas, and how it words a mistake."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from elicit import Cap, Quota, Rules
from elicit.model.limits import Trait
from tests.web.hall import budget, committee

PEOPLE = "name,age,district\nAna,young,north\nBo,middle,north\nCy,old,south\nDi,old,east"
ADDRESSED = "name,email\nAna,ana@example.org\nBo,bo@example.org\nCy,"
PROJECTS = "name,cost,category\nPark,1200,green\nTrees,300,green\nLamps,500,streets"


@pytest.fixture
async def desk(hall):
    return await hall.organiser()


async def check(desk, kind, **fields):
    blank = await desk.open(f"/organiser/new?kind={kind}")
    return await desk.set_up(blank, "check", **{"name": "ward"} | fields)


def row(page, trait, value, /, **cells):
    """The fields that these cells are, in the page's row for this value."""
    fields = dict(page.forms[-1].fields)
    [number] = [
        name.removeprefix("trait-")
        for name, held in fields.items()
        if name.startswith("trait-") and (held, fields["value" + name[5:]]) == (trait, value)
    ]
    return {f"{cell}-{number}": text for cell, text in cells.items()}


def marked(page):
    return [attrs["id"] for _, attrs in page.tags if attrs.get("aria-invalid")]


async def created(hall, desk, preview, **changes):
    if changes:
        preview = await desk.set_up(preview, "create", **changes)
        assert "nothing is stored yet" in preview.text and await hall.database.sessions() == []
    assert "The session is created" in (await desk.set_up(preview, "create")).text
    return (await hall.database.open("ward")).history


async def test_the_form_proposes_frugal_and_an_outlier_for_a_committee(hall, desk):
    history = await created(hall, desk, await check(desk, "committee", people_text=PEOPLE, size=2))
    assert history.rules == Rules(method="frugal", outliers=1)


async def over_days(desk, kind, **fields):
    blank = await desk.open(f"/organiser/new?kind={kind}")
    page = await desk.set_up(blank, "days", name="ward", joining="yes", hold_back="yes")
    return await desk.set_up(page, "check", **{"people_text": ADDRESSED} | fields)


async def test_over_days_nothing_is_left_to_wait_for_the_organiser(hall, desk):
    year = hall.database.clock().year + 1
    closing = {"ranking_ends": f"{year}-07-01T18:00", "zone": "Europe/Warsaw"}
    preview = await over_days(desk, "committee", size=1, **closing)
    assert "Addresses to keep: 2" in preview.text and "No usable address: Cy." in preview.text
    history = await created(hall, desk, preview, round_lasts="3 days")
    assert history.rules == Rules(method="frugal", outliers=1, max_rounds=1)
    room = await hall.site.rooms.open((await hall.database.find("ward")).id)
    assert not history.joining and not room.holds_back
    assert room.deadline == datetime(year, 7, 1, 16, tzinfo=UTC)
    assert room.schedule.round_lasts == timedelta(days=3)
    assert {"Ana", "Bo"} <= (await hall.site.mail_service.addresses(room)).keys()


@pytest.mark.parametrize("change", [{"keep_emails": ""}, {"do": "room"}], ids=str)
async def test_addresses_are_kept_only_while_that_is_ticked(hall, desk, change):
    page = await over_days(desk, "committee", size=1)
    page = await desk.set_up(await desk.submit(page.forms[-1], **change), "check")
    await created(hall, desk, page)
    room = await hall.site.rooms.open((await hall.database.find("ward")).id)
    assert await hall.site.mail_service.addresses(room) == {}


async def test_a_closing_date_in_the_past_is_refused_before_anything_is_stored(hall, desk):
    page = await over_days(desk, "committee", size=1, ranking_ends="2001-01-01T10:00")
    assert (page.status, marked(page), await hall.database.sessions()) == (
        422,
        ["ranking_ends"],
        [],
    )


async def test_a_script_that_names_no_method_gets_the_released_rules(hall, desk):
    csrf = (await desk.open()).forms[0]["csrf"]
    fields = {"csrf": csrf, "name": "ward", "projects_text": PROJECTS, "budget": "1500"}
    fields |= {"quotas": "category=green:1..", "caps": "category=streets:600"}
    preview = await desk.post("/organiser/new?kind=budget", fields | {"do": "check"})
    history = await created(hall, desk, preview)
    assert history.rules == Rules()
    assert history.limits.quotas == (Quota("category", "green", 1),)
    assert history.limits.caps == (Cap("category", "streets", Decimal(600)),)


async def test_quotas_are_built_from_the_columns_that_were_found(hall, desk):
    preview = await check(desk, "committee", people_text=PEOPLE, size=2)
    assert "north (2)" in preview.text and "By age" in preview.text
    bounds = row(preview, "district", "north", min=1) | row(preview, "district", "east", max=0)
    history = await created(hall, desk, preview, **bounds)
    assert history.limits.quotas == (Quota("district", "north", 1), Quota("district", "east", 0, 0))
    assert history.people["Ana"].traits == {"district": "north"}  # no quota counts her age


async def test_a_cap_is_built_likewise(hall, desk):
    preview = await check(desk, "budget", projects_text=PROJECTS, budget="€1500")
    history = await created(hall, desk, preview, **row(preview, "category", "green", cap="1 250"))
    assert (history.limits.caps, history.limits.quotas) == ((Cap("category", "green", 1250),), ())


async def test_a_trait_with_many_values_takes_one_bound_for_each_or_a_typed_value(hall, desk):
    people = "name,household\n" + "\n".join(f"P{n},H{n // 2}" for n in range(80))
    preview = await check(desk, "committee", people_text=people, size=3)
    assert "H39" not in preview.text.partition("Or change something")[0]
    bounds = row(preview, "household", "*", max=1) | row(
        preview, "household", "", value="H7", min=1
    )
    quotas = (await created(hall, desk, preview, **bounds)).limits.quotas
    assert set(quotas) == {Quota("household", "*", 0, 1), Quota("household", "H7", 1)}


async def test_those_who_join_are_offered_every_value_that_was_listed_or_found(hall, desk):
    asked = {"asked-0": "home", "choices-0": "tenant\nowner, outright\n", "joining": "yes"}
    preview = await check(desk, "committee", people_text=PEOPLE, size=2, **asked)
    history = await created(hall, desk, preview, **row(preview, "age", "young", min=1))
    assert history.limits.traits == (
        Trait("home", ("tenant", "owner, outright")),
        Trait("age", ("middle", "old", "young")),
    )


async def test_a_committee_with_nobody_listed_has_quotas_on_what_it_asks(hall, desk):
    asked = {"asked-0": "age", "choices-0": "young\nold", "joining": "yes"}
    preview = await check(desk, "committee", size=2, **asked)
    history = await created(hall, desk, preview, **row(preview, "age", "old", min=1, max=1))
    assert history.limits.quotas == (Quota("age", "old", 1, 1),)


async def test_changing_the_rules_keeps_whatever_was_left_alone(hall):
    problem = committee(quotas=["home=owner:1..", "home=tenant:..1", "home=lodger:0.."])
    room = await hall.create(problem, joining=True)
    desk = await hall.organiser(room)
    page = await desk.open(desk.url / "rules")
    changes = {"asked-0": "home", "choices-0": "owner\ntenant", "max_rounds": 2, "language": "pl"}
    await desk.submit(page.forms[-1], **changes)
    page = await desk.open(desk.url / "rules")
    await desk.submit(page.forms[-1], **row(page, "home", "owner", min=""))
    assert set(room.history.limits.quotas) == set(problem.limits.quotas[1:])
    assert room.history.limits.traits == (Trait("home", ("owner", "tenant")),)
    assert room.history.rules == Rules(max_rounds=2, language="pl")


@pytest.mark.parametrize(("typed", "shares"), [("", "auto"), ("None", None), ("2,5", 2.5)])
async def test_the_limit_on_shares_is_a_number_or_none(hall, typed, shares):
    room = await hall.create(budget())
    desk = await hall.organiser(room)
    for changes in ({"max_shares": typed}, {}):
        await desk.submit((await desk.open(desk.url / "rules")).forms[-1], **changes)
        assert room.history.rules.max_shares == shares


@pytest.mark.parametrize(
    ("fields", "wrong", "words"),
    [
        ({"name": " "}, "name", "Give the session a name"),
        ({"budget": ""}, "budget", "Say how much there is to spend"),
        ({"target": "0,5"}, "target", "1 or more"),
        ({"max_rounds": "1,5"}, "max_rounds", "must be a whole number"),
        ({"max_shares": "0"}, "max_shares", "above 0"),
        ({"min-0": "2", "max-0": "1"}, "max-0", "cannot both hold"),
        ({"cap-0": "lots"}, "cap-0", "lots"),
        ({"cap-0": "$5", "currency": "€"}, "cap-0", "one currency"),
        ({"min-0": "3"}, "min-0", "“category = green: at least 3” cannot be met"),
        ({"min-0": "3", "max-0": "3"}, "min-0", "“category = green: exactly 3”"),
        ({"value-0": "*", "min-0": "2"}, "min-0", "“category = streets: at least 2”"),
        ({"budget": "lots"}, "budget", "is not a number"),
        ({"currency": "x" * 201}, "currency", "Too many characters"),
        (
            {"projects_text": "name,cost\nLamps,5\nPark,free"},
            "projects_text",
            "list of projects, row 3",
        ),
        ({"keep": "colour"}, "keep", "no column 'colour'"),
    ],
)
async def test_a_mistake_points_at_its_field_and_keeps_the_sheet(desk, fields, wrong, words):
    given = {"projects_text": PROJECTS, "budget": "1500", "trait-0": "category", "value-0": "green"}
    page = await check(desk, "budget", **given | fields)
    assert page.status == 422 and words in page.text and "--" not in page.text
    assert marked(page) == [wrong]
    assert ('more" open' in page.html) is (wrong in ("target", "max_rounds", "max_shares", "keep"))
    assert fields.items() <= dict(page.forms[-1].fields).items()


@pytest.mark.parametrize(
    ("fields", "wrong", "words"),
    [
        ({"method": "fair3"}, "outliers", "sets nobody aside"),
        ({"method": "kcenter2", "outliers": "0", "min-0": "1"}, "method", "cannot take quotas"),
        ({"size": "9"}, "size", "Lower the number to choose"),
        ({"value-0": "*", "max-0": "1"}, "max-0", "“each start: at most 1”"),
        ({"min-0": "3"}, "min-0", "“start = 9:30: at least 3” cannot be met"),
    ],
)
async def test_a_mistake_about_a_committee_does_too(desk, fields, wrong, words):
    people = "name,start\nAna,9:30\nBo,9:30\nCy,10:00\nDi,10:00"
    given = {"people_text": people, "size": 3, "trait-0": "start", "value-0": "9:30"}
    page = await check(desk, "committee", **given | fields)
    assert marked(page) == [wrong] and words in page.text


async def test_a_mistake_in_a_file_points_at_the_file(desk):
    blank = await desk.open("/organiser/new?kind=budget")
    files = {"projects": ("ideas.csv", b"name,cost\nLamps,5\nPark,free")}
    assert marked(await desk.set_up(blank, "check", files, name="w", budget=9)) == ["projects"]
