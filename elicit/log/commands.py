"""The moves for everyday requests: which facts each adds to a session's log.

A move looks at the history, under the session's write lock, and returns the facts to add or
raises. Repeating a request adds nothing, so a double tap or a retry after a crash is harmless.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from elicit.log import facts, validation
from elicit.log.facts import Fact
from elicit.log.history import History, Phase
from elicit.model import minimums
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.limits import Quota
from elicit.model.options import Person
from elicit.model.problem import Kind, Problem
from elicit.model.questions import Question, checked_answer
from elicit.model.rankings import Ranking, RankingLike, as_ranking, flat, restricted


def begin(problem: Problem, joining: bool) -> History:
    """The history of a new session, for a problem that has been checked."""
    if joining and problem.kind is Kind.COMMITTEE and problem.rankings:
        raise ElicitError(
            "People cannot join a committee that has rankings. Give one or the other."
        )
    if joining and problem.kind is Kind.COMMITTEE:
        minimums.check_attainable(problem)
    history = History(problem.setup, [facts.JoiningOpened()] if joining else [])
    for who, ranking in problem.rankings.items():
        history.apply(facts.Ranked(who, ranking))
    if history.closes_ranking(0):
        history.apply(facts.RankingClosed())
    return history


def setup_to_copy(history: History) -> tuple[Problem, bool]:
    """The set-up as the organiser has corrected it, and whether people may join.

    Withdrawals and relaxed quotas belong to the meeting, and so do the people who joined it.
    """
    joined = {fact.person.id for fact in history.log if isinstance(fact, facts.Joined)}
    problem = Problem(
        people=tuple(one for who, one in history.roster.everybody.items() if who not in joined),
        items=history.problem().items,
        limits=history.limits.with_quotas(change.before for change in history.relaxed),
        rules=history.rules,
    )
    return problem, facts.JoiningOpened() in history.log


def record(history: History, fact: Fact) -> list[Fact]:
    """This fact alone, if it may come next."""
    validation.validate(history, fact)
    return [fact]


def join(history: History, person: Person) -> list[Fact]:
    return [] if history.people.get(person.id) == person else record(history, facts.Joined(person))


def set_joining(history: History, joining: bool) -> list[Fact]:
    """Open or close joining. If all who joined have ranked, closing it closes ranking too."""
    if joining == history.joining:
        return []
    if joining:
        return record(history, facts.JoiningOpened())
    if not history.people:
        raise OutOfTurn("Nobody has joined yet, so joining must stay open.")
    closed = record(history, facts.JoiningClosed())
    return closed if history.missing_ballots else [*closed, facts.RankingClosed()]


def rank(history: History, who: str, places: RankingLike, live: bool) -> list[Fact]:
    """Save a ballot. One that is cast `live` is empty, or as long as the rules ask."""
    places = as_ranking(places)
    if history.rankings.get(who) == places:
        return []
    ranking = validation.checked_ranking(history, who, places)
    least = history.least_ranked(who)
    if live and places and len(flat(ranking)) < least:
        dropped = len(flat(places)) > len(flat(ranking))
        why = ", without themself and those who cannot be chosen" if dropped else ""
        raise ElicitError(f"The ranking of {who} is too short{why}. Rank at least {least}.")
    return [*cast(history, who, ranking), *_close_if_last(history, who)]


def cast(history: History, who: str, ranking: Ranking) -> list[Fact]:
    """The facts of a checked ballot. Whoever ranks during the questions is back in the room."""
    back = history.phase is Phase.ASKING and who in history.passed
    return [facts.Ranked(who, ranking), *([facts.Returned(who)] if back else [])]


def complete_drafts(history: History, drafts: Mapping[str, Ranking]) -> dict[str, Ranking]:
    """The drafts that their owners could save as they stand, of people with no ballot."""
    current = {
        who: restricted(draft, history.options)
        for who, draft in drafts.items()
        if who not in history.rankings and history.may_rank(who)
    }
    return {w: d for w, d in current.items() if d and len(flat(d)) >= history.least_ranked(w)}


def count_drafts(history: History, drafts: Mapping[str, Ranking]) -> list[Fact]:
    """Take the complete drafts for ballots, marked as unsaved."""
    counted: list[Fact] = [
        facts.Ranked(who, validation.checked_ranking(history, who, draft), unsaved=True)
        for who, draft in complete_drafts(history, drafts).items()
    ]
    closes = counted and history.closes_ranking(len(counted))
    return [*counted, facts.RankingClosed()] if closes else counted


def answer(
    history: History, answers: Mapping[Question, object], live: bool, simulated: bool
) -> list[Fact]:
    """Save the answers that are new or changed. `live` ones only while their round is open."""
    new: list[Fact] = []
    for question, given in answers.items():
        value = checked_answer(question, given, history.rules.scale)
        if history.answers.get(question) == value:
            continue
        new += record(history, facts.Answered(*question, value, simulated))
        if live and not history.in_open_round(question):
            raise OutOfTurn("That round has closed. Ask the organiser to correct an answer.")
    return new


def start(history: History, closing: Phase | None) -> list[Fact]:
    """Close joining, or else ranking without the missing. With `closing`, only that phase."""
    if closing not in (None, history.phase):
        return []
    if history.phase is Phase.JOINING:
        return set_joining(history, False)
    if history.phase is not Phase.RANKING:
        return []
    if not (history.rankings or history.set_aside.keys() & history.people.keys()):
        raise OutOfTurn("Nobody has ranked yet. Collect some rankings first.")
    return [*_without(history, history.unranked), facts.RankingClosed()]


def go_on(history: History, round: int | None) -> list[Fact]:
    """Stop waiting for the awaited. With `round`, only while that is the latest."""
    if round not in (None, len(history.rounds)) or history.phase is Phase.DONE:
        return []
    validation.require_phase(history, "There is no round to go on from", Phase.ASKING)
    return _without(history, history.awaited)


def withdraw(history: History, who: str) -> list[Fact]:
    if who in history.withdrawn:
        return []
    return [*record(history, facts.Withdrew(who, unranked=False)), *_close_if_last(history, who)]


def set_passed(history: History, who: str, passed: bool) -> list[Fact]:
    """Pass over someone who has ranked, or undo that."""
    fact = facts.Passed(who) if passed else facts.Returned(who)
    validation.validate(history, fact)
    if passed and who not in history.rankings and not history.emptied(who):
        raise OutOfTurn(
            f"{who} has not ranked, so there is nothing to go on for them. "
            "Withdraw them, or enter their ranking first."
        )
    if passed == (who in history.passed):
        return []
    return [fact, *_close_if_last(history, who)] if passed else [fact]


def relax(history: History, quotas: Sequence[Quota], clash_at: int | None) -> list[Fact]:
    """Loosen quotas that clash. `clash_at` is the `ballot_version` at which they were found to."""
    agreed = {quota.group: quota for quota in history.limits.quotas}
    respelt = (replace(agreed.get(q.group, q), min=q.min, max=q.max) for q in quotas)
    changed = tuple(quota for quota in respelt if quota not in history.limits.quotas)
    if quotas and not changed:
        return []
    if clash_at is None:
        raise OutOfTurn("The quotas can be met as they are, so none may be relaxed.")
    if clash_at != history.roster.ballot_version:
        raise OutOfTurn("The options have just changed. See whether the quotas still clash.")
    return record(history, facts.Relaxed(changed)) if changed else []


def finish(history: History) -> list[Fact]:
    """Have the next step decide on what is known, without whoever has not ranked."""
    if history.phase is Phase.DONE or history.finishing:
        return []
    if history.phase is Phase.RANKING:
        return [*start(history, None), facts.Finished()]
    if history.phase is Phase.ASKING:
        return [*_without(history, history.unranked), facts.Finished()]
    return record(history, facts.Finished())


def conclude(history: History, revision: int, step: Fact) -> list[Fact]:
    """A method's round or result, unless the log has grown since `revision`, where it began."""
    return record(history, step) if len(history.log) == revision else []


def _without(history: History, awaited: list[str]) -> list[Fact]:
    """The facts of going on without these people.

    Whoever never ranked is withdrawn. The others still count, and are passed over.
    """
    missing = [w for w in awaited if w not in history.rankings and not history.emptied(w)]
    if missing:
        validation.require_enough_without(history, missing)
    gone = set(missing)
    return [
        *(facts.Passed(who) for who in awaited if who not in gone),
        *(facts.Withdrew(who, unranked=True) for who in missing),
    ]


def _close_if_last(history: History, who: str) -> Iterable[Fact]:
    """The close of ranking, if this person's ballot is the last that is missing.

    So ranking that was reopened with nobody missing stays open until the organiser closes it.
    """
    closes = who not in history.rankings and history.closes_ranking(1)
    return [facts.RankingClosed()] if closes else []
