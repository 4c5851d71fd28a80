"""The one step that decides what each column is.

A role goes to the column that the user pointed at. Failing that, it goes to one whose heading and
cells both agree with it, if no other does so nearly as well. Otherwise the user is asked.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from elicit.formats.tables import headings
from elicit.formats.tables.cells import column_letters, tidy
from elicit.formats.tables.hints import Ambiguity, Flag, Hints, Pointer, Resolution
from elicit.formats.tables.read_log import ReadLog, listed, quoted
from elicit.formats.tables.table import Table
from elicit.model.errors import ElicitError, Message, Setting
from elicit.model.names import fold, suggestion

IGNORE = "ignore"
_SHARED = ("id", "name", "email", "keep", IGNORE)  # roles that two files of one command may have
_SAMPLE_ROWS = 200

Cells = Sequence[str]  # the first of a column that hold something


@dataclass(frozen=True)
class ColumnRole:
    """Something that a column can be, and how to tell which column is."""

    name: str  # as --column takes it
    noun: str  # what its cells are; empty if it is not the user's to give
    # How well a column claims it: 0 is best, and None not at all. A lead of 1 settles nothing.
    priority: Callable[[str, Cells], int | None] = lambda heading, cells: None
    misfit: Callable[[Cells], str] = lambda cells: ""  # why the cells cannot be these
    suspect: Callable[[str, Cells], str] = lambda heading, cells: ""  # why they are hardly these
    required: bool = False
    several: bool = False  # the user may give it to several columns
    any_one: bool = False  # of rivals, the first will do


def headed(known: Sequence[str], of: Sequence[str] = ()) -> Callable[[str, Cells], int | None]:
    """A `priority` that goes by the heading alone."""
    return lambda heading, cells: headings.priority(heading, known, of)


def speaking(roles: Sequence[ColumnRole], at_least: int = 1) -> Callable[[list[str]], bool]:
    """A test for a row whose cells would head this many of the roles."""

    def test(row: list[str]) -> bool:
        claims = [{cell for cell in row if one.priority(cell, ()) is not None} for one in roles]
        return min(sum(map(bool, claims)), len(set().union(*claims))) >= at_least

    return test


def empty(cells: Cells) -> str:
    return "" if cells else "The column is empty."


@dataclass
class Columns:
    """What each column of a table is. A column with no role is not read."""

    table: Table
    offered: Sequence[ColumnRole]
    roles: dict[str, list[int]] = field(default_factory=dict)
    told: dict[str, list[int]] = field(default_factory=dict)  # those that the user gave
    passed_over: list[tuple[str, int]] = field(default_factory=list)  # lesser claims to a role
    followed: set[Pointer] = field(default_factory=set)

    def one(self, role: str) -> int | None:
        return next(iter(self.all(role)), None)

    def all(self, role: str) -> list[int]:
        return self.roles.get(role, [])

    def give(self, role: str, columns: list[int]) -> None:
        """These columns have this role, and no other."""
        self.roles = {
            one: [n for n in held if n not in columns] for one, held in self.roles.items()
        }
        self.roles[role] = columns

    def free(self) -> list[int]:
        """The columns that have no role."""
        taken = {column for columns in self.roles.values() for column in columns}
        return [column for column in range(len(self.table.headings)) if column not in taken]

    def sample(self, column: int) -> list[str]:
        """The column's filled cells, from the first rows."""
        return [row.cells[column] for row in self.table.rows[:_SAMPLE_ROWS] if row.cells[column]]

    def flag(self, role: str, column: int | None) -> Flag:
        """The --column that gives the role to this column, or to none."""
        heading = "" if column is None else self.table.headings[column]
        if column is not None and (len(heading) > 60 or _find(self.table, heading) != [column]):
            heading = f"@{column_letters(column)}"
        is_open = role in _SHARED and heading[:1] in ("", "@")
        return "column", f"{self.table.noun + '.' if is_open else ''}{role}={heading}"

    def answers(self, role: str, columns: Iterable[int]) -> list[Resolution]:
        """A resolution for each of these columns, which gives it the role."""
        noun = next(one.noun for one in self.offered if one.name == role)
        verb = "heads" if self.table.unsure else "holds"
        return [
            Resolution(f"{self.table.title(column)} {verb} {noun}", [self.flag(role, column)])
            for column in columns
        ]

    def ambiguity(self, question: str, answers: Iterable[Resolution]) -> Ambiguity:
        """The ambiguity to raise. If even the headings are unsure, it asks about those instead."""
        table, answers = self.table, list(answers)
        if table.unsure and not self.told:
            question = table.unsure
            none = Resolution.of("there are no headings", headings=f"{table.noun}=none")
            if all(none.flags[0] not in one.flags for one in answers):
                answers.insert(0 if any(map(str.isdigit, table.headings)) else len(answers), none)
        return Ambiguity(question, answers, table.noun)

    def refuse_overflow(self) -> None:
        told = {column for columns in self.told.values() for column in columns}
        if found := self.table.overflow(told):
            flags = [self.flag(IGNORE, column) for column in found[1]]
            raise Ambiguity(
                found[0], [Resolution("such cells are only notes", flags)], self.table.noun
            )

    def tell(self, log: ReadLog) -> None:
        """Note what was not taken as its heading says, and what was left out."""
        table = self.table
        found = [
            f"{role.noun} from {' with '.join(map(table.title, self.all(role.name)))}"
            for role in self.offered
            if role.name in ("id", "name", "description", "statement", "trait", "value")
            and any(headings.key(table.headings[n]) != role.name for n in self.all(role.name))
        ]
        if found:
            log.note(f"{table.name}: Took {', '.join(found)}.")
        for title in map(table.title, self.all("email")):
            log.note(f"{table.name}: {title} is stored only if you keep addresses for mail.")
        unstored = [*self.free(), *self.all(IGNORE)]
        table.note_unused(set(range(len(table.headings))).difference(unstored), log)


