"""What a result proves, and on what terms: the same in the terminal, on pages and in reports.

`guarantee` states the bounds on the worst-served person. `assumptions` says what they rest on, and
why not on more. `remarks` adds whatever else bears on the result, and `stages` shows how the bounds
closed in from round to round. Last come the words for a quota or a cap.
"""

from typing import NamedTuple

from elicit.explain.scale import Scale
from elicit.explain.summary import Summary
from elicit.i18n.voice import ENGLISH, Voice
from elicit.log.history import History, Phase
from elicit.model.limits import Cap, Quota
from elicit.model.problem import Kind
from elicit.model.result import Assumes, Ending, Result, WhyNotAssumed

_MOST_STAGES = 8  # that a chart can show


class Stage(NamedTuple):
    """The bounds at one moment of the asking, for a chart."""

    label: str
    lower: float | None
    upper: float | None


# The guarantee


def guarantee(summary: Summary, voice: Voice = ENGLISH) -> str:
    """The sentences that say what is proven about the worst case, and what is not."""
    _ = voice.gettext
    result, rules = summary.result, summary.problem.rules
    if not summary.people:
        return _("No ranking counts, so any choice within the rules is as good as another.")
    if result.disregarded >= summary.people:
        return _("Everybody is left out or set aside as an outlier, so nothing is guaranteed.")
    upper, lower, scale = result.upper, result.lower, rules.scale
    if upper == scale != lower:  # nobody is ever farther than the top, so that says nothing
        upper = None
    if rules.spec.worded_steps:
        return _in_steps(summary, upper, lower or 0, voice)
    if upper is not None:
        return _in_numbers(summary, upper, lower, voice)
    unknown = _no_upper_bound(result, voice)
    return f"{unknown} {_in_numbers(summary, None, lower, voice)}" if lower else unknown


def _no_upper_bound(result: Result, voice: Voice) -> str:
    """The sentence for a worst case that is not known."""
    _ = voice.gettext
    if result.questions:
        return _("The answers given do not tell how well the worst-served person is served.")
    return _("No question was answered, so the worst case is not known.")


def _in_numbers(summary: Summary, upper: float | None, lower: float | None, voice: Voice) -> str:
    """The bounds as a sentence, where people answer in numbers. A bound of None is left out."""
    _ = voice.gettext
    result, kind = summary.result, summary.problem.kind
    if kind is Kind.COMMITTEE:
        near = _("nobody is farther than {upper} from a member")
        best = _("no committee within the rules does better than {lower}")
    elif kind is Kind.BUDGET:
        near = _("nobody is farther than {upper} from a funded project")
        best = _("no choice of projects within the rules does better than {lower}")
    else:
        near = _("nobody is farther than {upper} from something on the shortlist")
        best = _("no shortlist within the rules does better than {lower}")
    if upper is None or lower is None or (upper and not lower):
        claim = best if upper is None else near
    else:
        claim = _("{near}, and {best}").format(near=near, best=best)
    if result.disregarded:
        frame = voice.ngettext(
            "On a scale from 0 to {scale}, and leaving aside the worst-served person, {claim}.",
            "On a scale from 0 to {scale}, and leaving aside the {count} worst-served people, "
            "{claim}.",
            result.disregarded,
        )
    else:
        frame = _("On a scale from 0 to {scale}, {claim}.")
    bounds = {"upper": voice.number(upper or 0), "lower": voice.number(lower or 0)}
    return frame.format(
        scale=voice.number(summary.problem.rules.scale),
        count=voice.number(result.disregarded),
        claim=claim.format(**bounds),
    )


