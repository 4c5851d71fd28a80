"""A result, for a room to read."""

from collections.abc import Mapping
from decimal import Decimal

from elicit.explain import guarantee, outcome, spending
from elicit.explain.summary import Coverage, Summary, summarise
from elicit.i18n.english import counted, listed
from elicit.i18n.voice import ENGLISH
from elicit.log.ballot import option_labels
from elicit.log.history import History
from elicit.model.problem import Kind
from elicit.terminal.screen import Part, err, out
from elicit.terminal.views.phrases import named, people_named

_TITLES = {
    Kind.COMMITTEE: "The committee",
    Kind.BUDGET: "The funded projects",
    Kind.SHORTLIST: "The shortlist",
}
_BAR_WIDTH = 30


def show_result(name: str, decided: History) -> None:
    """Print a result. `decided` is the session as it stood at that result."""
    result = decided.results[-1]
    summary = summarise(decided.problem(), result)
    labels = option_labels(decided)
    out.say((outcome.headline(summary, labels), "bold"))
    for group in outcome.served_groups(summary):
        out.say(group.sentence, indent=2)
    for sentence in outcome.circumstances(summary):
        out.say(sentence, indent=2)
    _show_proof(summary)
    out.say()
    number = f", result {result.number}" if result.number > 1 else ""
    out.say((_TITLES[decided.kind], "bold"), (f" ({name}{number})", "dim"))
    if decided.kind is Kind.BUDGET:
        show_funded(summary)
        _show_limits(summary)
        show_comparison(summary)
        show_unfunded(summary, labels)
    else:
        _show_members(summary)
        _show_limits(summary)
        _show_places(summary)
    _show_effort(summary)


def warn_organiser(decided: History) -> None:
    """Print what points at single people, off standard output, which may be passed on."""
    result, label = decided.results[-1], "For the organiser"
    if lonely := [named(decided.options[one]) for one in result.for_one_person]:
        subject = f"{listed(lonely)} {'was' if len(lonely) == 1 else 'were each'}"
        guard = "; a session made with --outliers 1 would disregard the worst-served person"
        err.warn(
            f"{subject} selected for one person's sake. A short ranking or an exaggerated answer "
            f"can do that{'' if decided.rules.outliers else guard}.",
            label=label,
        )
    if result.unheard and (passed := [who for who in decided.people if who in decided.passed]):
        err.warn(f"The questions went on without {people_named(decided, passed)}.", label=label)


def _show_members(summary: Summary) -> None:
    traits = list(dict.fromkeys(quota.trait for quota, _ in summary.quotas))
    committee = summary.problem.kind is Kind.COMMITTEE
    rows: list[list[Part]] = [
        [
            (named(member.option), "bold green"),
            counted(member.represents, "person") if committee else f"{member.votes:,}",
            "" if committee else counted(member.firsts, "person"),
            *(", ".join(member.option.values(trait)) for trait in traits),
        ]
        for member in summary.members
    ]
    headings = ("Member", "Represents", "") if committee else ("Option", "Votes", "First choice of")
    out.table((*headings, *traits), rows, align="<>>")


def _show_limits(summary: Summary) -> None:
    currency = summary.problem.limits.currency
    if summary.quotas:
        out.heading("Quotas met")
        rows = [(guarantee.group(q), guarantee.quota_span(q), str(n)) for q, n in summary.quotas]
        out.table(("", "Rule", "Selected"), rows, align="<<>")
    if summary.caps:
        out.heading("Spending caps")
        rows = [
            (
                guarantee.group(cap),
                ENGLISH.money(cap.amount, currency),
                ENGLISH.money(spent, currency),
            )
            for cap, spent in summary.caps
        ]
        out.table(("", "At most", "Spent"), rows, align="<>>")