class ColumnLog(ReadLog):
    """A read log that also keeps what was made of each table's columns, for a form to show."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: list[Columns] = []  # of each table, as far as the reading got
        self.traits: dict[str, dict[str, int]] | None = None  # see `Intake`


def decide(
    table: Table, roles: Sequence[ColumnRole], hints: Hints, log: ColumnLog, *, ragged: bool = False
) -> Columns:
    """The role of each column, which joins `log` even if an ambiguity is then raised.

    Earlier roles choose first. Only the rows of a `ragged` table may run on past its headings.
    """
    columns = Columns(table, [*roles, ColumnRole(IGNORE, "nothing to read", several=True)])
    log.columns.append(columns)
    for pointer in hints.pointers(table.noun):
        _follow(columns, pointer)
    columns.roles = {role: list(told) for role, told in columns.told.items()}
    guesses = (_guess(columns, role) for role in roles if not columns.all(role.name))
    ambiguities = list(filter(None, guesses))
    if not ragged:
        columns.refuse_overflow()
    if ambiguities:
        first, *others = ambiguities
        # Where the others have but one answer each, a single paste settles all.
        only = [one.answers[0] for one in others if len(one.answers) == 1]
        more = [flag for answer in only for flag in answer.flags]
        answers = [Resolution(meaning, [*flags, *more]) for meaning, flags in first.answers]
        raise columns.ambiguity(first.question, answers)
    for role, column in columns.passed_over:
        if column in columns.free():
            (answer,) = columns.answers(role, [column])
            read, other = table.title(columns.all(role)[0]), table.title(column)
            log.warn(f"{table.name}: {read} was read, and not {other}. " + answer.advice)
    if table.unsure and columns.told:
        advice = Resolution.of("it is not", headings=f"{table.noun}=none").advice
        log.warn("This row was taken for the headings. " + advice, table.where(table.top[-1]))
    return columns


def refuse_unfollowed(hints: Hints, log: ColumnLog) -> None:
    """Refuse a hint that served no table. Call this once every file is read."""
    followed = {pointer for columns in log.columns for pointer in columns.followed}
    tables = [columns.table for columns in log.columns]
    for text in hints.column:
        if (pointer := Pointer.parse(text)) not in followed:
            roles = {one.name: 0 for each in log.columns for one in each.offered if one.noun}
            if pointer.role in roles:
                known = [heading for table in tables for heading in table.headings]
                advice = suggestion(pointer.heading, known) or " Check the heading."
            else:
                advice = f" The roles are {', '.join(roles)}." if roles else " Leave it out."
            raise _unfollowed("column", text, advice)
    for text in hints.headings:
        if text.partition("=")[0] not in {table.noun for table in tables}:
            raise _unfollowed("headings", text, " Leave it out.")


def _unfollowed(flag: str, text: str, advice: str) -> ElicitError:
    return ElicitError(Message(Setting(flag), f" {text} fits none of the tables.{advice}"))


def _follow(columns: Columns, pointer: Pointer) -> None:
    """Give a role to the column that the user pointed at, if this table has that role."""
    table, offered = columns.table, {role.name: role for role in columns.offered if role.noun}
    names_voter = pointer.heading and pointer.role in ("id", "email")
    if not (role := offered.get(pointer.role) or offered.get("who" if names_voter else "")):
        return
    found = _find(table, pointer.heading)
    if pointer.heading and not found:
        if pointer.role in _SHARED and not pointer.table:
            return
        known = list(filter(None, table.headings))
        advice = suggestion(pointer.heading, known) or f" Its columns are {listed(known)}."
        raise ElicitError(f"{table.name} has no column {quoted(pointer.heading)}.{advice}")
    if len(found) > 1 and not role.several:
        raise ElicitError(
            f"{table.name} has several columns {quoted(pointer.heading)}. Point at one by its "
            + Message("letter, as in ", Setting(*columns.flag(role.name, found[0])))
        )
    before = columns.told.get(role.name, []) if role.several else []
    columns.told[role.name] = list(dict.fromkeys(before + found))
    columns.followed.add(pointer)


def _find(table: Table, typed: str) -> list[int]:
    """The columns that a --column may mean: by letter, by heading, or by a survey's [label]."""
    text = tidy(typed)
    tests: list[Callable[[int, str], bool]] = [
        lambda n, heading: text.upper() == f"@{column_letters(n)}",
        lambda n, heading: heading == text,
        lambda n, heading: text[0] != "@" and headings.key(heading) == headings.key(text),
        lambda n, heading: headings.stem(heading) == fold(text),
        lambda n, heading: fold(heading).endswith(f"[{fold(text)}]"),
    ]
    found = ([n for n, one in enumerate(table.headings) if test(n, one)] for test in tests)
    return next(filter(None, found), []) if text else []


