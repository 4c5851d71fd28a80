"""What has been asked and answered, round by round."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from elicit.model.questions import Question, Round


@dataclass
class Rounds:
    """The questions and answers so far. Only a `History` changes it, and knows who has left."""

    rounds: list[Round] = field(default_factory=list)
    asked: dict[Question, int] = field(default_factory=dict)  # its latest round, from 1
    answers: dict[Question, float] = field(default_factory=dict)  # the latest of each
    open: dict[Question, None] = field(default_factory=dict)  # an ordered set
    answers_of: dict[str, dict[str, float]] = field(default_factory=dict)
    round_of: dict[str, list[Question]] = field(default_factory=dict)  # of the latest round
    answered_in: set[int] = field(default_factory=set)  # numbers of rounds
    cut_short: bool = False  # ranking reopened during the latest round, which the next completes

    def ask(self, round: Round) -> None:
        """Add a round. It replaces one that was cut short, whose answered questions it keeps."""
        if self.cut_short:
            done = (question for question in self.rounds.pop() if question in self.answers)
            round, self.cut_short = replace(round, questions=(*done, *round)), False
        self.rounds.append(round)
        self.round_of = {}
        for question in round:
            self.asked[question] = len(self.rounds)
            self.round_of.setdefault(question.who, []).append(question)

    def answer(self, question: Question, value: float) -> None:
        if question not in self.answers:
            self.answered_in.add(len(self.rounds))
        self.answers[question] = value
        self.answers_of.setdefault(question.who, {})[question.about] = value
        self.open.pop(question, None)

    def excuse(self, who: str) -> None:
        """Await no more answers from this person."""
        for question in self.round_of.get(who, ()):
            self.open.pop(question, None)

    def interrupt(self) -> None:
        """Leave the latest round as it is, because ranking has reopened."""
        self.cut_short |= bool(self.open)
        self.round_of = {}

    def keep_open(self, wanted: Callable[[Question], bool]) -> None:
        """Await those of the latest round's questions that are unanswered, and still `wanted`."""
        self.open = {
            question: None
            for question in (self.rounds[-1] if self.rounds else ())
            if question not in self.answers and question.who in self.round_of and wanted(question)
        }
