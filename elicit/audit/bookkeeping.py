"""The checks that a result is the one that its log tells of."""

from dataclasses import asdict, replace
from itertools import takewhile

from elicit.audit.case import Case
from elicit.audit.verdict import Wrong
from elicit.log import facts
from elicit.model.fingerprint import fingerprint
from elicit.model.result import Ending, Result


def ending(case: Case) -> str | None:
    """Check that the rounds kept to their limit, and that the reason for an early end is true.

    An early end excuses loose bounds, so it must have happened. `bounds.promise` checks a full one.
    """
    history, rules, rounds = case.history, case.rules, len(case.history.rounds)
    if rules.max_rounds is not None and rounds > rules.max_rounds:
        raise Wrong(f"Rounds: {rounds}, where the rules allow {rules.max_rounds}.")
    since = takewhile(lambda fact: not isinstance(fact, facts.Decided), reversed(history.log[:-1]))
    causes = {
        Ending.FINISHED: ("the organiser said so", facts.Finished() in since),
        Ending.MAX_QUESTIONS: (
            "the questions were used up",
            rules.max_questions is not None and len(history.answers) >= rules.max_questions,
        ),
        Ending.MAX_ROUNDS: ("the rounds were used up", rounds == rules.max_rounds),
        Ending.NOBODY_TO_ASK: ("people were passed over", bool(history.passed)),
    }
    if case.claim.ending not in causes:
        return None if rules.max_rounds is None else "It kept to the most rounds."
    cause, happened = causes[case.claim.ending]
    if not happened:
        raise Wrong(f"The asking is said to have stopped because {cause}. The log says otherwise.")
    return f"The asking stopped because {cause}."


def counts(case: Case) -> str:
    """Check that the result's counts, number and method are those that the log gives."""
    true = replace(
        case.history.counted(case.claim),
        number=len(case.history.results),
        method=case.rules.method,
        conflicts=case.evidence.conflicts(),
    )
    if fields := _differences(case.claim, true):
        raise Wrong(f"The log gives other values for: {fields}.")
    simulated = " The answers were simulated." if true.simulated else ""
    return f"Questions: {true.questions}. Rounds: {true.rounds}.{simulated}"


def log(case: Case) -> str:
    """Check that the result is the one in the log, and say what else the log shows."""
    if fields := _differences(case.claim, case.history.results[-1]):
        raise Wrong(f"The result differs from the one in the log in: {fields}.")
    said = [f"The log leads to this result, number {case.claim.number} of the session."]
    if changes := sum(not change.personal for change in case.problem.changes):
        said.append(f"Changes by the organiser after the first ballot: {changes}.")
    if case.reopened:
        said.append("It has been reopened since, and what followed is ignored.")
    return " ".join(said)


def fingerprint_matches(case: Case) -> str:
    """Check the result's fingerprint against the one computed from the record."""
    true = fingerprint(case.problem, case.history.answers, case.claim)
    if true != case.claim.fingerprint:
        raise Wrong(f"The record's fingerprint is {true}, not {case.claim.fingerprint}.")
    return f"It is {true}. Compare that with the one that the group saw."


def _differences(one: Result, other: Result) -> str:
    """The names of the fields in which two results differ; empty if none."""
    ours, theirs = asdict(one), asdict(other)
    return ", ".join(name for name in ours if ours[name] != theirs[name])
