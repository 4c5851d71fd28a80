"""The methods, each as a record of what it can do.

Code elsewhere asks the record for a capability, never for its name, so a new method is one more
row of `METHODS`. Nothing here imports an algorithm: those load numpy and a solver.
"""

from dataclasses import dataclass
from enum import Enum

from elicit.model.errors import ElicitError, Setting


class Feature(Enum):
    """What a problem may have that not every method takes. The values are used in messages."""

    BUDGET = "a budget"
    SHORTLIST = "a shortlist"
    PARTIAL_RANKINGS = "ties and short rankings"
    BYSTANDERS = "people who will not serve"
    OUTLIERS = "outliers"
    QUOTAS = "quotas"
    QUOTA_MAXIMUMS = "a quota with a maximum"
    SEVERAL_TRAITS = "quotas on several traits"
    OVERLAPPING_GROUPS = "a person in two groups"


@dataclass(frozen=True, kw_only=True)
class Method:
    """What a method can do, and where its algorithm is."""

    name: str  # stored as `Rules.method`
    entry: str  # "module:function" of its coroutine, which is imported on first use
    hint: str = ""  # a few words that help an organiser to choose it
    features: frozenset[Feature] = frozenset(Feature)
    factor: int | None = None  # that its theorem promises; without one, `Rules.target` applies
    worded_steps: bool = False  # people compare with their first choice, instead of giving numbers
    may_assume_mutual: bool = True  # that a committee's distances are the same both ways
    # What `Rules.max_shares="auto"` stands for. Fingerprints cover it, so it can never be retuned.
    default_shares: float | None = None

    @property
    def full_rankings(self) -> bool:
        """Whether everybody must rank everybody, with no ties."""
        return Feature.PARTIAL_RANKINGS not in self.features

    def require(self, feature: Feature) -> None:
        """Refuse a feature that this method lacks, and name methods that have it."""
        if feature not in self.features:
            refusal = f"The method {self.name} cannot take {feature.value}. {use_instead(feature)}"
            raise ElicitError(refusal, about=Setting("method"))


def _kcenter(name: str, factor: int, *features: Feature) -> Method:
    entry = f"elicit.methods.kcenter.method:{name}"
    return Method(name=name, entry=entry, features=frozenset(features), factor=factor)


# Stored fingerprints cover its lack of `default_shares`, so it can never be given any.
CERTIFIED = Method(
    name="certified", entry="elicit.methods.certified.method:certified", hint="more questions"
)
FRUGAL = Method(
    name="frugal",
    entry="elicit.methods.frugal.method:frugal",
    hint="few questions",
    worded_steps=True,
    may_assume_mutual=False,
    # It stops a lone ballot in a small group, and leaves hardly anybody more out. Stored
    # fingerprints cover this 3: another figure needs another method.
    default_shares=3,
)
METHODS = {
    method.name: method
    for method in (
        CERTIFIED,
        FRUGAL,
        _kcenter("kcenter2", 2),
        _kcenter("kcenter4", 4),
        _kcenter("fair3", 3, Feature.QUOTAS),
        _kcenter("fair5", 5, Feature.QUOTAS),
    )
}


def method_named(name: str) -> Method:
    """The method with this name. An unknown name is refused."""
    if name not in METHODS:
        raise ElicitError(f"There is no method {name!r}. Use one of {', '.join(METHODS)}.")
    return METHODS[name]


def use_instead(feature: Feature) -> str:
    """A sentence that names the default method, and those with a theorem that take `feature`."""
    proven = [one.name for one in METHODS.values() if one.factor and feature in one.features]
    if not proven:
        return f"Use the method {CERTIFIED.name}, which can."
    *others, last = CERTIFIED.name, *proven
    return f"Use {', '.join(others)} or {last}, which can."
