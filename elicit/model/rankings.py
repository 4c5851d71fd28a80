"""A person's options, closest first, and what follows from one ranking alone."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping
from operator import is_

from elicit.model import capacity
from elicit.model.errors import ElicitError

# Tiers of option ids. A tier of several is a tie. Nobody lists themself.
Ranking = tuple[tuple[str, ...], ...]
# As a caller may write it: ["a", ["b", "c"], "d"].
RankingLike = Iterable[str | Iterable[str]]


class _SharedTiers(dict[str | tuple[str, ...], tuple[str, ...]]):
    """One tuple for each option that stands alone, however many people rank it.

    With a tuple and a string for each place, 3,000 full rankings would take a gigabyte.
    """

    def __missing__(self, place: str | tuple[str, ...]) -> tuple[str, ...]:
        tier = (place,) if isinstance(place, str) else place
        if len(tier) == 1 and type(tier[0]) is str and len(tier[0]) <= capacity.ID_LENGTH:
            if len(self) > 10 * capacity.OPTIONS:
                self.clear()
            tier = self[place] = self.setdefault(tier, tier)
        return tier


_TIERS = _SharedTiers()


def as_ranking(places: RankingLike) -> Ranking:
    """The places as tiers, without the empty ones."""
    if isinstance(places, str):
        raise ElicitError(f"A ranking is a list of ids, not the text {places!r}.")
    listed = list(places)
    if not set(map(type, listed)) <= {str, tuple}:
        listed = [place if isinstance(place, str) else tuple(place) for place in listed]
    ranking = tuple(filter(None, map(_TIERS.__getitem__, listed)))  # type: ignore[arg-type]
    if type(places) is tuple and len(places) == len(ranking) and all(map(is_, places, ranking)):
        return places  # not a copy, as a ranking is checked at each layer that it passes
    return ranking


def flat(ranking: Ranking) -> list[str]:
    """The ranked options in one list, closest first."""
    return [option for tier in ranking for option in tier]


def count_votes(rankings: Iterable[Ranking]) -> Counter[str]:
    """How many of these rankings hold each option, at whatever place."""
    return Counter(option for ranking in rankings for tier in ranking for option in tier)


def restricted(ranking: Ranking, options: Container[str]) -> Ranking:
    """The ranking without whatever is not among `options`."""
    if all(option in options for tier in ranking for option in tier):
        return ranking
    return as_ranking([option for option in tier if option in options] for tier in ranking)


def implied_range(
    ranking: Ranking, answers: Mapping[str, float], about: str, scale: float
) -> tuple[float, float]:
    """Where a person's distance to `about` lies, by their ranking and their other answers."""
    place = {option: number for number, tier in enumerate(ranking) for option in tier}
    if about not in place:
        return 0, scale
    said = [(place[option], value) for option, value in answers.items() if option in place]
    low = max((value for number, value in said if number < place[about]), default=0)
    high = min((value for number, value in said if number > place[about]), default=scale)
    return min(low, high), max(low, high)
