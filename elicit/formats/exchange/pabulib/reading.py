"""Read a Pabulib election: a budget, its projects and everybody's ballot in one file."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from elicit.formats.exchange.pabulib import origin
from elicit.formats.rankings.rows import LISTED_TWICE, by_rank, without_repeats
from elicit.formats.setup.traits import TraitColumns, Wanted
from elicit.formats.tables import headings
from elicit.formats.tables.cells import MOST_CELLS, Row
from elicit.formats.tables.columns import ColumnLog, Columns
from elicit.formats.tables.delimited import delimited_rows
from elicit.formats.tables.encoding import decoded
from elicit.formats.tables.hints import Hints
from elicit.formats.tables.lookup import Lookup
from elicit.formats.tables.money import read_money
from elicit.formats.tables.numbers import read_number
from elicit.formats.tables.read_log import quoted
from elicit.formats.tables.source import Source
from elicit.formats.tables.table import Table
from elicit.formats.tables.workbook import is_workbook
from elicit.i18n.english import counted
from elicit.model import capacity
from elicit.model.checks import check_entry, check_id
from elicit.model.errors import ElicitError, located, with_flags
from elicit.model.limits import Cap, Limits
from elicit.model.names import fold
from elicit.model.options import Option, Person
from elicit.model.problem import Problem
from elicit.model.rankings import Ranking

_MOST_ROWS = {"META": capacity.QUOTAS, "PROJECTS": capacity.OPTIONS, "VOTES": capacity.PEOPLE}
_TOO_FINE = re.compile(rf"\d+\.\d{{{capacity.MONEY_DECIMALS + 1},}}")
_BY_POINTS = "ranked by their points, with equal points tied"
_READINGS = {
    "ordinal": "ranked as listed",
    "approval": "each one tie",
    "choose-1": "each one project",
    "cumulative": _BY_POINTS,
    "scoring": _BY_POINTS,
}
_NOT_APPLIED = {
    "budget_per_neighborhood": "Add {--cap} neighborhood=NAME:AMOUNT for each that should hold.",
    "min_project_score_threshold": "A project with few votes can be funded here.",
}


class _Section(Table):
    def where(self, row: Row, column: int | None = None) -> str:
        return f"{self.name}, line {row.number}"

    def required(self, heading: str, section: str) -> int:
        if (column := self.column(heading)) is None:
            raise ElicitError(f"{self.name}: The line after {section} has no {heading}. Add it.")
        return column


@dataclass(frozen=True)
class _Meta:
    name: str
    rows: dict[str, Row]

    def get(self, key: str) -> str:
        return ";".join(self.rows[key].cells[1:]) if key in self.rows else ""

    def where(self, key: str) -> str:
        if key not in self.rows:
            raise ElicitError(f"{self.name}: META has no {key}. Add a line '{key};…' to it.")
        return f"{self.name}, line {self.rows[key].number}"


def read_election(source: Source, wanted: Wanted, hints: Hints, log: ColumnLog) -> Problem:
    """Nothing about a voter is kept but their id and their ballot."""
    name = source.name
    if is_workbook(source):
        raise ElicitError(
            name + with_flags(" is a workbook. Give {--pabulib} a .pb file, or use {--projects}.")
        )
    sections = _sections(name, decoded(source, hints.encoding, log), log)
    meta = _meta(name, sections["META"])
    with located(meta.where("budget")):
        budget = _amount(meta.get("budget"), meta.where("budget"), log)
    caps = _caps(meta)
    wanted = replace(wanted, limits=[*wanted.limits, *caps])
    projects = _projects(_section(name, sections, "PROJECTS"), wanted, log)
    vote_type = fold(meta.get("vote_type"))
    with located(meta.where("vote_type")):
        if vote_type not in _READINGS:
            raise ElicitError(f"No vote_type is {quoted(vote_type)}. Use {', '.join(_READINGS)}.")
    rankings = _votes(_section(name, sections, "VOTES"), vote_type, projects, log)
    log.note(
        f"{name}: A Pabulib election of {counted(len(projects), 'project')} and "
        f"{counted(len(rankings), f'{vote_type} ballot')}, {_READINGS[vote_type]}."
    )
    _review_meta(meta, {"num_projects": len(projects), "num_votes": len(rankings)}, log)
    return Problem(
        people=tuple(map(Person, rankings)),
        items=projects,
        limits=Limits(budget=budget, currency=meta.get("currency"), caps=caps),
        rankings=rankings,
        origin={key: text for key in origin.KEYS if (text := meta.get(key)) not in ("", "unknown")},
    )


def _sections(name: str, text: str, log: ColumnLog) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {}
    title = ""
    for row in delimited_rows(name, text, ";", log, by_line=True):
        if len(row.cells) == 1 and row.cells[0].upper() in _MOST_ROWS:
            if (title := row.cells[0].upper()) in sections:
                raise ElicitError(f"{name}, line {row.number}: {title} comes twice. Keep one.")
            sections[title] = []
        elif not title:
            raise ElicitError(
                f"{name}, line {row.number}: A Pabulib file starts with the line META. "
                + with_flags("For a plain table, use {--projects}.")
            )
        elif len(sections[title]) > _MOST_ROWS[title]:
            raise ElicitError(
                f"{name}: Too many lines under {title}: the limit is {_MOST_ROWS[title]:,}."
            )
        else:
            sections[title].append(row)
    for title in _MOST_ROWS:
        if not sections.get(title):
            raise ElicitError(
                f"{name} has no {title} section, or an empty one. Check that the file is whole."
            )
    return sections


def _section(name: str, sections: dict[str, list[Row]], title: str) -> _Section:
    (_, names, _), *rows = sections[title]
    names += [""] * max((len(row.cells) - len(names) for row in rows), default=0)
    section = _Section(name, names, rows, ";")
    with located(name):
        capacity.require("cells", len(names) * len(rows), MOST_CELLS)
    for row in rows:
        row.cells.extend([""] * (len(names) - len(row.cells)))
    if overflow := section.overflow():
        raise ElicitError(overflow[0])
    return section


def _meta(name: str, rows: list[Row]) -> _Meta:
    found: dict[str, Row] = {}
    for row in rows:
        first = found.setdefault(key := fold(row.cells[0]), row)
        if first.cells != row.cells and key in ("budget", "vote_type", "budget_per_category"):
            raise ElicitError(
                f"{name}, line {row.number}: Line {first.number} gives another {key}. Keep one."
            )
    return _Meta(name, found)


def _amount(text: str, where: str, log: ColumnLog) -> Decimal:
    """Programs write these files, and some leave a float's noise in an amount."""
    if _TOO_FINE.fullmatch(text):
        log.warn(f"An amount was rounded to {capacity.MONEY_DECIMALS} decimals.", where)
        text = f"{Decimal(text):.{capacity.MONEY_DECIMALS}f}"
    return read_money(text, ".").amount


