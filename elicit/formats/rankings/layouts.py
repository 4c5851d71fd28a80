"""The ways in which a table's columns could hold a ranking."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import pairwise

from elicit.formats.rankings.places import is_worded_place, place, score, split_place
from elicit.formats.rankings.surveys import Column, Survey
from elicit.formats.tables import headings
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.read_log import quoted
from elicit.model.names import fold

RANKING_HEADINGS = ("ranking", "rankings", "preferences", "order", "ballot", "choices")


class Form(Enum):
    PLACES = "a column for each place, holding the option put there"
    RANKS = "a column for each option, holding its rank"
    SCORES = "a column for each option, holding a score that is higher for the closer"
    TICKS = "a column for each option, ticked if it is approved"
    LIST = "one column that lists the options, closest first"
    APPROVALS = "one column that lists the approved options"


@dataclass(frozen=True)
class Layout:
    question: str
    form: Form
    columns: Sequence[Column]  # places are in their order
    prefix: str = ""  # what stands before each rank
    rivals: frozenset[int] = frozenset()  # the columns of the ranking questions not chosen

    @property
    def role(self) -> str:
        lists = (Form.LIST, Form.APPROVALS)
        return "place" if self.form is Form.PLACES else "list" if self.form in lists else "option"


def form_by_option(survey: Survey, cells: list[str], hint: str) -> Form:
    if hint == "approvals" or (not hint and _are_ticks(survey, cells)):
        return Form.TICKS
    return Form.SCORES if hint == "scores" else Form.RANKS


def possible_layouts(survey: Survey, options: Lookup, hint: str) -> list[Layout]:
    """Every way to read a ranking from the table, from left to right."""
    layouts, loose = [], list(survey.questions.get("", []))
    for question, columns in survey.questions.items():
        if question and (grids := _grids(survey, question, columns, options, hint)):
            layouts += grids
        elif question and (len(columns) == 1 or columns[0].numbered):
            # "Route 66" is no part of a question "Route" after all.
            loose += [survey.whole(column) for column in columns]
    layouts += _grids(survey, "", sorted(loose), options, hint)
    taken = {column.number for layout in layouts for column in layout.columns}
    layouts = [_with_reworded_places(survey, layout, taken, options) for layout in layouts]
    taken = {column.number for layout in layouts for column in layout.columns}
    form = Form.APPROVALS if hint == "approvals" else Form.LIST
    layouts += [
        Layout(column.label, form, [column])
        for column in loose
        if column.number not in taken
        and column.label
        and _is_list(survey, column, options, hint, alone=not layouts)
    ]
    return sorted(layouts, key=lambda layout: min(layout.columns).number)


def _with_reworded_places(
    survey: Survey, layout: Layout, taken: set[int], options: Lookup
) -> Layout:
    """After "What is your first choice?" may come "And your second choice?"."""
    if layout.form is not Form.PLACES:
        return layout
    held = {place(column.label): column for column in layout.columns}
    if None in held:
        return layout
    seen = set(survey.cells(layout.columns))
    for number in range(min(layout.columns).number, len(survey.table.headings)):
        if number in taken or not (parts := split_place(survey.table.headings[number])):
            continue
        column = Column(number, parts[1])
        cells = survey.cells([column])
        has_options = mostly([cell in seen or names_option(cell, options) for cell in cells])
        if has_options and held.setdefault(place(column.label), column) is not column:
            break  # another question starts here
    return replace(layout, columns=[held[n] for n in sorted(filter(None, held))])


def _grids(
    survey: Survey, question: str, columns: list[Column], options: Lookup, hint: str
) -> list[Layout]:
    """The readings of one question's columns: none, one, or two if the table leaves it open."""
    places = _place_columns(survey, question, columns, options)
    ranks = (
        []
        if _are_worded(question, places)
        else _option_columns(survey, question, columns, options, hint)
    )
    cells = survey.cells(ranks)
    prefix = rank_prefix(cells, options) if survey.is_export else ""
    nobody_ranked = not (cells or places or question)
    if not (
        prefix or nobody_ranked or _are_numbers(survey, cells, hint) or _are_ticks(survey, cells)
    ):
        ranks = []
    if places and ranks and not hint:
        places, ranks = _settled(survey, options, places, ranks, prefix)
    form = form_by_option(survey, cells, hint)
    both = (Layout(question, Form.PLACES, places), Layout(question, form, ranks, prefix))
    return [layout for layout in both if layout.columns]


def _are_worded(question: str, places: list[Column]) -> bool:
    """Whether the headings say outright that they are places."""
    if places and places[0].numbered:
        return is_worded_place(question)
    return bool(places) and all(is_worded_place(one.label) for one in places if one.label)


def rank_prefix(cells: list[str], options: Lookup) -> str:
    """What stands before each rank on a scale such as Level 1, Level 2, Level 3."""
    prefixes = {cell.rstrip("0123456789") for cell in cells}
    if len(prefixes) != 1 or prefixes & set(cells) or any(cell in options for cell in cells):
        return ""
    return "" if re.search(r"\d|^[-.,]$", prefix := prefixes.pop()) else prefix


def mostly(findings: list[bool]) -> bool:
    """A few misspellings must not hide a question: they get their own error later."""
    return bool(findings) and 2 * sum(findings) >= len(findings)


def _are_numbers(survey: Survey, cells: list[str], hint: str) -> bool:
    number = score if hint == "scores" else place
    return mostly([number(cell) is not None or fold(cell) in survey.grades for cell in cells])


