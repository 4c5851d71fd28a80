"""The first rows of each table under drop-downs, and what the organiser has said with them.

What was said travels in the form as the flags that a terminal would take, a list for each table.
A list is dropped when its table is replaced.
"""

import hashlib
from collections.abc import Mapping, MutableMapping, Sequence
from dataclasses import dataclass

import msgspec
from aiohttp import web

from elicit.formats.tables.cells import column_letters
from elicit.formats.tables.columns import IGNORE, ColumnLog, Columns
from elicit.formats.tables.hints import Ambiguity, Flag, Pointer
from elicit.formats.tables.source import Source
from elicit.web.organiser.errors import Mistake

_ROWS, _COLUMNS = 4, 200  # that are shown
_PLACES = (*(f"place:{n}" for n in range(1, 11)), "place")  # the last, from left to right
_OF_RANKINGS = ("layout", "blank", "grade", "survey_question")
_OF_ALL = ("encoding", "decimal", "sheet")  # each has a field of its own
_JOINED = ("name", "keep", "place", "option", IGNORE)


@dataclass(frozen=True)
class Preview:
    """One table, as far as it was understood."""

    noun: str
    name: str
    headings: Sequence[tuple[str, str]]  # a column's letter, and its heading
    rows: Sequence[Sequence[str]]
    roles: Sequence[str]  # of every column, shown or not
    choices: Mapping[str, str]
    heading_row: str
    heading_rows: Mapping[str, str]
    is_told: bool


def previews(read_log: ColumnLog, form: Mapping[str, str]) -> list[Preview]:
    return [_preview(one, bool(_told(form, one.table.noun))) for one in read_log.columns]


def _preview(columns: Columns, is_told: bool) -> Preview:
    table, choices = columns.table, {"": "Not read"}
    roles = [""] * len(table.headings)
    for role in columns.offered:
        if role.name == "place":
            for one in _PLACES[: len(roles)]:
                choices[one] = (
                    "A later place" if one == "place" else one.replace("place:", "Place ")
                )
        elif role.noun and role.name != IGNORE:
            words = role.noun.removeprefix("the ")
            choices[role.name] = words[0].upper() + words[1:]
        for n, column in enumerate(columns.all(role.name), 1):
            roles[column] = next((r for r in (f"{role.name}:{n}", role.name) if r in choices), "")
    top = [row.number for row in table.top]
    numbers = top + [row.number for row in table.rows[:_ROWS]]
    return Preview(
        table.noun,
        table.name,
        [(column_letters(n), heading) for n, heading in enumerate(table.headings[:_COLUMNS])],
        [row.cells[:_COLUMNS] for row in table.rows[:_ROWS]],
        roles,
        choices,
        str(top[-1]) if top else "none",
        {**{str(n): f"Row {n}" for n in numbers}, "none": "There are none"},
        is_told,
    )


def offers(error: object) -> list[tuple[str, str]]:
    """A button for each way to settle an ambiguity: its words, and what it posts."""
    if not isinstance(error, Ambiguity):
        return []
    return [(one.sentence, _packed(error.table, one.flags)) for one in error.answers]


def settle(form: MutableMapping[str, str], sources: Mapping[str, Source]) -> list[Flag]:
    """All that the organiser has said. What they say now is noted in the form, for next time."""
    asked_of, answer = _unpacked(form.get("answer", ""))
    form.update((name, value) for name, value in answer if name in _OF_ALL)
    form.update((name, "") for name, _ in answer if name in ("layout", "survey_question"))
    flags = []
    for slot, source in sources.items():
        noun = "quotas" if slot == "quota_file" else slot
        # Pasted text is the same table while its first line is, so that a slip can be mended.
        is_pasted = form.get(f"{slot}_text", "").strip()
        known_by = source.data.partition(b"\n")[0] if is_pasted else source.data
        digest, told = hashlib.sha256(known_by).hexdigest()[:16], []
        if _unpacked(form.get(f"told:{noun}", ""))[0] == digest and form.get("forget") != noun:
            answered = [
                _of_table(noun, flag)
                for flag in answer
                if noun == ("rankings" if flag[0] in _OF_RANKINGS else asked_of)
                and flag[0] not in _OF_ALL
            ]
            told = _overlaid(_overlaid(_told(form, noun), _changes(form, noun)), answered)
        form[f"told:{noun}"] = _packed(digest, told)
        flags += told
    return flags


def _told(form: Mapping[str, str], noun: str) -> list[Flag]:
    return _unpacked(form.get(f"told:{noun}", ""))[1]


def _of_table(noun: str, flag: Flag) -> Flag:
    if flag[0] != "column":
        return flag
    pointer = Pointer.parse(flag[1])
    return "column", f"{noun}.{pointer.role}={pointer.heading}"


def _changes(form: Mapping[str, str], noun: str) -> list[Flag]:
    """The drop-downs that differ from what was shown. Of the rest we may still be unsure."""
    row, *shown = form.get(f"shown:{noun}", "").split(",")
    chosen = [form.get(f"role:{noun}:{n}", role) for n, role in enumerate(shown)]
    moved = [n for n, role in enumerate(shown) if role != chosen[n]]
    flags = []
    for role in sorted({one[n].partition(":")[0] for n in moved for one in (shown, chosen)} - {""}):
        held = [n for n, one in enumerate(chosen) if one.partition(":")[0] == role]
        held.sort(key=lambda n: _PLACES.index(chosen[n]) if chosen[n] in _PLACES else 0)
        if role not in _JOINED and len(held) > 1:
            held = [n for n in held if n in moved]  # the new choice takes over
            if len(held) > 1:
                raise Mistake(
                    f"Columns {' and '.join(map(column_letters, held))} of the {noun} are set to "
                    "the same. Choose one.",
                    f"role:{noun}:{held[0]}",
                )
        pointers = [f"@{column_letters(n)}" for n in held] or [""]
        flags += [("column", f"{noun}.{role}={pointer}") for pointer in pointers]
    flags += [("column", f"{noun}.{IGNORE}=@{column_letters(n)}") for n in moved if not chosen[n]]
    if (wanted := form.get(f"headings:{noun}", row)) != row:
        flags.append(("headings", f"{noun}={wanted}"))
    return flags


def _overlaid(old: list[Flag], new: list[Flag]) -> list[Flag]:
    """A role that is given again is given afresh. Of two roles for a column, the later holds."""
    pointers = [Pointer.parse(value) for name, value in new if name == "column"]
    roles = {one.role for one in pointers} - {IGNORE}
    columns = {one.heading for one in pointers} - {""}

    def holds(name: str, value: str) -> bool:
        one = Pointer.parse(value) if name == "column" else None
        return not one or not (one.role in roles or one.heading in columns)

    return [flag for flag in old if holds(*flag)] + new


def _packed(label: str, flags: Sequence[Flag]) -> str:
    return msgspec.json.encode([label, flags]).decode()


def _unpacked(text: str) -> tuple[str, list[Flag]]:
    try:
        label, flags = msgspec.json.decode(text or '["",[]]', type=tuple[str, list[Flag]])
    except msgspec.DecodeError:
        raise web.HTTPBadRequest from None
    if any(name not in ("column", "headings", *_OF_RANKINGS, *_OF_ALL) for name, _ in flags):
        raise web.HTTPBadRequest
    return label, flags
