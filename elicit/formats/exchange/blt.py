"""BLT, the ballot file of programs that count single transferable votes.

3 1          candidates and seats
-2           withdrawn, if any
4 1=2 3 0    how many cast this order, with = for a tie
0
"Pool"       each candidate, and then the title
"""

import re

from elicit.formats.exchange.tallies import Tally, lines_of
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.model.errors import ElicitError, located
from elicit.model.names import fold

_START = re.compile(r"(?:\s*+#[^\r\n]*)*+\s*+(\d{1,4})[ \t]+\d+[ \t]*(?:#[^\r\n]*)?[\r\n]")
_END = re.compile(r"[\r\n][ \t]*0[ \t]*(?:#|[\r\n])")
_BALLOT = re.compile(r"(?:\([^)]*\) )?(\d{1,12})(?:\.0+)?((?: (?:-|\d++(?:=\d++)*+))*+)")
_NAME = re.compile(r'"((?:[^"]|"")*+)"|“([^”]*)”')


def tally(name: str, text: str, log: ReadLog) -> Tally | None:
    """The file's ballots, if it is a BLT file."""
    start, end = _START.match(text), _END.search(text)
    if not (start and end):
        if fold(name).endswith(".blt"):
            raise ElicitError(
                f"{name} is no whole BLT file. One starts with the numbers of candidates and "
                "seats, as in 3 1, and has a line with only 0 after its ballots."
            )
        return None
    lines = (pair for pair in lines_of(name, text) if not pair[1].startswith("#"))
    next(lines)
    found, withdrawn = Tally(name, "BLT"), set[str]()
    for where, line in lines:
        if (line := line.partition("#")[0].strip()) == "0":
            break
        if re.fullmatch(r"(?:-\d+ ?)++", line):
            withdrawn.update(re.findall(r"\d+", line))
        elif ballot := _BALLOT.fullmatch(line):
            # A skipped place is a dash, or a 0 like the one that ends the line.
            tiers = (place.split("=") for place in ballot[2].split())
            order = (tuple(n for n in tier if n not in {"-", "0", *withdrawn}) for tier in tiers)
            found.orders.append((where, int(ballot[1]), tuple(order)))
        else:
            raise ElicitError(
                f"{where}: Cannot read {quoted(line)}. A ballot is a whole number of voters, "
                "an order and a 0, as in 4 1 3=2 0."
            )
    names = _names(name, [line for _, line in lines], int(start[1]))
    with located(name):
        for number, label in names.items():
            if number not in withdrawn:
                found.add(number, label)
    if gone := [label for number, label in names.items() if number in withdrawn]:
        log.note(f"{name}: Withdrawn, and left off every ballot: {listed(gone)}.")
    return found


def _names(name: str, lines: list[str], count: int) -> dict[str, str]:
    """One a line, where a party may follow; or all on fewer lines."""
    spelt = [
        ["".join(one).replace('""', '"') for one in _NAME.findall(line)] or [line] for line in lines
    ]
    names = [one[0] for one in spelt] if len(lines) >= count else [n for one in spelt for n in one]
    if not 0 < count <= len(names):
        raise ElicitError(f"{name} has {count} candidates, but names {len(names)}. Name each.")
    return {str(number): label for number, label in enumerate(names[:count], 1)}
