"""Whole sessions, played without a database."""

import random
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache

from hypothesis import strategies as st

from elicit.log import facts
from elicit.log.history import History, Phase
from elicit.log.validation import validate
from elicit.model import share_cap
from elicit.model.errors import ElicitError
from elicit.model.fingerprint import fingerprint
from elicit.model.limits import Cap, Limits, Quota
from elicit.model.options import Option, Person
from elicit.model.problem import Rules, Setup
from elicit.model.questions import Round
from elicit.sessions.compute import clash_among, next_step
from elicit.sessions.database import new_history
from tests.methods.kcenter import KCENTER_METHODS

LATE = Person("own-id-late", "Name late", traits={"side": "east", "post": "secret-late"})


def add(history, *happened):
    for fact in happened:
        validate(history, fact)
        history.apply(fact)


def sealed(history, result):
    """The result with the fingerprint that fits it, as a session or a careful forger makes it."""
    return replace(result, fingerprint=fingerprint(history.problem(), history.answers, result))


def step(history):
    """Add the method's next round or its result."""
    made = next_step(history.problem(), history.answers, history.finishing, None)
    if isinstance(made, Round):
        add(history, facts.Asked(made))
    else:
        add(history, facts.Decided(sealed(history, history.counted(made))))


def play_on(history, distances):
    while history.phase is not Phase.DONE:
        if history.due:
            step(history)
        add(history, *(facts.Answered(*question, distances[question]) for question in history.open))
    return history


def played(problem, distances):
    return play_on(new_history(problem), distances)


def untidy_sessions():
    return st.integers(0, 59).map(untidy_session)


@cache
def untidy_session(seed):
    """A finished session of any kind and method, in which anything may have happened."""
    rng = random.Random(seed)
    setup, latecomers = _setup(rng)
    history = History(setup)
    add(history, facts.JoiningOpened(), *map(facts.Joined, latecomers), facts.JoiningClosed())
    spots = {one: (rng.randint(0, 40), rng.randint(0, 40)) for one in [*history.people, LATE.id]}
    spots |= {item.id: (rng.randint(0, 40), rng.randint(0, 40)) for item in setup.items}
    noise = rng.choice([0, 0, 20])

    def distance(a, b):
        return sum(abs(x - y) for x, y in zip(spots[a], spots[b], strict=True))

    tidy = setup.rules.method in KCENTER_METHODS or rng.random() < 0.4
    leaver = rng.choice([None, *history.people])

    def ballot(who):
        order = sorted((o.id for o in history.choices_of(who)), key=lambda o: distance(who, o))
        kept, width = (None, 1) if tidy else (rng.randint(0, 4), rng.randint(1, 2))
        tiers = [tuple(order[n : n + width]) for n in range(0, len(order), width)][:kept]
        return facts.Ranked(who, tuple(tiers))

    for who in list(history.people):
        add(history, facts.Withdrew(who) if who == leaver else ballot(who))
    add(history, facts.RankingClosed())
    for _ in range(rng.choice([1, 1, 2])):
        if history.results:
            add(history, facts.Reopened(), facts.Passed(rng.choice(list(history.people))))
        while history.phase is not Phase.DONE:
            add(history, *map(ballot, history.unranked))
            if history.phase is Phase.RANKING:
                add(history, facts.RankingClosed())
            barred = share_cap.barred(history.problem())
            if clash := clash_among(list(history.options.values()), history.limits, barred):
                add(history, facts.Relaxed(clash.remedy))
            if history.due:
                step(history)
            elif rng.random() < 0.25:
                with suppress(ElicitError):
                    add(history, rng.choice([_mishap, _correction])(rng, history))
            else:
                question = rng.choice(list(history.open))
                value = distance(*question) + rng.randint(0, noise)
                add(history, facts.Answered(*question, float(value)))
    return history


def _setup(rng):
    kind = rng.choice(["committee", "committee", "kcenter", "budget", "shortlist"])
    people = [
        Person(
            f"own-id-{n}",
            f"Name {n}",
            traits={"side": ["east", "west", "secret-a"][n % 3], "post": f"secret-{n}"},
            eligible=kind != "committee" or n < 5 or rng.random() < 0.95,
        )
        for n in range(rng.randint(6, 13))
    ]
    items = tuple(
        Option(f"j{n}", traits={"side": ["east", "west"][n % 2]}, price=Decimal(rng.randint(1, 9)))
        for n in range(6 if kind in ("budget", "shortlist") else 0)
    )
    rules = Rules(target=rng.choice([1, 1.25]), outliers=rng.choice([0, 0, 2]))
    rules = replace(rules, method=rng.choice(["certified", "frugal"]))
    if kind == "kcenter":
        rules = Rules(method=rng.choice(KCENTER_METHODS))
    if kind == "budget":
        rules = replace(rules, max_shares=rng.choice(["auto", 1, 0.5]))
    rules = replace(rules, **rng.choice([{}, {}, {}, {"max_questions": 3}, {"max_rounds": 1}]))
    quotas = () if "kcenter" in rules.method else (Quota("side", "east", rng.randint(0, 2)),)
    limits = Limits(size=3, quotas=quotas)
    if kind == "budget":
        limits = Limits(budget=Decimal(18), quotas=quotas, caps=(Cap("side", "west", Decimal(7)),))
    return Setup(people=tuple(people[:4]), items=items, limits=limits, rules=rules), people[4:]


def _mishap(rng, history):
    who = rng.choice(list(history.people))
    question = rng.choice(list(history.asked))
    corrected = facts.Answered(*question, float(rng.randint(0, 100)))
    return rng.choice(
        [facts.Withdrew(who), facts.Passed(who), facts.Returned(who), corrected, facts.Finished()]
    )


def _correction(rng, history):
    person, option = (rng.choice(list(some.values())) for some in (history.people, history.options))
    return rng.choice(
        [
            facts.Admitted(LATE),
            facts.RankingReopened(),
            facts.Struck(option.id),
            facts.PersonAmended(replace(person, eligible=not person.eligible)),
            facts.OptionAmended(replace(option, price=Decimal(rng.randint(1, 9)))),
        ]
    )
