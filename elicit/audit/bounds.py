"""The checks on distances: what is assumed, what is proven, and whether that is good enough."""

from itertools import pairwise

import numpy as np

from elicit.audit.case import Case, people
from elicit.audit.covering import GaveUp
from elicit.audit.tables import Table
from elicit.audit.verdict import Caveat, Status, Wrong
from elicit.model.questions import format_number
from elicit.model.result import Assumes, Ending, Served

_CLEARLY = 1.25  # times as far; an honest search that gave up is not so far out, even at target 1
_SEARCHED = 400**2  # pairs, beyond which a method only searches for its best bound, and may miss it


def assumption(case: Case) -> str | Caveat:
    """Check that the result may assume what it does, and its count of pairs tested both ways."""
    assumes, claimed = case.claim.assumes, case.claim.pairs_checked
    case.bounds  # noqa: B018 (raises if it is unfounded)
    said = case.evidence.answers
    both_ways = (a < b and a in said.get(b, ()) for a in said for b in said[a])
    checked = 0 if assumes is Assumes.NOTHING else sum(both_ways)
    if claimed not in (0, checked):  # the first release did not count them
        raise Wrong(f"Pairs that were tested in both directions: {checked}, not {claimed}.")
    if assumes is Assumes.NOTHING:
        return "The bounds rest only on each person's own ranking and answers."
    test = f"Pairs tested in both directions: {checked}." if checked else "It is untested."
    return Caveat(
        f"The bounds assume {assumes} distances, and no answer refutes that. {test}",
        f"The bounds hold only if distances are {assumes}.",
        Status.PASSED,
    )


def upper(case: Case) -> str:
    """Check that the selection costs at most `upper`, with every distance as long as it can be."""
    if (claimed := case.claim.upper) is None:
        return "None is claimed."
    if (cost := case.cost(case.bounds[1], case.selected)) > claimed + case.rounding:
        shown = "unbounded" if cost == np.inf else f"as much as {format_number(cost)}"
        raise Wrong(f"The cost is said to be at most {format_number(claimed)}, but may be {shown}.")
    return f"The selection's cost is at most {format_number(claimed)}."


def lower(case: Case) -> str:
    """Check that no selection costs less than `lower`, with each distance as short as it can be."""
    if (claimed := case.claim.lower) is None or claimed <= 0:
        return "None above 0 is claimed."
    if (better := case.covering(case.bounds[0] < claimed, case.claim.disregarded)) is not None:
        names = case.names(better)
        raise Wrong(f"This selection may cost less than {format_number(claimed)}: {names}.")
    return f"No selection within the limits costs less than {format_number(claimed)}."


def promise(case: Case) -> str | Caveat:
    """Check what the method promises: its theorem's factor, or the target if it ran to its end.

    The promise of a method that the audit does not know is not checked.
    """
    claim, rules = case.claim, case.rules
    if not case.known_method:
        detail = f"This audit does not know what the method {rules.method} promises."
        return Caveat(detail, "", Status.NOT_CHECKED)
    complete, factor = claim.ending is Ending.COMPLETE, case.factor
    if claim.factor is not None:
        if claim.factor != factor or not complete or claim.assumes is not Assumes.METRIC:
            raise Wrong(f"{rules.method} promises no factor of {claim.factor} in this case.")
        if _within(case, claim.factor):
            return f"The bounds bear out the factor of {factor} in the theorem of {rules.method}."
        return Caveat(
            f"{factor} is the factor in the theorem of {rules.method}, which was not rerun.",
            f"The factor of {factor} holds only if the method was followed.",
            Status.PASSED,
        )
    target = format_number(rules.target)
    if _within(case, rules.target):
        return f"The upper bound is at most {target} times the lower, as agreed."
    if complete and not factor:
        raise Wrong(f"The bounds do not reach the target of {target}.")
    return Caveat(
        "Nothing is claimed beyond the bounds.",
        "It is not proven to be near the best.",
        Status.PASSED,
    )


def _within(case: Case, ratio: float) -> bool:
    """Whether the claimed `upper` is at most `ratio` times the claimed `lower`."""
    return case.claim.upper is not None and case.claim.upper <= ratio * (case.claim.lower or 0)


def choice(case: Case) -> str | Caveat | None:
    """Check that the record proves no other selection clearly better, if the bounds are far apart.

    A better one fails the result if the method should have taken it, and is otherwise a note.
    """
    claim, rules = case.claim, case.rules
    ratio = case.factor or max(rules.target, _CLEARLY)
    if _within(case, ratio):
        return None
    low, high = case.bounds
    least, most = (case.cost(table, case.selected) for table in (low, high))
    # A selection that is surely worse (`least`) is excused only if the choice did not go by the
    # bounds: a last round's best guess, or a method with no promise here. One that may be worse
    # (`most`) is excused too under a k-center method, after a mere search in a large group, and
    # where the choice rests on a guess at what the passed over would have said.
    no_promise = not case.known_method or (case.factor and not claim.factor)
    ignores_bounds = claim.ending is Ending.MAX_ROUNDS or no_promise
    loose = claim.factor or high.size > _SEARCHED or (case.passed.any() and not case.frugal)
    try:
        for cost, excused in ((least, ignores_bounds), (most, ignores_bounds or loose)):
            better = case.search(high * ratio < cost - case.rounding, claim.disregarded)
            if better is not None:
                detail = (
                    f"The cost is between {format_number(least)} and {format_number(most)}, "
                    "where at most "
                    f"{format_number(case.cost(high, better))} is proven for: {case.names(better)}."
                )
                if not excused:
                    raise Wrong(detail)
                return Caveat(detail, "Another selection has a better guarantee.")
    except GaveUp:
        return Caveat("A search for a selection with a better guarantee ran out of time.", "")
    return f"No selection has a guarantee that is over {format_number(ratio)} times as good."


def served(case: Case) -> str | None:
    """Check that at least as many people as the result says are proven within each distance."""
    claim = case.claim
    if not (claim.served or claim.served_besides):
        return None
    _require_served(case, claim.served, case.farthest, "")
    _require_served(case, claim.served_besides, case.farthest[~case.at_best], " of the others")
    return "At least as many people as it says are within each distance."


def _require_served(case: Case, claimed: tuple[Served, ...], farthest: Table, whom: str) -> None:
    if any(a.within >= b.within or a.people > b.people for a, b in pairwise(claimed)):
        raise Wrong("The distances and their counts do not rise.")
    for one in claimed:
        count = int(np.sum(farthest <= one.within + case.rounding))
        if count < one.people:
            within = format_number(one.within)
            raise Wrong(f"Proven within {within}: {count}{whom}, not {one.people}.")


def unheard(case: Case) -> str | None:
    """Check the count of people who were passed over while something was wanted of them."""
    claim, who = case.claim, set(case.problem.unheard)
    if (
        case.frugal and claim.upper is not None
    ):  # the bound holds of these only if their silence is read kindly
        beyond = (claim.upper < case.farthest) & (case.farthest < np.inf)
        who |= {case.voters[row] for row in np.flatnonzero(case.passed & beyond & ~case.at_best)}
    uncounted = not (claim.unheard or claim.served or case.frugal)  # as by the first release
    if claim.unheard != len(who) and not uncounted:
        raise Wrong(f"Passed over while something was wanted: {len(who)}, not {claim.unheard}.")
    return f"It passed over {people(len(who))} of whom something was wanted." if who else None
