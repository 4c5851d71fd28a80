"""Text with commas, semicolons or tabs between its cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from elicit.formats.tables.cells import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Row, tidy, trimmed
from elicit.formats.tables.read_log import ReadLog
from elicit.model import capacity
from elicit.model.errors import ElicitError, located

_SEPARATORS = "\t;,"  # the least likely to stand inside a cell first
_DECLARED = re.compile(r'"?sep=([^\w"\r\n ])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*")
_SAMPLE_ROWS = 60
_SAMPLE_CHARACTERS = 2**20
_SWALLOWED = (
    'Quotes (") join the next line to this one, though it looks like a row of its own. '
    "If it is, remove them."
)


def split_lines(name: str, text: str) -> list[str]:
    """The lines, ended by line feeds. A code fence, copied with the text, is left blank."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    with located(name):
        capacity.require("lines", text.count("\n"), MOST_ROWS)
    return ["\n" if _FENCE.fullmatch(line) else line for line in re.findall(r".*\n|.+", text)]


def split_separator(text: str) -> tuple[str, str]:
    """The separator, and the text without the line that may declare it."""
    if declared := _DECLARED.match(text):
        return declared[1], text[declared.end() :]
    sample = re.split(r"[\r\n]+", text[:_SAMPLE_CHARACTERS])
    best = max(_SEPARATORS, key=lambda separator: _evenness(sample, separator))
    return best if _evenness(sample, best)[0] else ",", text


def _evenness(lines: list[str], separator: str) -> tuple[float, float]:
    """The share of rows that this separator splits, and of those that it splits alike."""
    records = csv.reader(filter(str.strip, lines), delimiter=separator, skipinitialspace=True)
    widths: Counter[int] = Counter()
    try:
        for record in islice(records, _SAMPLE_ROWS):
            widths[len(record)] += 1
    except csv.Error:
        widths[1] += 1
    split = [times for width, times in widths.items() if width > 1]
    return (sum(split) / widths.total(), max(split) / widths.total()) if split else (0, 0)


def delimited_rows(
    name: str, text: str, separator: str, log: ReadLog, *, by_line: bool = False
) -> Iterator[Row]:
    """The rows that hold something, numbered as a spreadsheet would or, `by_line`, an editor."""
    lines = split_lines(name, text)
    with located(name):
        capacity.require("cells", text.count(separator), MOST_CELLS)
        widest = max((line.count(separator) for line in lines), default=0)
        capacity.require("columns", widest, MOST_COLUMNS)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    unit = "line" if by_line else "row"
    start, number = 0, 1
    try:
        for record in reader:
            if reader.line_num > start + 1:
                # A stray quote would swallow the rows up to the next one, so be strict here.
                spanned = lines[start : reader.line_num]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
                if all(line.count(separator) == len(record) - 1 for line in spanned):
                    log.warn(_SWALLOWED, f"{name}, {unit} {number}")
            if cells := trimmed(map(tidy, record)):
                yield Row(number, cells, len(record))
            start = reader.line_num
            number = (start if by_line else number) + 1
    except csv.Error:
        raise ElicitError(
            f'{name}, {unit} {number}: A cell opens a quote (") that is never closed, or is over '
            f"{csv.field_size_limit():,} characters long. Close the quote, or shorten the cell."
        ) from None
