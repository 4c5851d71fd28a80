"""Each claim of a result, and the check that a record supports it.

A check returns a sentence that says what holds, or a `Caveat`. It raises `Wrong` to say what does
not. A modest claim is easy to make true, so two checks also look for a better selection themselves.
"""

from collections.abc import Callable

from elicit.audit import bookkeeping, bounds, reach
from elicit.audit.case import Case, Unfounded
from elicit.audit.covering import GaveUp
from elicit.audit.verdict import Caveat, Check, Status, Verdict, Wrong
from elicit.log.history import History
from elicit.model.result import Result

# None stands for a check that does not apply to this kind of session.
_CHECKS: dict[str, Callable[[Case], str | Caveat | None]] = {
    "limits": reach.limits,
    "barred": reach.barred,
    "left out": reach.left_out,
    "fewest left out": reach.fewest_left_out,
    "contenders": reach.contenders,
    "assumption": bounds.assumption,
    "upper bound": bounds.upper,
    "lower bound": bounds.lower,
    "promise": bounds.promise,
    "choice": bounds.choice,
    "served": bounds.served,
    "unheard": bounds.unheard,
    "ending": bookkeeping.ending,
    "counts": bookkeeping.counts,
    "log": bookkeeping.log,
    "fingerprint": bookkeeping.fingerprint_matches,
}


def verify(history: History, claimed: Result, *, seconds: float = 600) -> Verdict:
    """The verdict on `claimed` as the latest result of `history`.

    The solver gets `seconds` for each proof.
    """
    case = Case(history, claimed, seconds)
    return Verdict(tuple(filter(None, (_checked(name, case) for name in _CHECKS))))


def _checked(name: str, case: Case) -> Check | None:
    """The outcome of the check of this name; None if it does not apply."""
    try:
        found = _CHECKS[name](case)
    except GaveUp as reason:
        detail = f"The solver gave up before it had a proof: {reason}."
        return Check(name, Status.NOT_CHECKED, detail)
    except Wrong as wrong:
        if isinstance(wrong, Unfounded) and name != "assumption":
            return Check(name, Status.NOT_CHECKED, "It rests on the assumption, which fails.")
        return Check(name, Status.FAILED, str(wrong))
    if isinstance(found, Caveat):
        return Check(name, found.status, found.detail, found.briefly)
    return None if found is None else Check(name, Status.PASSED, found)
