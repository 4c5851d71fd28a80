"""Made-up responses, in the layouts of four survey tools."""

from datetime import datetime

import pytest

from elicit.model.options import Person
from tests.formats.files import OPTIONS, read, refusal, workbook, written

WHEN = datetime(2026, 3, 1, 10, 30)
FORMS = ["ID", "Start time", "Completion time", "Email", "Name"]
QUALTRICS = (
    "StartDate,Status,Duration (in seconds),ResponseId,Q1_1,Q1_4,Q1_2\n"
    'Start Date,Response Type,Duration (in seconds),Response ID,"Rank - best first\n- Park",'
    '"Rank - best first\n- Pool","Rank - best first\n- Bike lane"\n'
    '"{""ImportId"":""startDate""}",,,,,,\n'
    "2026-03-01,IP Address,2,R_a,3,1,2\n2026-03-01,IP Address,1,R_b,1,3,2\n"
)
EXPORTS = {
    "Microsoft Forms": (
        "ID,Start time,Email,Name,Question 1,Remarks\n"
        "1,3/1/26,anonymous,,Pool;Bike lane;Park;,a; b\n2,3/1/26,anonymous,,Park;Bike lane;Pool;,\n"
    ),
    "Qualtrics": QUALTRICS,
    "Qualtrics without import ids": QUALTRICS.replace('"{""ImportId"":""startDate""}",,,,,,\n', ""),
    "Google Forms, a row for each option": (
        "Timestamp,Rank [Park],Rank [Pool],Rank [Bike lane]\n"
        "1/3/26,3rd choice,1st choice,2nd choice\n1/3/26,1 (best),3 (worst),2\n"
    ),
    "Google Forms, a row for each place": (
        "Timestamp,Rank [First choice],Rank [Second choice],Rank [Third choice]\n"
        "1/3/26,Pool,Bike lane,Park\n1/3/26,Park,Bike lane,Pool\n"
    ),
    "Google Forms, a question for each place": (
        "Timestamp,What is your first choice?,Why is it your first choice?,"
        "What is your second choice?,What is your third choice?\n"
        "1/3/26,Pool,I swim,Bike lane,Park\n1/3/26,Park,Trees,Bike lane,Pool\n"
    ),
    "LimeSurvey, full headings": (
        "Response ID,Date submitted,Last page,Seed,Order [Rank 1],Order [Rank 2],Order [Rank 3]\n"
        "1,2026-03-01,1,99,Pool,Bike lane,Park\n2,2026-03-01,1,17,Park,Bike lane,Pool\n"
    ),
    "LimeSurvey, codes": (
        "id;submitdate;lastpage;G01Q01[1];G01Q01[2];G01Q01[3]\n"
        "1;2026-03-01;1;Pool;Bike lane;Park\n2;2026-03-01;1;Park;Bike lane;Pool\n"
    ),
}
TWO_QUESTIONS = "Timestamp,Summer [Park],Summer [Pool],Winter [Park],Winter [Pool]\n1/3/26,2,1,1,2"


def rankings(content, hints=None, **flags):
    problem = read(rankings=content, size=1, hints=hints, **flags).problem
    return list(written(problem.rankings).values())


@pytest.mark.parametrize("content", EXPORTS.values(), ids=EXPORTS)
def test_an_export_is_matched_to_the_options(content):
    assert rankings(content, options=OPTIONS) == ["pool, lane, park", "park, lane, pool"]


@pytest.mark.parametrize("content", EXPORTS.values(), ids=EXPORTS)
def test_an_export_can_name_its_own_options(content):
    assert rankings(content) == ["Pool, Bike lane, Park", "Park, Bike lane, Pool"]


def test_a_forms_workbook_keeps_names_but_no_email_and_notices_a_second_response():
    rows = [[n, WHEN, WHEN, "ana@example.org", "Ana Ruiz", "Pool;Park;"] for n in (3, 4)]
    book = workbook(Sheet1=[], Form1=[[*FORMS, "Rank these"], *rows])
    intake = read(rankings=book, options=OPTIONS, size=1)
    assert intake.problem.people == (Person("3", "Ana Ruiz"), Person("4", "Ana Ruiz"))
    assert "row 3: An earlier row has the same 'Email'" in intake.warnings[0]


def test_a_grid_on_a_scale_of_its_own_is_asked_about_unless_the_options_settle_it():
    content = "ID,Start time,Site 2,Site 1,Site 3\n1,3/1/26,Level 3,Level 2,Level 1"
    assert "--layout" in refusal(rankings, content)
    expected = ["Site 3, Site 1, Site 2"]
    assert rankings(content, {"layout": "ranks"}) == expected
    assert rankings(content, options="name\nSite 1\nSite 2\nSite 3") == expected


