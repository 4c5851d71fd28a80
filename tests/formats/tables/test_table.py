"""However a table was saved, it reads as the clean one does, or the cause is named."""

import subprocess
import sys
import unicodedata

import pytest

from elicit.model import capacity
from tests.formats.files import read, refusal

CLEAN = "id,name,cost,category\n007,Café garden,1200.50,parks\nj2,Bike lane,800,parks\n"
ROWS = [line.split(",") for line in CLEAN.splitlines()]
SAVED_AS = {
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "big-endian UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "a Windows code page": CLEAN.encode("cp1252"),
    "an old Mac's code page": CLEAN.encode("mac_roman"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and a decimal comma": CLEAN.replace(",", ";").replace("1200.50", "1.200,50"),
    "a declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "a title": "Our projects, spring\n\n" + CLEAN,
    "export details": "Name,Spring budget\nExported,2026-01-05\n" + CLEAN,
    "a code fence": f"```csv\n{CLEAN}```\n",
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "empty columns": "\n".join("," + ",,".join(row) + ",," for row in ROWS),
    "stray spaces": CLEAN.replace(",", " , ").replace("Bike lane", "Bike\xa0 lane\u200b"),
    "quotes": "\n".join(", ".join(f'"{cell}"' for cell in row) for row in ROWS),
    "other letter case": CLEAN.replace("id,name,cost", "ID,Name,COST").replace("800,p", "800,P"),
    "other headings": CLEAN.replace("id,name,cost", "Project ID,Title,Price (€)"),
    "columns in reverse": "\n".join(",".join(reversed(row)) for row in ROWS),
    "a total": CLEAN + "Total,,2000.50,\n",
    "the headings twice": CLEAN.replace("\nj2", "\nid,name,cost,category\nj2"),
    "a guarded id": CLEAN.replace("007", '="007"'),
}  # fmt: skip


def projects(content, **hints):
    return read(projects=content, budget="5000", hints=hints)


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_an_ordinary_file_reads_as_the_clean_one(content):
    items = projects(content).problem.items
    assert [[i.id, i.name, str(i.price), i.traits["category"]] for i in items] == ROWS[1:]


def test_a_clean_file_needs_no_warning_and_no_heavy_library():
    script = (
        "import sys; from elicit.formats.intake import *\n"
        f"request = Request(projects=Source('p', {CLEAN.encode()!r}), budget='€ 5000')\n"
        "print(read_problem(request).warnings, "
        "{'python_calamine', 'charset_normalizer', 'babel'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert done.stdout == "() set()\n"


def test_whatever_is_skipped_is_told():
    assert "row 4: This looks like a total" in projects(SAVED_AS["a total"]).warnings[0]
    assert "Skipped 1 row above" in projects(SAVED_AS["a title"]).notes[0]
    assert "Skipped 1 row above" in projects("j0,Sorted up,5,parks\n" + CLEAN).warnings[0]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Søren Åberg", "François", "Jürgen Weiß", "D’Angelo"]),
        ("cp1250", ["Łucja Wąs", "Paweł"]),
        ("cp1250", ["Dvořák", "Šťastný"]),
        ("cp1254", ["Çağla", "Işık"]),
    ],
)
def test_a_code_page_is_told_by_its_words_and_shown(page, names):
    intake = read(people="\n".join(["name", *names]).encode(page), size=1)
    assert [person.name for person in intake.problem.people] == names
    assert f"read as {page}" in intake.warnings[0]


@pytest.mark.parametrize(
    ("page", "name"), [("cp1251", "Ирина"), ("cp932", "山田"), ("gbk", "王芳")]
)
def test_an_unclear_code_page_is_asked_for(page, name):
    data = f"name\nAnn\n{name}\n".encode(page)
    message = refusal(read, people=data, size=1)
    assert "line 3" in message
    assert f"'{name}', add --encoding {page}" in message
    assert read(people=data, size=1, hints={"encoding": page}).problem.people[1].name == name


def test_a_longer_text_settles_its_code_page():
    names = [
        "Новая детская площадка во дворе",
        "Ремонт дороги около школы",
        "Освещение парка и набережной",
        "Книги для районной библиотеки",
        "Посадка деревьев на главной улице",
    ]
    items = read(options="\n".join(["name", *names]).encode("cp1251"), size=1).problem.items
    assert [item.name for item in items] == names