def _in_steps(summary: Summary, upper: float | None, lower: float, voice: Voice) -> str:
    """The bounds as sentences, where people answer in worded steps.

    They speak only of those who were heard, and missed the best that they could get.
    """
    _ = voice.gettext
    result = summary.result
    if result.at_best == summary.people:
        return _("Everybody has the best that they could get.")
    if result.at_best == summary.people - result.left_out:
        return _("Everybody who got something has the best that they could get.")
    if (others := summary.people - (result.at_best or 0)) <= result.disregarded:
        return voice.ngettext(
            "Everybody has the best that they could get, but for {count} person whom the "
            "rules allow to be set aside.",
            "Everybody has the best that they could get, but for {count} people whom the "
            "rules allow to be set aside.",
            others,
        ).format(count=voice.number(others))
    if upper is None:
        worst = _no_upper_bound(result, voice)
    elif result.unheard:
        worst = _(
            "Whoever was heard and missed the best that they could get is served at worst "
            "{upper}, compared with their first choice."
        )
    else:
        worst = _(
            "Whoever missed the best that they could get is served at worst {upper}, "
            "compared with their first choice."
        )
    said = [worst]
    if lower and lower == upper:
        said.append(_("No choice within the rules has a better worst case."))
    elif lower:
        said.append(_("No choice within the rules has a worst case better than {lower}."))
    if result.disregarded and (lower or upper is not None):
        said.append(_who_is_disregarded(result, voice))
    upper_step, lower_step = _as_step(summary, upper or 0, voice), _as_step(summary, lower, voice)
    count = voice.number(result.disregarded)
    return " ".join(said).format(count=count, upper=upper_step, lower=lower_step)


def _who_is_disregarded(result: Result, voice: Voice) -> str:
    """The sentence on whom the bounds leave aside. Its `{count}` is still to be filled in."""
    if result.disregarded == result.left_out:
        return voice.ngettext(
            "This leaves aside the person who got nothing.",
            "This leaves aside the {count} people who got nothing.",
            result.disregarded,
        )
    return voice.ngettext(
        "This leaves aside the one worst-served person.",
        "This leaves aside the {count} worst-served people.",
        result.disregarded,
    )


def _as_step(summary: Summary, bound: float, voice: Voice) -> str:
    """A bound as the words of its step, or else as a number between two steps.

    Files and commands take any number, and rounding it to a step could make the bound false.
    """
    _ = voice.gettext
    steps = Scale.of(summary.problem.kind, summary.problem.rules, voice).labels
    quoted = {value: _("“{option}”").format(option=words) for value, words in steps}
    if bound in quoted:
        return quoted[bound]
    return _("{value} (between {nearer} and {farther})").format(
        value=voice.number(bound),
        nearer=quoted[max(value for value in quoted if value < bound)],
        farther=quoted[min(value for value in quoted if value > bound)],
    )


# What it assumes


def assumptions(result: Result, voice: Voice = ENGLISH) -> str:
    """The sentences that say what the bounds rest on, and how that was tested."""
    _ = voice.gettext
    if result.assumes is Assumes.NOTHING:
        own = _("This rests only on each person's own ranking and answers, taken at their word.")
        return f"{own} {_why_not_assumed(result, voice)}".strip()
    taken = _("It takes people's rankings at their word.")
    return " ".join((_assumed(result, voice), _how_tested(result, voice), taken))


def _assumed(result: Result, voice: Voice) -> str:
    _ = voice.gettext
    if result.assumes is Assumes.METRIC:
        return _(
            "This assumes that distances work as on a map: two people are equally far from "
            "each other, and no detour is shorter than the direct way."
        )
    return _(
        "This assumes that distances are mutual: you are as far from someone as they are from you."
    )


def _how_tested(result: Result, voice: Voice) -> str:
    if result.assumes is Assumes.METRIC or not result.pairs_checked:
        return voice.gettext("That assumption is untested.")
    return voice.ngettext(
        "To test that, {count} pair was asked in both directions, and the answers agreed.",
        "To test that, {count} pairs were asked in both directions, and the answers agreed.",
        result.pairs_checked,
    ).format(count=voice.number(result.pairs_checked))


def _why_not_assumed(result: Result, voice: Voice) -> str:
    """The sentence on why distances are not taken to be mutual; empty if that needs no saying."""
    _ = voice.gettext
    reasons: dict[WhyNotAssumed | None, str] = {
        WhyNotAssumed.FEW_PEOPLE: _("The group is too small to tell whether distances are mutual."),
        WhyNotAssumed.RANKINGS: _(
            "The rankings would fit mutual distances only if many of those are equal."
        ),
        WhyNotAssumed.UNTESTED: _(
            "Too few pairs answered in both directions to tell if distances are mutual."
        ),
        WhyNotAssumed.ANSWERS: _("The answers do not fit together as distances on a map would."),
    }
    return reasons.get(result.doubt, "")


