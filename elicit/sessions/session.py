"""One stored session: each request is a move of `elicit.log`, made in a transaction."""

import asyncio
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial

from elicit.log import commands, corrections, deadlines, facts
from elicit.log.deadlines import KEEP, Keep, Schedule
from elicit.log.facts import Fact
from elicit.log.history import History, Phase
from elicit.model import minimums, share_cap
from elicit.model.errors import OutOfTurn
from elicit.model.fingerprint import fingerprint
from elicit.model.limits import Clash, Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Rules
from elicit.model.questions import Question, Round
from elicit.model.rankings import Ranking, RankingLike, as_ranking
from elicit.model.result import Result
from elicit.model.times import Clock, system_clock
from elicit.sessions.compute import Progress, clash_among, in_background, next_step
from elicit.sessions.journal import Journal
from elicit.store.logs import Logs


class Session:
    """A session in a database, which any number of processes may have open.

    Every change is on disk when its call returns, and runs no method; `advance` does that.
    `history` is as of the last change or `refresh`.
    """

    def __init__(
        self, logs: Logs, id: str, name: str, history: History, clock: Clock = system_clock
    ) -> None:
        self.id, self.name, self.history, self.clock = id, name, history, clock
        self._journal = Journal(logs, id, history, clock)
        self._computing = asyncio.Lock()
        self._last_check: tuple[object, Clash | None] = (None, None)

    async def refresh(self) -> History:
        """Catch up with what others have done."""
        await self._journal.catch_up()
        return self.history

    async def questions(self) -> list[Question]:
        """The open questions: none before ranking closes, and none once there is a result."""
        await self.advance()
        return list(self.history.open)

    async def result(self) -> Result:
        """The latest result."""
        await self.advance()
        if not self.history.results:
            raise OutOfTurn(
                f"{self.name} has no result yet: people are still "
                f"{'answering' if self.history.phase is Phase.ASKING else self.history.phase}. "
                "Let them go on, or finish the session to decide on what is known."
            )
        return self.history.results[-1]

    async def join(self, person: Person) -> None:
        """Add a newcomer while joining is open."""
        await self._journal.write_together(partial(commands.join, person=person))

    async def rank(self, who: str, ranking: RankingLike, *, live: bool = True) -> None:
        """Save or replace a ranking. A `live` one is empty, or as long as the rules ask."""
        places = as_ranking(ranking)  # the move may be made twice, and an iterator reads once
        await self._journal.write_together(
            partial(commands.rank, who=who, places=places, live=live)
        )

    async def rank_all(
        self, rankings: Mapping[str, RankingLike], *, newcomers: Iterable[Person] = ()
    ) -> None:
        """Save all of these as they were cast, or none. The `newcomers` are admitted first."""
        move = partial(corrections.rank_all, rankings=rankings, newcomers=list(newcomers))
        await self._journal.write(move)

    async def count_drafts(self, drafts: Mapping[str, Ranking]) -> list[str]:
        """Take these for ballots, where they are long enough and none was saved. Returns whose."""
        added = await self._journal.write(partial(commands.count_drafts, drafts=drafts))
        return [fact.who for fact in added if isinstance(fact, facts.Ranked)]

    async def answer(self, who: str, about: str, value: float) -> None:
        """Save an answer, or correct an earlier one."""
        await self.answer_all({Question(who, about): value})

    async def answer_all(
        self, answers: Mapping[Question, float], *, live: bool = False, simulated: bool = False
    ) -> None:
        """Save all of these or none. `live` answers may change only while their round is open."""
        await self._journal.write_together(
            partial(commands.answer, answers=answers, live=live, simulated=simulated)
        )

    async def revise(self, limits: Limits, rules: Rules) -> None:
        """Change the rules, which freeze at the first ranking."""
        history = await self.refresh()
        problem = history.problem()
        limits = minimums.expand_wildcards(replace(problem, limits=limits), history.joining)
        commands.record(history, revised := facts.Revised(limits, rules))
        if history.phase is Phase.JOINING:
            minimums.check_attainable(replace(problem, limits=limits))
        if clash := await self._clash_under(limits):
            raise clash
        await self._journal.write(partial(commands.record, fact=revised))

    async def set_joining(self, joining: bool) -> None:
        """Admit newcomers, or stop admitting them."""
        await self._journal.write(partial(commands.set_joining, joining=joining))

    async def start(self, *, closing: Phase | None = None) -> list[str]:
        """Close joining, or else ranking, and return who was withdrawn for not having ranked.

        With `closing`, do nothing unless that is still the phase.
        """
        added = await self._journal.write(partial(commands.start, closing=closing))
        return [fact.who for fact in added if isinstance(fact, facts.Withdrew)]

    async def withdraw(self, who: str) -> None:
        """Remove someone, as a person and as an option. The quotas may then clash."""
        await self._journal.write(partial(commands.withdraw, who=who))

    async def pass_over(self, who: str, *, undo: bool = False) -> None:
        """Keep someone and their answers, but ask them no more."""
        await self._journal.write(partial(commands.set_passed, who=who, passed=not undo))

    async def go_on(self, *, round: int | None = None) -> list[str]:
        """Stop waiting, and return for whom: they are passed over, or withdrawn if never ranked.

        With `round`, do nothing unless that is still the number of rounds.
        """
        added = await self._journal.write(partial(commands.go_on, round=round))
        return [fact.who for fact in added if isinstance(fact, facts.Passed | facts.Withdrew)]

    async def amend(
        self,
        id: str,
        *,
        name: str | None = None,
        description: str | None = None,
        price: Decimal | int | None = None,
        eligible: bool | None = None,
        person: bool = False,
    ) -> None:
        """Correct an option or a person. Say `person` where an option has the same id.

        Like `add`, `strike` and `admit`, this leads to a new result if there is one already.
        """
        amendment = corrections.Amendment(id, name, description, price, eligible, person)
        await self._journal.write(partial(corrections.amend, amendment=amendment))

    async def add(self, option: Option | str) -> None:
        """Add an option before anybody ranks. At any time, an id brings back a struck one."""
        await self._journal.write(partial(corrections.add, option=option))

    async def strike(self, option: str) -> None:
        """Take an option off the ballot. Whoever had ranked nothing else is asked to rank again."""
        await self._journal.write(partial(corrections.strike, option=option))

    async def admit(self, person: Person | str) -> None:
        """Let in a latecomer, or bring back someone withdrawn with all that they had said."""
        await self._journal.write(partial(corrections.admit, person=person))

    async def relax(self, quotas: Iterable[Quota]) -> None:
        """Loosen quotas that can no longer be met."""
        ballot_version = (await self.refresh()).roster.ballot_version
        clash_at = ballot_version if await self.clash() else None
        await self._journal.write(partial(commands.relax, quotas=list(quotas), clash_at=clash_at))

    async def finish(self) -> None:
        """Ask no more: the next step decides on what is known."""
        await self._journal.write(commands.finish)

    async def reopen(self, *, ranking: bool = False) -> None:
        """Allow corrections and further questions, which lead to a new result beside the old.

        With `ranking`, go back to that, with those who were withdrawn for not having ranked.
        """
        questions = partial(commands.record, fact=facts.Reopened())
        await self._journal.write(corrections.reopen_ranking if ranking else questions)

    async def schedule(
        self,
        *,
        ranking_ends: datetime | Keep | None = KEEP,
        round_lasts: timedelta | Keep | None = KEEP,
        round_ends: datetime | Keep | None = KEEP,
    ) -> Schedule:
        """Move the deadlines that are given, and return them all. None removes one."""
        changes = ranking_ends, round_lasts, round_ends
        if changes != (KEEP, KEEP, KEEP):
            await self._journal.write_timed(
                lambda history, old, now: deadlines.change(history, old, now, *changes)
            )
        return await self._journal.schedule()

    async def last_call(self, length: timedelta) -> None:
        """End ranking, or the open round, this long from now at the latest."""
        await self._journal.write_timed(partial(deadlines.last_call, length=length))

    async def keep_time(self) -> list[str]:
        """If a deadline has passed, go on without the missing, and return who they are."""
        if not deadlines.is_up(await self.refresh(), await self._journal.schedule(), self.clock()):
            return []
        added = await self._journal.write_timed(deadlines.expire)
        return [fact.who for fact in added if isinstance(fact, facts.Passed | facts.Withdrew)]

    async def clash(self) -> Clash | None:
        """Why the limits cannot be met by those who are here, as of the last refresh."""
        return await self._clash_under(self.history.limits)

    async def advance(self, progress: Progress | None = None) -> None:
        """If nobody is awaited, or their time is up, open the next round or store the result.

        Safe to call at any time, from any number of processes. Raises `Clash` where the
        organiser must first relax a quota.
        """
        await self.keep_time()
        async with self._computing:
            while (await self.refresh()).due:
                if clash := await self.clash():
                    raise clash.with_traceback(None)
                if self.history.due:
                    await self._step(progress)

    async def _step(self, progress: Progress | None) -> None:
        """Run the method on a snapshot, and store what it gives unless the log has grown since."""
        history = self.history
        revision, problem, answers = len(history.log), history.problem(), dict(history.answers)
        step = await in_background(
            partial(next_step, problem, answers, history.finishing, progress)
        )
        if isinstance(step, Round):
            fact: Fact = facts.Asked(step)
        else:
            result = history.counted(step)
            digest = await in_background(partial(fingerprint, problem, answers, result))
            fact = facts.Decided(replace(result, fingerprint=digest))
        await self._journal.write(partial(commands.conclude, revision=revision, step=fact))

    async def _clash_under(self, limits: Limits) -> Clash | None:
        history = self.history
        if history.phase is Phase.JOINING or not limits.quotas:
            return None
        # While a ballot is still to come, any project may yet get the votes that its price needs.
        counted = history.phase is Phase.ASKING and not history.missing_ballots
        barred = share_cap.barred(history.problem()) if counted and history.rules.shares else {}
        state = (limits, history.roster.ballot_version, barred)
        if self._last_check[0] != state:
            check = partial(clash_among, list(history.options.values()), limits, barred)
            self._last_check = (state, await in_background(check))
        return self._last_check[1]
