"""The ballot on a phone: the part that a person asks to see, and each option's card."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple
from urllib.parse import urlencode

from elicit.log.ballot import option_labels, shuffled_choices
from elicit.log.history import History
from elicit.model.names import fold, searchable
from elicit.model.options import Option
from elicit.model.problem import Kind
from elicit.web.forms import Paging
from elicit.web.participant.context import ParticipantContext
from elicit.web.site import SITE

FIELDS = ("q", "category", "page")

_PAGE = 50
_LONG_LIST = 12  # options: from here on they are searched, and descriptions are folded away
_MOST_CATEGORIES = 40  # a trait with more values, such as an address, is searched but not listed


@dataclass(frozen=True)
class View:
    options: list[Option]  # on this page
    found: int
    total: int
    paging: Paging
    search: str
    category: str  # TRAIT=VALUE
    categories: dict[str, list[str]]

    @classmethod
    def of(cls, history: History, who: str, query: Mapping[str, str]) -> "View":
        choices = found = shuffled_choices(history, who)
        public = history.kind is not Kind.COMMITTEE  # a person's traits are their own business
        categories = _categories(history.options.values()) if public else {}
        search, category = query.get("q", "")[:200].strip(), query.get("category", "")
        offered = {f"{t}={value}": (t, value) for t in categories for value in categories[t]}
        if group := offered.get(category):
            found = [option for option in found if option.has(*group)]
        if words := searchable(search).split():
            numbers = history.roster.numbering.numbers
            found = [one for one in found if _fits(one, numbers[one.id], words, public)]
        paging = Paging.of(query.get("page", ""), len(found), _PAGE)
        category = category if group else ""
        return cls(
            found[paging.span], len(found), len(choices), paging, search, category, categories
        )

    @property
    def long(self) -> bool:
        return self.total >= _LONG_LIST

    @property
    def narrowed(self) -> bool:
        return bool(self.search or self.category)

    @property
    def query(self) -> str:
        return urlencode({"q": self.search, "category": self.category})


def _categories(options: Iterable[Option]) -> dict[str, list[str]]:
    """The traits that sort options into a few groups, with their values."""
    uses: dict[str, Counter[str]] = {}
    spelling: dict[str, str] = {}
    for option in options:
        for trait in option.traits:
            values = (spelling.setdefault(fold(v), v) for v in option.values(trait) if v)
            uses.setdefault(trait, Counter()).update(values)
    return {
        trait: sorted(counts, key=searchable)
        for trait, counts in uses.items()
        if 1 < len(counts) <= _MOST_CATEGORIES and counts.total() > len(counts)
    }


def _fits(option: Option, number: int, words: list[str], with_traits: bool) -> bool:
    traits = [value for trait in option.traits for value in option.values(trait) if with_traits]
    text = searchable(" ".join([option.label, option.id, option.description, *traits]))
    return all(word == str(number) or word in text for word in words)


class Card(NamedTuple):
    """All that a page shows of an option, as one value, so that equal cards are drawn once."""

    id: str
    label: str
    number: int
    words: str
    has_links: bool  # only the organiser's words do: a stranger's statement sends nobody anywhere
    price: Decimal | None
    currency: str
    too_dear: bool
    photo: str
    categories: tuple[str, ...]


def cards_of(
    ctx: ParticipantContext,
    options: list[Option],
    photos: Mapping[str, str],
    traits: tuple[str, ...] = (),
) -> list[Card]:
    history, limits = ctx.history, ctx.history.limits
    labels, numbers = option_labels(history), history.roster.numbering.numbers
    captions = ctx.request.app[SITE].captions.get(ctx.room.session.id, {})
    has_links = history.kind is not Kind.COMMITTEE
    return [
        Card(
            option.id,
            labels[option.id],
            numbers[option.id],
            captions.get(option.id) or option.description,
            has_links,
            None if limits.budget is None else option.price,
            limits.currency,
            limits.budget is not None and option.price > limits.budget,
            photos.get(option.id, ""),
            tuple(value for trait in traits for value in option.values(trait) if value),
        )
        for option in options
    ]
