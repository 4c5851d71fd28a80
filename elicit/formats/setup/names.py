"""What each row of a table is called: its id and its name."""

from collections.abc import Collection, Sequence

from elicit.formats.setup.contacts import are_addresses, email_in, is_contact, without_email
from elicit.formats.tables import headings
from elicit.formats.tables.cells import NO, YES, Row
from elicit.formats.tables.columns import Cells, ColumnRole, Columns, headed
from elicit.formats.tables.hints import Resolution
from elicit.formats.tables.read_log import ReadLog, quoted
from elicit.i18n.english import counted
from elicit.model.errors import ElicitError
from elicit.model.names import fold


def only_addresses(cells: Cells) -> str:
    return "These are e-mail addresses." if are_addresses(cells) else ""


def _no_people(cells: Cells) -> str:
    is_a_question = cells and all(len(cell) > 1 and fold(cell) in YES | NO for cell in cells)
    return "These are answers." if is_a_question else only_addresses(cells)


def name_roles(of: Sequence[str] = ()) -> list[ColumnRole]:
    """A person's name and its parts, which `join_parts` then makes one."""
    return [
        ColumnRole("name", "the names", headed(headings.NAME, of), only_addresses, several=True),
        ColumnRole("first name", "", headed(headings.FIRST_NAME, of)),
        ColumnRole("last name", "", headed(headings.LAST_NAME, of)),
        ColumnRole("person", "", headed(headings.PERSON), _no_people, any_one=True),
    ]


def join_parts(columns: Columns) -> None:
    first, last, person = (columns.roles.pop(r, []) for r in ("first name", "last name", "person"))
    whole, table = columns.all("name"), columns.table
    if "name" in columns.told or any(headings.key(table.headings[n]) == "fullname" for n in whole):
        return
    # Beside a first or a last name, a column "name" holds the other.
    parts = first + last if first and last else first + whole + last
    has_ids = any(headings.stem(heading) in headings.PERSON_ID for heading in table.headings)
    columns.roles["name"] = parts or ([] if has_ids else person)


def joined(row: Row, columns: Sequence[int]) -> str:
    return " ".join(filter(None, (row.cells[column] for column in columns)))


def as_id(name: str) -> str:
    """A name without the joiners of emoji and some scripts, which an id cannot have."""
    return name if name.isprintable() else "".join(filter(str.isprintable, name))


def identities(
    columns: Columns, traits: Collection[str], log: ReadLog, noun: str
) -> list[tuple[str, str]]:
    """Each row's id and name. With no ids, the names are the ids. `noun` is what a row is."""
    table, ids, names = columns.table, columns.one("id"), columns.all("name")
    if table.noun == "people" and ids is None and not (names or columns.all("email")):
        # With nothing else to know people by, any heading will do for their addresses.
        free = (n for n in columns.free() if not email_in(table.headings[n]))
        columns.roles["email"] = [n for n in free if are_addresses(columns.sample(n))][:1]
    if not names:
        _ask_for_names(columns, traits, log)
    count = f"{table.name}: {counted(len(table.rows), noun)}"
    if ids is None and not names:
        log.note(f"{count}, numbered p1, p2 and so on.")
        return [(f"p{n}", "") for n, _ in enumerate(table.rows, 1)]
    word, way_out = ("name", "Add a column 'id'") if ids is None else ("id", "Give each their own")
    found = []
    seen: dict[str, Row] = {}
    for row in table.rows:
        name = without_email(typed := joined(row, names))
        one = as_id(name) if ids is None else str(row.cells[ids])
        if email_in(one) or (name != typed and not one):
            raise ElicitError(
                f"{table.where(row)}: The {word} is an e-mail address, which would be shown. "
                "Head their column 'email', and give the names in a column 'name'."
            )
        if name != typed:
            log.warn("An e-mail address was left out of the name.", table.where(row))
        if not one or (first := seen.setdefault(fold(one), row)) is not row:
            fault = (
                f"The {word} {quoted(one)} is also in row {first.number}. "
                f"{way_out}, or delete one row."
                if one
                else f"There is no {word}. Add it, or delete the row."
            )
            answers = columns.answers("id", _distinct(columns))
            if names and ids is not None:
                answers.append(Resolution("the names will do as ids", [columns.flag("id", None)]))
            raise columns.ambiguity(f"{table.where(row)}: {fault}", answers)
        found.append((one, name))
    how = "known by name" if ids is None else f"with ids in {table.title(ids)}"
    log.note(f"{count}, {how}.")
    return found


def _distinct(columns: Columns) -> list[int]:
    """The unread columns that could tell the rows apart."""
    table = columns.table
    return [
        column
        for column in columns.free()
        if len(set(cells := table.cells(column)) - {""}) == len(cells)
        and not is_contact(table.headings[column], cells)
    ]


def _ask_for_names(columns: Columns, traits: Collection[str], log: ReadLog) -> None:
    """Rows go without names only if no unread column could hold them, or if the user says so."""
    table, ids = columns.table, columns.one("id")
    known = (*map(headings.key, traits), *headings.PERSONAL, *headings.CATEGORIES)
    could = [n for n in _distinct(columns) if headings.stem(table.headings[n]) not in known]
    texts = [n for n in could if any(map(str.isalpha, "".join(columns.sample(n))))]
    if "name" in columns.told or not table.rows:
        texts = could = []
    if ids is not None or columns.all("email"):
        if texts and (ids is None or all(map(str.isdigit, table.cells(ids)))):
            (answer,) = columns.answers("name", texts[:1])
            log.warn(f"{table.name} gives no names. " + answer.advice)
        return
    answers = columns.answers("name", texts)
    answers += columns.answers("id", (column for column in could if column not in texts))
    if table.noun == "people":
        if not (could or table.unsure) or "name" in columns.told:
            return
        answers.append(Resolution("the people are to be numbered", [columns.flag("name", None)]))
    raise columns.ambiguity(f"{table.name} has no column 'name' or 'id'.", answers)
