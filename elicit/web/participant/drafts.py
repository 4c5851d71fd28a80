"""The edits that make a ranking, one tap at a time.

A form carries the ranking that it showed, and an edit applies to that. So a double tap or a
second tab repeats an edit and never compounds it, and what is saved is what was seen.
"""

from collections.abc import Callable, Collection, Iterable

from elicit.model.rankings import Ranking, as_ranking, flat


def as_shown(order: Iterable[str], tied: Collection[str], allowed: Collection[str]) -> Ranking:
    """The ranking of these options in order, each of `tied` sharing the place before it."""
    tiers: list[list[str]] = []
    for option in dict.fromkeys(order):
        if not tiers or option not in tied:
            tiers.append([])
        if option in allowed:
            tiers[-1].append(option)
    return as_ranking(tiers)


def add(ranking: Ranking, option: str) -> Ranking:
    return ranking if option in flat(ranking) else (*ranking, (option,))


def remove(ranking: Ranking, option: str) -> Ranking:
    return as_ranking([one for one in tier if one != option] for tier in ranking)


def up(ranking: Ranking, option: str) -> Ranking:
    """Move the option out of its tie, or else ahead of the place before it."""
    place = _place(ranking, option)
    if place is None:
        return ranking
    rest = remove(ranking, option)
    target = place if len(ranking[place]) > 1 else max(place - 1, 0)
    return (*rest[:target], (option,), *rest[target:])


def down(ranking: Ranking, option: str) -> Ranking:
    return up(ranking[::-1], option)[::-1]


def tie(ranking: Ranking, option: str) -> Ranking:
    """Join its place to the one before."""
    if not (place := _place(ranking, option)):
        return ranking
    return (*ranking[: place - 1], ranking[place - 1] + ranking[place], *ranking[place + 1 :])


def untie(ranking: Ranking, option: str) -> Ranking:
    """Split its place just before it."""
    place = _place(ranking, option)
    if place is None:
        return ranking
    tier = ranking[place]
    cut = tier.index(option)
    return as_ranking([*ranking[:place], tier[:cut], tier[cut:], *ranking[place + 1 :]])


def _place(ranking: Ranking, option: str) -> int | None:
    return next((place for place, tier in enumerate(ranking) if option in tier), None)


# By the name of the button. `drop` is a tap on an option that was chosen already.
EDITS: dict[str, Callable[[Ranking, str], Ranking]] = {
    "add": add,
    "drop": remove,
    "remove": remove,
    "up": up,
    "down": down,
    "tie": tie,
    "untie": untie,
}
