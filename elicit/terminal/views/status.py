"""Where a session stands, its deadlines, and what to do next. It never shows what people said."""

from collections import Counter
from datetime import datetime, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from elicit.i18n.english import counted, listed
from elicit.i18n.voice import ENGLISH
from elicit.log.deadlines import Schedule
from elicit.log.history import BEFORE_QUESTIONS, History, Phase
from elicit.model.problem import Kind, Rules
from elicit.model.questions import Round, format_number
from elicit.model.result import Result
from elicit.model.times import name_of, written_duration, zone_or_local
from elicit.sessions.session import Session
from elicit.terminal.invocation import command_line
from elicit.terminal.screen import Screen, err, out
from elicit.terminal.views.phrases import named, people_named

_GAP_WIDTH = 24
_GAP_ROWS = 10


def purpose(history: History) -> str:
    limits, options = history.limits, len(history.options)
    if limits.budget is not None:
        budget = ENGLISH.money(limits.budget, limits.currency)
        return f"a budget of {budget} for {counted(options, 'project')}"
    if history.kind is Kind.SHORTLIST:
        return f"a shortlist of {limits.size} from {counted(options, 'option')}"
    among = "those who join" if history.joining else counted(options, "person")
    return f"a committee of {limits.size} from {among}"


def method(rules: Rules) -> str:
    if rules.spec.factor:
        return rules.method
    return f"{rules.method}, to within {format_number(rules.target)} times the best"


def guard(history: History) -> str:
    """The limit on shares, where there is one."""
    shares = history.rules.shares if history.kind is Kind.BUDGET else None
    return f"a project may cost {format_number(shares)} times its voters' shares" if shares else ""


def status_sentence(history: History) -> str:
    """One sentence on what the session waits for."""
    people = len(history.people)
    if not people:
        return "Nobody has joined yet."
    if history.phase is Phase.JOINING:
        return f"People may join; so far there {'is' if people == 1 else 'are'} {people:,}."
    if history.phase is Phase.RANKING:
        more = ", and more may join" if history.joining else ""
        return f"{len(history.rankings):,} of {counted(people, 'person')} ranked so far{more}."
    if history.phase is Phase.DONE:
        return "The result is ready."
    if history.due:
        return "Nobody is awaited, and the next step is pending."
    late = history.missing_ballots
    to_rank = (
        f"{counted(late, 'person')} {'has' if late == 1 else 'have'} yet to rank." if late else ""
    )
    if not history.open:
        return to_rank or "The session is open for corrections."
    questions, asked = counted(len(history.open), "open question"), len(history.awaited) - late
    sentence = f"Round {len(history.rounds)} has {questions}, for {counted(asked, 'person')}."
    return f"{sentence} {to_rank}".rstrip()


def show_next_step(session: Session) -> None:
    history, name = session.history, session.name
    err.say(status_sentence(history))
    if history.phase is Phase.DONE:
        err.offer("To see it:", command_line("result", name))
    elif history.due:
        err.offer("To take it:", command_line("questions", name))
    elif history.people and history.closes_ranking(0):  # it was reopened, with nobody missing
        err.offer("To replace some rankings:", command_line("ballots", name, "--file", "FILE"))
        err.offer("To close ranking again:", command_line("start", name))
    elif history.phase is Phase.ASKING and not history.awaited:
        err.offer(
            "A correction leads straight to a new round or result, so give several in one file:",
            command_line("answer", name, "--file", "FILE"),
        )
        err.offer("To decide again with no correction:", command_line("finish", name))
    else:
        err.offer("To ask people at this keyboard:", command_line("interview", name))
        if history.joining and history.people:
            err.offer("Once everybody is in:", command_line("start", name))
        if history.phase is Phase.ASKING and history.missing_ballots:
            err.offer("To go on without the missing:", command_line("pass", name, "--awaited"))


def status_json(session: Session) -> dict[str, object]:
    history = session.history
    return {
        "name": session.name,
        "phase": history.phase,
        "answered": len(history.answers),
        "open": len(history.open),
        "kind": history.kind,
        "method": history.rules.method,
        "max_rounds": history.rules.max_rounds,
        "max_shares": history.rules.shares if history.kind is Kind.BUDGET else None,
        "people": len(history.people),
        "ranked": len(history.rankings),
        "joining": history.joining,
        "pending": history.due,
        "awaited": history.awaited,
        "passed": sorted(history.passed),
        "withdrawn": list(history.withdrawn),
        "struck": list(history.struck),
        "most_asked": history.most_asked,
        "rounds": [
            {"questions": len(round), "lower": round.lower, "upper": round.upper}
            for round in history.rounds
        ],
        "results": len(history.results),
    }


def show_status(session: Session) -> None:
    history = session.history
    out.say((session.name, "bold"), f": {purpose(history)}")
    out.table(("", ""), [((label, "dim"), value) for label, value in _facts(history) if value])
    _show_gap(history)


def show_questions(history: History) -> None:
    """List the open questions, in the order in which a piped interview takes their answers."""
    rows = [(named(history.people[who]), named(history.options[to])) for who, to in history.open]
    out.pairs(("Who", "About"), rows)