def _caps(meta: _Meta) -> tuple[Cap, ...]:
    if not (amounts := _commas(meta.get("budget_per_category"))):
        return ()
    categories = _commas(meta.get("categories"))
    with located(meta.where("budget_per_category")):
        if len(amounts) != len(categories):
            raise ElicitError(
                f"There are {len(amounts)} amounts for {len(categories)} categories. "
                "Give one for each name in the line 'categories'."
            )
        return tuple(
            Cap("category", category, read_money(amount, ".").amount)
            for category, amount in zip(categories, amounts, strict=True)
        )


def _review_meta(meta: _Meta, counts: dict[str, int], log: ColumnLog) -> None:
    for key, found in counts.items():
        if meta.get(key) not in ("", str(found)):
            sentence = f"{key} is {meta.get(key)}, but the file has {found}. It may be cut short."
            log.warn(sentence, meta.where(key))
    for key, advice in _NOT_APPLIED.items():
        if meta.get(key):
            log.warn(f"The rule {key} is not applied. " + with_flags(advice), meta.where(key))


def _projects(section: _Section, wanted: Wanted, log: ColumnLog) -> tuple[Option, ...]:
    ids, cost = section.required("project_id", "PROJECTS"), section.required("cost", "PROJECTS")
    name, description = section.column("name"), section.column("description")
    own = (ids, cost, name, description, *map(section.column, ("votes", "score", "selected")))
    columns = Columns(section, (), {"own": [column for column in own if column is not None]})
    traits = TraitColumns(columns, wanted, log, headings.CATEGORIES, ",")
    projects: dict[str, Option] = {}
    for row in section.rows:
        with located(section.where(row)):
            project = Option(
                row.cells[ids],
                "" if name is None else row.cells[name],
                traits=traits.of(row),
                description="" if description is None else row.cells[description],
                price=_amount(row.cells[cost], section.where(row), log),
            )
            check_entry(project)
            if projects.setdefault(project.id, project) is not project:
                raise ElicitError(f"Two projects have the id {quoted(project.id)}. Change one.")
    section.note_unused({ids, cost, name, description, *traits.columns.values()}, log)
    return tuple(projects.values())


