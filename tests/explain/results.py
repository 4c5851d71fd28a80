"""A small made-up town, and results written by hand, so that no method has a say in a test."""

from decimal import Decimal

import elicit
from elicit import Cap, Option, Result
from elicit.model.result import Assumes, Ending


def result(*selected, **claims):
    standard = {"upper": 34.0, "lower": 30.0, "left_out": 0, "ending": Ending.COMPLETE}
    return Result(
        selected=selected,
        assumes=Assumes.NOTHING,
        rounds=1,
        method="certified",
        **standard | {"questions": 3} | claims,
    )


def project(id, price, kind="other"):
    return Option(id, price=Decimal(price), traits={"kind": kind})


def labels(problem):
    return {option.id: option.label for option in problem.options}


TOWN = elicit.budget(
    [
        project("pool", 90),
        project("bench", 30, "park"),
        project("trees", 20, "park"),
        project("mural", 30, "art"),
        project("statue", 5, "art"),
        project("stadium", 500),
        project("sign", 1),
    ],
    amount=100,
    currency="€",
    quotas=["kind=art:1"],
    caps=[Cap("kind", "park", Decimal(45))],
    rankings={
        "v1": ["pool", "bench"],
        "v2": ["pool", "stadium"],
        "v3": [["pool", "mural"], "bench"],
        "v4": ["mural", "trees", "statue"],
        "v5": [],
    },
)
