"""The paper's query access to d, put to people who may have answered before or may not be asked."""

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
        """d(a, b), if this run has asked for it in either direction."""
        return self._seen[a].get(b)

    def ask(self, pairs: Iterable[Pair]) -> Asking[list[float]]:
        """These distances, after at most one round."""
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
        """The end of the pair that has answered, or else one that may be asked."""
        answered = [pair for pair in ((a, b), (b, a)) if pair in self._known.answers]
        allowed = [pair for pair in ((a, b), (b, a)) if pair[0] not in self._known.passed]
        return next(iter(answered + allowed), None)

    def _at_most(self, a: int, b: int) -> float:
        """The farthest that b can be, by a's ranking."""
        later = (d for c, d in self._seen[a].items() if self.ranks[a, c] > self.ranks[a, b])
        return min(later, default=self._known.problem.rules.scale)
