"""The form says our settings in its own words, and the organiser's text as it was given."""

import ast
import re
from base64 import b64encode
from dataclasses import fields
from pathlib import Path

import pytest

import elicit
from elicit.formats.tables.hints import Hints
from elicit.model.errors import Setting, with_flags
from elicit.web.organiser.errors import WORDS
from tests.web.hall import budget

PROJECTS = "name,cost\nPark,1200\nTrees,300\nLamps,500"
BLT = b'3 1\n2 1 2 0\n0\n"Park"\n"Trees"\n"Lamps"\n"Ward"\n'
ELECTION = (
    b"META\nkey;value\nbudget;100\nvote_type;approval\nbudget_per_neighborhood;1\n"
    b"PROJECTS\nproject_id;cost\n1;5\nVOTES\nvoter_id;vote\na;1\n"
)
LIKE_OUR_WORDS = [
    "Lower the size of classes",
    "--budget",
    "--keep",
    "{size} {--size} {",
    "add --column x",
    "“a=b:1..2”",
    "There are more seats",
    "The method of",
]
each_name = pytest.mark.parametrize("text", LIKE_OUR_WORDS)


@pytest.fixture
async def organiser(hall):
    return await hall.organiser()


async def check(organiser, kind, files=None, **typed):
    blank = await organiser.open(f"/organiser/new?kind={kind}")
    amount = {"budget": 1500} if kind == "budget" else {"size": 2}
    return await organiser.set_up(blank, "check", files, name="ward", **amount | typed)


def marked(page):
    return [attrs["id"] for _, attrs in page.tags if attrs.get("aria-invalid")]


@each_name
async def test_whatever_the_organiser_named_is_shown_intact_at_the_right_field(organiser, text):
    page = await check(organiser, "budget", projects_text=f"{PROJECTS}\n{text},9000")
    assert f"never funded: '{text}'." in page.text

    page = await check(organiser, "committee", people_text=f"name\nAna\n{text}\n{text}")
    assert f"The pasted list of people, row 4: The name '{text}' is also in row 3." in page.text

    page = await check(organiser, "budget", projects_text=PROJECTS, keep=text)
    assert f"no column '{text}', which “Columns to keep” names" in page.text
    assert marked(page) == ["keep"]

    # As a file from the preview, since this client would percent-encode the name of an upload.
    kept = b64encode(f"{PROJECTS}\nPool,free".encode()).decode()
    page = await check(organiser, "budget", projects_use=text, projects_kept=kept)
    assert f"{text}, row 5, column 'cost': 'free' is not a number" in page.text
    assert marked(page) == ["projects"]

    people = f"name,wish\nAna,{text}\nBo,other\nCy,other"
    rows = {"trait-0": "wish", "value-0": "other", "max-0": 2}
    rows |= {"trait-1": "wish", "value-1": text, "min-1": 2}
    page = await check(organiser, "committee", people_text=people, **rows)
    assert f"The quota “wish = {text}: at least 2” cannot be met" in page.text
    assert marked(page) == ["min-1"]


@pytest.mark.parametrize("text", [one for one in LIKE_OUR_WORDS if "=" not in one])
async def test_so_is_a_trait(organiser, text):
    row = {"trait-0": text, "value-0": "yes", "min-0": 2}
    page = await check(organiser, "committee", people_text=f"name,{text}\nAna,yes\nBo,no", **row)
    assert f"“{text} = yes: at least 2” cannot be met" in page.text and marked(page) == ["min-0"]


async def test_of_two_files_with_one_name_the_faulty_one_is_marked(organiser):
    files = {
        "projects": ("a.csv", PROJECTS.encode()),
        "people": ("a.csv", b"name\nAna\nAna@example.org"),
    }
    assert marked(await check(organiser, "budget", files)) == ["people"]


@pytest.mark.parametrize(
    ("typed", "files", "wrong", "words"),
    [
        ({"people_text": "Ana\nBo"}, {}, [], "If it is a heading, say so with the table’s drop"),
        ({"people_text": "id,foo\n1,Ana\n2,Bo"}, {}, [], "the names, say so with the table’s"),
        ({"decimal": "dot"}, {}, ["decimal"], "“Decimal mark” cannot be 'dot'"),
        ({"budget": "1.200"}, {}, [], "“Budget”: 1.200 could be 1200 or 1.2."),
        ({}, {"people": b"name\nZo\xe9"}, [], "name its encoding with “Text encoding”."),
        ({"encoding": "ascii"}, {"people": b"name\nZo\xe9"}, ["encoding"], "“Text encoding”"),
        ({}, {"quota_file": b"trait,value,min\na,b,c"}, ["quota_file"], "no number of seats"),
        ({"people_text": "name\nAna"}, {"rankings": BLT}, ["rankings"], "Leave out the people,"),
        ({"layout": "ranks"}, {"rankings": b"id,1\na,Park"}, [], "hold” set to ranks. Head"),
        ({}, {"rankings": b"id,Park,Trees,Lamps\na,1,1,3\nb,1,2,2"}, [], "hold” set to scores"),
        ({}, {"rankings": b"Lucky dog,1,2\nRex,Park,Trees"}, [], "instead, say so with"),
        ({}, {"pabulib": ELECTION}, ["pabulib"], "so leave out the people, the projects"),
        ({"projects_text": ""}, {"pabulib": ELECTION}, [], "Add “Spend at most” neighborhood"),
        ({"projects_text": ""}, {"pabulib": b"name,cost"}, ["pabulib"], "use the projects."),
    ],
)
async def test_no_refusal_note_or_warning_names_a_flag(organiser, typed, files, wrong, words):
    named = {slot: ("file.txt", content) for slot, content in files.items()}
    page = await check(organiser, "budget", named, **{"projects_text": PROJECTS} | typed)
    assert words in page.text and "--" not in page.text and marked(page) == wrong


async def test_a_late_voter_named_like_a_flag_is_named_in_the_refusal(hall):
    organiser = await hall.organiser(await hall.create(budget()))
    page = await organiser.open(organiser.url / "paper")
    file = {"rankings": ("late.csv", b"id,1\nana,park\n--people,pool")}
    page = await organiser.set_up(page, "file", file)
    assert "late.csv, row 3: There is no person '--people'." in page.text


def syntax_of(*packages):
    root = Path(elicit.__file__).parent
    paths = (path for package in packages for path in (root / package).rglob("*.py"))
    return [node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))]


@pytest.fixture(scope="module")
def strings():
    """Of the readers and the checks: every string but the docstrings."""
    nodes = syntax_of("formats", "model", "log")
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    constants = (node for node in nodes if isinstance(node, ast.Constant))
    return [n.value for n in constants if isinstance(n.value, str) and n not in docstrings]


def test_the_form_has_words_for_every_hint_and_every_flag_in_a_template(strings):
    parts = [part for text in strings if "{--" in text for part in with_flags(text).parts]
    named = {part.name for part in parts if isinstance(part, Setting)}
    assert "pabulib" in named
    assert named | {hint.name for hint in fields(Hints)} <= WORDS.keys()


def test_a_flag_outside_a_template_is_a_known_exception(strings):
    assert {text for text in strings if re.search(r"(?<![{\w-])--[a-z]", text)} == {
        "Make one with: elicit export NAME --format record",  # no page reads a record
        "the --options of a shortlist",  # a `Setting`'s own words
    }


def test_no_template_is_built_from_other_text():
    calls = (node for node in syntax_of(".") if isinstance(node, ast.Call))
    templates = [call.args[0] for call in calls if getattr(call.func, "id", "") == "with_flags"]
    assert {type(one) for one in templates} == {ast.Constant, ast.Name}