def _are_ticks(survey: Survey, cells: list[str]) -> bool:
    return bool(cells) and all(map(survey.is_tick, cells))


def _place_columns(
    survey: Survey, question: str, columns: list[Column], options: Lookup
) -> list[Column]:
    """The columns headed 1, 2, 3 or the like, if their cells are options."""
    found = sorted(
        (
            column
            for column in columns
            if place(column.label) is not None
            and not (column.label.isalpha() and column.label in options)  # Primo is a name too
        ),
        key=lambda column: place(column.label) or 0,
    )
    numbers = [place(column.label) for column in found]
    if not found or numbers[0] != 1 or (question and len(found) < len(columns)):
        return []
    if question or survey.is_export:
        cells = survey.cells(found)
        if options.ids and not mostly([names_option(cell, options) for cell in cells]):
            return []
        if not options.ids and (len(found) < 2 or not cells):
            return []
    if len(set(numbers)) < len(numbers):
        twice = next(a for a, b in pairwise(found) if place(a.label) == place(b.label))
        raise survey.columns.ambiguity(
            f"{survey.table.name}: Two columns stand for the place {quoted(twice.label)}. "
            "Give each place one column, and write a tie in one cell, as a|b.",
            survey.columns.answers(
                "ignore", (c.number for c in found if place(c.label) == place(twice.label))
            ),
        )
    # A ranking may run on past the last heading.
    names = survey.table.headings
    if not any(names[found[-1].number + 1 :]):
        found += [Column(number, "") for number in range(found[-1].number + 1, len(names))]
    return found


def names_option(cell: str, options: Lookup) -> bool:
    return any(piece in options for piece in options.split(cell, "|"))


def _option_columns(
    survey: Survey, question: str, columns: list[Column], options: Lookup, hint: str
) -> list[Column]:
    """The columns that are headed by options, or would be if their cells are ranks."""
    headed = [column for column in columns if column.label]
    if not options.ids:
        if question:
            found = [survey.whole(one) if one.numbered else one for one in headed]
        else:
            found = [one for one in headed if _holds_ranks(survey, one, len(headed), hint)]
            found = _without_strays(survey, found)
        return found if len(found) > 1 else []
    known = {column for column in headed if column.label in options}
    if question or not known:
        return headed if known else []
    # While some option has no column, another column of ranks may be its own, misspelt.
    most = len(options.ids)
    near = [c for c in headed if len(known) < most and _holds_ranks(survey, c, most, hint)]
    return sorted(known.union(_without_strays(survey, sorted(known.union(near)))))


def _holds_ranks(survey: Survey, column: Column, most: int, hint: str) -> bool:
    cells = survey.cells([column])
    if hint == "scores":
        return _are_numbers(survey, cells, hint)
    ranks = [place(cell) for cell in cells]
    return _are_ticks(survey, cells) or mostly([r is not None and r <= most for r in ranks])


def _without_strays(survey: Survey, columns: list[Column]) -> list[Column]:
    """Beside numbers, a column of yes and no is another question; and one may count the rows."""
    numbers = [
        one for one in columns if any(score(c) is not None or place(c) for c in survey.cells([one]))
    ]
    if _are_ticks(survey, survey.cells(numbers)) or len(numbers) < 2:
        numbers = columns
    if not numbers or numbers[0].number or len(survey.table.rows) < 2:
        return numbers
    counts = all(cell == str(n) for n, cell in enumerate(survey.table.cells(0), 1))
    highest = max((score(cell) or 0 for cell in survey.cells(numbers[1:])), default=0)
    # Were it an option, some rank among the others would be as high as their number with it.
    is_needed = highest == len(numbers) and len(survey.table.rows) <= len(numbers)
    return numbers[1:] if counts and not is_needed and _clashes(survey, numbers) else numbers


def _clashes(survey: Survey, columns: list[Column]) -> bool:
    rows = survey.table.rows
    return len(rows) > len(columns) or any(
        row.cells[0] == row.cells[one.number] for row in rows for one in columns[1:]
    )


def _settled(
    survey: Survey, options: Lookup, places: list[Column], ranks: list[Column], prefix: str
) -> tuple[list[Column], list[Column]]:
    """Of two readings of a table of small numbers, those that its contents allow."""
    cells = {row.cells[column.number] for row in survey.table.rows for column in places}
    numbers = [place(cell.removeprefix(prefix)) for cell in cells if not survey.is_blank(cell)]
    # A table of ranks has a column for every option, and no rank beyond their number.
    has_every_option = sum(column.label in options for column in ranks) >= len(options.ids)
    if not has_every_option or any(n is None or n > len(ranks) for n in numbers):
        return places, []
    if any(map(is_worded_place, cells)):
        return ([], ranks) if options.ids else (places, [])
    return places, ranks


def _is_list(survey: Survey, column: Column, options: Lookup, hint: str, *, alone: bool) -> bool:
    cells = survey.cells([column])
    if headings.stem(column.label) in RANKING_HEADINGS:
        # Beside other columns of rankings, "Ballot" may only number them.
        return alone or any(re.search("[;>,|]", cell) for cell in cells)
    if not options.ids:
        return mostly([cell.endswith(";") for cell in cells])
    if not hint and not any(mark in cell for cell in cells for mark in ";>,"):
        return False
    return mostly([_lists_options(cell, options) for cell in cells])


def _lists_options(cell: str, options: Lookup) -> bool:
    # Commas are in any remark, so between them there must be nothing but options.
    return all(names_option(piece, options) for piece in options.split(cell, ",")) or any(
        names_option(piece, options) for mark in ";>" for piece in options.split(cell, mark)
    )
