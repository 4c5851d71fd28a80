"""The checks that need only the ballots: what may be selected, and who gets nothing."""

from elicit.audit.case import Case, people
from elicit.audit.covering import GaveUp
from elicit.audit.tables import Mask, missed
from elicit.audit.verdict import Caveat, Wrong

_ONE_IN = 100  # voters, whom a method that could not prove the fewest may have overlooked


def limits(case: Case) -> str:
    """Check that the selection names real options, once each, and meets every limit."""
    selected = case.allowed.of(case.selected)
    if len(selected) != len(case.claim.selected):
        raise Wrong("The selection lists something twice, or something that is no option.")
    if broken := case.problem.limits.broken_by(selected):
        raise Wrong(f"The selection breaks {' and '.join(broken)}.")
    relaxed = ", as relaxed" if case.history.relaxed else ""
    return f"The selection meets every limit{relaxed}: {case.names(case.selected)}."


def barred(case: Case) -> str | None:
    """Check the list of projects that the cap on shares bars, and that none is funded."""
    true = case.allowed.barred
    if (funded := true & case.selected).any():
        raise Wrong(
            f"It funds what costs more than its voters' shares allow: {case.names(funded)}."
        )
    if sorted(case.claim.barred) != sorted(option.id for option in case.allowed.of(true)):
        raise Wrong(f"The projects said to be barred are not those that are: {case.names(true)}.")
    if case.rules.shares is None or case.problem.limits.budget is None:
        return None
    return f"Projects that cost more than their voters' shares allow: {true.sum()}. None is funded."


def left_out(case: Case) -> str:
    """Check the count of people left out, and that the number disregarded fits it."""
    claim, count = case.claim, missed(case.ranked, case.selected)
    if claim.left_out != count:
        raise Wrong(f"The selection leaves out {people(count)}, not {claim.left_out}.")
    if claim.disregarded < count or not 0 <= claim.least_left_out <= case.fewest_found <= count:
        raise Wrong(
            f"The bounds disregard {people(claim.disregarded)}, which does not fit {count} left "
            f"out, {claim.least_left_out} at the least, and {case.rules.outliers} outliers."
        )
    return f"It leaves out {people(count)}; the bounds disregard {people(claim.disregarded)}."


def fewest_left_out(case: Case) -> str | Caveat:
    """Check the claimed least that must be left out, and look for fewer than the result's."""
    least, count = max(case.claim.least_left_out, 0), missed(case.ranked, case.selected)
    if least and (better := case.covering(case.ranked, least - 1)) is not None:
        raise Wrong(f"It claims that {least} must be left out. {_instead(case, better)}")
    if least >= count:
        return "No selection within the limits leaves out fewer."
    # What the rules allow as outliers may be left out on top of the fewest.
    found = min(max(case.fewest_found, count - case.rules.outliers), count)
    if found > least and (unproven := _looked_for_fewer(case, least, found)):
        return unproven
    if found == count:
        return "No selection within the limits leaves out fewer, though the result claims less."
    return Caveat(
        f"A selection may leave out as few as {found}. The rules allow the others as outliers.",
        "It leaves out somebody as an outlier.",
    )


def _looked_for_fewer(case: Case, least: int, found: int) -> Caveat | None:
    """A note if a selection leaves out slightly fewer than `found`, or the search gave up.

    None if it is proven that none leaves out fewer. Raises `Wrong` if one leaves out far fewer.
    """
    much_fewer, better = found - len(case.voters) // _ONE_IN - 1, None
    try:
        for may_miss in sorted({much_fewer, found - 1}):
            if may_miss >= least and better is None:
                better = case.search(case.ranked, may_miss)
    except GaveUp:
        least = max(least, much_fewer + 1) if may_miss > much_fewer else least
        return Caveat(
            f"No selection leaves out fewer than {least}. A search for a better one than this "
            "ran out of time.",
            "It is not proven to leave out the fewest.",
        )
    if better is None:
        return None
    if missed(case.ranked, better) <= much_fewer:
        raise Wrong(f"It leaves out far more than it must. {_instead(case, better)}")
    return Caveat(
        f"It is within one in {_ONE_IN} voters of the fewest. {_instead(case, better)}",
        "Another selection leaves out slightly fewer.",
    )


def _instead(case: Case, better: Mask) -> str:
    """A sentence that shows another selection, and how many it leaves out."""
    return f"This leaves out {people(missed(case.ranked, better))}: {case.names(better)}."


def contenders(case: Case) -> str | None:
    """Check that no contender is missing, and the count of people who have their best.

    Only `frugal` may claim either.
    """
    claim, named = case.claim, case.mask(case.claim.contenders)
    if not case.frugal:
        if claim.contenders or claim.served_besides or claim.at_best is not None:
            raise Wrong(f"{case.rules.method} does not work out the best that people could get.")
        return None
    if named.sum() != len(claim.contenders):
        raise Wrong("The contenders list something twice, or something that is no option.")
    if (rival := case.covering(case.ranked, case.fewest_found, one_of=~named)) is not None:
        raise Wrong(f"{case.names(rival & ~named)} should be a contender. {_instead(case, rival)}")
    if claim.at_best != (count := int(case.at_best.sum())):
        raise Wrong(f"The best that they could get goes to {people(count)}, not {claim.at_best}.")
    return (
        f"No option but these {named.sum()} is in a selection that leaves out so few. "
        f"Their best goes to {people(count)}."
    )
