"""Any bytes give a reading or a clear error, never a traceback."""

import re
import zipfile
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.formats.answers import read_answers
from elicit.formats.distances import read_distances
from elicit.formats.tables.money import parse_money
from elicit.formats.tables.numbers import parse_number
from elicit.log import codec
from elicit.model.errors import ElicitError
from elicit.model.options import Option, Person
from elicit.model.problem import Setup
from tests.formats.exchange.test_pabulib import PABULIB, PREFLIB
from tests.formats.files import OPTIONS, PEOPLE, read, source, workbook
from tests.formats.rankings.test_surveys import EXPORTS

KNOWN = ([Person("ana"), Person("bo")], [Option("park"), Option("pool")])
RANKINGS = ["id,1,2\nana,park,pool|lane\nbo,,", "id,park,pool\nana,1,2", PREFLIB, *EXPORTS.values()]
# Each reader's other flags, and sound files to damage.
READERS = {
    "people": ({"size": 1}, [PEOPLE, "Ana\nBo", "first name,eligible,email\nAna,yes,a@b.c"]),
    "projects": ({"budget": "9", "caps": ["area=n:5"]}, ['id,cost,area\na,"€1,200",n\nb,2.5,s|n']),
    "quota_file": ({"people": PEOPLE, "size": 1}, ["trait,value,min,max\nname,Bo Lind,0,1"]),
    "pabulib": ({}, [PABULIB, PABULIB.replace("ordinal", "cumulative")]),
    "rankings": ({"size": 1, "options": OPTIONS}, RANKINGS),
    "rankings alone": ({"size": 1}, RANKINGS),
    "rankings of people": ({"size": 1, "options": OPTIONS, "people": PEOPLE}, RANKINGS),
    "answers": ({}, ["who,about,value\nana,park,12.5\nbo,pool,3"]),
    "distances": ({}, ["id,park,pool\nana,1,2.5\nbo,3,"]),
}
WORDS = ["", "", "1", "0", "2nd", "1e999", "9" * 5000, "id", "park", "Total"]
TEXTS = st.sampled_from([*'\n\r\t,;|"{}[]#:.-= \0²', *WORDS]) | st.text(max_size=3)
PIECES = TEXTS.map(str.encode) | st.binary(max_size=4)


@st.composite
def damaged(draw, samples):
    pieces = re.findall(rb"\w+|\W", draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 5))):
        at = draw(st.integers(0, len(pieces)))
        pieces[at : at + draw(st.sampled_from([0, 1, 1, 2, 9]))] = [draw(PIECES)]
    return b"".join(pieces)


def attempt(reader, content, hints=None):
    try:
        if reader == "answers":
            assert all(row.where for row in read_answers(source(content), *KNOWN))
        elif reader == "distances":
            assert min(read_distances(source(content), *KNOWN).values(), default=0) >= 0
        else:
            flags = {reader.split()[0]: content, **READERS[reader][0]}
            setup = read(**flags, hints=hints).problem.setup
            assert codec.decode(codec.encode(setup), Setup) == setup
    except ElicitError as error:
        assert error.args[0].endswith((".", "?"))


@pytest.mark.parametrize("reader", READERS)
@given(data=st.data(), layout=st.sampled_from(["", "", "items", "ranks", "approvals"]))
def test_a_damaged_file_is_read_or_refused(reader, data, layout):
    samples = [sample.encode() for sample in READERS[reader][1]]
    attempt(reader, data.draw(damaged(samples)), {"layout": layout})


@given(st.sampled_from(list(READERS)), st.sampled_from([b"", b"\xff\xfe", b"id\n"]), st.binary())
def test_any_bytes_are_read_or_refused(reader, start, rest):
    attempt(reader, start + rest)


BOOK = workbook(S=[["id", "cost", "area"], [7, 1.5, "n"], ["b", 2, True]])


@settings(max_examples=15)
@given(st.data())
def test_a_damaged_workbook_is_read_or_refused(data):
    with zipfile.ZipFile(BytesIO(BOOK)) as sound, zipfile.ZipFile(out := BytesIO(), "w") as copy:
        for name in sound.namelist():
            part = sound.read(name)
            copy.writestr(name, data.draw(damaged([part])) if "sheet1" in name else part)
    attempt("projects", out.getvalue())
    attempt("projects", data.draw(damaged([BOOK])))


@given(st.text("0123456789.,' -+eE€$kr", max_size=12) | st.text())
def test_any_text_is_a_finite_number_or_refused(text):
    with suppress(ElicitError):
        assert parse_number(text).is_finite()
    with suppress(ElicitError):
        assert parse_money(text).amount >= 0
