"""How a method learns distances: it yields questions, and is sent the answers."""

from collections.abc import Callable, Generator, Iterable, Mapping
from typing import TypeVar

from elicit.methods.profile import Profile
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem
from elicit.model.questions import Question, Round, checked_answer

T = TypeVar("T")
Asking = Generator[Round, Mapping[Question, float], T]
Pair = tuple[int, int]  # a row and a column of the profile
Progress = Callable[[str], None]  # told what long work is under way


class Known:
    """A problem as rows and columns, with the answers so far and who was passed over."""

    def __init__(self, problem: Problem, answers: Mapping[Question, float]) -> None:
        self.problem = problem
        self.profile = Profile.of(problem)
        row, column = self.profile.row, self.profile.column
        # Answers by or about someone who has withdrawn no longer bear on the problem.
        self.answers: dict[Pair, float] = {
            (row[who], column[about]): value
            for (who, about), value in answers.items()
            if who in row and about in column
        }
        self.passed = frozenset(row[who] for who in problem.passed if who in row)

    def question(self, pair: Pair) -> Question:
        """The question that a pair stands for, in ids."""
        return Question(self.profile.people[pair[0]], self.profile.options[pair[1]].id)

    def ask(
        self, pairs: Iterable[Pair], lower: float | None = None, upper: float | None = None
    ) -> Asking[list[float]]:
        """The distances of these pairs. Those not yet answered are first asked, in one round.

        `lower` and `upper` go out with the round, to show how far the proof has come.
        """
        pairs = list(pairs)
        unknown = {pair: self.question(pair) for pair in pairs if pair not in self.answers}
        if unknown:
            replies = yield Round(tuple(unknown.values()), lower, upper)
            for pair, question in unknown.items():
                if question not in replies:
                    raise ElicitError(f"{question} has no answer. Send the whole round's answers.")
                scale = self.problem.rules.scale
                self.answers[pair] = checked_answer(question, replies[question], scale)
        return [self.answers[pair] for pair in pairs]
