"""Quotas' minimums while the people, or their traits' values, are not all known."""

from dataclasses import replace

from elicit.model.errors import SIZE, ElicitError, Message
from elicit.model.limits import Limits, Quota
from elicit.model.names import fold
from elicit.model.problem import Kind, Setup


def expand_wildcards(setup: Setup, joining: bool) -> Limits:
    """The limits with a minimum for `*` written as a quota on each value, where those are known."""
    quotas = list(setup.limits.quotas)
    for quota in setup.limits.quotas:
        if not (quota.every and quota.min > 0 and quota.allows(quota.min)):
            continue
        if values := _values(setup, quota.trait, joining):
            quotas.remove(quota)
            for value in values:
                _require(quotas, Quota(quota.trait, value, quota.min))
            quotas += [] if quota.max is None else [replace(quota, min=0)]
    return replace(setup.limits, quotas=tuple(quotas))


def check_attainable(setup: Setup) -> None:
    """Refuse minimums that no committee could meet, whoever joins. A newcomer has one value."""
    size, quotas = setup.limits.size or 0, setup.limits.quotas
    for trait in {quota.group[0] for quota in quotas}:
        own = [quota for quota in quotas if quota.group[0] == trait and quota.min]
        counted = (sum(quota.count([option]) for quota in own) for option in setup.options)
        twice = sorted((max(times - 1, 0) for times in counted), reverse=True)[:size]
        needed = max([sum(quota.min for quota in own) - sum(twice), *(quota.min for quota in own)])
        if needed > size:
            listed = Message(" and ").join(quota.quoted for quota in own)
            raise ElicitError(
                listed
                + f" would take {needed} seats, and there are only {size}, whoever joins. "
                + Message("Lower a minimum, or raise ", SIZE, ".")
            )
        for most in (quota for quota in quotas if quota.group[0] == trait and quota.every):
            for quota in own:
                if not most.allows(quota.min):
                    both = quota.quoted + " and " + most.quoted
                    raise ElicitError(both + " cannot both be met. Change one.")


def _values(setup: Setup, trait: str, joining: bool) -> list[str]:
    """The trait's values, one spelling each, or none if newcomers may still bring others."""
    listed = [v for one in setup.limits.traits if fold(one.name) == fold(trait) for v in one.values]
    if joining and setup.kind is Kind.COMMITTEE and not listed:
        return []
    spellings: dict[str, str] = {}
    for value in [*listed, *(value for option in setup.options for value in option.values(trait))]:
        spellings.setdefault(fold(value), value)
    return list(spellings.values())


def _require(quotas: list[Quota], least: Quota) -> None:
    """Add the minimum `least` to `quotas`, in the quota on its group if there is one."""
    for position, quota in enumerate(quotas):
        if quota.group == least.group:
            quotas[position] = replace(quota, min=max(quota.min, least.min))
            return
    quotas.append(least)
