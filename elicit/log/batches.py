"""Which moves may share a transaction, though none of them sees the others' facts."""

from elicit.log import facts
from elicit.log.facts import Fact
from elicit.log.history import History
from elicit.model import capacity
from elicit.model.names import fold
from elicit.model.problem import Kind


class Batch:
    """The facts of one transaction. They leave the log as the same moves would, one by one."""

    def __init__(self, history: History) -> None:
        self.facts: list[Fact] = []
        self._history = history
        self._people: set[str] = set()  # who joins or ranks in it
        self._full = False

    def take(self, new: list[Fact]) -> bool:
        """Add one move's facts. False means that it must be made again, in the next transaction."""
        apart = all(map(self._is_independent, new))
        if self.facts and (self._full or not apart):
            return False
        self.facts += new
        self._people.update(filter(None, map(_subject, new)))
        self._full = not apart
        return True

    def _is_independent(self, fact: Fact) -> bool:
        """Whether this fact neither depends on the batch's others nor bears on later ones."""
        history, count = self._history, len(self._people) + 1
        if _subject(fact) in self._people:
            return False
        if isinstance(fact, facts.Joined):
            options = len(history.options) + count * (history.kind is Kind.COMMITTEE)
            return capacity.holds(len(history.people) + count, options)
        if isinstance(fact, facts.Ranked):  # the last ballot closes ranking, so it must know
            return not history.closes_ranking(count)
        return isinstance(fact, facts.Answered) and not self._people


def _subject(fact: Fact) -> str | None:
    """Who joins or ranks by this fact."""
    if isinstance(fact, facts.Joined):
        return fold(fact.person.id)
    return fold(fact.who) if isinstance(fact, facts.Ranked) else None
