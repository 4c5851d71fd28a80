"""Which facts may come next in a session's log."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import assert_never

from elicit.log import facts
from elicit.log.history import BEFORE_QUESTIONS, History, Phase
from elicit.model import capacity, checks
from elicit.model.errors import ElicitError, Message, NotFound, OutOfTurn
from elicit.model.limits import Quota
from elicit.model.methods import Feature
from elicit.model.names import suggestion
from elicit.model.options import Option, Person
from elicit.model.problem import Kind, Setup
from elicit.model.questions import Question, Round, checked_answer
from elicit.model.rankings import Ranking, RankingLike, flat

_WHY_NOT_IN = {
    Phase.JOINING: "people are still joining. Start the session first",
    Phase.RANKING: "people are still ranking. Wait for them, or start without them",
    Phase.ASKING: "ranking has closed and the questions have begun",
    Phase.DONE: "the session has its result. Reopen it to make changes",
}
_BEFORE_RESULT = (*BEFORE_QUESTIONS, Phase.ASKING)


def replay(setup: Setup, log: Iterable[facts.Fact]) -> History:
    """The history of a log from outside, which is refused if it could not have happened."""
    checks.check_setup(setup, joining=True)
    history = History(setup)
    for number, fact in enumerate(log, 1):
        try:
            validate(history, fact)
        except ElicitError as error:
            raise ElicitError(f"Entry {number} of the log cannot be right. {error}") from None
        history.apply(fact)
    return history


def validate(history: History, fact: facts.Fact) -> None:
    """Raise unless `fact` may follow what has happened."""
    match fact:
        case facts.Revised(limits, rules):
            if history.frozen:
                raise OutOfTurn("The rules cannot change, because somebody has ranked.")
            revised = replace(history.problem().setup, limits=limits, rules=rules)
            checks.check_setup(revised, joining=history.joining)
            if revised.kind is not history.kind:
                raise ElicitError(f"A {history.kind} stays one. Create another session.")
        case facts.JoiningOpened():
            require_phase(history, "Joining cannot open", *BEFORE_QUESTIONS)
            if history.kind is Kind.COMMITTEE and history.frozen:
                raise OutOfTurn("Joining cannot open, because people have begun to rank.")
        case facts.Joined(person):
            _check_newcomer(history, person)
        case facts.JoiningClosed():
            require_phase(history, "Joining cannot close", *BEFORE_QUESTIONS)
            checks.check_seats(history.limits, len(history.options), history.kind)
        case facts.Ranked(who):
            if checked_ranking(history, who, fact.ranking) != fact.ranking:
                raise ElicitError(f"The ranking of {who} lists someone who cannot be chosen.")
        case facts.RankingClosed():
            require_phase(history, "Ranking cannot close", Phase.RANKING)
            if history.missing_ballots or not history.people:
                raise OutOfTurn("Ranking cannot close before everybody has ranked.")
            checks.check_seats(history.limits, len(history.options), history.kind)
        case facts.Asked(round):
            _check_round(history, round)
        case facts.Answered(who, about, value):
            _check_answer(history, Question(who, about), value)
        case facts.Withdrew(who):
            require_phase(history, f"{who} cannot withdraw", *_BEFORE_RESULT)
            require_person(history, who)
            require_enough_without(history, [who])
        case facts.Passed(who) | facts.Returned(who):
            require_phase(history, f"Nothing can change for {who}", *_BEFORE_RESULT)
            require_person(history, who)
        case facts.Relaxed(quotas):
            require_phase(history, "No quota can be relaxed", Phase.RANKING, Phase.ASKING)
            for quota in quotas:
                _check_looser(history, quota)
        case facts.Finished():
            _require_ballots(history, "The session cannot finish")
        case facts.Decided(result):
            _require_ballots(history, "There can be no result")
            for option in result.selected:
                if option not in history.options:
                    raise NotFound(f"The result selects {option!r}, which is no option.")
        case facts.Reopened():
            if history.phase is not Phase.DONE:
                raise OutOfTurn("The session is open already: it has no result to reopen.")
        case facts.RankingReopened(back):
            require_phase(history, "Ranking cannot reopen", Phase.ASKING)
            check_back(history, back)
        case facts.Admitted(person):
            require_phase(history, f"{person.id} cannot be admitted", *_BEFORE_RESULT)
            check_admitted(history, person)
        case facts.PersonAmended(person):
            require_phase(history, f"{person.id} cannot be amended", *_BEFORE_RESULT)
            require_person(history, person.id)
            check_person(history, person)
        case facts.OptionAmended(option):
            require_phase(history, f"{option.id} cannot be amended", *_BEFORE_RESULT)
            check_option(history, option)
        case facts.Added(option):
            require_phase(history, f"{option.id} cannot be added", *_BEFORE_RESULT)
            check_added(history, option)
        case facts.Struck(id):
            require_phase(history, f"{id} cannot be struck", *_BEFORE_RESULT)
            check_struck(history, id)
        case _:
            assert_never(fact)


def require_phase(history: History, refusal: str, *phases: Phase) -> None:
    """Raise `OutOfTurn` in any other phase, with `refusal` and then the reason."""
    if history.phase not in phases:
        raise OutOfTurn(f"{refusal}: {_WHY_NOT_IN[history.phase]}.")


def require_person(history: History, who: str) -> None:
    """Raise unless this person takes part now."""
    if who in history.withdrawn:
        raise OutOfTurn(f"{who} has withdrawn from this session.")
    if who not in history.people:
        hint = suggestion(str(who), history.people) or " Check the id."
        raise NotFound(f"There is no person {who!r} in this session.{hint}")


def require_enough_without(history: History, leaving: list[str]) -> None:
    """Raise if these people's leaving would leave nobody, or too few to fill the seats.

    Quotas are not checked: they can be relaxed afterwards.
    """
    if history.joining:
        return
    names = leaving[0] if len(leaving) == 1 else f"those {len(leaving)} people"
    if len(leaving) == len(history.people):
        raise ElicitError(f"Without {names} nobody would be left. Erase the session instead.")
    if history.kind is Kind.COMMITTEE:
        left = len(history.options) - sum(who in history.options for who in leaving)
        if left < (history.limits.size or 0):
            ranked = history.phase is Phase.ASKING and history.rankings.keys() >= set(leaving)
            way_out = "Pass over them" if ranked else "Collect their ranking"
            raise ElicitError(
                f"Without {names} there would be more seats ({history.limits.size}) than people "
                f"who may serve ({left}). {way_out} instead."
            )


def checked_ranking(history: History, who: str, places: RankingLike) -> Ranking:
    """The ranking as it would be stored, if this person may save it now."""
    if not history.may_rank(who):
        require_phase(history, f"The ranking of {who} cannot be saved", Phase.RANKING)
    require_person(history, who)
    known = history.roster.numbering.numbers
    return checks.checked_ranking(who, places, history.kind, history.rules, history.options, known)


def _require_ballots(history: History, refusal: str) -> None:
    require_phase(history, refusal, Phase.ASKING)
    if history.missing_ballots:
        raise OutOfTurn(f"{refusal}: {history.unranked[0]} has yet to rank.")


def _check_newcomer(history: History, person: Person) -> None:
    if not history.joining:
        raise OutOfTurn("Joining has closed. Ask the organiser.")
    if person.id in history.roster.everybody:
        raise ElicitError(f"The id {person.id!r} is taken. Give each person their own.")
    check_arrival(history, person)


def _check_round(history: History, round: Round) -> None:
    _require_ballots(history, "No round can open")
    for who, about in round:
        require_person(history, who)
        if about not in history.options or (history.kind is Kind.COMMITTEE and who == about):
            raise ElicitError(f"{who} cannot be asked about {about!r}.")


def _check_answer(history: History, question: Question, value: float) -> None:
    who, about = question
    require_phase(history, f"The answer of {who} cannot be saved", Phase.ASKING)
    require_person(history, who)
    if question not in history.asked:
        waiting = ", ".join(question.about for question in history.open_for(who))
        hint = f"Their open questions are about {waiting}" if waiting else "They have none open"
        raise OutOfTurn(f"{who} was not asked about {about}. {hint}.")
    if about not in history.options:
        raise OutOfTurn(f"{about} is off the ballot, so {who} need not answer about that.")
    checked_answer(question, value, history.rules.scale)


def _check_looser(history: History, quota: Quota) -> None:
    current = next((q for q in history.limits.quotas if q.group == quota.group), None)
    if current is None:
        advice = "Relax one of " + Message(", ").join(history.limits.quotas) + "."
        raise NotFound(f"There is no quota on {quota.trait}={quota.value}. " + advice)
    widens_top = quota.max is None or (current.max is not None and quota.max >= current.max)
    if not (0 <= quota.min <= current.min and widens_top):
        raise ElicitError(
            Message(quota, " is in part stricter than ", current, ". ")
            + "Only lower the minimum or raise the maximum."
        )


def check_arrival(history: History, person: Person) -> None:
    """Raise unless the method can take this person, and the session has space for them."""
    _check_entry(history, person)
    serves = history.kind is Kind.COMMITTEE and person.eligible
    capacity.require_size(len(history.people) + 1, len(history.options) + serves)


def check_admitted(history: History, person: Person) -> None:
    """Raise unless this person may come late, or come back as they were."""
    if person.id in history.people:
        raise ElicitError(f"{person.id} takes part already. Give a newcomer another id.")
    earlier = history.withdrawn.get(person.id)
    if earlier and person not in (earlier, replace(earlier, eligible=False)):
        raise ElicitError(f"{person.id} can only come back as they were. Amend them afterwards.")
    if history.rules.spec.full_rankings and not ranked_by_all(history, person.id):
        raise OutOfTurn(
            f"{person.id} cannot be admitted: {history.rules.method} needs everybody to have "
            "ranked everybody. Create another session, or use the method certified next time."
        )
    _check_may_serve(history, person)
    check_arrival(history, person)


def check_back(history: History, back: Collection[str]) -> None:
    """Raise unless these withdrawn people may all come back."""
    if len(set(back)) < len(back) or not history.withdrawn.keys() >= set(back):
        raise ElicitError("Only someone who was withdrawn can come back, and only once.")
    for who in back:
        check_admitted(history, history.withdrawn[who])


def ranked_by_all(history: History, who: str) -> bool:
    """Whether every ballot would hold everybody else, were this person to take part."""
    own = history.set_aside.get(who)
    if own is not None and not history.options.keys() <= set(flat(own)):
        return False
    ballots = history.rankings.values()
    return history.roster.may_stand(who) and all(who in flat(ballot) for ballot in ballots)


def check_person(history: History, person: Person) -> None:
    """Raise unless somebody who takes part may be amended to this."""
    earlier = history.people[person.id]
    _require_same_traits(earlier, person)
    if earlier.eligible != person.eligible and history.kind is not Kind.COMMITTEE:
        raise ElicitError(f"Nobody serves on a {history.kind}. To remove an option, strike it.")
    _check_may_serve(history, person)
    if earlier.eligible and not person.eligible:
        if Feature.BYSTANDERS not in history.rules.spec.features:
            raise ElicitError(
                f"The method {history.rules.method} cannot take people who will not serve. "
                f"Withdraw {person.id} instead."
            )
        if not history.joining:
            _require_enough_options_without(history, person.id)
    _check_entry(history, person)


def check_option(history: History, option: Option) -> None:
    """Raise unless an option on the ballot may be amended to this."""
    require_item(history, option.id)
    _require_same_traits(history.options[option.id], option)
    if option.price != history.options[option.id].price:
        _require_priced(history)
    checks.check_entry(option)


def check_added(history: History, option: Option) -> None:
    if history.kind is Kind.COMMITTEE:
        raise ElicitError("A committee's options are its people. Admit a person instead.")
    if option.id in history.options:
        raise ElicitError(f"There is an option {option.id!r} already. Amend it, or use another id.")
    returning = history.roster.may_stand(option.id) and history.struck.get(option.id) == option
    if history.frozen and not returning:
        raise OutOfTurn(
            f"{option.id} cannot be added, because people have ranked without it. "
            "Only an option that was struck since can come back, as it was."
        )
    if option.price and option != history.struck.get(option.id):
        _require_priced(history)
    checks.check_entry(option)
    capacity.require_size(len(history.people), len(history.roster.items) + 1)


def check_struck(history: History, id: str) -> None:
    if history.kind is Kind.COMMITTEE:
        raise ElicitError(
            "A committee's options are its people, who cannot be struck. "
            "Amend someone to be not eligible, or withdraw them."
        )
    require_item(history, id)
    _require_enough_options_without(history, id)


def require_item(history: History, id: str) -> None:
    """Raise unless this is a project, or a shortlist's option, that is on the ballot."""
    if id in history.struck:
        raise OutOfTurn(f"{id} has been struck from the ballot. Add it again first.")
    if id not in history.roster.items:
        hint = suggestion(str(id), history.roster.items) or " Check the id."
        raise NotFound(f"There is no option {id!r} in this session.{hint}")


