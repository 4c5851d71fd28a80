"""What each fact means: where a session stands, worked out from its set-up and its log.

Who and what is there is kept in a `Roster`, and what was asked in `Rounds`. Which facts may come
next is for `validation` to say.
"""

from collections.abc import Iterable
from dataclasses import replace
from enum import StrEnum
from itertools import islice
from typing import assert_never

from elicit.log import facts
from elicit.log.roster import Roster
from elicit.log.rounds import Rounds
from elicit.model.changes import Change, Changed, change_of
from elicit.model.errors import NotFound
from elicit.model.limits import Relaxation
from elicit.model.options import Option, Person
from elicit.model.problem import Kind, Problem, Setup
from elicit.model.questions import Question
from elicit.model.rankings import Ranking, flat, implied_range, restricted
from elicit.model.result import Ending, Result


class Phase(StrEnum):
    JOINING = "joining"
    RANKING = "ranking"
    ASKING = "asking"
    DONE = "done"


BEFORE_QUESTIONS = (Phase.JOINING, Phase.RANKING)


def phase_after(phase: Phase, kind: Kind, happened: Iterable[facts.Fact]) -> Phase:
    """The phase that these facts lead to, which the store keeps beside them for its listings."""
    for fact in happened:
        match fact:
            case facts.JoiningOpened() if kind is Kind.COMMITTEE:
                phase = Phase.JOINING
            case facts.JoiningClosed() | facts.RankingReopened():
                phase = Phase.RANKING
            case facts.RankingClosed() | facts.Reopened():
                phase = Phase.ASKING
            case facts.Decided():
                phase = Phase.DONE
    return phase


