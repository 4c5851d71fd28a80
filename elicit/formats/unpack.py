"""A program of its own: a workbook on standard input, its visible sheets as JSON on output.

A workbook of a few bytes can ask for terabytes (one cell in the far corner is enough), and the
library that reads it then aborts its process. So it gets a process, with a cap on memory.
"""

import json
import sys
from contextlib import suppress
from datetime import datetime, time
from io import BytesIO

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

Cell = str | float


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return value if isinstance(value, str | int | float) else str(value)


def _filled_rows(sheet: CalamineSheet) -> list[tuple[int, list[Cell]]]:
    """The rows that hold something, with their numbers."""
    rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
    return [(number, list(map(_cell, row))) for number, row in rows if row.count("") < len(row)]


def _sheets(data: bytes) -> dict[str, list[tuple[int, list[Cell]]]]:
    book = CalamineWorkbook.from_filelike(BytesIO(data))
    return {
        sheet.name: _filled_rows(book.get_sheet_by_name(sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    }


def main(most_memory: int, most_text: int) -> str:
    """The sheets as a JSON object, or what went wrong as a JSON string."""
    _cap_memory(most_memory)
    try:
        text = json.dumps(_sheets(sys.stdin.buffer.read()), separators=(",", ":"))
    except PasswordError:
        return '"locked"'
    except MemoryError:
        return '"large"'
    return text if len(text) <= most_text else '"large"'


if __name__ == "__main__":
    sys.stdout.write(main(*map(int, sys.argv[1:])))
