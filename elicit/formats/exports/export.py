"""A session as a file, in each format that it can leave in.

Most writers are imported on use, so that a command line can list the formats and stay quick.
"""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date

from elicit.explain import guarantee, outcome
from elicit.explain.summary import Summary, summarise
from elicit.formats.exports import csv_files
from elicit.log import codec
from elicit.log.history import History
from elicit.model.errors import ElicitError, OutOfTurn
from elicit.model.questions import Question

FORMATS = ("csv", "json", "preflib", "pabulib", "report", "record")
PRIVATE = ("preflib", "pabulib", "record")  # they hold people's rankings

_MEDIA_TYPES = {"csv": "text/csv", "json": "application/json", "html": "text/html"}
_LONGEST_STEM = 60

# How the file's name ends, and its content.
_Written = tuple[str, str | bytes]


@dataclass(frozen=True)
class Export:
    data: bytes
    media_type: str
    filename: str
    assumed: Mapping[str, str] = field(default_factory=dict)  # of what `meta` could have said


def export(
    name: str,
    history: History,
    format: str,
    *,
    anonymous: bool = False,
    answers: bool = False,
    meta: Mapping[str, str] | None = None,
    created: date | None = None,
) -> Export:
    """The session called `name` in one of `FORMATS`. With `answers`, those, not the result.

    `meta`, and the day on which the session was `created`, are for Pabulib.
    """
    if format not in FORMATS:
        raise ElicitError(f"There is no format {format!r}. Use one of {', '.join(FORMATS)}.")
    if answers and format not in _ANSWERS:
        raise ElicitError(f"The answers alone come as csv or json, not as {format}.")
    if meta and format != "pabulib":
        raise ElicitError(f"Only a Pabulib file has such entries as {next(iter(meta))}.")
    if anonymous:
        from elicit.formats.exports.anonymous import anonymised

        history = anonymised(history)
    assumed: dict[str, str] = {}
    if format == "pabulib":
        from elicit.formats.exchange.pabulib.origin import completed

        today = date.today()
        said, assumed = completed(history.setup.origin, meta or {}, created or today, today)
        ending, content = _pabulib(name, history, said)
    else:
        ending, content = (_ANSWERS if answers else _WRITERS)[format](name, history)
    stem = re.sub(r"\W+", "-", name)[:_LONGEST_STEM].strip("-") or "session"
    return Export(
        data=content.encode(errors="replace") if isinstance(content, str) else content,
        media_type=_MEDIA_TYPES.get(ending.rpartition(".")[2], "text/plain"),
        filename=f"{stem}{'-anonymous' * anonymous}-{ending}",
        assumed=assumed,
    )


def _result_csv(name: str, history: History) -> _Written:
    return "result.csv", csv_files.result_csv(_summary(name, history))


def _result_json(name: str, history: History) -> _Written:
    summary = _summary(name, history)
    result = codec.encode(summary.result)
    del result["for_one_person"]  # it points at one person's wishes
    words = {
        "guarantee": f"{guarantee.guarantee(summary)} {guarantee.assumptions(summary.result)}",
        "remarks": [
            *(group.sentence for group in outcome.served_groups(summary)),
            *outcome.circumstances(summary),
            *guarantee.remarks(summary),
        ],
    }
    return "result.json", _json({"name": name, **result, **words})


def _answers_csv(name: str, history: History) -> _Written:
    return "answers.csv", csv_files.answers_csv(_current_answers(history))


def _answers_json(name: str, history: History) -> _Written:
    answers = _current_answers(history)
    return "answers.json", _json([{**q._asdict(), "value": value} for q, value in answers.items()])


def _preflib(name: str, history: History) -> _Written:
    from elicit.formats.exchange.preflib import write_preflib

    if not any(map(history.ranking_of, history.rankings)):
        raise OutOfTurn(
            f"Nobody in {name} has ranked anything, so there are no rankings to export."
        )
    text = write_preflib(name, history.problem())
    kind = re.search(r"^# DATA TYPE: (\w+)$", text, re.MULTILINE)
    return f"rankings.{kind[1] if kind else 'toi'}", text


def _pabulib(name: str, history: History, said: Mapping[str, str]) -> _Written:
    from elicit.formats.exchange.pabulib.writing import write_pabulib

    result = history.results[-1] if history.results else None
    problem = (history.as_decided() if result else history).problem()
    return "ballots.pb", write_pabulib(name, problem, result, said)


def _report(name: str, history: History) -> _Written:
    from elicit.formats.exports.report import write_report

    return "report.html", write_report(name, _summary(name, history), history, date.today())


def _record(name: str, history: History) -> _Written:
    from elicit.formats.exchange.record import write_record

    return "record.json", write_record(name, history)


def _summary(name: str, history: History) -> Summary:
    if not history.results:
        raise OutOfTurn(
            f"{name} has no result yet. Finish the session first, or export its record."
        )
    return summarise(history.as_decided().problem(), history.results[-1])


def _current_answers(history: History) -> dict[Question, float]:
    """The latest of each, without those by or about someone who withdrew."""
    return {
        Question(who, about): value
        for who in history.people
        for about, value in history.answers_of(who).items()
    }


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, indent=2) + "\n"


_Writer = Callable[[str, History], _Written]
_ANSWERS: dict[str, _Writer] = {"csv": _answers_csv, "json": _answers_json}
_WRITERS: dict[str, _Writer] = {
    "csv": _result_csv,
    "json": _result_json,
    "preflib": _preflib,
    "report": _report,
    "record": _record,
}
