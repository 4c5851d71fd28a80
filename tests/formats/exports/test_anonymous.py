from collections import Counter
from dataclasses import dataclass
from itertools import groupby

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.audit.verify import verify
from elicit.formats.exchange.record import read_record
from elicit.formats.exports.anonymous import anonymised
from elicit.formats.exports.export import FORMATS, export
from elicit.formats.tables.source import Source
from elicit.log import facts
from elicit.log.history import History
from elicit.log.validation import replay
from harness.groups import town
from tests.audit.histories import played, untidy_sessions


@given(untidy_sessions())
def test_an_anonymous_record_imports_and_verifies_with_the_same_fingerprints(history):
    data = export("s", history, "record", anonymous=True).data
    masked = read_record(Source("r.json", data)).history
    assert [r.fingerprint for r in masked.results] == [r.fingerprint for r in history.results]
    assert verify(masked, masked.results[-1]).holds


@settings(max_examples=25)
@given(untidy_sessions())
def test_no_format_keeps_a_name_an_id_or_a_trait_that_no_quota_counts(history):
    files = [export("s", history, format, anonymous=True) for format in FORMATS]
    files += [export("s", history, f, anonymous=True, answers=True) for f in ("csv", "json")]
    for file in files:
        assert not any(word in file.data for word in (b"own-id", b"Name ", b"secret")), (
            file.filename
        )


@given(untidy_sessions(), st.floats(0, 1))
def test_a_session_part_way_stands_where_it_stood(whole, share):
    def standing(one):
        counts = map(
            len, (one.people, one.options, one.rankings, one.answers, one.open, one.passed)
        )
        return one.phase, one.due, one.joining, one.limits, one.relaxed, one.rounds_used, *counts

    history = History(whole.setup, whole.log[: int(share * len(whole.log))])
    masked = anonymised(history)
    assert standing(replay(masked.setup, masked.log)) == standing(history)


@settings(max_examples=25)
@given(untidy_sessions())
def test_every_list_of_people_is_in_the_order_of_the_new_ids(history):
    masked = anonymised(history)
    lists = [[person.id for person in masked.setup.people]]
    for kind, stretch in groupby(masked.log, type):
        stretch = list(stretch)
        if kind is facts.Ranked:
            lists.append([fact.who for fact in stretch])
            lists += [tier for fact in stretch for tier in fact.ranking]
        elif kind is facts.Answered:
            lists.append([(fact.who, fact.about) for fact in stretch])
        elif kind is facts.Asked:
            lists += [fact.round.questions for fact in stretch]
        elif kind is facts.Decided:
            lists += [fact.result.selected for fact in stretch]
    assert all(list(one) == sorted(one) for one in lists)


def test_a_kind_of_fact_that_the_mask_does_not_know_is_never_exported(monkeypatch):
    @dataclass(frozen=True)
    class Praised:
        who: str

    history = played(*town(3, 12))
    apply = History.apply  # the log learns of the new fact, and the mask does not
    monkeypatch.setattr(History, "apply", lambda *a: isinstance(a[1], Praised) or apply(*a))
    history.log.append(Praised(next(iter(history.people))))
    with pytest.raises(AssertionError, match="Praised"):
        anonymised(history)


def test_who_gets_which_id_is_drawn_afresh_each_time():
    history = played(*town(3, 12))
    assert len(set(history.rankings.values())) == 3
    firsts = Counter(anonymised(history).rankings["person-1"] for _ in range(100))
    assert set(firsts) == set(history.rankings.values())
