"""Rankings: one typed on a line, or everybody's from a table, a survey, PrefLib or BLT."""

from collections.abc import Iterable, Sequence

from elicit.formats.exchange import blt, preflib
from elicit.formats.exchange.tallies import read_tally
from elicit.formats.rankings import reading
from elicit.formats.rankings.rows import Ballots, list_places, without_repeats
from elicit.formats.setup.entries import PeopleFile
from elicit.formats.tables.cells import tidy
from elicit.formats.tables.columns import ColumnLog
from elicit.formats.tables.encoding import decoded
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import read_table, text_table
from elicit.formats.tables.workbook import is_workbook
from elicit.model.errors import ElicitError, with_flags
from elicit.model.options import Option
from elicit.model.rankings import Ranking


def parse_ranking(text: str, options: Iterable[Option]) -> Ranking:
    """Read `a, b|c, d`, by id or name: commas between places, | for a tie. Blank abstains."""
    lookup = Lookup(options, "option")
    places = list_places(tidy(text), lookup)
    if len(places) == 1 and places[0] not in lookup:
        words = "|".join(lookup.split(places[0], "|")).split()
        if all(name in lookup for word in words for name in word.split("|")):
            places = words  # ids with only spaces between them
    tiers = (tuple(map(lookup.find, lookup.split(place, "|"))) for place in places)
    ranking, twice = without_repeats(tuple(filter(None, tiers)))
    if twice:
        raise ElicitError(f"The ranking has {quoted(twice)} twice. List each option once.")
    return ranking


def read_rankings(
    source: Source,
    roster: PeopleFile | None,
    options: Sequence[Option],
    hints: Hints,
    log: ColumnLog,
) -> Ballots:
    """The file's ballots. Without a `roster` or `options`, the file names those itself."""
    name, shape = source.name, reading.shape(roster, options)
    if is_workbook(source):
        table = read_table(source, shape, hints, log)
        return reading.read_ballots(table, roster, options, hints, log)
    text = decoded(source, hints.encoding, log)
    if not (tally := preflib.tally(name, text, log) or blt.tally(name, text, log)):
        table = text_table(name, text, shape, hints, log)
        return reading.read_ballots(table, roster, options, hints, log)
    if roster:
        raise ElicitError(
            f"{name} is a {tally.format} file, whose ballots do not say who cast them. "
            + with_flags("Leave out {--people}, or give a table headed id,1,2,3.")
        )
    return read_tally(tally, options, log)
