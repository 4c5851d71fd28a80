"""People, options and limits, and the flags that go together."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import elicit
from elicit.formats.distances import read_distances
from elicit.formats.tables.source import Source
from elicit.log import codec
from elicit.model.limits import Quota
from elicit.model.options import Person
from elicit.model.problem import Kind, Rules
from tests.formats.files import OPTIONS, PEOPLE, read, refusal

EXAMPLES = Path(__file__).parents[2] / "examples"
PROJECTS = "id,cost,category,proposer\na,5,parks,Ana Ruiz\nb,7,streets,Bo Lind\n"
POOL = (
    "nationbuilder_id,first_name,last_name,email,primary_address1,Gender,age_bracket,income\n"
    "n1,Ana,Ruiz,ana@example.org,1 Secret Road,Female,60+,secret\n"
    "n2,Bo,Lind,bo@example.org,2 Secret Road,Non-binary or other,16-29,secret\n"
)


@pytest.mark.parametrize("headings", ["feature,value", "category,name", "Trait,Value"])
def test_a_sortition_pool_keeps_only_what_its_quotas_use(headings):
    quotas = f"{headings},min,max,min_flex,max_flex\ngender,Female,1,2,0,2\nAge bracket,60+,,1,0,1"
    intake = read(people=POOL, quota_file=quotas, size=1)
    assert intake.problem.limits.quotas == (
        Quota("gender", "Female", 1, 2),
        Quota("Age bracket", "60+", 0, 1),
    )
    ana = Person("n1", "Ana Ruiz", traits={"gender": "Female", "Age bracket": "60+"})
    assert intake.problem.people[0] == ana
    stored = json.dumps(codec.encode(intake.problem.setup)).lower()
    assert "secret" not in stored
    assert "@" not in stored
    assert "people.csv: Not stored: 'primary_address1', 'income'." in intake.notes


def test_two_spellings_of_one_heading_are_one_trait():
    quotas = ["age_bracket=60+:..1", "Age bracket=16-29:..1"]
    assert read(people=POOL, quotas=quotas, size=1).problem.people[0].traits == {
        "age_bracket": "60+"
    }


def test_a_further_trait_can_be_kept_but_not_an_address():
    people = read(people=POOL, size=1, hints={"keep": ["income"]}).problem.people
    assert people[0].traits == {"income": "secret"}
    assert "never stored" in refusal(read, people=POOL, size=1, hints={"keep": ["email"]})


def test_a_project_keeps_its_category_but_not_its_proposer():
    assert read(projects=PROJECTS, budget="9").problem.items[0].traits == {"category": "parks"}


def test_voters_keep_no_traits():
    problem = read(projects=PROJECTS, people=POOL, budget="9", quotas=["category=parks:1"]).problem
    assert problem.people[0] == Person("n1", "Ana Ruiz")


@pytest.mark.parametrize(
    "content",
    [
        "Ana Ruiz\nBo Lind",
        "Name\nAna Ruiz\nBo Lind",
        "Participants\n\nName\nAna Ruiz\nBo Lind",
        "Participants\nAna Ruiz\nBo Lind",
        "E-mail,Full name\na@example.org,Ana Ruiz\nb@example.org,Bo Lind",
        "Surname;Name\nRuiz;Ana\nLind;Bo",
    ],
)
def test_a_list_of_names_is_a_people_file(content):
    assert [p.id for p in read(people=content, size=1).problem.people] == ["Ana Ruiz", "Bo Lind"]


def test_a_first_name_that_could_be_a_heading_is_pointed_out():
    assert "'Ana' in row 1 was read as the first" in read(people="Ana\nBo", size=1).warnings[0]


def test_a_single_column_needs_no_quotes_round_a_comma():
    people = read(people="name\nRuiz, Ana\nBo", size=1).problem.people
    assert [person.id for person in people] == ["Ruiz, Ana", "Bo"]


def test_beside_an_id_a_column_member_is_a_trait():
    people = read(people="id,member\na,yes\nb,no", quotas=["member=yes:1"], size=1).problem.people
    assert people[0] == Person("a", traits={"member": "yes"})


def test_someone_may_take_part_without_serving():
    problem = read(people="id,Eligible\na,No\nb,\nc,TRUE", size=1).problem
    assert [option.id for option in problem.options] == ["b", "c"]


@pytest.mark.parametrize("cell", ["parks|Youth", '"parks, Youth"', "parks;Youth", "parks/Youth"])
def test_a_project_can_be_in_two_categories(cell):
    projects = f"id,cost,category\na,5,{cell}"
    item = read(projects=projects, budget="9", caps=["category=youth:3"]).problem.items[0]
    assert item.values("category") == ("parks", "youth")


def test_a_value_with_a_comma_in_it_stays_whole():
    projects = 'id,cost,category\na,5,"arts, sport"\nb,1,arts'
    caps = ["category=arts, sport:3", "category=arts:3"]
    item = read(projects=projects, budget="9", caps=caps).problem.items[0]
    assert item.values("category") == ("arts, sport",)


def test_the_notes_count_each_value_so_that_a_slip_shows():
    intake = read(people="id,side\na,north\nb,NORTH\nc,nroth\nd,", quotas=["side=north:1"], size=1)
    assert "By side: north 2, nroth 1." in intake.notes
    assert "No side is given for 'd'" in intake.warnings[0]


def test_a_misspelt_limit_does_not_pass_for_one_that_holds():
    flags = {"projects": PROJECTS, "budget": "9"}
    assert "Did you mean 'parks'?" in read(**flags, caps=["category=park:1"]).warnings[0]
    assert "Did you mean 'parks'?" in refusal(read, **flags, quotas=["category=park:1"])
    assert "Did you mean 'category'?" in refusal(read, **flags, quotas=["catgory=parks:1"])


@pytest.mark.parametrize(
    ("people", "cause"),
    [
        ("id\nana\nbo\nANA", "row 4: The id 'ANA' is also in row 2"),
        ("name\nAna\nAna", "Add a column 'id'"),
        ("id,name\n,Ana", "row 2: There is no id"),
        ("id,eligible\na,perhaps", "row 2, column 'eligible': Write yes or no"),
        ("id\n", "no people"),
    ],
)
def test_a_fault_among_the_people_is_located(people, cause):
    assert cause in refusal(read, people=people, size=1)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("gender,Female,3,2", "row 2: The min 3 is above the max 2"),
        ("gender,Female,50%,", "row 2, column 'min': '50%' is no number of seats"),
        ("gender,Female,1.5,", "no number of seats"),
        ("gender,Female,1,\nGender,female,,1", "row 3: Row 2 has a quota"),
        (",Female,1,", "row 2: The trait or its value is missing"),
        ("", "no quotas"),
    ],
)
def test_a_fault_among_the_quotas_is_located(rows, cause):
    assert cause in refusal(read, people=POOL, quota_file=f"trait,value,min,max\n{rows}", size=1)


def test_a_misspelt_max_is_not_dropped_in_silence():
    intake = read(people=POOL, quota_file="trait,value,min,mxa\ngender,Female,0,1", size=1)
    assert "'mxa' was not read" in intake.warnings[0]


@pytest.mark.parametrize(
    ("flags", "way_out"),
    [
        ({"size": 1}, "Say what to choose from"),
        ({"people": PEOPLE}, "with --size"),
        ({"projects": PROJECTS}, "with --budget"),
        ({"projects": PROJECTS, "size": 1}, "not --size"),
        ({"projects": PROJECTS, "options": OPTIONS, "budget": "5"}, "not both"),
        ({"options": OPTIONS, "budget": "5"}, "--budget needs --projects"),
        ({"people": PEOPLE, "size": 1, "caps": ["a=b:5"]}, "use --quota"),
        ({"pabulib": "META", "people": PEOPLE}, "leave out --people"),
        ({"projects": OPTIONS, "budget": "5"}, "no column 'cost'"),
        ({"projects": PROJECTS, "budget": "plenty"}, "--budget: 'plenty'"),
        ({"projects": PROJECTS, "budget": "5", "caps": ["a=b:1", "A=b:2"]}, "two caps"),
        ({"rankings": "id,1\na,b\nb,a", "size": 1}, "--people for a committee"),
        ({"people": PEOPLE, "size": 4}, "more seats"),
        ({"people": PEOPLE, "size": 1, "hints": {"layout": "wide"}}, "items or ranks"),
    ],
)
def test_flags_that_make_no_sense_get_a_way_out(flags, way_out):
    assert way_out in refusal(read, **flags)


def test_people_may_be_still_to_come():
    assert read(projects=PROJECTS, budget="9").problem.people == ()
    assert read(options=OPTIONS, size=2).problem.kind is Kind.SHORTLIST
    problem = read(size=5, joining=True, quotas=["side=north:2.."], rules=Rules(seed=3)).problem
    assert (problem.kind, problem.people, problem.rules.seed) == (Kind.COMMITTEE, (), 3)


@pytest.mark.parametrize(
    ("folder", "files", "flags"),
    [
        ("committee", {"people": "people", "quota_file": "quotas"}, {"size": 4}),
        ("budget", {"projects": "projects"}, {"budget": "60000"}),
    ],
)
def test_the_examples_are_clean_and_their_distances_fit_their_rankings(folder, files, flags):
    names = files | {"rankings": "rankings"}
    texts = {flag: (EXAMPLES / folder / f"{name}.csv").read_bytes() for flag, name in names.items()}
    intake = read(**texts, **flags)
    problem = intake.problem
    table = Source.from_path(EXAMPLES / folder / "distances.csv")
    distances = read_distances(table, problem.people, problem.options)
    assert intake.warnings == ()
    for person in problem.people:
        row = [distances[person.id, option] for (option,) in problem.rankings[person.id]]
        assert row == sorted(row)


def test_a_value_counts_for_its_limit_however_it_is_typeset():
    people = "id,age\na,18–35\nb,18-35.\nc,18-36"
    intake = read(people=people, quotas=["age=18-35:..1"], size=1)
    assert [p.traits["age"] for p in intake.problem.people] == ["18-35", "18-35", "18-36"]
    assert not intake.warnings


def test_a_misspelt_value_does_not_escape_its_limit_in_silence():
    people = "id,gender\na,female\nb,femal\nc,male"
    (warning,) = read(people=people, quotas=["gender=female:..1"], size=1).warnings
    assert "'femal' does not count as 'female'" in warning


@pytest.mark.parametrize(
    ("people", "warning"),
    [("id,Eligable\na,no\nb,yes", "head it 'eligible'"), ("id,eligible\na,x\nb,", "means yes")],
)
def test_nobody_is_made_eligible_by_a_slip_in_silence(people, warning):
    assert warning in read(people=people, size=1).warnings[0]


def test_a_dash_sets_no_bound():
    quotas = "trait,value,min,max\nid,a,1,-"
    assert read(people="id\na", quota_file=quotas, size=1).problem.limits.quotas[0].max is None


def test_the_columns_that_a_limit_could_name_are_counted_though_not_stored():
    people = "name,email,Side\nAna,a@example.org,north|east\nBo,b@example.org,North\nCy,,"
    assert read(people=people, size=1).traits == {"Side": {"north": 2, "east": 1}}
    assert list(read(projects=PROJECTS, people=people, budget="9").traits) == [
        "category",
        "proposer",
    ]


def test_python_reads_files_with_the_commands_flags(tmp_path):
    (projects := tmp_path / "p.csv").write_text("name,Sum,side\nOaks,0.75,a\nMoon,9,b")
    (rankings := tmp_path / "r.csv").write_text("id,1,2\nv,Oaks,Meh")
    flags = {"projects": projects, "rankings": str(rankings), "budget": Decimal("1.125")}
    assert refusal(elicit.read, **flags).endswith("--column cost=Sum")
    with pytest.warns(UserWarning, match="Dearer than the whole budget"):
        problem = elicit.read(**flags, column="cost=Sum", blank="Meh", quota="side=a:1")
    assert (problem.limits.budget, problem.rankings) == (Decimal("1.125"), {"v": (("Oaks",),)})
    assert len(problem.limits.quotas) == 1
    with pytest.raises(TypeError, match="colum"):
        elicit.read(**flags, colum="cost=Sum")
