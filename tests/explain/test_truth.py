"""The sentences of real results, read as people read them and checked by brute force."""

import re

from hypothesis import given, settings

from elicit.explain import guarantee, outcome
from elicit.explain.scale import Scale
from elicit.explain.summary import summarise
from tests.methods import instances
from tests.methods.frugal.test_frugal import contenders, content, frugal_instance


def told(instance, rng):
    """Some people leave, and some meetings are cut short."""
    passed = frozenset(instances.some(rng, instance.problem.rankings, rng.choice([0, 0, 0.3])))
    instance = instance.changed(passed=passed).ruled(max_rounds=[None, None, 0, 1][rng.integers(4)])
    return summarise(instance.problem, instance.run().result)


def distances(instance, selected):
    """Of those who got something."""
    voters = [who for who, ranking in instance.problem.rankings.items() if ranking]
    got = {
        w: [instance.table[w, one] for one in selected if (w, one) in instance.table]
        for w in voters
    }
    return {who: min(own) for who, own in got.items() if own}


def count(sentences, words):
    return sum(int(one.split()[0]) for one in sentences if words in one and one[0].isdigit())


@settings(max_examples=120)
@given(instances.seeds)
def test_under_frugal_every_count_and_step_is_true(rng):
    instance = frugal_instance(rng)
    summary = told(instance, rng)
    selected, said = (
        summary.result.selected,
        [one.sentence for one in outcome.served_groups(summary)],
    )
    assert count(said, " got ") + count(said, " served ") + count(said, " seat") == summary.people

    got, best = distances(instance, selected), content(instance, contenders(instance))
    others = [far for who, far in got.items() if best.isdisjoint((who, one) for one in selected)]
    lower = count(said, "at least") + count(said, "another of")
    assert lower == len(others)
    assert count(said, "nearly as well") <= sum(far <= instances.SCALE / 4 for far in others)
    assert count(said, "at least") <= sum(far <= instances.SCALE / 2 for far in others)
    assert count(said, "got nothing") == instance.left_out(selected)
    assert not (instance.left_out(selected) and any(one.startswith("All of") for one in said))
    if any("leaves out fewer." in one and "No choice" in one for one in said):
        assert instance.left_out(selected) == min(map(instance.left_out, instance.selections))

    claim = guarantee.guarantee(summary)
    steps = {
        words: value
        for value, words in Scale.of(instance.problem.kind, instance.problem.rules).labels
    }
    aside = re.search(r"aside the (\d*)|but for (\d+)", claim)
    spare = int(aside[1] or aside[2] or 1) if aside else 0
    if claim.startswith("Everybody has"):
        assert len(others) + instance.left_out(selected) == spare
    if claim.startswith("Everybody who got something"):
        assert not others
    if worst := re.search("at worst “(.*?)”", claim):
        unheard = count(outcome.circumstances(summary), "not heard")
        beyond = sum(far > steps[worst[1]] for far in others) + instance.left_out(selected)
        assert beyond <= spare + unheard
        if "has a better worst case" in claim:
            assert instance.optimum(spare) >= steps[worst[1]]
    if least := re.search("better than “(.*?)”", claim):
        assert instance.optimum(spare) >= steps[least[1]]


@given(instances.seeds)
def test_under_certified_every_number_is_true(rng):
    instance = [instances.budget, instances.shortlist, instances.committee][rng.integers(3)](rng)
    instance = instance.ruled(assume_nothing=True)
    summary = told(instance, rng)
    selected, claim = summary.result.selected, guarantee.guarantee(summary)
    news = " ".join(one.sentence for one in outcome.served_groups(summary))
    if near := re.search(r"at least (\d+) of \d+, the result is no farther than (\d+)", news):
        assert sum(far <= int(near[2]) for far in instance.served(selected)) >= int(near[1])
    aside = re.search(r"aside the (\d*)", claim)
    spare = int(aside[1] or 1) if aside else 0
    if worst := re.search(r"farther than (\d+)", claim):
        assert instance.cost(selected, spare) <= int(worst[1])
    if least := re.search(r"better than (\d+)", claim):
        assert instance.optimum(spare) >= int(least[1])
