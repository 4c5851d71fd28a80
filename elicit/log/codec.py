"""Set-ups, facts and results as JSON values. The store and the record share this form."""

from dataclasses import replace
from typing import Any, TypeVar

import msgspec

from elicit.log import facts
from elicit.model.errors import ElicitError
from elicit.model.rankings import as_ranking

T = TypeVar("T")

_KINDS: dict[str, type[facts.Fact]] = {
    "revised": facts.Revised,
    "joining_opened": facts.JoiningOpened,
    "joined": facts.Joined,
    "joining_closed": facts.JoiningClosed,
    "ranked": facts.Ranked,
    "ranking_closed": facts.RankingClosed,
    "asked": facts.Asked,
    "answered": facts.Answered,
    "withdrew": facts.Withdrew,
    "passed": facts.Passed,
    "returned": facts.Returned,
    "relaxed": facts.Relaxed,
    "finished": facts.Finished,
    "decided": facts.Decided,
    "reopened": facts.Reopened,
    "ranking_reopened": facts.RankingReopened,
    "admitted": facts.Admitted,
    "person_amended": facts.PersonAmended,
    "option_amended": facts.OptionAmended,
    "added": facts.Added,
    "struck": facts.Struck,
}
_NAMES = {kind: name for name, kind in _KINDS.items()}


def encode(value: object) -> Any:
    """The value as dicts, tuples, strings and numbers that `json.dumps` takes. Money is text."""
    return msgspec.to_builtins(value)


def decode(data: object, kind: type[T]) -> T:
    """The value of this type that `encode` gave `data` for."""
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        raise ElicitError(f"Cannot read this as {kind.__name__.lower()}: {error}.") from None


def encode_fact(fact: facts.Fact) -> dict[str, Any]:
    return {"fact": _NAMES[type(fact)], **encode(fact)}


def decode_fact(data: object) -> facts.Fact:
    name = data.get("fact") if isinstance(data, dict) else None
    if not isinstance(name, str) or name not in _KINDS:
        raise ElicitError(f"The log has an entry of the unknown kind {name!r}. Upgrade elicit.")
    fact = decode(data, _KINDS[name])
    return (
        replace(fact, ranking=as_ranking(fact.ranking)) if isinstance(fact, facts.Ranked) else fact
    )
