import csv
import io
import json
from dataclasses import replace

import pytest

import elicit
from elicit.formats.answers import read_answers
from elicit.formats.exports.export import export
from elicit.formats.tables.source import Source
from elicit.log import facts
from elicit.log.history import History
from elicit.model.errors import ElicitError
from elicit.sessions.database import new_history
from harness.groups import plane, town
from tests.audit.histories import played

AWKWARD = ["=1+1", "+49", "-7", "@ana", "'=x", "007", "Zoë", 'a,"b"', "a;b"]


def rows(file):
    return list(csv.DictReader(io.StringIO(file.data.decode("utf-8-sig"), newline="")))


def awkward_committee(size):
    distances = {
        elicit.Question(a, b): abs(i - j) + 0.125
        for i, a in enumerate(AWKWARD)
        for j, b in enumerate(AWKWARD)
    }
    rankings = {a: sorted(set(AWKWARD) - {a}, key=lambda b: (distances[a, b], b)) for a in AWKWARD}
    people = [elicit.Person(one, f" {one}", traits={"=trait": f"\t{one}"}) for one in AWKWARD]
    return played(elicit.committee(people, size=size, rankings=rankings), distances)


def test_the_result_sheet_has_a_row_for_each_funded_project():
    problem, distances = town(20, 8, top=3)
    history = played(problem, distances)
    selected = history.results[-1].selected
    best = [next((o for (o,) in r if o in selected), None) for r in problem.rankings.values()]
    assert rows(export("s", history, "csv")) == [
        {"id": j.id, "name": "", "cost": str(j.price), "represents": str(best.count(j.id))}
        for j in problem.items
        if j.id in selected
    ]


def test_no_cell_can_run_as_a_formula():
    table = rows(export("s", awkward_committee(size=len(AWKWARD)), "csv"))
    cells = [cell for row in table for cell in (*row, *row.values())]
    assert not any(cell.lstrip().startswith(tuple("=+-@")) or cell[0] == "\t" for cell in cells)
    assert [row["id"] for row in table][3:7] == ["'@ana", "''=x", "007", "Zoë"]


def test_only_a_sheet_with_accents_has_a_byte_order_mark():
    assert export("s", awkward_committee(len(AWKWARD)), "csv").data.startswith(b"\xef\xbb\xbfid,")
    assert export("s", played(*plane(6, size=2)), "csv").data.startswith(b"id,")


def test_exported_answers_read_back_the_same():
    history = awkward_committee(size=2)
    file = export("s", history, "csv", answers=True)
    assert len(history.answers) >= 7
    read = read_answers(Source("a.csv", file.data), history.setup.people, history.setup.options)
    assert {row.question: row.value for row in read} == history.answers


def test_answers_by_or_about_someone_who_withdrew_are_not_exported():
    history = played(*plane(8, size=2))
    gone = history.results[-1].selected[0]
    later = History(history.setup, [*history.log, facts.Reopened(), facts.Withdrew(gone)])
    exported = json.loads(export("s", later, "json", answers=True).data)
    expected = {question: x for question, x in history.answers.items() if gone not in question}
    assert {(a["who"], a["about"]): a["value"] for a in exported} == expected != history.answers


@pytest.mark.parametrize("format", ["csv", "json", "report"])
def test_the_result_names_no_voter_nor_what_was_chosen_for_one(format):
    problem, distances = town(20, 8, top=3)
    problem = replace(problem, people=tuple(replace(p, name="Voter") for p in problem.people))
    text = export("s", played(problem, distances), format).data.decode()
    assert not any(word in text for word in ["Voter", "for_one_person", *problem.rankings])


def test_the_json_result_carries_its_guarantee():
    history = played(*town(20, 8, top=3))
    exported, result = json.loads(export("s", history, "json").data), history.results[-1]
    assert exported["selected"] == list(result.selected)
    assert f"{result.upper:g}" in exported["guarantee"]


@pytest.mark.parametrize(
    ("format", "options", "filename", "media_type"),
    [
        ("csv", {}, "Größe-2-result.csv", "text/csv"),
        ("json", {"answers": True}, "Größe-2-answers.json", "application/json"),
        ("preflib", {}, "Größe-2-rankings.soi", "text/plain"),
        ("pabulib", {}, "Größe-2-ballots.pb", "text/plain"),
        ("report", {}, "Größe-2-report.html", "text/html"),
        ("record", {"anonymous": True}, "Größe-2-anonymous-record.json", "application/json"),
    ],
)
def test_a_file_is_named_safely_for_what_it_holds(format, options, filename, media_type):
    file = export('../Größe: "2"', played(*town(5, 4, top=2)), format, **options)
    assert (file.filename, file.media_type) == (filename, media_type)


@pytest.mark.parametrize(
    ("format", "options", "message"),
    [
        ("pdf", {}, "no format 'pdf'. Use one of csv"),
        ("report", {"answers": True}, "csv or json"),
        ("report", {}, "no result yet"),
        ("csv", {}, "no result yet"),
        ("preflib", {}, "no rankings"),
    ],
)
def test_a_format_that_does_not_apply_says_why(format, options, message):
    with pytest.raises(ElicitError, match=message):
        export("s", new_history(plane(5, size=2, ranked=False)[0]), format, **options)
