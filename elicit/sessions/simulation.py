"""Let a table of distances stand in for the people."""

from collections.abc import Mapping

from elicit.log.history import History, Phase
from elicit.model.errors import ElicitError
from elicit.model.questions import Question
from elicit.sessions.compute import Progress
from elicit.sessions.session import Session

Distances = Mapping[Question, float]


async def simulate(
    session: Session,
    distances: Distances,
    *,
    but: str | None = None,
    progress: Progress | None = None,
) -> None:
    """Rank for whoever has not, and answer every round, until the result or the person `but`."""
    await session.start(closing=Phase.JOINING)
    history = session.history
    rankings = {who: _ranking(history, who, distances) for who in history.unranked if who != but}
    for who, ranking in rankings.items():
        await session.rank(who, ranking, live=False)
    if history.missing_ballots:
        return
    await session.start(closing=Phase.RANKING)
    while True:
        await session.advance(progress)
        answers = {q: _distance(distances, q) for q in history.open if q.who != but}
        if not answers:
            return
        await session.answer_all(answers, simulated=True)


def _ranking(history: History, who: str, distances: Distances) -> list[str]:
    row = [Question(who, option.id) for option in history.choices_of(who)]
    known = sorted((distances[q], q.about) for q in row if q in distances)
    if row and not known:
        raise ElicitError(f"{who} has not ranked, and the table has no row for them. Add one.")
    return [about for _, about in known]


def _distance(distances: Distances, question: Question) -> float:
    if question not in distances:
        raise ElicitError(
            f"The table has no distance from {question.who} to {question.about}. "
            "Fill it in and simulate again; the earlier rounds are saved."
        )
    return distances[question]
