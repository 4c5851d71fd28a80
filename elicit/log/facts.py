"""What can happen in a session. Its log is a list of these, and only ever grows.

The names and fields here are the stored format: add to them, with defaults, but change none.
"""

from dataclasses import dataclass

from elicit.model.limits import Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Rules
from elicit.model.questions import Round
from elicit.model.rankings import Ranking
from elicit.model.result import Result


@dataclass(frozen=True)
class Revised:
    """The organiser changed the rules before anybody ranked."""

    limits: Limits
    rules: Rules


@dataclass(frozen=True)
class JoiningOpened:
    pass


@dataclass(frozen=True)
class Joined:
    person: Person


@dataclass(frozen=True)
class JoiningClosed:
    pass


@dataclass(frozen=True)
class Ranked:
    who: str
    ranking: Ranking
    unsaved: bool = False  # a draft, which the organiser counted as it stood


@dataclass(frozen=True)
class RankingClosed:
    pass


@dataclass(frozen=True)
class Asked:
    round: Round


@dataclass(frozen=True)
class Answered:
    who: str
    about: str
    value: float
    simulated: bool = False


@dataclass(frozen=True)
class Withdrew:
    """Someone no longer counts, as a person or as an option. What they said is set aside."""

    who: str
    unranked: bool | None = None  # only for not having ranked in time; the first release omits it


@dataclass(frozen=True)
class Passed:
    """Someone was passed over: they still count, but are asked no more."""

    who: str


@dataclass(frozen=True)
class Returned:
    """Someone who was passed over may be asked again."""

    who: str


@dataclass(frozen=True)
class Relaxed:
    """The organiser loosened these quotas, which could no longer be met."""

    quotas: tuple[Quota, ...]


@dataclass(frozen=True)
class Finished:
    """The organiser asked for a decision on what is known."""


@dataclass(frozen=True)
class Decided:
    result: Result


@dataclass(frozen=True)
class Reopened:
    """The session went back from its result to the questions."""


@dataclass(frozen=True)
class RankingReopened:
    back: tuple[str, ...] = ()  # they had been withdrawn for not having ranked


@dataclass(frozen=True)
class Admitted:
    """The organiser let in a latecomer, or brought back someone who had been withdrawn."""

    person: Person


@dataclass(frozen=True)
class PersonAmended:
    person: Person


@dataclass(frozen=True)
class OptionAmended:
    option: Option


@dataclass(frozen=True)
class Added:
    """An option came onto the ballot: a new one before anybody ranked, or a struck one."""

    option: Option


@dataclass(frozen=True)
class Struck:
    """An option was taken off the ballot."""

    option: str


Fact = (
    Revised
    | JoiningOpened
    | Joined
    | JoiningClosed
    | Ranked
    | RankingClosed
    | Asked
    | Answered
    | Withdrew
    | Passed
    | Returned
    | Relaxed
    | Finished
    | Decided
    | Reopened
    | RankingReopened
    | Admitted
    | PersonAmended
    | OptionAmended
    | Added
    | Struck
)
