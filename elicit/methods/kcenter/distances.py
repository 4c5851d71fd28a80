"""The article's queries of the distance d, as questions to people.

People may have answered a question before, or may no longer be asked.
"""

from collections.abc import Iterable

from elicit.methods.known import Asking, Known, Pair


class Distances:
    """The distances that one run of a method has asked for. It can read no others.

    A resumed run finds later answers in `Known` already. Were it to see them before asking, it
    would take another path than the unbroken run did.
    """

    def __init__(self, known: Known) -> None:
        self.ranks = known.profile.ranks
        self.guessed = False  # some pair had nobody left to ask, so no theorem applies
        self._known = known
        self._seen: dict[int, dict[int, float]] = {i: {i: 0.0} for i in range(len(self.ranks))}

    def seen(self, a: int, b: int) -> float | None:
        """d(a, b) if this run has asked for it in either direction, or else None."""
        return self._seen[a].get(b)

    def ask(self, pairs: Iterable[Pair]) -> Asking[list[float]]:
        """The distances of these pairs, after at most one round.

        Where neither person can be asked, it takes the most that their rankings and answers allow,
        and sets `guessed`.
        """
        pairs = list(pairs)
        new: dict[frozenset[int], Pair] = {}
        for pair in pairs:
            if self.seen(*pair) is None:
                new.setdefault(frozenset(pair), pair)
        questions = [question for pair in new.values() if (question := self._question(*pair))]
        answers = yield from self._known.ask(questions)
        for (a, b), answer in zip(questions, answers, strict=True):
            self._seen[a][b] = self._seen[b][a] = answer
        for a, b in new.values():
            if self.seen(a, b) is None:
                self.guessed = True
                self._seen[a][b] = self._seen[b][a] = min(self._at_most(a, b), self._at_most(b, a))
        return [self._seen[a][b] for a, b in pairs]

    def _question(self, a: int, b: int) -> Pair | None:
        """The pair in a direction that is answered, or else may be asked. None if neither."""
        answered = [pair for pair in ((a, b), (b, a)) if pair in self._known.answers]
        allowed = [pair for pair in ((a, b), (b, a)) if pair[0] not in self._known.passed]
        return next(iter(answered + allowed), None)

    def _at_most(self, a: int, b: int) -> float:
        """The farthest that b can be from a, by a's ranking and the distances seen."""
        later = (d for c, d in self._seen[a].items() if self.ranks[a, c] > self.ranks[a, b])
        return min(later, default=self._known.problem.rules.scale)
