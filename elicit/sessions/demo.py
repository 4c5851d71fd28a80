"""Two made-up groups, in which a newcomer plays one person and a table answers for the rest."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from elicit.model.limits import Limits, Quota
from elicit.model.methods import FRUGAL
from elicit.model.options import Option, Person
from elicit.model.problem import Problem, Rules
from elicit.model.questions import STEPS, Question
from elicit.model.rankings import Ranking

# The others cannot know a visitor's views, so the visitor takes part but will not serve.
_YOU = Person("you", "You", eligible=False)

# Name, home, a line of character, and views: from parking to greenery, and from quiet to lively.
_RESIDENTS = [
    ("Amara", "tenant", "wants lawns, tall trees and silence", (76, 3)),
    ("Bruno", "owner", "runs the bakery; his customers come by car", (3, 48)),
    ("Chen", "tenant", "wants open-air concerts and late cafés", (55, 84)),
    ("Dagny", "owner", "wants benches, a pond and a few disabled bays", (64, 11)),
    ("Emre", "tenant", "cycles everywhere and would ban all cars", (86, 57)),
    ("Farah", "owner", "wants a weekly market, with room for vans", (24, 60)),
    ("Goran", "owner", "likes the car park just as it is", (6, 21)),
    ("Hana", "tenant", "wants a playground, well away from traffic", (68, 33)),
    ("Ivo", "owner", "would give half to parking and half to trees", (36, 34)),
    ("Jola", "owner", "wants a wild meadow, with beehives", (87, 20)),
    ("Kofi", "owner", "wants food trucks and a drive-in cinema", (26, 84)),
    ("Lena", "owner", "works nights, and needs a parking space and quiet", (19, 4)),
]
_YOUR_VIEWS = (52, 48)

# Id, name, price and description.
_PROJECTS = [
    ("playground", "Playground", 45_000, "swings and a climbing frame in the park"),
    ("crossing", "School crossing", 30_000, "traffic lights where the children cross"),
    ("pool", "Paddling pool", 25_000, "open from May to September"),
    ("lane", "Cycle lane", 35_000, "a protected route to the station"),
    ("lighting", "Path lighting", 15_000, "lamps along the canal"),
    ("benches", "Benches and ramps", 10_000, "a rest on the way to the shops"),
    ("garden", "Shared garden", 12_000, "thirty plots on the empty lot"),
    ("skate", "Skate ramp", 20_000, "under the railway bridge"),
]
# How many neighbours share a way of life, and about how far each project is from their needs.
_CIRCLES = {
    "parent": (22, (12, 18, 30, 72, 85, 90, 80, 88)),
    "commuter": (9, (90, 55, 95, 12, 25, 90, 80, 90)),
    "pensioner": (6, (95, 75, 95, 95, 45, 10, 28, 95)),
    "teenager": (3, (90, 90, 85, 48, 55, 95, 90, 10)),
}
_YOUR_NEEDS = (70, 60, 80, 20, 30, 50, 15, 90)
_QUIRKS = 10  # how far a neighbour may differ from their circle
_WORTH_RANKING = 62
_STEP = 14  # how much farther than their first choice makes a neighbour answer one step worse


@dataclass(frozen=True)
class Demo:
    """Everybody has ranked but `you`. `distances` holds what each would answer, `you` too."""

    name: str
    story: str
    problem: Problem
    distances: Mapping[Question, float]
    you: str
    characters: Mapping[str, str]  # a line on each option, to rank and answer by


def committee() -> Demo:
    residents = [Person(name.lower(), name, traits={"home": home}) for name, home, *_ in _RESIDENTS]
    views = {name.lower(): place for name, *_, place in _RESIDENTS}
    distances = {
        Question(who, about): round(math.dist(here, there))
        for who, here in (views | {_YOU.id: _YOUR_VIEWS}).items()
        for about, there in views.items()
        if who != about
    }
    return Demo(
        name="demo",
        story="The car park on Alder Square is to be redesigned. Twelve made-up neighbours and "
        "you choose a panel of three to speak for all, with at least one tenant and one owner.",
        problem=Problem(
            people=(*residents, _YOU),
            limits=Limits(size=3, quotas=(Quota("home", "tenant", 1), Quota("home", "owner", 1))),
            rankings={who: _ranking(who, distances, math.inf) for who in views},
            rules=Rules(method=FRUGAL.name, outliers=1),
        ),
        distances=_in_steps(distances),
        you=_YOU.id,
        characters={name.lower(): line for name, _, line, _ in _RESIDENTS},
    )


def budget() -> Demo:
    chance = random.Random(0)
    projects = [
        Option(id, name, price=Decimal(price), description=description)
        for id, name, price, description in _PROJECTS
    ]
    needs = {
        f"{circle}{number}": [min(100, far + round(_QUIRKS * chance.uniform(-1, 1))) for far in row]
        for circle, (size, row) in _CIRCLES.items()
        for number in range(1, size + 1)
    }
    distances = {
        Question(who, project.id): far
        for who, row in (needs | {_YOU.id: list(_YOUR_NEEDS)}).items()
        for project, far in zip(projects, row, strict=True)
    }
    return Demo(
        name="demo-budget",
        story="Alder Quay has €100,000 for eight ideas that would cost nearly twice that. "
        "Forty made-up neighbours have voted, most of them parents. Yours is the last vote.",
        problem=Problem(
            people=(*map(Person, needs), Person(_YOU.id, _YOU.name)),
            items=tuple(projects),
            limits=Limits(budget=Decimal(100_000), currency="€"),
            rankings={who: _ranking(who, distances, _WORTH_RANKING) for who in needs},
            rules=Rules(method=FRUGAL.name),
        ),
        distances=_in_steps(distances),
        you=_YOU.id,
        characters={project.id: project.description for project in projects},
    )


def _in_steps(distances: Mapping[Question, float]) -> dict[Question, float]:
    """As people answer: against their own first choice, in one of five steps."""
    first: dict[str, float] = {}
    for (who, _), far in distances.items():
        first[who] = min(far, first.get(who, far))
    return {
        asked: Rules.scale * STEPS[min(round((far - first[asked.who]) / _STEP), len(STEPS) - 1)]
        for asked, far in distances.items()
    }


def _ranking(who: str, distances: Mapping[Question, float], within: float) -> Ranking:
    row = sorted((far, q.about) for q, far in distances.items() if q.who == who and far <= within)
    return tuple((about,) for _, about in row)
