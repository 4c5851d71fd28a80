import pytest
from hypothesis import given
from hypothesis import strategies as st

from elicit.formats.preferences import parse_ranking
from elicit.model.errors import ElicitError
from elicit.model.options import Option
from tests.formats.files import OPTIONS, PEOPLE, read, refusal, written

NUMBERED = "id\n1\n2\n3\n"
TYPED = [Option("1", "Park"), Option("2", "Paths, north"), Option("3", "Either|or"), Option("p4")]


def ballots(content, options=OPTIONS, **hints):
    return written(read(options=options, rankings=content, size=1, hints=hints).problem.rankings)


@pytest.mark.parametrize(
    "content",
    [
        "id,1,2,3\nv,pool,park|lane,\n",
        "id,1,2\nv, POOL ,Bike Lane | Park\n",
        "2,id,1\npark|lane,v,pool\n",
        "id,1\nv,pool,park|lane\n",
        "Voter,1st choice,2nd choice,Remark\nv,pool,park|lane,thanks\n",
        "Name,Choice 1,Choice 2\nv,pool,park|lane\n",
        "Schüler,Wunsch 1,Wunsch 2\nv,pool,park|lane\n",
        ",1,2\nv,pool,park|lane\n",
        "id,1,2,3\nv,pool,-,park|lane\n",
        'id,ranking\nv,"pool, park|lane"\n',
        "id,ranking\nv,pool > park|lane\n",
        "id,Park,Pool,Bike lane\nv,2,1,2\n",
        "Schüler,lane,pool,park,age\nv,2nd,first,2.0,57\n",
        "id,park,pool,lane\nv,3.000e+00,1.000e+00,3.000e+00\n",
    ],
)
def test_each_plain_layout_gives_the_same_ranking(content):
    assert ballots(content) == {"v": "pool, lane|park"}


def test_ticks_are_one_tie():
    assert ballots("id,park,pool,lane\nv,x,,X\nw,0,1,0") == {"v": "lane|park", "w": "pool"}


def test_an_empty_row_abstains_and_a_missing_one_has_not_ranked():
    intake = read(people=PEOPLE, rankings="id,1\nAna Ruiz,zoe\u0308 ode\nbo,", size=1)
    assert written(intake.problem.rankings) == {"ana": "cy", "bo": ""}
    assert "Yet to rank: 'Zoë Ode'." in intake.notes


def test_a_committee_may_rank_the_ranker_and_those_who_will_not_serve():
    people = "id,eligible\na,yes\nb,no\nc,yes"
    for rankings in ("id,1,2,3\na,a,b,c", "id,a,b,c\na,0,1,2"):
        assert written(read(people=people, rankings=rankings, size=1).problem.rankings) == {
            "a": "c"
        }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("id,1\n\nv,Prak", "row 3, column '1': There is no option 'Prak'. Did you mean 'Park'?"),
        ("id,1,2\nv,park,Park", "row 2: The ranking has 'park' twice"),
        ("id,1\nv,park\nV,pool", "row 3, column 'id': 'V' also has a ranking in row 2"),
        ("id,1\nv,park\n,pool", "row 3: Nothing says whose"),
        ("id,1,1\nv,park,pool", "Two columns stand for the place '1'"),
        ("id,1,,3\nv,park,pool,lane", "column C: This option is in a column with no heading"),
        ("id,park,pool,Bike lame\nv,1,2,3", "Did you mean 'Bike lane'?"),
        ("id,park,pool,lane\nv,0,1,2", "column 'park': '0' is no rank"),
        ("id,park,pool,lane\nv,80,15,5", "'80' is no rank"),
        ("id,park,pool,lane\nv,1,2,,3", "beyond the last heading"),
        ("v,park,pool\nw,pool,park", "--headings rankings=none"),
    ],
)
def test_a_fault_in_the_rankings_is_located(content, cause):
    assert cause in refusal(ballots, content)


def test_a_stranger_among_the_rankers_gets_the_nearest_name():
    message = refusal(read, people=PEOPLE, rankings="id,1\nAna Ruis,bo", size=1)
    assert "row 2: There is no person 'Ana Ruis'. Did you mean 'Ana Ruiz'?" in message


def test_a_misspelt_heading_loses_no_ranks_in_silence():
    options = "name\nRoute 1\nRoute 2\nRoute 3"
    assert "'Route 33'" in refusal(ballots, "id,Route 1,Route 2,Route 33\nv,2,3,1", options)
    assert "--column place=secnod" in refusal(ballots, "id,1,secnod\nv,park,pool", OPTIONS)


def test_small_numbers_that_could_be_ranks_or_options_need_the_hint():
    content = "id,1,2,3\nv,2,3,1"
    assert "--layout" in refusal(ballots, content, NUMBERED)
    assert ballots(content, NUMBERED, layout="items") == {"v": "2, 3, 1"}
    assert ballots(content, NUMBERED, layout="ranks") == {"v": "3, 1, 2"}