def _votes(
    section: _Section, vote_type: str, projects: tuple[Option, ...], log: ColumnLog
) -> dict[str, Ranking]:
    ids, vote = section.required("voter_id", "VOTES"), section.required("vote", "VOTES")
    points = section.required("points", "VOTES") if _READINGS[vote_type] == _BY_POINTS else None
    with located(section.name):
        capacity.require_size(len(section.rows), len(projects))
        places = sum(cell.count(",") for cell in section.cells(vote))
        capacity.require("places on ballots", places, capacity.PAIRS)
    lookup = Lookup(projects, "project")
    rankings: dict[str, Ranking] = {}
    for row in section.rows:
        with located(where := section.where(row)):
            check_id(who := row.cells[ids], "a voter_id")
            if who in rankings:
                raise ElicitError(f"The voter {quoted(who)} has two ballots. Keep one.")
            chosen = list(map(lookup.find, _commas(row.cells[vote])))
            ranking: Ranking
            if points is not None:
                scores = _scores(chosen, row.cells[points], add=vote_type == "cumulative")
                ranking = by_rank((project, -score) for project, score in scores.items())
                if any(score <= 0 for score in scores.values()):
                    log.warn("A project with no points, or fewer, still counts as ranked.", where)
            elif vote_type == "ordinal":
                ranking = tuple((project,) for project in chosen)
            else:
                ranking = (tuple(chosen),) if chosen else ()
        if len(set(chosen)) < len(chosen):
            added = "A project is on a ballot twice. Its points were added up."
            log.warn(added if vote_type == "cumulative" else LISTED_TWICE, where)
            ranking, _ = without_repeats(ranking)
        rankings[who] = ranking
    section.note_unused({ids, vote, points}, log)
    return rankings


def _scores(chosen: list[str], cell: str, *, add: bool) -> dict[str, Decimal]:
    points = [] if cell == "None" else list(map(_points, _commas(cell)))
    if len(points) != len(chosen):
        raise ElicitError(
            f"The ballot has {counted(len(chosen), 'project')}, but points for {len(points)}. "
            "Give each project its points."
        )
    scores: dict[str, Decimal] = {}
    for project, score in zip(chosen, points, strict=True):
        scores[project] = (
            scores.get(project, 0) + score if add else max(score, scores.get(project, score))
        )
    return scores


@lru_cache(maxsize=2**10)
def _points(text: str) -> Decimal:
    return read_number(text, ".")


def _commas(cell: str) -> list[str]:
    return [piece for piece in map(str.strip, cell.split(",")) if piece]
