"""Write a session as a Pabulib election."""

import csv
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from io import StringIO

from elicit.formats.tables.money import currency_code
from elicit.model.names import fold
from elicit.model.problem import Kind, Problem
from elicit.model.rankings import Ranking, count_votes, flat
from elicit.model.result import Result

Line = list[object]

_RESERVED = {"meta", "projects", "votes", "none"}
# The traits that the format has a column for. A place may not be empty.
_LISTS, _PLACES = ("category", "beneficiaries"), ("neighborhood", "subunit", "district")
_RENAMED = {"target": "beneficiaries", "neighbourhood": "neighborhood"}


def write_pabulib(
    name: str, problem: Problem, result: Result | None, said: Mapping[str, str]
) -> str:
    """The projects and ballots, with a voter's id but neither their name nor their traits.

    Where seats are the limit, each option costs 1 and the budget is the size. `said` comes
    from `origin.completed`.
    """
    ids = _written_ids([option.id for option in problem.options], in_lists=True)
    voters = _written_ids(problem.rankings, in_lists=False)
    ballots = {
        voters[who]: tuple(tuple(ids[option] for option in tier) for tier in ranking)
        for who, ranking in problem.rankings.items()
        if ranking
    }
    vote_type = _vote_type(ballots.values())
    projects, remarks = _projects(problem, ids, ballots.values(), result)
    meta = _meta(name, problem, said, vote_type, remarks)
    lines: list[Line] = [
        ["META"],
        ["key", "value"],
        *([key, value] for key, value in meta.items() if value != ""),
        ["PROJECTS"],
        *projects,
        ["VOTES"],
        *_votes(ballots, with_points=vote_type == "scoring"),
    ]
    text = StringIO()
    writer = csv.writer(text, delimiter=";", lineterminator="\n")
    writer.writerows([" ".join(str(cell).split()) for cell in line] for line in lines)
    return text.getvalue()


def _written_ids(ids: Collection[str], *, in_lists: bool) -> dict[str, str]:
    """The ids themselves, or numbers for all if one would be taken for part of the format."""
    numbered = any(fold(one) in _RESERVED or (in_lists and "," in one) for one in ids)
    return {one: str(number) if numbered else one for number, one in enumerate(ids, 1)}


def _vote_type(ballots: Collection[Ranking]) -> str:
    """Pabulib's rankings have no ties, but its approvals are one, and its scores can hold any."""
    if all(len(tier) == 1 for ballot in ballots for tier in ballot):
        return "ordinal"
    return "approval" if all(len(ballot) <= 1 for ballot in ballots) else "scoring"


def _meta(
    name: str, problem: Problem, said: Mapping[str, str], vote_type: str, remarks: list[str]
) -> dict[str, object]:
    """In the order that Pabulib's checker asks for."""
    limits, voters = problem.limits, sum(map(bool, problem.rankings.values()))
    budget = Decimal(limits.size or 0) if limits.budget is None else limits.budget
    caps = [cap for cap in limits.caps if fold(cap.trait) == "category"]
    others = [f"quota {quota}" for quota in limits.quotas]
    others += [f"cap {cap}" for cap in limits.caps if cap not in caps]
    if others:
        remarks = [f"Further limits: {', '.join(others)}.", *remarks]
    if abstaining := len(problem.rankings) - voters:
        remarks = [*remarks, f"Empty ballots, which are not listed: {abstaining}."]
    if not (currency := currency_code(said.get("currency", limits.currency))) and limits.currency:
        remarks = [*remarks, f"Amounts are in {limits.currency}."]
    return {
        "description": said.get("description", name),
        "country": said["country"],
        "unit": said.get("unit", name),
        "district": said.get("district", ""),
        "subunit": said.get("subunit", ""),
        "instance": said.get("instance", name),
        "num_projects": len(problem.options),
        "num_votes": voters,
        "budget": f"{budget:f}",
        "vote_type": vote_type,
        "rule": "unknown",  # Pabulib has a fixed list of rules, and ours is not on it
        "date_begin": said["date_begin"],
        "date_end": said["date_end"],
        "categories": _listed(cap.value for cap in caps),
        "currency": currency,
        "fully_funded": 1 if sum(_costs(problem)) <= budget else "",
        "comment": " ".join(f"#{number}: {text}" for number, text in enumerate(remarks, 1)),
        "budget_per_category": ",".join(f"{cap.amount:f}" for cap in caps),
    }


def _costs(problem: Problem) -> list[Decimal]:
    return [one.price if problem.kind is Kind.BUDGET else Decimal(1) for one in problem.options]


def _projects(
    problem: Problem, ids: Mapping[str, str], ballots: Iterable[Ranking], result: Result | None
) -> tuple[list[Line], list[str]]:
    """Their lines, and a remark on each trait that the format has no column for."""
    options, remarks = problem.options, []
    votes = count_votes(ballots)
    columns: dict[str, Line] = {
        "project_id": [ids[option.id] for option in options],
        "cost": [f"{cost:f}" for cost in _costs(problem)],
        "votes": [votes[ids[option.id]] for option in options],
        "name": [option.label for option in options],
    }
    if any(option.description for option in options):  # no cell may be empty
        columns["description"] = [option.description or option.label for option in options]
    # A committee's options are people, whose traits are not for publication.
    for trait in dict.fromkeys(fold(trait) for item in problem.items for trait in item.traits):
        heading, cells = _RENAMED.get(trait, trait), [_listed(o.values(trait)) for o in options]
        if heading not in columns and (heading in _LISTS or (heading in _PLACES and all(cells))):
            columns[heading] = [*cells]
        else:
            held = (f"{ids[o.id]}={cell}" for o, cell in zip(options, cells, strict=True) if cell)
            remarks.append(f"Each project's {trait}: {' | '.join(held)}.")
    if result:
        columns["selected"] = [int(option.id in result.selected) for option in options]
    order = ["project_id", "cost", "votes", "name", *_LISTS, "selected", *_PLACES, "description"]
    headings = sorted(columns, key=order.index)
    return [[*headings], *map(list, zip(*map(columns.__getitem__, headings), strict=True))], remarks


def _votes(ballots: Mapping[str, Ranking], *, with_points: bool) -> list[Line]:
    lines: list[Line] = [["voter_id", "vote", "points"]]
    for who, ballot in ballots.items():
        points = (str(len(ballot) - place) for place, tier in enumerate(ballot) for _ in tier)
        lines.append([who, ",".join(flat(ballot)), ",".join(points)])
    return lines if with_points else [line[:2] for line in lines]


def _listed(values: Iterable[str]) -> str:
    return ",".join(value.replace(",", " ") for value in values)