@pytest.mark.parametrize(
    ("content", "ranking"),
    [
        ("id,1,2\nv,2,1", "2, 1"),
        ("id,1,2,3\nv,2,3|1", "2, 1|3"),
        ("id,1st,2nd,3rd\nv,2,3,1", "2, 3, 1"),
        ("id,1,2,3\nv,2nd,3rd,1st", "3, 1, 2"),
    ],
)
def test_small_numbers_need_no_hint_where_the_table_settles_it(content, ranking):
    assert ballots(content, NUMBERED) == {"v": ranking}


def test_a_first_ballot_is_never_taken_for_the_headings():
    assert "Cannot find the headings" in refusal(ballots, "Ann,1,2\nBo,2,1", NUMBERED)


def test_an_id_is_found_after_a_spreadsheet_has_dropped_its_zeros():
    intake = read(options="id\n007\n8", rankings="id,1,2\nv,7,8.0", size=1)
    assert written(intake.problem.rankings) == {"v": "007, 8"}
    assert "leading zeros" in intake.warnings[0]
    assert ballots("id,1,2\nv,7,007", "id\n007\n7") == {"v": "7, 007"}


def test_an_oddity_on_many_ballots_makes_one_warning():
    rows = "".join(f"v{n},,park\n" for n in range(40))
    (warning,) = read(options=OPTIONS, rankings="id,1,2\n" + rows, size=1).warnings
    assert warning.startswith("rankings.csv, row 2 (and 39 more): A place is empty")


@given(
    ids=st.sampled_from(["abcd", "1234", "2468", ["Item 1", "Item 2", "Item 3", "Item 4"]]),
    orders=st.lists(st.tuples(st.permutations(range(4)), st.integers(1, 4)), min_size=1),
    as_ranks=st.booleans(),
    separator=st.sampled_from(",;\t"),
)
def test_a_table_is_read_rightly_or_asked_about_but_never_misread(ids, orders, as_ranks, separator):
    meant = {f"v{n}": [ids[i] for i in order[:top]] for n, (order, top) in enumerate(orders)}
    rows = [["id", *(ids if as_ranks else "1234")]]
    for who, ranking in meant.items():
        ranks = [str(ranking.index(one) + 1) if one in ranking else "" for one in ids]
        rows.append([who, *(ranks if as_ranks else ranking)])
    files = ("\n".join(map(separator.join, rows)), "\n".join(["id", *ids]))
    expected = {who: ", ".join(ranking) for who, ranking in meant.items()}
    assert ballots(*files, layout="ranks" if as_ranks else "items") == expected
    try:
        assert ballots(*files) == expected
    except ElicitError as error:
        assert ids == "1234"
        assert "--layout" in str(error)


@pytest.mark.parametrize(
    "text",
    [
        "2, 1|3, p4",
        "paths, north, Park | either|or, P4,",
        "2; 1|3; p4",
        "2 > 1|3 > p4",
        "2 1 | 3 p4",
    ],
)
def test_a_typed_ranking_is_by_id_or_name(text):
    assert parse_ranking(text, TYPED) == (("2",), ("1", "3"), ("p4",))


def test_a_typed_ranking_may_be_empty_but_not_wrong():
    assert parse_ranking("  ", TYPED) == ()
    assert "Did you mean 'Park'?" in refusal(parse_ranking, "2, Prak", TYPED)
    assert "twice" in refusal(parse_ranking, "1, park", TYPED)


def test_a_name_is_found_whatever_its_apostrophe_or_dash():
    assert ballots("id,1\nv,Kids’ pool – east", "id,name\na,Kids' pool - east") == {"v": "a"}


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("id,park,pool,lane\nv,3,2,\nw,1,2,3", "row 2: No option has the rank 1"),
        ("id,park,pool,lane\nv,2,1,2\nw,1,1,2", "add --layout scores"),
        ("id,1,2\nv,park,overvote", "row 2: An overvote"),
        ("count,1,2\n12,park,pool", "Each row is one voter"),
        ("id,1,2,thrid\nv,lane,park,pool\nw,lane,park,pol", "not read as a place"),
        (
            "Timestamp,First choice,Second choice,Last\n1/3,Park,Pool,Bike lane",
            "not read as a place",
        ),
    ],
)
def test_a_table_that_may_mean_more_than_was_read_gets_a_warning(content, warning):
    assert warning in read(options=OPTIONS, rankings=content, size=1).warnings[0]


def test_an_option_with_no_column_shows_in_the_notes():
    notes = read(options=OPTIONS, rankings="id,park,pool\nv,1,2", size=1).notes
    assert "Ranked by nobody: 'Bike lane'." in notes


def test_row_numbers_do_not_give_a_ranking_to_somebody_else():
    flags = {"people": "id,name\n1,Ana\n2,Bo", "options": OPTIONS, "size": 1}
    assert "somebody else's" in refusal(read, rankings="id,name,1\n1,Bo,park", **flags)


def test_a_known_person_is_not_taken_for_a_total():
    flags = {"people": "name\nSuma", "options": OPTIONS, "size": 1}
    problem = read(rankings="name,park,pool\nSuma,2,1", **flags).problem
    assert written(problem.rankings) == {"Suma": "pool, park"}
