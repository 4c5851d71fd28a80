"""The answers that hold a result back, among which a slip would be. For the organiser alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from elicit.explain.prompts import looks_reversed
from elicit.log.history import History, Phase
from elicit.model.questions import Question


class Reason(IntEnum):
    """Why an answer is worth a second look. Of two equal answers, the earlier reason goes first."""

    FAR = 0  # it puts its giver as far from the result as anybody is proven to be
    FORCES = 1  # it rules out a lower choice, and a higher one was selected for their sake alone
    RULES_OUT = 2  # it is above the guarantee, so its giver had to get something higher
    REVERSED = 3  # it would fit their ranking better with the scale the other way round
    HIGH = 4  # before there is a result: no lower than the least that the worst cost can be


@dataclass(frozen=True)
class SuspectAnswer:
    """An answer that is worth a second look, and why."""

    question: Question
    value: float
    place: int  # of the option in its giver's ranking, from 1
    reasons: tuple[Reason, ...]


def suspect_answers(history: History) -> list[SuspectAnswer]:
    """The answers that hold the result back or look reversed, the most suspect first.

    An answer below the proven lower bound holds nothing back: the worst cost is above it anyway.
    """
    found = [one for who in history.rankings for one in _suspects_of(history, who)]
    return sorted(found, key=lambda one: (-len(one.reasons), -one.value, one.reasons, one.place))


def _suspects_of(history: History, who: str) -> Iterator[SuspectAnswer]:
    """One person's suspect answers, about options that are still in their ranking."""
    if not (answers := history.answers_of(who)):
        return
    places = {one: n for n, tier in enumerate(history.ranking_of(who), 1) for one in tier}
    for about, value in answers.items():
        if about in places:
            question = Question(who, about)
            reasons = [*_effects_on_result(history, question, value, places)]
            if looks_reversed(history, question, value):
                reasons.append(Reason.REVERSED)
            if reasons:
                yield SuspectAnswer(question, value, places[about], tuple(reasons))


def _effects_on_result(
    history: History, question: Question, value: float, places: dict[str, int]
) -> Iterator[Reason]:
    """How this answer holds the result back, if it does: at most one reason."""
    if history.phase is not Phase.DONE:
        lower = history.rounds[-1].lower if history.rounds else None
        if lower and value >= lower:
            yield Reason.HIGH
        return
    result = history.results[-1]
    if not value or value < (result.lower or 0):
        return
    got = {one: places[one] for one in result.selected if one in places}
    if history.roster.committee and question.who in result.selected:
        got = {question.who: 0}
    if not got:
        return  # left out, whatever they answered
    best = min(got.values())
    if places[question.about] < best or got.get(question.about) == best:
        yield Reason.FAR
    elif any(got.get(one) == best for one in result.for_one_person):
        yield Reason.FORCES
    elif result.upper is not None and value > result.upper:
        yield Reason.RULES_OUT
