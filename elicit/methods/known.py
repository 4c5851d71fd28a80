"""How a method learns distances: it yields questions, and is sent the answers."""

from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from elicit.methods.profile import Profile
from elicit.model.errors import ElicitError
from elicit.model.problem import Problem
from elicit.model.questions import Question, Round, checked_answer
from elicit.model.result import Ending

T = TypeVar("T")
Asking = Generator[Round, Mapping[Question, float], T]
Pair = tuple[int, int]  # a row and a column of the profile
Progress = Callable[[str], None]  # told what long work is under way


@dataclass(frozen=True)
class Choice:
    """What a method returns: columns of the profile, and why it stopped."""

    selected: tuple[int, ...]
    ending: Ending = Ending.COMPLETE
    factor: int | None = None  # the theorem's promise, should the distances be a metric


class Known:
    """A problem, and the answers to it so far."""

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
        return Question(self.profile.people[pair[0]], self.profile.options[pair[1]].id)

    def ask(
        self, pairs: Iterable[Pair], lower: float | None = None, upper: float | None = None
    ) -> Asking[list[float]]:
        """Return these distances, after one round of whichever of them nobody has answered."""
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
