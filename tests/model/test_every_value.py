"""A quota on `*`: one maximum for every value of a trait."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

import elicit
from elicit import Person, Quota
from elicit.audit.verify import verify
from elicit.formats.exchange.record import read_record
from elicit.formats.exports.export import export
from elicit.formats.tables.source import Source
from elicit.methods.solving.clashes import find_clash
from elicit.model.fingerprint import fingerprint
from elicit.model.limits import Limits, Trait
from elicit.model.minimums import check_attainable, expand_wildcards
from elicit.model.problem import Setup, as_option
from harness.groups import plane, play


def housed(homes):
    return [Person(f"p{n}", traits={"home": home}) for n, home in enumerate(homes, 1)]


def street(homes, size, quotas=("home=*:..1",)):
    problem, distances = plane(len(homes), size=size)
    made = elicit.committee(housed(homes), size=size, rankings=problem.rankings, quotas=quotas)
    return made, distances


@pytest.mark.parametrize("seed", range(25))
def test_a_clash_and_its_remedy_agree_with_trying_every_selection(seed):
    rng = random.Random(seed)
    homes, size = rng.choices("abcd", k=7), rng.randint(2, 6)
    options = list(map(as_option, housed(homes)))
    limits = Limits(size=size, quotas=(Quota.parse("home=*:..1"),))
    least = min(max(Counter(chosen).values()) for chosen in combinations(homes, size))
    clash = find_clash(options, limits)
    assert (clash and clash.remedy) == (None if least == 1 else (Quota("home", "*", 0, least),))


async def test_no_home_gets_two_seats_however_it_is_spelt_and_the_record_keeps_no_homes_name():
    homes = ["Okoro", "okoro", "OKORO", "Okoro", "Okoro", "Okoro", "Silva", "Silva", "Rao"]
    problem, distances = street(homes, 3)
    async with elicit.connect() as database:
        session = await database.create("s", problem)
        _, result = await play(session, distances)
    assert {homes[int(who[1:]) - 1].lower() for who in result.selected} == {"okoro", "silva", "rao"}
    assert verify(session.history, result).holds
    data = export("s", session.history, "record", anonymous=True).data
    assert b"koro" not in data.lower()
    masked = read_record(Source("r.json", data)).history
    assert masked.results[-1].fingerprint == result.fingerprint
    assert verify(masked, masked.results[-1]).holds

    two_of_a_home = replace(result, selected=("p1", "p2", "p9"))
    assert "home=*:..1" in verify(session.history, two_of_a_home).checks[0].detail
    moved = replace(
        session.history.problem(), people=tuple(housed([*homes[:5], "Rao", *homes[6:]]))
    )
    assert fingerprint(moved, session.history.answers, result) != result.fingerprint


async def test_it_covers_values_that_arrive_with_joiners_and_can_be_relaxed():
    async with elicit.connect() as database:
        session = await database.create("s", elicit.committee([], size=3, quotas=["home=*:..1"]))
        for person in housed("aabb"):
            await session.join(person)
        await session.start()
        clash = await session.clash()
        assert clash.remedy == (Quota.parse("home=*:..2"),)
        await session.relax(clash.remedy)
        assert await session.clash() is None


def test_a_minimum_for_every_value_becomes_a_quota_on_each():
    problem, _ = street("aabbc", 4, ["home=b:2", "home=*:1..2"])
    quotas = ["home=b:2", "home=a:1..", "home=c:1..", "home=*:..2"]
    assert list(map(str, problem.limits.quotas)) == quotas


def test_a_minimum_for_values_that_nobody_knows_yet_needs_their_list():
    with pytest.raises(elicit.ElicitError, match="Write one for each"):
        elicit.committee([], size=3, quotas=["home=*:1.."])
    limits = Limits(size=3, quotas=(Quota("age", "*", 1),), traits=(Trait("age", ("18+", "60+")),))
    assert expand_wildcards(Setup(limits=limits), True).quotas == (
        Quota("age", "18+", 1),
        Quota("age", "60+", 1),
    )


@pytest.mark.parametrize(
    ("homes", "quotas", "refusal"),
    [
        ([], ["home=a:4.."], "4 seats, and there are only 3"),
        ([], ["home=a:2..", "home=b:2"], "4 seats, and there are only 3"),
        ([], ["home=a:2..", "home=*:..1"], "cannot both be met"),
        ([("a", "b")] * 3, ["home=a:4..", "home=b:1.."], "4 seats"),
        ([], ["home=a:2..", "age=old:2.."], None),
        ([("a", "b")], ["home=a:2..", "home=b:2.."], None),
    ],
)
def test_minimums_that_no_joiners_could_meet_are_refused(homes, quotas, refusal):
    limits = Limits(size=3, quotas=tuple(map(Quota.parse, quotas)))
    setup = Setup(people=tuple(housed(homes)), limits=limits)
    if refusal:
        with pytest.raises(elicit.ElicitError, match=refusal):
            check_attainable(setup)
    else:
        assert check_attainable(setup) is None