def _show_places(summary: Summary) -> None:
    counts = {label: people for label, (people,) in outcome.places(summary)}
    if most := max(counts.values()):
        out.heading("The best that each person got")
        rows = [
            (label, f"{people:,}", ("█" * -(-people * min(most, _BAR_WIDTH) // most), "cyan"))
            for label, people in counts.items()
            if people
        ]
        out.table(("", "", ""), rows, align="<>")


def _show_proof(summary: Summary) -> None:
    result = summary.result
    out.heading("The guarantee")
    out.say((guarantee.guarantee(summary), "green"), indent=2)
    for sentence in (guarantee.assumptions(result), *guarantee.remarks(summary)):
        out.say(sentence, indent=2)


def _show_effort(summary: Summary) -> None:
    result = summary.result
    out.say()
    if result.questions:
        effort = f"{counted(result.questions, 'question')} in {counted(result.rounds, 'round')}"
        out.say(f"It took {effort}; nobody answered more than {result.most_asked}.")
    elif not outcome.ballots_decide(summary):
        out.say("It took no questions.")
    out.say((f"Method {result.method}, fingerprint ", "dim"), result.fingerprint)


def show_funded(summary: Summary) -> None:
    rows = [
        ((named(m.option), "bold green"), _money(m.option.price, summary), f"{m.votes:,}")
        for m in sorted(summary.members, key=lambda member: -member.votes)
    ]
    if rows:
        out.table(("Project", "Price", "Votes"), rows, align="<>>")
    else:
        out.say("Nothing is funded.", indent=2)
    spent, left = summary.coverage.spent, summary.left or Decimal(0)
    out.say(
        f"Spent {_money(spent, summary)} of {_money(spent + left, summary)}; "
        f"{_money(left, summary)} is left.",
        indent=2,
    )


def show_comparison(summary: Summary) -> None:
    ours, usual = summary.coverage, summary.most_votes_first
    if usual is None or not summary.people:
        return
    out.heading("Beside “most votes first”")
    figures = _figures(ours, summary), _figures(usual, summary)
    rows = [(label, figure, figures[1][label]) for label, figure in figures[0].items()]
    out.table(("", "This result", "Most votes first"), rows, align="<>>")
    for sentence in (*_differences(ours, usual, summary), *spending.most_votes_caveats(summary)):
        out.say(sentence, indent=2)


def show_unfunded(summary: Summary, labels: Mapping[str, str]) -> None:
    if summary.unfunded:
        out.heading("Not funded")
    if key := spending.legend(summary):
        out.say((key, "dim"), indent=2)
    for project in summary.unfunded:
        facts = f"{_money(project.option.price, summary)}, {counted(project.votes, 'vote')}"
        out.say((named(project.option), "bold"), f": {facts}", indent=2)
        out.say(spending.why_unfunded(project, summary, labels), indent=4)


def _figures(reach: Coverage, summary: Summary) -> dict[str, str]:
    later = sum(voters for place, voters in reach.places.items() if place > 2)
    places = {
        "Voters who got a first choice": f"{reach.places.get(1, 0):,}",
        "At best a second choice": f"{reach.places.get(2, 0):,}",
        "At best a later choice": f"{later:,}",
    }
    return (places if summary.ordered else {}) | {
        "Nothing that they ranked": f"{reach.left_out:,}",
        "Their projects funded, on average": f"{reach.per_person:.2f}",
        "Projects funded": f"{len(reach.selected):,}",
        "Spent": _money(reach.spent, summary),
    }


def _differences(ours: Coverage, usual: Coverage, summary: Summary) -> list[str]:
    """Both sides of the comparison, as the figures have them."""
    funded, popular = ({option.id for option in reach.selected} for reach in (ours, usual))
    if funded == popular:
        return ["“Most votes first” would have funded the same projects."]
    reached = _voters(usual.left_out - ours.left_out)
    first = _voters(ours.places.get(1, 0) - usual.places.get(1, 0))
    gain = round(ours.per_person, 2) - round(usual.per_person, 2)
    share = "more" if gain > 0 else "fewer" if gain < 0 else "as many"
    projects = listed([named(option) for option in usual.selected], most=None) or "nothing"
    firsts = f" gives {first} a first choice," if summary.ordered else ""
    return [
        f"This result reaches {reached},{firsts} "
        f"and gives the average voter {share} of their projects.",
        f"“Most votes first” would have funded {projects}.",
    ]


def _voters(difference: int) -> str:
    noun = "more voter" if difference > 0 else "fewer voter"
    return counted(abs(difference), noun) if difference else "as many voters"


def _money(amount: Decimal, summary: Summary) -> str:
    return ENGLISH.money(amount, summary.problem.limits.currency)
