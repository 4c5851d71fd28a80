"""What somebody who joins is asked, and whether they may be here already."""

from elicit.log.history import History
from elicit.model.errors import ElicitError
from elicit.model.limits import Trait
from elicit.model.methods import Feature
from elicit.model.names import fold, searchable, visible
from elicit.model.options import Person
from elicit.model.problem import Kind

LONGEST_STATEMENT = 280  # characters: everybody has to read everybody else's


def traits_asked(history: History) -> list[Trait]:
    """The traits that a newcomer gives: the organiser's lists, and whatever the quotas name.

    One with no values takes any.
    """
    if history.kind is not Kind.COMMITTEE:
        return []
    named = [Trait(q.trait, () if q.value == "*" else (q.value,)) for q in history.limits.quotas]
    asked: dict[str, tuple[str, dict[str, str]]] = {}
    for trait in (*history.limits.traits, *named):
        _, values = asked.setdefault(fold(trait.name), (trait.name, {}))
        for value in trait.values:
            values.setdefault(fold(value), value)
    return [Trait(name, tuple(values.values())) for name, values in asked.values()]


def may_decline(history: History) -> bool:
    """Whether a newcomer may take part without being willing to serve."""
    return history.kind is Kind.COMMITTEE and Feature.BYSTANDERS in history.rules.spec.features


def checked_statement(typed: str) -> str:
    """What a candidate typed about themself, on one line, unless it is too long."""
    if len(statement := visible(typed)) > LONGEST_STATEMENT:
        raise ElicitError(
            f"That has {len(statement)} characters. Shorten it to {LONGEST_STATEMENT}."
        )
    return statement


def namesake(history: History, newcomer: Person) -> Person | None:
    """Whom this newcomer may turn out to be: somebody with their name or id, withdrawn or not.

    Accents do not count, since a keyboard may lack them. The same spelling comes first.
    """
    found = history.roster.called(newcomer.label) or history.roster.called(newcomer.id)
    return min(found, key=lambda one: fold(one.label) != fold(newcomer.label), default=None)


def is_taken(history: History, name: str) -> bool:
    """Whether others know somebody by this name. Unlike `namesake`, it gives away no id."""
    return any(searchable(one.label) == searchable(name) for one in history.roster.called(name))