# What else a reader must know


def remarks(summary: Summary, voice: Voice = ENGLISH) -> list[str]:
    """Whatever else a reader must know to judge the result, a sentence each."""
    _ = voice.gettext
    result, rules = summary.result, summary.problem.rules
    if 0 in (rules.max_questions, rules.max_rounds) and not result.questions:
        at_limit = _("The rules allowed no questions, so only the ballots count.")
    else:
        at_limit = _("The questions stopped at the agreed limit.")
    endings = {
        Ending.FINISHED: _("The organiser ended the questions early."),
        Ending.MAX_QUESTIONS: at_limit,
        Ending.MAX_ROUNDS: at_limit,
        Ending.NOBODY_TO_ASK: _("No question that could still be asked would prove more."),
        Ending.TOO_LARGE: _("The group is too large for a closer proof in reasonable time."),
    }
    said = [endings[result.ending]] if result.ending in endings else []
    if (result.at_best or 0) > sum(summary.coverage.places.get(place, 0) for place in (0, 1)):
        said.append(
            _(
                "“The best that they could get” skips any choice that the rules exclude, or that "
                "would leave more people with nothing."
            )
        )
    if result.factor:
        promise = _("The method promises that this is within {factor} times the best possible.")
        said.append(promise.format(factor=result.factor))
    if summary.abstained:
        abstained = voice.ngettext(
            "{count} person abstained.", "{count} people abstained.", summary.abstained
        )
        said.append(abstained.format(count=voice.number(summary.abstained)))
    if stranded := len(summary.problem.stranded):
        uncounted = voice.ngettext(
            "{count} person is not counted, because all that they ranked is off the ballot.",
            "{count} people are not counted, because all that they ranked is off the ballot.",
            stranded,
        )
        said.append(uncounted.format(count=voice.number(stranded)))
    if result.conflicts:
        conflicts = voice.ngettext(
            "{count} person's answers contradict their ranking, and were read with caution.",
            "{count} people's answers contradict their rankings, and were read with caution.",
            result.conflicts,
        )
        said.append(conflicts.format(count=voice.number(result.conflicts)))
    for change in result.relaxed:
        relaxed = _("The quota on {group} was relaxed from {before} to {after}.")
        spans = (quota_span(quota, voice) for quota in (change.before, change.after))
        before, after = (_("“{option}”").format(option=span) for span in spans)
        said.append(relaxed.format(group=group(change.before, voice), before=before, after=after))
    if result.simulated:
        said.append(_("This is a simulation: answers came from a table."))
    return said


def stages(history: History, voice: Voice = ENGLISH) -> list[Stage]:
    """The moments at which the bounds moved, evenly thinned. The latest is always there."""
    _ = voice.gettext
    moved: list[Stage] = []
    for number, round in enumerate(history.rounds, 1):
        bounds = (round.lower, round.upper)
        if bounds != (moved[-1][1:] if moved else (None, None)):
            moved.append(Stage(_("Before round {number}").format(number=number), *bounds))
    if history.phase is Phase.DONE:
        moved.append(Stage(_("At the end"), history.results[-1].lower, history.results[-1].upper))
    stride = 1 + len(moved) // _MOST_STAGES
    return [*moved[:-1:stride], *moved[-1:]]


# Limits in words


def group(limit: Quota | Cap, voice: Voice = ENGLISH) -> str:
    """The options that a quota or a cap counts, such as "district = north"."""
    if isinstance(limit, Quota) and limit.every:
        return voice.gettext("any one {trait}").format(trait=limit.trait)
    return f"{voice.apart(limit.trait)} = {voice.apart(limit.value)}"


def quota_span(quota: Quota, voice: Voice = ENGLISH) -> str:
    """How many a quota allows, such as "at least 2" or "1 to 3"."""
    _ = voice.gettext
    if quota.max is None:
        span = _("at least {min}") if quota.min else _("any number")
    elif quota.min == quota.max:
        span = _("exactly {min}")
    else:
        span = _("{min} to {max}") if quota.min else _("at most {max}")
    return span.format(min=quota.min, max=quota.max)
