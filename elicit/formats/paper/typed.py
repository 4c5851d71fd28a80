"""What the organiser types from a sheet of paper: whose it is, and the numbers on it."""

import re
import secrets
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from elicit.explain.scale import Scale
from elicit.formats.late_ballots import Unlisted, as_counted
from elicit.formats.preferences import parse_ranking
from elicit.formats.tables.numbers import parse_number
from elicit.i18n.english import counted
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.log.joining import namesake
from elicit.model.errors import ElicitError, NotFound, OutOfTurn
from elicit.model.names import fold, id_and_name
from elicit.model.options import Person
from elicit.model.questions import STEPS, Question, format_number
from elicit.model.rankings import Ranking, flat

_NUMBERS = re.compile(r"[\d\s,;.+>=|]+")  # a number pad has only . and + to put between
_PLACE = re.compile(r"\d+(?:\s*[=|]\s*\d+)*")
_UNANSWERED = "-"


@dataclass(frozen=True)
class Ballot:
    voter: Person
    ranking: Ranking  # as it was cast
    skipped: list[str]  # of that, what cannot count: the struck, or the voter themself
    new: bool  # the session does not know the voter yet
    replaces: bool  # they have another ballot, so the sheet's number may be a slip

    @property
    def newcomers(self) -> list[Person]:
        return [self.voter] if self.new else []


def nameless_id() -> str:
    """Drawn at random, since several people may be typing in ballots at once."""
    return f"paper-{secrets.token_hex(4)}"


def read_ballot(whose: str, numbers: str, history: History, *, admit_as: str | None) -> Ballot:
    """With `admit_as`, an unknown name is a new voter's, and no name one with that id."""
    ranking, voter = parse_ballot(numbers, history), _voter(whose.strip(), history, admit_as)
    counts = as_counted(voter.id, ranking, history)
    return Ballot(
        voter,
        ranking,
        skipped=[option for option in flat(ranking) if option not in flat(counts)],
        new=voter.id not in history.roster.everybody,
        replaces=voter.id in history.rankings and history.ranking_of(voter.id) != counts,
    )


def whose_sheet(typed: str, history: History) -> str:
    """By the sheet's number, or by id or name."""
    if not (digits := _plain_digits(typed).removeprefix("#").strip()).isdecimal():
        return history.roster.directory().find(typed.strip())
    if who := history.roster.sheets.find(digits):
        return who
    raise ElicitError(f"There is no sheet {digits}. Check the number, or type the name.")


def parse_ballot(typed: str, history: History) -> Ranking:
    """Read `1, 7=21`, by the ballot's numbers, or else names. However short, it stands."""
    text, blank = _plain_digits(typed), blank_word(history)
    if not text:
        raise ElicitError(f"Type the numbers on the ballot, or {blank} if it is blank.")
    if fold(text) in (blank, "abstain"):
        return ()
    if not _NUMBERS.fullmatch(text):
        return parse_ranking(typed, history.roster.ever_listed())
    if re.search("[=|]", _PLACE.sub("", text)) or not _PLACE.search(text):
        raise ElicitError("Write the numbers like 3, 7, 21, or like 3, 7=21 for a tie.")
    seen: set[str] = set()

    def option(number: str) -> str:
        if not (id := history.roster.numbering.find(number)):
            raise ElicitError(f"There is no number {number} on the ballot.")
        if id in seen:
            raise ElicitError(
                f"Number {number} is there twice. If the sheet has it twice, type it once, "
                "at its higher place."
            )
        seen.add(id)
        return id

    return tuple(tuple(map(option, re.findall(r"\d+", place))) for place in _PLACE.findall(text))


def blank_word(history: History) -> str:
    """What to type for a ballot with nothing on it."""
    return "abstain" if 0 in history.roster.numbering.ids else "0"


def read_answers(whose: str, typed: str, history: History, round: int) -> dict[Question, float]:
    """One for each question on this person's sheet, in its order. A dash leaves one out."""
    if round != len(history.rounds):
        raise OutOfTurn(f"Round {round} has closed. Print the sheets of the next one.")
    if not whose.strip():
        raise ElicitError("Say whose sheet it is: its number, or the name.")
    who = whose_sheet(whose, history)
    if not (questions := history.round_of(who)):
        raise ElicitError(f"{sheet_label(who, history)} has no question in round {round}.")
    scale = Scale.of(history.kind, history.rules)
    # Where distances are written, the comma of 12,5 is a decimal mark.
    between = r"[\s,;.+]+" if scale.worded else r",?[\s;+]+"
    words = [word for word in re.split(between, _plain_digits(typed).rstrip(",")) if word]
    if len(words) != len(questions):
        raise ElicitError(
            f"{sheet_label(who, history)} has {counted(len(questions), 'question')}, and this is "
            f"{counted(len(words), 'answer')}. Part them by spaces, with {_UNANSWERED} for a gap."
        )
    pairs = zip(questions, words, strict=True)
    answers = {q: _parse_answer(word, scale) for q, word in pairs if word != _UNANSWERED}
    if not answers:
        raise ElicitError("That holds no answer, so there is nothing to save.")
    return answers


def changes_answers(answers: dict[Question, float], history: History) -> bool:
    return any(history.answers.get(q, value) != value for q, value in answers.items())


def sheet_label(who: str, history: History) -> str:
    roster = history.roster
    return f"{roster.everybody[who].label} (sheet {roster.sheets.numbers[who]})"


def ballot_read_back(who: str, history: History) -> str:
    """What is stored, for whoever typed it to compare with the sheet."""
    tiers = (" = ".join(numbered(id, history) for id in tier) for tier in history.ranking_of(who))
    return "; ".join(tiers) or "a blank ballot"


def answers_read_back(questions: Iterable[Question], history: History) -> str:
    scale = Scale.of(history.kind, history.rules)
    return "; ".join(
        f"{option_labels(history)[question.about]}, {scale.say(history.answers[question])}"
        for question in questions
        if question in history.answers
    )


def numbered(option: str, history: History) -> str:
    return f"{history.roster.numbering.numbers[option]} {option_labels(history)[option]}"


def _voter(whose: str, history: History, admit_as: str | None) -> Person:
    everybody = history.roster.everybody
    if not whose:
        if not admit_as:
            raise Unlisted("Say whose ballot it is: the sheet's number, or the name.")
        return Person(admit_as)
    try:
        return everybody[whose_sheet(whose, history)]
    except NotFound as error:
        if not admit_as:
            raise Unlisted(str(error)) from None
    newcomer = Person(*id_and_name(whose))
    if known := namesake(history, newcomer):
        raise ElicitError(
            f"There is {sheet_label(known.id, history)} already. If the ballot is theirs, type "
            "that number. If it is somebody else's, add an initial."
        )
    return newcomer


def _parse_answer(word: str, scale: Scale) -> float:
    """A distance, or where people compare in steps, the number of the box that was ticked."""
    if (value := scale.parse(word, parse_number)) is not None:
        return value
    if scale.worded:
        raise ElicitError(f"Type the number of the box that is ticked, from 1 to {len(STEPS)}.")
    raise ElicitError(f"{word} is off the scale. Type 0 to {format_number(scale.top)}.")


def _plain_digits(typed: str) -> str:
    """Whichever script the keyboard is set to."""
    text = unicodedata.normalize("NFKC", typed).strip().replace("\N{ARABIC COMMA}", ",")
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in text)
