"""Ballots and questions to print, for people who have no phone."""

from collections.abc import Sequence

from elicit.explain.templates import new_environment, speak
from elicit.i18n.locales import LocalVoice
from elicit.log.ballot import option_labels, people_labels
from elicit.log.history import History, Phase
from elicit.model.errors import OutOfTurn

_BOXES = 10  # on a ballot, unless the rules ask for more
_SHORT_LIST = 1500  # characters of description that fit on a ballot; more are printed apart


def awaited_sheets(history: History) -> list[str]:
    """Whose sheets are needed now, in the order of their numbers."""
    return sorted(history.awaited, key=history.roster.sheets.numbers.__getitem__)


def write_sheets(
    name: str,
    history: History,
    people: Sequence[str] | None,
    voice: LocalVoice,
    stylesheet: str = "",
) -> str:
    """For each of these people their open questions, or else a ballot. For None, a blank ballot.

    The page stands alone, unless it is given the address of its `stylesheet`.
    """
    if history.phase is Phase.JOINING:
        raise OutOfTurn("People are still joining, so there is no ballot yet. Close joining first.")
    numbers, labels = history.roster.numbering.numbers, people_labels(history)
    for who in people or ():
        if not (history.open_for(who) or history.may_rank(who)):
            raise OutOfTurn(f"{labels[who]} cannot rank now, and has no open question.")
    options = sorted(history.options.values(), key=lambda option: numbers[option.id])
    values = {
        "name": name,
        "history": history,
        "people": people,
        "names": labels,
        "sheets": history.roster.sheets.numbers,
        "options": options,
        "numbers": numbers,
        "labels": option_labels(history),
        "boxes": _BOXES,
        "may_tie": not history.rules.spec.full_rankings,
        "described_apart": sum(len(option.description) for option in options) > _SHORT_LIST,
        "stylesheet": stylesheet,
    }
    page = speak(new_environment().get_template("paper/sheets.html"), voice, values)
    return "".join(f"{line.strip()}\n" for line in page.splitlines() if line.strip())
