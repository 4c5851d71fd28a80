"""The news of a result: what was chosen, how well people are served, and what one person got.

Every count comes from the ballots or from a proven bound, and none from an estimate.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from elicit.explain import changes
from elicit.explain.summary import Summary
from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.capacity import OPTIONS
from elicit.model.problem import Kind
from elicit.model.questions import STEPS
from elicit.model.rankings import Ranking
from elicit.model.result import Ending, Result

_MOST_NAMED = 7
_MOST_CORRECTIONS = 3  # that fit on a wall


class Group(NamedTuple):
    """A sentence about some people, and how many they are."""

    people: int
    sentence: str


def headline(summary: Summary, labels: Mapping[str, str], voice: Voice = ENGLISH) -> str:
    """The result in one sentence: who is chosen, or how much is funded or shortlisted."""
    problem, chosen = summary.problem, len(summary.members)
    values = {"count": voice.number(chosen), "total": voice.number(len(problem.options))}
    if problem.limits.budget is not None:
        if not chosen:
            return voice.gettext("Nothing is funded.")
        return voice.ngettext(
            "{count} of {total} projects is funded, with {spent} of the {budget}.",
            "{count} of {total} projects are funded, with {spent} of the {budget}.",
            chosen,
        ).format(
            spent=voice.money(summary.coverage.spent, problem.limits.currency),
            budget=voice.money(problem.limits.budget, problem.limits.currency),
            **values,
        )
    if problem.kind is Kind.SHORTLIST:
        return voice.ngettext(
            "{count} of {total} options is on the shortlist.",
            "{count} of {total} options are on the shortlist.",
            chosen,
        ).format(**values)
    if chosen > _MOST_NAMED:
        return voice.gettext("A committee of {count} is chosen.").format(**values)
    names = voice.listed([voice.apart(labels[member.option.id]) for member in summary.members])
    return voice.ngettext("{names} is chosen.", "{names} are chosen.", chosen).format(names=names)


def served_groups(summary: Summary, voice: Voice = ENGLISH) -> list[Group]:
    """How many people got what, from the best served to the left out.

    Where answers are numbers, a last group may say how near most people are.
    """
    _ = voice.gettext
    said: list[Group] = []
    for count, sentence in _counts_by_outcome(summary, voice):
        if count:
            who = _("{count} more") if said else _("{count} of {people}")
            figures = {"count": voice.number(count), "people": voice.number(summary.people)}
            said.append(Group(count, sentence.format(who=who.format(**figures))))
    return [*said, *_left_out(summary, voice), *_majority_distance(summary, voice)]


def places(summary: Summary, voice: Voice = ENGLISH) -> list[tuple[str, list[int]]]:
    """Rows of a chart: how many get their first, second, … choice.

    Each has a count for this result and, for a budget, one for "most votes first".
    """
    _ = voice.gettext
    coverages = [coverage for coverage in (summary.coverage, summary.most_votes_first) if coverage]
    bands = {
        _("A seat of their own"): range(1),
        _("First choice") if summary.ordered else _("One of their choices"): range(1, 2),
        _("Second choice"): range(2, 3),
        _("Third choice"): range(3, 4),
        _("Fourth or fifth"): range(4, 6),
        _("A lower choice"): range(6, OPTIONS + 1),
    }
    rows = [
        (name, [sum(n for place, n in one.places.items() if place in band) for one in coverages])
        for name, band in bands.items()
    ]
    nothing = (_("Nothing they ranked"), [coverage.left_out for coverage in coverages])
    return [*(row for row in rows if any(row[1])), nothing]


def circumstances(summary: Summary, voice: Voice = ENGLISH, *, briefly: bool = False) -> list[str]:
    """Sentences on how the decision came about: by lot, with no questions, or after corrections.

    They also count the people who were not heard. With `briefly`, many corrections become one
    sentence.
    """
    _ = voice.gettext
    result, said = summary.result, []
    if result.tied:
        said.append(
            _("Neither ballots nor answers set this choice above another, so it was drawn by lot.")
        )
    if ballots_decide(summary) and result.tied:
        said.append(_("No question was needed."))
    elif ballots_decide(summary):
        said.append(_("The ballots alone decide, so no question was needed."))
    if result.unheard:
        unheard = voice.ngettext(
            "{count} person was not heard in the questions, but their ballot counts.",
            "{count} people were not heard in the questions, but their ballots count.",
            result.unheard,
        )
        said.append(unheard.format(count=voice.number(result.unheard)))
    corrected = changes.sentences(summary.problem, voice)
    if briefly and len(corrected) > _MOST_CORRECTIONS:
        corrected = [_("The organiser made corrections on the way. The full result lists them.")]
    return [*said, *corrected]


def ballots_decide(summary: Summary) -> bool:
    """Whether the method needed no answer, as opposed to getting none."""
    result = summary.result
    asked = result.questions or result.unheard
    return bool(summary.people) and result.ending is Ending.COMPLETE and not asked


def personal(
    result: Result,
    seated: bool,
    ranking: Ranking,
    labels: Mapping[str, str],
    voice: Voice = ENGLISH,
) -> str:
    """What one person got, in a sentence or two for their eyes alone; empty if they abstained.

    `ranking` is as they cast it, so that the places named are the ones that they gave.
    """
    _ = voice.gettext
    if seated:
        return _("You have been chosen.")
    selected = set(result.selected)
    got = [(n, option) for n, tier in enumerate(ranking) for option in tier if option in selected]
    if not got:
        return _("Nothing that you ranked was chosen.") if ranking else ""
    (above, best), *others = got
    contenders = set(result.contenders)
    if not above and len(ranking[0]) > 1:
        sentence = _("You got one of your first choices: {option}.")
    elif not above:
        sentence = _("You got your first choice: {option}.")
    elif contenders and all(map(contenders.isdisjoint, ranking[:above])):
        sentence = _("You got {option}, your choice number {place}: the best open to you.")
    else:
        sentence = _("You got {option}, your choice number {place}.")
    said = sentence.format(option=voice.apart(labels[best]), place=voice.number(above + 1))
    more = voice.ngettext(
        "You got {count} more of your choices too.",
        "You got {count} more of your choices too.",
        len(others),
    )
    return f"{said} {more.format(count=voice.number(len(others)))}" if others else said


def _counts_by_outcome(summary: Summary, voice: Voice) -> Iterator[tuple[int, str]]:
    """Counts that hold everybody who got something once, each with a sentence about `{who}`."""
    result, ngettext = summary.result, voice.ngettext
    seated, first = (summary.coverage.places.get(place, 0) for place in (0, 1))
    rest = summary.people - summary.coverage.left_out - seated - first
    yield seated, ngettext("{who} has a seat.", "{who} have a seat.", seated)
    if summary.ordered:
        said = ngettext("{who} got their first choice.", "{who} got their first choice.", first)
    else:
        said = ngettext("{who} got one of their choices.", "{who} got one of their choices.", first)
    yield first, said
    if result.at_best is not None:
        best = min(max(result.at_best - seated - first, 0), rest)
        said = ngettext(
            "{who} got the best that they could get.",
            "{who} got the best that they could get.",
            best,
        )
        yield best, said
        nearly, half = (_proven_within(summary, step) for step in STEPS[1:3])
        said = ngettext(
            "{who} is served at least nearly as well as by their first choice.",
            "{who} are served at least nearly as well as by their first choice.",
            nearly,
        )
        yield nearly, said
        said = ngettext(
            "{who} is served at least half as well as by their first choice.",
            "{who} are served at least half as well as by their first choice.",
            half - nearly,
        )
        yield half - nearly, said
        rest -= best + half
    said = ngettext(
        "{who} got another of their choices.", "{who} got another of their choices.", rest
    )
    yield rest, said


def _proven_within(summary: Summary, step: float) -> int:
    """How many of those without their best are sure to be within this share of the scale."""
    within = step * summary.problem.rules.scale
    served = summary.result.served_besides
    return max((one.people for one in served if one.within <= within), default=0)


def _majority_distance(summary: Summary, voice: Voice) -> list[Group]:
    """A distance within which over half the people are proven to be, as a list of at most one.

    The worst case alone would mislead. It is given only where answers are numbers, and it is below
    the worst case.
    """
    result, scale = summary.result, summary.problem.rules.scale
    worst = scale if result.upper is None else result.upper
    most = next((one for one in result.served if 2 * one.people > summary.people), None)
    if result.at_best is not None or most is None or most.within >= worst or not result.questions:
        return []
    sentence = voice.gettext(
        "For at least {count} of {people}, the result is no farther than {within} on a scale "
        "from 0 to {scale}."
    )
    figures = {
        "scale": scale,
        "within": most.within,
        "count": most.people,
        "people": summary.people,
    }
    written = {name: voice.number(value) for name, value in figures.items()}
    return [Group(most.people, sentence.format(**written))]


def _left_out(summary: Summary, voice: Voice) -> list[Group]:
    """At most one sentence, on how many got nothing and whether that could be helped."""
    _ = voice.gettext
    result, outliers = summary.result, summary.problem.rules.outliers
    if not result.left_out:
        news = summary.problem.kind is Kind.BUDGET and summary.people  # elsewhere it is usual
        return [Group(0, _("All of them got something that they ranked."))] if news else []
    count = voice.ngettext(
        "{count} got nothing that they ranked.",
        "{count} got nothing that they ranked.",
        result.left_out,
    )
    if result.left_out == result.least_left_out:
        proof = _("No choice within the rules leaves out fewer.")
    elif outliers and result.left_out > result.disregarded - outliers:
        proof = _("Fewer could be left out, but the rules allow outliers to be set aside.")
    elif result.least_left_out:
        proof = _("A choice that leaves out fewer may exist, but none gets below {least}.")
    else:
        proof = _("A choice that leaves out fewer may exist.")
    figures = {"count": voice.number(result.left_out), "least": voice.number(result.least_left_out)}
    return [Group(result.left_out, f"{count} {proof}".format(**figures))]
