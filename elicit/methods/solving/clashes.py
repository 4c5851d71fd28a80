"""Whether the limits can be met, and if not, which quotas clash and the least change that works."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from elicit.model.errors import Message
from elicit.model.limits import Clash, Limits, Quota, spent
from elicit.model.names import suggestion
from elicit.model.options import Option
from elicit.model.share_cap import Shortfall


def find_clash(
    options: Sequence[Option], limits: Limits, barred: Mapping[str, Shortfall] | None = None
) -> Clash | None:
    """The `Clash` that says why no selection meets the limits, and what change would work.

    None if some selection meets them, or if it is too much work to tell. No `barred` project may be
    selected.
    """
    barred = barred or {}
    excluded = [option for option in options if option.id in barred]
    options = [option for option in options if option.id not in barred]
    if limits.size is not None and limits.size > len(options):
        message = f"The size is {limits.size}, but only {len(options)} can be selected. Lower it."
        return Clash(message, (), ())
    if not limits.quotas:
        return None
    from elicit.methods.solving import clash_programs  # numpy and the solver are slow to load

    if not clash_programs.impossible(options, limits):
        return None
    clashing = clash_programs.minimal_clash(options, limits)
    remedy = clash_programs.least_change(options, limits)
    narrowed = replace(limits, quotas=clashing)
    if excluded and not clash_programs.impossible([*options, *excluded], narrowed):
        cause = _barred_cause(excluded, barred, clashing)
    else:
        cause = _cause([*options, *excluded], narrowed)
    message = cause + " The smallest change that works is " + _quoted(remedy) + "."
    return Clash(message, clashing, remedy)


def _cause(options: Sequence[Option], limits: Limits) -> str:
    """A sentence on why the quotas cannot be met. Each of them must be part of the clash."""
    if len(limits.quotas) == 1 and (shortage := _shortage(options, limits.quotas[0])):
        return shortage
    together = " together" if len(limits.quotas) > 1 else ""
    return _unmet(limits.quotas) + together + _circumstances(options, limits) + "."


def _barred_cause(
    excluded: Sequence[Option], barred: Mapping[str, Shortfall], quotas: Sequence[Quota]
) -> str:
    """A sentence that blames barred projects, and names the one that lacks the fewest votes."""
    wanted = [option for option in excluded if any(quota.count([option]) for quota in quotas)]
    wanted.sort(key=lambda option: barred[option.id].needed - barred[option.id].votes)
    nearest, shortfall = wanted[0], barred[wanted[0].id]
    return (
        _unmet(quotas) + " without a project "
        f"that too few voted for at its price, such as {nearest.label}, which has "
        f"{shortfall.votes} of the {shortfall.needed} votes that it needs."
    )


def _shortage(options: Sequence[Option], quota: Quota) -> str:
    """A sentence that too few options count toward the quota; empty if enough do."""
    have = quota.count(options)
    if have >= quota.min:
        return ""
    if have:
        return _unmet([quota]) + f": it counts only {have} of the options."
    hint = suggestion(quota.value, (value for o in options for value in o.values(quota.trait)))
    return _unmet([quota]) + f": it counts no option.{hint}"


def _circumstances(options: Sequence[Option], limits: Limits) -> str:
    """The end of a sentence, naming the size, or the budget and caps that are in the clash."""
    from elicit.methods.solving import clash_programs

    if limits.budget is None:
        return f" in a selection of {limits.size}"
    for cap in limits.caps:
        fewer = replace(limits, caps=tuple(other for other in limits.caps if other != cap))
        if clash_programs.impossible(options, fewer):
            limits = fewer
    parts: list[str] = [Message("the cap ", cap) for cap in limits.caps]
    if not clash_programs.impossible(options, replace(limits, budget=spent(options))):
        parts.insert(0, f"the budget of {limits.budget:f}")
    return " within " + _listed(parts) if parts else ""


def _unmet(quotas: Sequence[Quota]) -> str:
    return ("The quotas " if len(quotas) > 1 else "The quota ") + _quoted(quotas) + " cannot be met"


def _quoted(quotas: Iterable[Quota]) -> str:
    return _listed(quota.quoted for quota in quotas)


def _listed(things: Iterable[str]) -> str:
    *others, last = things
    return Message(", ").join(others) + " and " + last if others else last
