"""The drop-downs over a table's first rows, and the buttons that settle a doubt."""

import pytest

from tests.formats.files import written
from tests.web.browsing import faults_of

UNKNOWN = "Hanke,Vuosi,Hinta\nOaks,2031,700\nLamps,2031,90"
RATINGS = "id,Rate [Park],Rate [Pool]\na,1,2\nb,2,1"


@pytest.fixture
async def organiser(hall):
    return await hall.organiser()


async def check(organiser, kind, files=None, **fields):
    blank = await organiser.open(f"/organiser/new?kind={kind}")
    return await organiser.set_up(blank, "check", files, name="ward", joining="", **fields)


async def created(hall, organiser, page):
    await organiser.set_up(page, "create")
    return (await hall.database.open("ward")).history.problem()


def roles(page, noun):
    return [value for name, value in page.forms[-1].fields if name.startswith(f"role:{noun}:")]


def choose(noun, **by_letter):
    return {f"role:{noun}:{ord(letter) - ord('A')}": role for letter, role in by_letter.items()}


async def answer(organiser, page, number):
    offers = [value for name, value in page.forms[-1].buttons if name == "answer"]
    return await organiser.press(page, "answer", offers[number])


async def test_the_drop_downs_start_at_the_guess_and_overrule_it(hall, organiser):
    table = "name,cost,Sum\nOaks,1,700\nLamps,2,90"
    page = await check(organiser, "budget", projects_text=table, budget="900")
    assert roles(page, "projects") == ["name", "cost", ""]
    page = await organiser.set_up(page, "create", **choose("projects", C="cost"))
    assert "nothing is stored yet" in page.text and roles(page, "projects") == ["name", "", "cost"]
    assert [item.price for item in (await created(hall, organiser, page)).items] == [700, 90]


async def test_a_choice_outlives_a_mistake_elsewhere_but_not_its_table(organiser):
    page = await check(organiser, "budget", {"projects": ("a.csv", UNKNOWN.encode())}, budget="900")
    assert page.status == 422 and "--" not in page.text
    page = await organiser.set_up(
        page, "check", budget="", **choose("projects", A="name", C="cost")
    )
    page = await organiser.set_up(page, "check", budget="900")
    assert page.status == 200 and roles(page, "projects") == ["name", "", "cost"]
    assert (await organiser.press(page, "forget", "projects")).status == 422
    page = await organiser.set_up(
        page, "check", {"projects": ("a.csv", b"cost,name,Year\n5,Oaks,2031")}
    )
    assert roles(page, "projects") == ["cost", "name", ""]


async def test_a_column_set_aside_can_be_taken_up_again(organiser):
    page = await check(
        organiser, "shortlist", options_text="name,Notes,theme\nOaks,Tall,green", size=1
    )
    page = await organiser.set_up(page, "check", **choose("options", C=""))
    assert roles(page, "options") == ["name", "", ""]
    page = await organiser.set_up(page, "check", **choose("options", C="description"))
    assert roles(page, "options") == ["name", "", "description"]


async def test_two_columns_cannot_both_be_the_prices(organiser):
    page = await check(organiser, "budget", projects_text=UNKNOWN, budget="900")
    page = await organiser.set_up(page, "check", **choose("projects", B="cost", C="cost"))
    assert page.status == 422 and "Columns B and C" in page.text


@pytest.mark.parametrize(("button", "first"), [(0, "Pool, Park"), (1, "Park, Pool")])
async def test_a_button_settles_a_doubt(hall, organiser, button, first):
    page = await check(organiser, "shortlist", {"rankings": ("r.csv", RATINGS.encode())}, size=1)
    problem = await created(hall, organiser, await answer(organiser, page, button))
    assert written(problem.rankings)["a"] == first


async def test_an_answer_about_one_file_does_not_turn_the_next_upside_down(hall, organiser):
    page = await check(organiser, "shortlist", {"rankings": ("r.csv", RATINGS.encode())}, size=1)
    page = await answer(organiser, page, 0)
    page = await organiser.set_up(
        page, "check", {"rankings": ("r.csv", b"id,Park,Pool\na,1,2\nb,2,1")}
    )
    assert written((await created(hall, organiser, page)).rankings)["a"] == "Park, Pool"


async def test_a_table_with_no_headings_and_its_places_out_of_order_is_read(hall, organiser):
    files = {"rankings": ("r.csv", b"Park,Ann,Pool\nMeh,Bo,Park")}
    page = await check(organiser, "shortlist", files, size=1)
    told = choose("rankings", A="place:2", B="who", C="place:1") | {"headings:rankings": "none"}
    page = await organiser.set_up(page, "check", blank="meh", **told)
    assert written((await created(hall, organiser, page)).rankings) == {
        "Ann": "Pool, Park",
        "Bo": "Park",
    }


async def test_a_refused_table_is_settled_in_a_browser(hall, browser):
    tab = await browser.new_page()
    await tab.goto(hall.server.organiser_url)
    await tab.goto(f"{hall.site.address}/organiser/new?kind=budget")
    for label, text in (("Name", "Ward"), ("Paste the projects", UNKNOWN), ("Budget", "900")):
        await tab.get_by_label(label, exact=True).fill(text)
    async with tab.expect_navigation():
        await tab.get_by_role("button", name="Check what is understood").click()
    assert await faults_of(tab) == []
    await tab.get_by_label("What column Hanke holds").select_option(label="Names")
    async with tab.expect_navigation():
        await tab.get_by_role("button", name="'Hinta'").click()
    assert "Oaks 700" in " ".join((await tab.locator(".preview").inner_text()).split())