class History:
    """A session's state after the facts in `log`. It changes only through `apply`.

    What one person's request needs to know takes no pass over the other people.
    """

    def __init__(self, setup: Setup, log: Iterable[facts.Fact] = ()) -> None:
        self.setup = setup
        self.log: list[facts.Fact] = []
        self.phase = Phase.RANKING
        self.kind, self.limits, self.rules = setup.kind, setup.limits, setup.rules
        self.roster = Roster.of(setup)
        self.people, self.withdrawn = self.roster.people, self.roster.withdrawn
        self.options, self.struck = self.roster.options, self.roster.struck
        self.changes = self.roster.changes  # the organiser's, since the first ballot
        self.missed: set[str] = set()  # of the withdrawn, those who only had not ranked in time
        self.passed: set[str] = set()
        self.rankings: dict[str, Ranking] = {}  # as given, by those still here
        self.set_aside: dict[str, Ranking] = {}  # the withdrawn's, and those that await a new one
        self._rounds = rounds = Rounds()  # the withdrawn's questions and answers too
        self.rounds, self.asked, self.answers = rounds.rounds, rounds.asked, rounds.answers
        self.results: list[Result] = []
        self.joining = False  # newcomers are admitted
        self.finishing = False
        self.simulated = False
        self._agreed = setup.limits
        self._settled = False  # reopened, but nothing has changed that could alter the result
        self._decided_at: list[int] = []
        for fact in log:
            self.apply(fact)

    @property
    def frozen(self) -> bool:
        """Whether anybody has ranked, after which the rules are fixed and no option is added."""
        return self.roster.offered is not None

    @property
    def open(self) -> dict[Question, None]:
        """The questions that await an answer, as an ordered set."""
        return self._rounds.open

    @property
    def missing_ballots(self) -> int:
        """How many people have yet to rank. Unlike `unranked`, this goes through nobody."""
        return len(self.people) - len(self.rankings)

    def closes_ranking(self, ballots: int) -> bool:
        """Whether ranking closes by itself once so many of the missing have ranked or left."""
        return self.phase is Phase.RANKING and not self.joining and ballots == self.missing_ballots

    @property
    def due(self) -> bool:
        """Whether the next step is the method's, since nobody is awaited."""
        if self.phase is not Phase.ASKING or self.missing_ballots:
            return False
        return self.finishing or not (self.open or self._settled)

    @property
    def unranked(self) -> list[str]:
        """Those who take part and have no ballot that counts."""
        return [who for who in self.people if who not in self.rankings]

    @property
    def awaited(self) -> list[str]:
        """Those whose ranking or answer the session waits for, in the order of their turns."""
        if self.phase is Phase.JOINING:
            return []
        return [*self.unranked, *dict.fromkeys(question.who for question in self.open)]

    @property
    def rounds_used(self) -> int:
        """The number of rounds in which somebody answered."""
        return len(self._rounds.answered_in)

    @property
    def most_asked(self) -> int:
        """The most answers that any one person has given."""
        return max(map(len, self._rounds.answers_of.values()), default=0)

    @property
    def relaxed(self) -> tuple[Relaxation, ...]:
        """The quotas that have been loosened, as they were agreed and as they are."""
        pairs = zip(self._agreed.quotas, self.limits.quotas, strict=True)
        return tuple(Relaxation(before, after) for before, after in pairs if before != after)

    def emptied(self, who: str) -> bool:
        """Whether this person ranked something, and all of it has left the ballot since."""
        given = self.rankings.get(who) or self.set_aside.get(who)
        return bool(given and not restricted(given, self.options))

    def may_rank(self, who: str) -> bool:
        """Whether this person may save a ballot now: during the questions, only for want of one."""
        if self.phase is Phase.ASKING:
            return who in self.people and (who not in self.rankings or self.emptied(who))
        return who in self.people and self.phase is Phase.RANKING

    def least_ranked(self, who: str) -> int:
        """How many options this person must rank, when they do so live."""
        choices = len(self.options) - (self.kind is Kind.COMMITTEE and who in self.options)
        if self.rules.spec.full_rankings:
            return choices
        return min(max(self.rules.min_ranked, 1), choices)

    def choices_of(self, who: str) -> list[Option]:
        """What this person may rank."""
        own = who if self.kind is Kind.COMMITTEE else None
        return [option for option in self.options.values() if option.id != own]

    def ranking_of(self, who: str) -> Ranking:
        """This person's ballot, without what has left it since. It is empty if they have none."""
        return restricted(self.rankings.get(who, ()), self.options)

    def answers_of(self, who: str) -> dict[str, float]:
        """This person's answers, by option."""
        given = self._rounds.answers_of.get(who, {})
        return {about: value for about, value in given.items() if about in self.options}

    def round_of(self, who: str) -> list[Question]:
        """This person's questions in the latest round, answered or not."""
        return [q for q in self._rounds.round_of.get(who, ()) if q.about in self.options]

    def open_for(self, who: str) -> list[Question]:
        """This person's questions that await an answer."""
        return [q for q in self._rounds.round_of.get(who, ()) if q in self.open]

    def in_open_round(self, question: Question) -> bool:
        """Whether the question belongs to a round that still awaits somebody."""
        return bool(self.open) and self.asked.get(question) == len(self.rounds)

    def implied_range(self, question: Question) -> tuple[float, float]:
        """The least and the greatest answer that fit the person's ranking and other answers."""
        who, about = question
        return implied_range(self.ranking_of(who), self.answers_of(who), about, self.rules.scale)

    def problem(self) -> Problem:
        """A snapshot of what is to be decided, which later facts leave alone."""
        rankings = {
            who: self.ranking_of(who) if self.withdrawn or self.changes else ranking
            for who, ranking in self.rankings.items()
        }
        return Problem(
            people=tuple(self.people.values()),
            items=() if self.kind is Kind.COMMITTEE else tuple(self.options.values()),
            limits=self.limits,
            rules=self.rules,
            origin=self.setup.origin,
            rankings=rankings,
            passed=frozenset(self.passed),
            stranded=frozenset(who for who in rankings if self.rankings[who] and not rankings[who]),
            unheard=frozenset(self._unheard()),
            rounds=len(self.rounds) - self._rounds.cut_short,
            changes=tuple(self.changes),
        )

    def as_decided(self, number: int | None = None) -> "History":
        """The session as it stood at a result: the latest, or the one with this number."""
        number = len(self.results) if number is None else number
        if not 1 <= number <= len(self.results):
            raise NotFound(f"There is no result {number}; the session has {len(self.results)}.")
        length = self._decided_at[number - 1]
        return self if length == len(self.log) else History(self.setup, self.log[:length])

    def counted(self, result: Result) -> Result:
        """A method's result, with what only the log can tell."""
        return replace(
            result,
            questions=len(self.answers),
            rounds=self.rounds_used,
            most_asked=self.most_asked,
            relaxed=self.relaxed,
            simulated=self.simulated,
            number=len(self.results) + 1,
        )

    def apply(self, fact: facts.Fact) -> None:
        """Add a fact that has been validated, and bring everything else up to date."""
        self.log.append(fact)
        self.phase = phase_after(self.phase, self.kind, [fact])
        if not isinstance(fact, facts.Reopened):
            self._settled = False
        match fact:
            case facts.Revised(limits, rules):
                self.limits, self._agreed, self.rules = limits, limits, rules
            case facts.JoiningOpened() | facts.JoiningClosed():
                self.joining = isinstance(fact, facts.JoiningOpened)
            case facts.Joined(person):
                self.roster.welcome(person)
            case facts.Ranked(who, ranking, unsaved):
                self.roster.freeze()
                if unsaved:
                    self.roster.note(change_of(Changed.UNSAVED, self.people[who]))
                self.rankings[who] = ranking
                self.set_aside.pop(who, None)
                self._rounds.round_of.pop(who, None)  # those questions were about another ballot
            case facts.RankingClosed():
                self.joining = False
                self.missed.update(self._withdrawn_unexplained())
            case facts.Asked(round):
                self._rounds.ask(round)
                self._refresh_open()
            case facts.Answered(who, about, value, simulated):
                self._rounds.answer(Question(who, about), value)
                self.simulated |= simulated
            case facts.Withdrew(who, unranked):
                self._withdraw(who, bool(unranked))
            case facts.Passed(who):
                self.passed.add(who)
                self._count_again(who)
                self._rounds.excuse(who)
            case facts.Returned(who):
                self.passed.discard(who)
                self._refresh_open()
            case facts.Relaxed(quotas):
                self.limits = self.limits.with_quotas(quotas)
            case facts.Finished():
                self.finishing = True
                self._refresh_open()
            case facts.Decided(result):
                self.results.append(result)
                self._decided_at.append(len(self.log))
                self.finishing = False
                self._settled = result.ending is not Ending.FINISHED
                self._refresh_open()
            case facts.Reopened():
                self._refresh_open()
            case facts.RankingReopened(back):
                self._rounds.interrupt()
                self.finishing = False
                self.roster.note(Change(Changed.RANKING_REOPENED))
                self._admit([self.withdrawn[who] for who in back])
            case facts.Admitted(person):
                self._admit([person])
            case facts.PersonAmended(person):
                stood = person.id in self.options and self.kind is Kind.COMMITTEE
                self.roster.amend(person)
                self._review_ballots(person.id if stood else None)
            case facts.OptionAmended(option):
                self.roster.amend(option)
            case facts.Added(option):
                self.roster.add(option)
                self._review_ballots()
            case facts.Struck(id):
                self.roster.strike(id)
                self._review_ballots(id)
            case _:
                assert_never(fact)

    def _unheard(self) -> Iterable[str]:
        """Those who were passed over with a question unanswered, about an option still theirs."""
        for who, about in self.asked if self.passed else ():
            waiting = (who, about) not in self.answers and about in self.options
            if waiting and who in self.passed and about in flat(self.rankings.get(who, ())):
                yield who

    def _withdraw(self, who: str, missed: bool) -> None:
        self.roster.withdraw(who)
        if who in self.rankings:
            self.set_aside[who] = self.rankings.pop(who)
        if missed:
            self.missed.add(who)
        self.passed.discard(who)
        self._refresh_open()

    def _withdrawn_unexplained(self) -> Iterable[str]:
        """Those whom a log of the first release withdrew for not having ranked.

        It gave no reason, but withdrew them just as ranking closed.
        """
        for fact in islice(reversed(self.log), 1, None):
            if not isinstance(fact, facts.Withdrew) or fact.unranked is not None:
                break
            if fact.who not in self.set_aside:
                yield fact.who

    def _admit(self, people: list[Person]) -> None:
        self.roster.admit(people)
        self.missed.difference_update(person.id for person in people)
        self._review_ballots()

    def _review_ballots(self, lost: str | None = None) -> None:
        """Await a new ballot from whoever had only `lost` left, and count those that stand."""
        for who in self.people:
            if who in self.set_aside and not self.emptied(who):
                self._count_again(who)
            elif lost and who not in self.passed and self._had_only(who, lost):
                self.set_aside[who] = self.rankings.pop(who)
        self.finishing &= not self.missing_ballots
        self._refresh_open()

    def _had_only(self, who: str, option: str) -> bool:
        return option in flat(self.rankings.get(who, ())) and self.emptied(who)

    def _count_again(self, who: str) -> None:
        """Count this person's ballot again, if it was set aside."""
        if who in self.set_aside:
            self.rankings[who] = self.set_aside.pop(who)

    def _refresh_open(self) -> None:
        asking = self.phase is Phase.ASKING and not (self.finishing or self._settled)
        self._rounds.keep_open(
            lambda question: (
                asking
                and question.who in self.rankings
                and question.who not in self.passed
                and question.about in self.options
            )
        )
