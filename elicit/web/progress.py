"""How far a room has come, in counts that say nothing of any one person."""

from dataclasses import dataclass

from elicit.core.history import History, Phase


@dataclass(frozen=True)
class Progress:
    done: int
    total: int


def progress_of(history: History) -> Progress:
    """People who have ranked, or who have answered all that this round asks of them."""
    if history.phase is not Phase.ASKING or not history.rounds:
        return Progress(len(history.rankings), len(history.people))
    awaited = {question.who for question in history.open}
    answered = {q.who for q in history.rounds[-1] if q in history.answers} & history.people.keys()
    return Progress(len(answered - awaited), len(answered | awaited))
