"""The sheets of a workbook: xlsx, and also xls, xlsb and ods."""

import json
import re
import subprocess
import sys
import zipfile
import zlib
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from pathlib import Path

from elicit.formats.tables.cells import Numeral, Row, tidy, trimmed
from elicit.formats.tables.read_log import ReadLog
from elicit.formats.tables.source import Source
from elicit.model import capacity
from elicit.model.errors import ElicitError

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MEMORY_BYTES = 2**30
_SECONDS = 30
# The library reads these as empty: an error such as #N/A, and a formula that was never computed.
_NO_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?:[^<>]* t="e"'
    rb'|(?![^<>]* t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>|</c>))'
)
_OUT_OF_ROOM = re.compile(rb"memory allocation|MemoryError|limit exceeded|capacity overflow")
_REFUSALS = {
    "locked": "has a password. Save a copy without one.",
    "large": "is too large once unpacked. Copy the table alone into a new workbook, "
    "without any stray cells far from it, or save it as CSV.",
    "broken": "is damaged, or is no workbook. Open it in a spreadsheet and save it as xlsx or CSV.",
}

_Sheets = dict[str, list[tuple[int, list[str | float]]]]


def is_workbook(source: Source) -> bool:
    return source.data.startswith((_ZIP, _OLD_OFFICE))


def read_sheets(source: Source, most_rows: int, log: ReadLog) -> dict[str, list[Row]]:
    """The rows that hold something, of each visible sheet that has any.

    A sheet with too many is cut one row past `most_rows`, so that the caller can refuse it.
    """
    if source.data.startswith(_ZIP):
        _inspect_archive(source, log)
    sheets = {
        name: [Row(number, trimmed(map(_text, values))) for number, values in rows]
        for name, rows in _unpacked(source, most_rows + 1).items()
    }
    return {name: rows for name, rows in sheets.items() if any(row.cells for row in rows)}


def _inspect_archive(source: Source, log: ReadLog) -> None:
    try:
        with zipfile.ZipFile(BytesIO(source.data)) as archive:
            parts = archive.infolist()
            if (size := sum(part.file_size for part in parts)) > capacity.UNPACKED_BYTES:
                raise ElicitError(
                    f"{source.name} unpacks to {size // 2**20:,} MB, where the limit is "
                    f"{capacity.UNPACKED_BYTES // 2**20} MB. Save the table alone, as CSV."
                )
            for part in parts:
                if part.filename.startswith("xl/worksheets/sheet"):
                    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise _refusal(source, "broken")
                    with archive.open(part) as sheet:
                        _warn_of_lost_values(source, sheet.read(part.file_size), log)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise _refusal(source, "broken") from None


def _warn_of_lost_values(source: Source, sheet: bytes, log: ReadLog) -> None:
    for cell in _NO_VALUE.finditer(sheet):
        log.warn(
            "A formula has an error or no value. The cell was read as empty.",
            f"{source.name}, cell {cell[1].decode()}",
        )


def _unpacked(source: Source, rows: int) -> _Sheets:
    # -P keeps this folder off the program's path, where numbers.py would hide Python's own.
    program = [sys.executable, "-P", str(Path(__file__).with_name("unpack.py"))]
    limits = [str(_MEMORY_BYTES), str(capacity.UNPACKED_BYTES), str(rows)]
    try:
        done = subprocess.run(
            program + limits, input=source.data, capture_output=True, timeout=_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise _refusal(source, "large") from None
    if done.returncode:
        raise _refusal(source, "large" if _OUT_OF_ROOM.search(done.stderr) else "broken")
    sheets: _Sheets | str = json.loads(done.stdout)
    if isinstance(sheets, str):
        raise _refusal(source, sheets)
    return sheets


def _refusal(source: Source, cause: str) -> ElicitError:
    return ElicitError(f"{source.name} {_REFUSALS[cause]}")


@lru_cache(maxsize=2**14)
def _text(value: str | float) -> str:
    if isinstance(value, str):
        return tidy(value)
    if value % 1 == 0 and abs(value) < 2**53:
        return Numeral(int(value))
    # Fifteen digits are what a spreadsheet shows: 0.1 + 0.2 is 0.3.
    return Numeral(f"{Decimal(f'{value:.15g}'):f}")
