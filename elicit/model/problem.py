"""What a group has to decide: who takes part, among what, within which limits, and how."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from functools import cached_property
from typing import Literal

from elicit.model.changes import Change
from elicit.model.limits import Limits
from elicit.model.methods import CERTIFIED, Method, method_named
from elicit.model.options import Option, Person
from elicit.model.rankings import Ranking

LANGUAGES = {
    "en": "English",
    "de": "Deutsch",
    "es": "Español",
    "fr": "Français",
    "pl": "Polski",
    "pt": "Português",
    "ar": "العربية",
}


class Kind(StrEnum):
    COMMITTEE = "committee"
    BUDGET = "budget"
    SHORTLIST = "shortlist"


@dataclass(frozen=True, kw_only=True)
class Rules:
    """How people are asked, and when the asking stops."""

    method: str = CERTIFIED.name
    target: float = 1.25
    assume_nothing: bool = False
    outliers: int = 0
    min_ranked: int = 3  # binds live ranking only; a file is taken as it is
    max_questions: int | None = None
    scale: float = 100
    seed: int = 0
    # The organiser's wording, where not the standard one. "{option}" stands for the option.
    question: str = ""
    near_label: str = ""
    far_label: str = ""
    # Old records' fingerprints rest on these two defaults, so they can never be retuned.
    max_rounds: int | None = None
    max_shares: float | Literal["auto"] | None = "auto"
    language: str = ""  # of the report, the wall and mail; if empty, English or the browser's

    @property
    def spec(self) -> Method:
        """What the method can do."""
        return method_named(self.method)

    @property
    def shares(self) -> float | None:
        """How many times its voters' equal shares of a budget a project may cost."""
        return self.spec.default_shares if isinstance(self.max_shares, str) else self.max_shares


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything that is settled before anybody ranks."""

    people: tuple[Person, ...] = ()
    items: tuple[Option, ...] = ()  # projects, or a shortlist's things; none for a committee
    limits: Limits
    rules: Rules = Rules()
    # Where and when the vote was held, if it came from a Pabulib file. No result rests on it.
    origin: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def kind(self) -> Kind:
        if self.limits.budget is not None:
            return Kind.BUDGET
        return Kind.SHORTLIST if self.items else Kind.COMMITTEE

    @cached_property
    def options(self) -> tuple[Option, ...]:
        if self.kind is Kind.COMMITTEE:
            return tuple(as_option(person) for person in self.people if person.eligible)
        return self.items


@dataclass(frozen=True, kw_only=True)
class Problem(Setup):
    """A set-up with the rankings given so far. A method needs everybody's."""

    rankings: Mapping[str, Ranking] = field(default_factory=dict)
    passed: frozenset[str] = frozenset()  # they count, but are asked no more
    stranded: frozenset[str] = frozenset()  # all that they ranked is gone, leaving it empty
    unheard: frozenset[str] = frozenset()  # of the passed, those who left a question unanswered
    rounds: int = 0  # that have been opened so far
    changes: tuple[Change, ...] = ()  # by the organiser, since the first ballot

    @property
    def setup(self) -> Setup:
        return Setup(**{one.name: getattr(self, one.name) for one in fields(Setup)})


def as_option(person: Person) -> Option:
    return Option(person.id, person.name, traits=person.traits, description=person.statement)
