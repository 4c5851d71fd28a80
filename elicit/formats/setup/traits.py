"""Which columns are stored as traits, and whether the limits fit what is in them."""

import difflib
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from elicit.formats.setup.contacts import is_contact
from elicit.formats.tables import headings
from elicit.formats.tables.cells import Row, loose
from elicit.formats.tables.columns import ColumnLog, ColumnRole, Columns
from elicit.formats.tables.lookup import misspelling_of
from elicit.formats.tables.read_log import listed, quoted
from elicit.formats.tables.table import Table
from elicit.model.errors import ElicitError, Message, NotFound, Setting
from elicit.model.limits import Cap, Quota
from elicit.model.names import fold, suggestion
from elicit.model.options import Option, Traits

_VALUES_SHOWN = 12
_RARE = 2

KEEP = ColumnRole("keep", "a trait to store", several=True)


@dataclass(frozen=True)
class Wanted:
    """The traits that a session uses. No other column of a person is stored."""

    limits: Sequence[Quota | Cap] = ()
    keep: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        return [*(limit.trait for limit in self.limits), *self.keep]


class TraitColumns:
    """Reads the wanted traits, and any of the `harmless` columns, from the rows of a table."""

    def __init__(
        self,
        columns: Columns,
        wanted: Wanted,
        log: ColumnLog,
        harmless: Sequence[str] = (),
        separator: str = "|",
    ) -> None:
        table = columns.table
        self._table, self._log, self._separator = table, log, separator
        kept = [*wanted.keep, *(table.headings[column] for column in columns.all("keep"))]
        # A limit's own spelling is the one that is stored.
        self._spelling = {(fold(one.trait), fold(one.value)): one.value for one in wanted.limits}
        self._limited = {(fold(one.trait), loose(one.value)): one.value for one in wanted.limits}
        self.columns: dict[str, int] = {}
        for name in [*wanted.names, *kept]:
            if fold(name) not in map(fold, self.columns):
                self.columns[name] = _column(table, name, kept=name in kept)
        for column in columns.free():
            heading = table.headings[column]
            name = headings.stem(heading) if headings.language(heading) else fold(heading)
            if headings.key(name) in harmless and name not in map(fold, self.columns):
                found = table.column(name) if headings.language(heading) else column
                if found is not None and found not in self.columns.values():
                    self.columns[name] = found
        if log.traits is None:  # the options are read first
            log.traits = self._counted(columns.free() + columns.all("keep"))
        columns.roles["keep"] = list(self.columns.values())

    def _counted(self, columns: list[int]) -> dict[str, dict[str, int]]:
        table, names = self._table, {column: name for name, column in self.columns.items()}
        return {
            name: Counter(
                self._spelt(fold(name), value)
                for cell in table.cells(column)
                for value in dict.fromkeys(
                    filter(None, map(str.strip, cell.split(self._separator)))
                )
            )
            for column in sorted(columns)
            if (name := names.get(column, table.headings[column]))
            and not is_contact(name, table.cells(column))
        }

    def of(self, row: Row) -> Traits:
        traits: dict[str, str | tuple[str, ...]] = {}
        for name, column in self.columns.items():
            if values := self._values(fold(name), row, column):
                traits[name] = values[0] if len(values) == 1 else values
        return traits

    def _values(self, trait: str, row: Row, column: int) -> tuple[str, ...]:
        cell = row.cells[column]
        parts = [cell] if (trait, loose(cell)) in self._limited else cell.split(self._separator)
        if len(parts) == 1 and (trait, loose(cell)) not in self._limited:
            pieces = re.split("[,;/]", cell)
            if any((trait, loose(piece)) in self._limited for piece in pieces):
                parts = pieces
                self._log.warn(
                    "A cell with commas, semicolons or slashes was read as several values.",
                    self._table.where(row, column),
                )
        values = filter(None, map(str.strip, parts))
        return tuple(dict.fromkeys(self._spelt(trait, value) for value in values))

    def _spelt(self, trait: str, value: str) -> str:
        return self._spelling.setdefault(
            (trait, fold(value)), self._limited.get((trait, loose(value)), value)
        )


def _column(table: Table, name: str, *, kept: bool) -> int:
    keep = Setting("keep") if kept else None
    if (column := table.column(name)) is None:
        known = list(filter(None, table.headings))
        hint = suggestion(name, known) or f" Its columns are {listed(known)}."
        which = Message("which ", keep or "a quota or a cap", f" names.{hint}")
        raise NotFound(f"{table.name} has no column {quoted(name)}, " + which, about=keep)
    # A quota may be about how people live, as in phone=none, so only its cells can bar it.
    if is_contact(name if kept else "", table.cells(column)):
        raise ElicitError(
            f"The column {quoted(name)} looks like contact details, which are never stored. "
            + Message("Leave it out of ", keep or "the quotas and caps", "."),
            about=keep,
        )
    return column


def review_limits(
    limits: Sequence[Quota | Cap], options: Collection[Option], log: ColumnLog, *, final: bool
) -> None:
    """Show how each limited trait is spread, and catch a value that is misspelt.

    Unless the options are `final`, someone with a missing value may yet join.
    """
    for trait in {fold(limit.trait): limit.trait for limit in limits}.values():
        held = Counter(value for option in options for value in option.values(trait))
        shown = [f"{value} {count:,}" for value, count in held.most_common(_VALUES_SHOWN)]
        if shown:
            log.note(f"By {trait}: {', '.join(shown)}{', …' * (len(held) > _VALUES_SHOWN)}.")
        if blank := [option.label for option in options if not option.values(trait)]:
            log.warn(f"No {trait} is given for {listed(blank, 5)}: no limit on it counts them.")
        own = [limit for limit in limits if fold(limit.trait) == fold(trait)]
        _warn_of_slips(trait, {limit.value for limit in own}, held, log)
        if final:
            _check_values(own, held, log)


def _warn_of_slips(trait: str, named: set[str], held: Counter[str], log: ColumnLog) -> None:
    """A rare value that is nearly a limit's would escape that limit."""
    rare = [value for value, count in held.items() if count <= _RARE and value not in named]
    for value in rare[:_VALUES_SHOWN]:
        if meant := misspelling_of(value, [one for one in sorted(named) if held[one]]):
            log.warn(
                f"The {trait} {quoted(value)} does not count as {quoted(meant)}. "
                "If it should, correct its spelling."
            )


def _check_values(limits: list[Quota | Cap], held: Collection[str], log: ColumnLog) -> None:
    named, present = {fold(limit.value) for limit in limits}, set(map(fold, held))
    unclaimed = [value for value in held if fold(value) not in named][:100]
    for limit in limits:
        if fold(limit.value) in present or (isinstance(limit, Quota) and limit.every):
            continue
        # Only a close likeness counts, or north would be taken for a misspelling of south.
        near = difflib.get_close_matches(fold(limit.value), [*map(fold, unclaimed)], cutoff=0.75)
        hint = suggestion(limit.value, unclaimed) if near else ""
        why = f"no {limit.trait} is {quoted(limit.value)}.{hint}"
        sentence = Message("The limit ", limit, f" counts nothing: {why}")
        if hint and isinstance(limit, Quota) and limit.min:
            raise NotFound(sentence + " If not, drop that quota.")
        log.warn(sentence)