def _guess(columns: Columns, role: ColumnRole) -> Ambiguity | None:
    """Give the role to the column that clearly has it, or else return what must be asked."""
    table, samples = columns.table, {n: columns.sample(n) for n in columns.free()}
    claims = {
        column: priority
        for column, cells in samples.items()
        if role.name not in columns.told
        and (priority := role.priority(table.headings[column], cells)) is not None
    }
    suspicions = {n: role.suspect(table.headings[n], cells) for n, cells in samples.items()}
    objections = {n: role.misfit(samples[n]) or suspicions[n] for n in claims}
    agreed = {n: claims[n] for n in claims if not (table.rows and objections[n])}
    rivals = [column for column in agreed if agreed[column] <= min(agreed.values()) + 1]
    languages = [headings.language(table.headings[column]) for column in rivals]
    if len(rivals) == 1 or (rivals and (role.any_one or all(languages))):
        columns.roles[role.name] = [rivals[languages.index("en") if "en" in languages else 0]]
        if role.name in ("name", "cost"):
            columns.passed_over += [(role.name, n) for n in agreed if n not in rivals]
        return None
    if rivals:
        first, second = map(table.title, rivals[:2])
        question = f"{table.name}: Either {first} or {second} could hold {role.noun or role.name}."
        return Ambiguity(question, columns.answers(role.name, rivals) if role.noun else [])
    if not role.required:
        return None
    question = f"{table.name} has no column {role.name!r}, for {role.noun}."
    if claims:
        best = min(claims, key=claims.__getitem__)
        question = f"{table.where(table.rows[0], best)}: {objections[best]}"
    could = [column for column, cells in samples.items() if cells and not role.misfit(cells)]
    could.sort(key=lambda n: (bool(suspicions[n]), -len("".join(samples[n]))))
    return Ambiguity(
        question + " Add one." * (not could and not claims), columns.answers(role.name, could)
    )
