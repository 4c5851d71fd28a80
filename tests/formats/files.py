"""Small made-up files, and short ways to read them."""

from io import BytesIO

import openpyxl
import pytest

from elicit.formats.intake import Request, read_problem
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError

FILES = ("people", "projects", "options", "rankings", "pabulib", "quota_file")
PEOPLE = "id,name\nana,Ana Ruiz\nbo,Bo Lind\ncy,Zoë Ode\n"
OPTIONS = "id,name\npark,Park\npool,Pool\nlane,Bike lane\n"


def source(content, name="file.csv"):
    return Source(name, content.encode() if isinstance(content, str) else content)


def read(hints=None, **flags):
    """`read_problem`, with each file given as its text or its bytes."""
    files = {key: source(flags[key], f"{key}.csv") for key in FILES if key in flags}
    return read_problem(Request(**flags | files, hints=Hints(**hints or {})))


def refusal(function, *arguments, **flags):
    with pytest.raises(ElicitError) as caught:
        function(*arguments, **flags)
    return str(caught.value)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    book.save(stream := BytesIO())
    return stream.getvalue()


def written(rankings):
    """Each ranking on a line: "a, b|c"."""
    return {
        who: ", ".join("|".join(sorted(tier)) for tier in ranking)
        for who, ranking in rankings.items()
    }