def _check_entry(history: History, person: Person) -> None:
    checks.check_entry(person)
    checks.check_method(
        replace(history.setup, people=(person,), rules=history.rules, limits=history.limits)
    )


def _check_may_serve(history: History, person: Person) -> None:
    serves = history.kind is Kind.COMMITTEE and person.eligible
    if serves and not history.roster.may_stand(person.id):
        raise OutOfTurn(
            f"{person.id} cannot serve, because they were not on the ballot when ranking began."
        )


def _require_same_traits(earlier: Person | Option, entry: Person | Option) -> None:
    if earlier.traits != entry.traits:
        raise ElicitError(f"The traits of {entry.id} cannot be amended.")


def _require_priced(history: History) -> None:
    if history.kind is not Kind.BUDGET:
        raise ElicitError(f"Only a budget's projects have a price, and this is a {history.kind}.")


def _require_enough_options_without(history: History, id: str) -> None:
    left, size = len(history.options) - 1, history.limits.size
    if size is None and not left:
        raise ElicitError(f"Without {id} no project would be left. Erase the session instead.")
    if size is not None and left < size:
        places, among = (
            ("seats", "people who may serve") if history.roster.committee else ("places", "options")
        )
        raise ElicitError(
            f"Without {id} there would be more {places} ({size}) than {among} ({left})."
        )
