"""What the organiser changed after the first ballot, as a result must state it.

A result may be published, so a person is named only for their place on the ballot.
"""

from decimal import Decimal

from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.changes import Change, Changed
from elicit.model.problem import Kind, Problem


def sentences(problem: Problem, voice: Voice = ENGLISH) -> list[str]:
    """A sentence for each change to the ballot, and then the counts of changes to people."""
    named = [_named(change, problem, voice) for change in problem.changes if not change.personal]
    # Once each, at its last place: of a project struck, restored and struck, that is what holds.
    latest_first = dict.fromkeys(filter(None, reversed(named)))
    return [*reversed(latest_first), *_counted(problem, voice)]


def _named(change: Change, problem: Problem, voice: Voice) -> str:
    """The sentence for one change; empty for a kind that is only counted, or not told."""
    _ = voice.gettext
    before, after = change.before, change.after
    if change.what is Changed.PRICE:
        currency = problem.limits.currency
        before, after = (voice.money(Decimal(price), currency) for price in (before, after))
    wordings = {
        Changed.NAME: _("After ranking began, “{before}” was renamed “{after}”."),
        Changed.DESCRIPTION: _("After ranking began, the description of “{name}” was changed."),
        Changed.PRICE: _(
            "After ranking began, the price of “{name}” was changed from {before} to {after}."
        ),
        Changed.STRUCK: _(
            "After ranking began, “{name}” was taken off the ballot, and lower choices moved up."
        ),
        Changed.RESTORED: _("“{name}” was put back on the ballot."),
        Changed.DECLINED: _(
            "{name} declined to serve, so lower choices moved up. They still count as a voter."
        ),
        Changed.WILLING: _("{name} agreed to serve after ranking began."),
        Changed.RANKING_REOPENED: _("Ranking was reopened after it had closed."),
    }
    return wordings.get(change.what, "").format(name=change.label, before=before, after=after)


def _counted(problem: Problem, voice: Voice) -> list[str]:
    """Sentences that count changed names or statements, latecomers, and unsubmitted ballots."""
    admitted, unsaved = (
        len({change.id for change in problem.changes if change.what is what})
        for what in (Changed.ADMITTED, Changed.UNSAVED)
    )
    # Only on a committee do others rank by somebody's name and statement.
    on_ballot = problem.changes if problem.kind is Kind.COMMITTEE else ()
    reworded = len({change.id for change in on_ballot if change.personal})
    wordings = {
        voice.ngettext(
            "After ranking began, the name or statement of {count} person was changed.",
            "After ranking began, the names or statements of {count} people were changed.",
            reworded,
        ): reworded,
        voice.ngettext(
            "{count} person was let in late.", "{count} people were let in late.", admitted
        ): admitted,
        voice.ngettext(
            "{count} ballot was counted as it stood, without having been handed in.",
            "{count} ballots were counted as they stood, without having been handed in.",
            unsaved,
        ): unsaved,
    }
    return [text.format(count=voice.number(count)) for text, count in wordings.items() if count]