def test_one_of_several_questions_is_chosen_by_number_or_wording():
    assert "'Winter', add --survey-question 2" in refusal(rankings, TWO_QUESTIONS)
    assert rankings(TWO_QUESTIONS, {"survey_question": "2"}) == ["Park, Pool"]
    assert rankings(TWO_QUESTIONS, {"survey_question": "summ"}) == ["Pool, Park"]
    assert "no ranking question 'x'" in refusal(rankings, TWO_QUESTIONS, {"survey_question": "x"})


def test_a_question_about_other_things_is_passed_over():
    content = TWO_QUESTIONS.replace("Winter [P", "Food [Sp")
    assert rankings(content, options=OPTIONS) == ["pool, park"]


def test_write_ins_and_previews_are_left_off_with_a_warning():
    content = (
        "StartDate,Status,Q_1,Q_2,Q_3,Q_3_TEXT\n"
        "Start Date,Type,Rank - Park,Rank - Pool,Rank - Other,Text\n"
        "1/3,Survey Preview,1,2,,\n1/3,IP Address,-99,2,1,Zoo\n"
    )
    intake = read(rankings=content, options=OPTIONS, size=1)
    assert written(intake.problem.rankings) == {"v1": "pool"}
    assert "row 3: A preview" in intake.warnings[0]
    assert "column 'Q_3': A write-in" in intake.warnings[1]


def test_an_option_picked_twice_in_a_survey_keeps_its_better_place():
    content = "Timestamp,Q [1st],Q [2nd],Q [3rd]\n1/3/26,Pool,Park,Pool"
    intake = read(rankings=content, options=OPTIONS, size=1)
    assert written(intake.problem.rankings) == {"v1": "pool, park"}
    assert "twice" in intake.warnings[0]


def test_ticked_boxes_are_not_taken_for_a_ranking():
    forms = "ID,Start time,Pick\n1,1/3,Pool;Park;\n2,1/3,Park;\n"
    google = 'Timestamp,Pick\n1/3,"Park, Pool"\n1/3,Park\n'
    for content in (forms, google):
        assert "--layout approvals" in refusal(rankings, content, options=OPTIONS)
        assert rankings(content, {"layout": "approvals"}, options=OPTIONS) == ["park|pool", "park"]
    assert rankings(forms, {"layout": "items"}, options=OPTIONS) == ["pool, park", "park"]


PEOPLE = "id,name,email\n1,Ana Ruiz,ana@example.org\n2,Bo Lind,bo@example.org"


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Who are you?", "bo lind", "Ana Ruiz"),
        ("Email", "Bo@example.org", "ana@example.org"),
        ("First name,Last name", "Bo,Lind", "Ana,Ruiz"),
        ("Your number", "2", "1"),
    ],
)
def test_respondents_are_found_among_the_people_but_not_by_the_tools_count(heading, first, second):
    content = f"ID,Start time,{heading},Rank\n1,1/3,{first},Pool;Park;\n2,1/3,{second},Park;Pool;"
    problem = read(people=PEOPLE, options=OPTIONS, rankings=content, size=1).problem
    assert written(problem.rankings) == {"2": "pool, park", "1": "park, pool"}


def test_respondents_who_cannot_be_told_are_not_guessed():
    flags = {"people": PEOPLE, "options": OPTIONS}
    nobody = "ID,Start time,Rank\n1,1/3,Pool;Park;"
    assert "Add a column 'who'" in refusal(rankings, nobody, **flags)
    polish = "ID,Początek,Koniec,Kolejność\n1,1.03.2026 10:30,1.03.2026 10:31,Pool;Park;"
    assert "Add a column 'who'" in refusal(rankings, polish, **flags)
    either = "Timestamp,You,Your neighbour,Q [Park],Q [Pool]\n1/3,Ana Ruiz,Bo Lind,1,2"
    assert "--column who=You" in refusal(rankings, either, **flags)


def test_places_may_each_be_asked_in_other_words():
    content = (
        "Timestamp,What is your first choice?,And your second choice?,Why that second choice?,"
        "Third choice\n1/3,Pool,Park,Trees,Bike lane"
    )
    assert rankings(content, options=OPTIONS) == ["pool, park, lane"]


def test_the_question_that_was_not_chosen_needs_no_warning():
    content = "Timestamp,Summer [1st],Winter [1st]\n1/3,Park,Pool"
    hints = {"survey_question": "Winter"}
    assert not read(rankings=content, options=OPTIONS, size=1, hints=hints).warnings


def test_a_preview_is_known_by_its_number_too():
    content = QUALTRICS.replace("IP Address,2", "1,2").replace("IP Address", "0")
    assert rankings(content, options=OPTIONS) == ["park, lane, pool"]


@pytest.mark.parametrize(
    "content",
    [
        "id,submitdate,Q[1],Q[2]\n1,,Park,Pool",
        "StartDate,Finished,Q_1,Q_2\nStart Date,Finished,Park,Pool\n1/3,False,1,2",
    ],
)
def test_an_unfinished_response_counts_with_a_warning(content):
    intake = read(rankings=content, options=OPTIONS, size=1)
    assert list(written(intake.problem.rankings).values()) == ["park, pool"]
    assert "never finished" in intake.warnings[0]