def _facts(history: History) -> list[tuple[str, str]]:
    rules, given = history.rules, len(history.answers)
    limit = "" if rules.max_questions is None else f" (the limit is {rules.max_questions:,})"
    simulated = ", some or all simulated" if history.simulated else ""
    most = Counter(question.who for question in {*history.answers, *history.open}).most_common(1)
    return [
        ("Phase", history.phase),
        ("Method", method(rules)),
        ("Most shares", guard(history)),
        ("Most rounds", "" if rules.max_rounds is None else f"{rules.max_rounds:,}"),
        ("Ranked", f"{len(history.rankings):,} of {counted(len(history.people), 'person')}"),
        ("Answered", f"{counted(given, 'question')}{limit}{simulated}" if history.rounds else ""),
        ("Open", counted(len(history.open), "question") if history.open else ""),
        ("Most asked", f"{counted(most[0][1], 'question')} to one person" if most else ""),
        ("Waiting for", people_named(history, history.awaited)),
        ("Passed over", people_named(history, sorted(history.passed))),
        ("Withdrawn", people_named(history, list(history.withdrawn))),
        ("Struck", listed([named(option) for option in history.struck.values()])),
        ("Results", str(len(history.results)) if len(history.results) > 1 else ""),
    ]


def _show_gap(history: History) -> None:
    stages: list[tuple[str, str, Round | Result]] = [
        (f"Before round {number}", f"{len(round):,}", round)
        for number, round in enumerate(history.rounds, 1)
    ]
    if history.phase is Phase.DONE:
        stages.append(("Result", "", history.results[-1]))
    if not any(known.lower or known.upper is not None for _, _, known in stages):
        return
    among = " of those without their best" if history.rules.spec.worded_steps else " person"
    out.heading(f"The gap closing: how far is the worst-served{among}?")
    rows = [
        (
            when,
            questions,
            _bound(known.lower, ROUND_FLOOR),
            _bound(known.upper, ROUND_CEILING),
            (_gap(known, history.rules.scale), "cyan"),
        )
        for when, questions, known in stages[-_GAP_ROWS:]
    ]
    out.table(("", "Questions", "At least", "At most", ""), rows, align="<>>>")


def _bound(value: float | None, outwards: str) -> str:
    """A bound rounded outwards, so that it fits a table and is still true."""
    if value is None:
        return "?"
    return format_number(
        float(Context(prec=5, rounding=outwards).create_decimal(format_number(value)))
    )


def _gap(known: Round | Result, scale: float) -> str:
    """The whole scale as a line, with the stretch between the bounds filled in."""
    bounds = known.lower or 0, scale if known.upper is None else known.upper
    first, last = (min(int(bound / scale * _GAP_WIDTH), _GAP_WIDTH - 1) for bound in bounds)
    return "".join("█" if first <= cell <= last else "─" for cell in range(_GAP_WIDTH))


def when(moment: datetime, now: datetime) -> str:
    local, left = moment.astimezone(zone_or_local("")), round((moment - now).total_seconds())
    unit = 3600 if left > 86_400 else 60 if left > 600 else 1
    soon = f"in {written_duration(timedelta(seconds=round(left / unit) * unit))}"
    return f"{local:%a %Y-%m-%d %H:%M} ({name_of(local)}), {soon if left > 0 else 'now past'}"


def deadlines(history: History, schedule: Schedule, now: datetime) -> list[str]:
    """A sentence for each that is set."""
    lines, ranking = [], history.phase in BEFORE_QUESTIONS
    if end := schedule.deadline(history):
        lines.append(f"{'Ranking' if ranking else 'This round'} ends {when(end, now)}.")
        if history.phase is Phase.JOINING:
            lines.append("Nobody can rank until you close joining, so do that well before.")
    if schedule.round_lasts and history.phase is not Phase.DONE:
        lines.append(f"Each round lasts {written_duration(schedule.round_lasts)} at most.")
    return lines


def show_schedule(screen: Screen, session: Session, schedule: Schedule) -> None:
    history = session.history
    for line in deadlines(history, schedule, session.clock()):
        screen.say(line)
    if obstacle := schedule.obstacle(history):
        flag = "--ranking-ends" if history.phase in BEFORE_QUESTIONS else "--round-ends"
        err.warn(obstacle, label="The deadline has passed, but the session waits")
        err.offer("To set a new one:", command_line("schedule", session.name, flag, "2d"))
    elif schedule.round_lasts and history.phase is Phase.RANKING and not schedule.ranking_ends:
        again = command_line("schedule", session.name, "--ranking-ends", "2d")
        err.offer("Ranking has no deadline, so one silent person holds it up. To set one:", again)


def schedule_json(history: History, schedule: Schedule) -> dict[str, object]:
    def iso(moment: datetime | None) -> str | None:
        return moment.isoformat(timespec="seconds") if moment else None

    lasts = schedule.round_lasts
    return {
        "ranking_ends": iso(schedule.ranking_ends),
        "round_lasts": None if lasts is None else round(lasts.total_seconds()),
        "deadline": iso(schedule.deadline(history)),
        "stalled": schedule.obstacle(history) or None,
    }