def test_the_encoding_hint_leaves_unicode_alone():
    assert projects(CLEAN, encoding="cp1251").problem.items[0].name == "Café garden"


@pytest.mark.parametrize("name", ["klingon", "hex", "\0"])
def test_an_unknown_encoding_is_refused(name):
    assert "such as cp1252" in refusal(projects, CLEAN.encode("cp1252"), encoding=name)


def test_a_damaged_letter_in_utf8_is_located():
    data = "name\nZoë Müller\nRen".encode() + b"\xe9\n"
    assert "line 3: The character after" in refusal(read, people=data, size=1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("id,cost\n", "headings but no projects"),
        (b"%PDF-1.7\n", "neither text nor a workbook"),
        ("a,5\nb,6\n", "row 1: Cannot find the headings"),
        ("id,cost,cost\na,1,2\n", "Either B ('cost') or C ('cost')"),
        ("id,cost\na,1,200\n", "row 2: '200' is beyond the last heading"),
        ('id,name,cost\na,"Big park,5\nb,Pool,6\n', "row 2: A cell opens a quote"),
        ('id,name,cost\na,"Big park,5\nb,"Pool",6\n', "row 2: A cell opens a quote"),
        ('id,name,cost\na,"Two\nlines",5\n\nb,Pool,six\n', "row 4, column 'cost': 'six'"),
    ],
)
def test_a_broken_table_gets_its_cause_and_the_row_as_a_spreadsheet_counts(content, cause):
    assert cause in refusal(projects, content)


def test_text_that_an_export_guarded_reads_back():
    people = read(people="id\n'=1+1\n'-7\n''@ana\n't Hart\n", size=1).problem.people
    assert [person.id for person in people] == ["=1+1", "-7", "'@ana", "'t Hart"]


def test_a_table_beyond_the_limits_is_refused():
    many = "".join(f"j{n},1\n" for n in range(2 * capacity.OPTIONS))
    assert "the limit is 3,000" in refusal(projects, "id,cost\n" + many)
    assert "Too many columns" in refusal(projects, "id,cost" + "," * 20_000)
    assert "Too many lines" in refusal(projects, "id,cost" + "\n" * 2**21)
    assert "Too many cells" in refusal(projects, "id,cost" + ",x" * 16_000 + "\n" + "j,1\n" * 2000)
    assert "row 2: Too many characters" in refusal(projects, f"id,cost\n{'j' * 999},1")


def test_a_bracket_does_not_hide_a_code_page():
    assert projects("name,cost\n[Café],5".encode("cp1252")).problem.items[0].name == "[Café]"


def test_repeated_headings_are_known_in_any_letter_case():
    assert len(projects("id,cost\na,1\nID,Cost\nb,2").problem.items) == 2


def test_ditto_marks_swallow_no_row_in_silence():
    (warning,) = projects('id,area,cost\na,north,1\nb,",2\nc,",3').warnings
    assert "row 3: Quotes" in warning
    assert not projects('id,name,cost\na,"Two\nlines",5').warnings


def test_a_row_pushed_into_an_empty_last_column_is_pointed_out():
    people = "id,name,district,note\na,Ruiz, Ana,north,\nb,Bo,south,"
    assert "row 2: This row has more cells" in read(people=people, size=1).warnings[0]
    assert not read(people="id,name\na,Ana,\nb,Bo,", size=1).warnings


@pytest.mark.parametrize(
    "people",
    ["name,age,area\nAna,30,n\nBo,40,s\nSOUTH,,", "name,age\nAna,30\nBo,\nCy,40\n\nAs of March,"],
)
def test_a_subheading_or_a_footnote_is_pointed_out(people):
    (warning,) = read(people=people, size=1).warnings
    assert "Only one cell is filled" in warning
    assert "more)" not in warning


@pytest.mark.parametrize("people", ["id,name\np1,Ana\np2,Suma", "name\nAna\nSuma"])
def test_a_name_is_not_taken_for_a_total(people):
    assert read(people=people, size=1).problem.people[1].name == "Suma"


@pytest.mark.parametrize("people", ['"id,name"\n"a,Ana"', "id|name\na|Ana", "<table>\n<tr>"])
def test_rows_that_are_not_split_into_cells_are_no_list_of_names(people):
    assert "a cell of its own" in refusal(read, people=people, size=1)
