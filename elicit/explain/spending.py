"""What only a budget has to explain: why a project missed out, and what the usual rule would do."""

from collections.abc import Mapping

from elicit.explain.displacement import Exchange
from elicit.explain.guarantee import group
from elicit.explain.summary import Summary, Unfunded, Why
from elicit.i18n.voice import ENGLISH, Voice
from elicit.model.limits import Cap, Quota

_MOST_NAMED = 3


def why_unfunded(
    project: Unfunded, summary: Summary, labels: Mapping[str, str], voice: Voice = ENGLISH
) -> str:
    """The sentences that say why a project is not funded, and what funding it would take."""
    _ = voice.gettext
    if project.why is Why.DEARER_THAN_BUDGET:
        return _("It costs more than the whole budget.")
    if project.why is Why.BARRED:
        if project.needed > summary.people:
            return _("It is barred: no number of votes would be enough for its price.")
        return voice.ngettext(
            "It is barred: at its price it needed {count} vote, and it has {votes}.",
            "It is barred: at its price it needed {count} votes, and it has {votes}.",
            project.needed,
        ).format(count=voice.number(project.needed), votes=voice.number(project.votes))
    if project.why is Why.NO_VOTES:
        return _("Nobody ranked it.")
    if project.why is Why.NOT_CHOSEN:
        return _("It was not chosen.")
    said = [_limit_reached(project.limit, summary, voice)] if project.limit else []
    if project.exchange:
        said += _displacing(project.exchange, labels, voice)
    else:
        said.append(_("No way was found to make room for it within the rules."))
    return " ".join(said)


def legend(summary: Summary, voice: Voice = ENGLISH) -> str:
    """The sentences that explain the terms of `why_unfunded`, as far as this result uses them."""
    _ = voice.gettext
    shares, said = summary.problem.rules.shares, []
    exchanges = [project.exchange for project in summary.unfunded if project.exchange]
    if exchanges:
        said.append(_("Somebody is worse off if the best that they get is lower on their ballot."))
    if any(one.better > one.worse for one in exchanges):
        said.append(_("The rule looks first at who would fare worst, not at how many would gain."))
    if shares and any(project.why is Why.BARRED for project in summary.unfunded):
        said.append(share_cap_rule(shares, voice))
    return " ".join(said)


def share_cap_rule(shares: float, voice: Voice = ENGLISH) -> str:
    """The sentence that states when a project is barred."""
    return voice.gettext(
        "A project is barred if it costs more than {shares} times its voters' equal shares of the "
        "budget."
    ).format(shares=voice.number(shares))


def most_votes_caveats(summary: Summary, voice: Voice = ENGLISH) -> list[str]:
    """Sentences on where "most votes first" is no fair comparison, or not the only one."""
    _ = voice.gettext
    usual, said = summary.most_votes_first, []
    if usual and usual.broken:
        said.append(_("“Most votes first” would break a quota."))
    barred = [project.option for project in summary.unfunded if project.why is Why.BARRED]
    if usual and any(option in usual.selected for option in barred):
        said.append(_("“Most votes first” would fund a project that is barred here."))
    if summary.votes_tied:
        tie = _(
            "“Most votes first” hangs on a tie here: by lot, it could have funded other projects."
        )
        said.append(tie)
    return said


def _limit_reached(limit: Cap | Quota, summary: Summary, voice: Voice) -> str:
    """The sentence on the quota or cap that one more project would break."""
    _ = voice.gettext
    if isinstance(limit, Quota):
        return _("The quota on {group} is full.").format(group=group(limit, voice))
    return _("With the funded projects, it would break the cap of {cap} on {group}.").format(
        cap=voice.money(limit.amount, summary.problem.limits.currency), group=group(limit, voice)
    )


def _displacing(exchange: Exchange, labels: Mapping[str, str], voice: Voice) -> list[str]:
    """Two sentences: what an exchange would drop, and how many that helps and hurts."""
    _ = voice.gettext
    dearest = sorted(exchange.displaced, key=lambda option: -option.price)
    named = dearest if len(dearest) <= _MOST_NAMED else dearest[: _MOST_NAMED - 1]
    names = [_("“{option}”").format(option=labels[option.id]) for option in named]
    if rest := len(dearest) - len(named):
        others = voice.ngettext("{count} other project", "{count} other projects", rest)
        names.append(others.format(count=voice.number(rest)))
    if exchange.left_out:
        effect = _(
            "That would leave {worse} worse off ({nothing} with nothing) and {better} better off."
        )
    elif exchange.worse or exchange.better:
        effect = _("That would leave {worse} worse off and {better} better off.")
    else:
        effect = _("Nobody would get a higher choice from that.")
    return [
        _("To fund it, something else would have to go, such as {projects}.").format(
            projects=voice.listed(names)
        ),
        effect.format(
            worse=voice.number(exchange.worse),
            nothing=voice.number(exchange.left_out),
            better=voice.number(exchange.better),
        ),
    ]
