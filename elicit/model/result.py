"""A selection, and exactly what is proven about it."""

from dataclasses import dataclass
from enum import StrEnum

from elicit.model.limits import Relaxation


class Assumes(StrEnum):
    """What the bounds rest on, besides each person's own ranking and answers."""

    NOTHING = "nothing"
    MUTUAL = "mutual"  # a is as far from b as b is from a
    METRIC = "metric"  # mutual, and no detour is shorter than the direct way


class WhyNotAssumed(StrEnum):
    """Why a result assumes less than its method could have."""

    REQUESTED = "requested"  # the rules say to assume nothing
    NOT_PEOPLE = "not_people"  # the options are not the people
    INCOMPLETE = "incomplete"  # ties, short rankings, abstentions, or people who will not serve
    FEW_PEOPLE = "few_people"  # too few to test the assumption
    RANKINGS = "rankings"  # the rankings fit it only if many distances are equal
    ANSWERS = "answers"  # the answers speak against it
    UNTESTED = "untested"  # too few pairs were answered in both directions


class Ending(StrEnum):
    """Why the asking stopped."""

    COMPLETE = "complete"  # the target is proven, or one of the paper's methods ran to its end
    FINISHED = "finished"  # the organiser said so
    MAX_QUESTIONS = "max_questions"
    MAX_ROUNDS = "max_rounds"
    NOBODY_TO_ASK = "nobody_to_ask"  # no question that may be asked would narrow the gap
    TOO_LARGE = "too_large"  # a closer proof is more work than the solver is allowed


@dataclass(frozen=True)
class Served:
    """At least this many people are proven to be that close to a selected option."""

    within: float
    people: int


@dataclass(frozen=True, kw_only=True)
class Result:
    """A selection with its bounds.

    Order the people who did not abstain from worst served to best, the left out first, and skip
    `disregarded` of them: a selection's cost is the next person's distance. `upper` is at least
    this selection's cost, and `lower` at most that of any selection within the limits.

    Under `frugal` a person's first choice is at 0, since it anchors their scale. For `upper` and
    `lower` alone, so are their highest-ranked `contenders`, and whatever somebody who was passed
    over did not answer is as close as it can be.
    """

    selected: tuple[str, ...]  # in the order of the set-up's options
    upper: float | None
    lower: float | None
    assumes: Assumes
    left_out: int
    questions: int
    rounds: int
    method: str
    ending: Ending
    doubt: WhyNotAssumed | None = None
    factor: int | None = None  # the paper's bound on cost / optimum, where it holds
    least_left_out: int = 0  # proven: no selection leaves out fewer
    disregarded: int = 0  # the fewest left out that was found, plus the outliers allowed
    conflicts: int = 0  # people whose answers contradict their own ranking
    most_asked: int = 0
    for_one_person: tuple[str, ...] = ()  # selected for one person's sake; for the organiser
    relaxed: tuple[Relaxation, ...] = ()
    simulated: bool = False
    number: int = 1
    fingerprint: str = ""
    # Older records lack the fields below. Their fingerprints cover these defaults: keep them.
    served: tuple[Served, ...] = ()  # rising, and as seen from what people really said
    unheard: int = 0  # people who were passed over while something was wanted of them
    barred: tuple[str, ...] = ()  # projects that cost more than their voters' shares allow
    tied: bool = False  # another selection was found that the rule cannot tell from this one
    pairs_checked: int = 0  # answered in both directions and alike; 0 if nothing is assumed
    # Under `frugal` alone:
    contenders: tuple[str, ...] = ()  # no other option is in a selection that leaves out so few
    at_best: int | None = None  # people with their highest-ranked contender, or their own seat
    served_besides: tuple[Served, ...] = ()  # as `served`, among those who are not at their best
