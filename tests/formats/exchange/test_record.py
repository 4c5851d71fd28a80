import json
from contextlib import suppress
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from elicit.audit.verify import verify
from elicit.formats.exchange.record import read_claim, read_record, write_record
from elicit.formats.exports.export import FORMATS, export
from elicit.formats.tables.source import Source
from elicit.log.history import History
from elicit.model.errors import ElicitError
from harness.groups import plane, town
from tests.audit.histories import play_on, played, untidy_sessions

ODD_VALUES = [None, True, -1, 0, 0.5, 10**400, -(10**400), 1e308, "", "p1", "NaN", "1E+999999999"]
ODD_VALUES += [[], [[]], [["p1", "p1"]], {}, {"fact": "reopened"}]


@cache
def sample(kind="committee"):
    made = (
        plane(10, size=2, quotas=["side=left:1..2"]) if kind == "committee" else town(5, 4, top=2)
    )
    return write_record("Café", played(*made))


def source(content):
    return Source("r.json", content if isinstance(content, bytes) else json.dumps(content).encode())


@given(untidy_sessions(), st.floats(0, 1))
def test_a_session_comes_back_as_it_left_at_any_point(history, share):
    for log in (history.log, history.log[: int(share * len(history.log))]):
        record = read_record(source(write_record("s", History(history.setup, log)).encode()))
        assert (record.name, record.history.setup, record.history.log) == ("s", history.setup, log)


def test_a_session_that_left_part_way_goes_on_to_the_same_result():
    problem, distances = town(20, 8, top=3)
    whole = played(problem, distances)
    text = write_record("s", History(whole.setup, whole.log[:30]))
    assert json.loads(text)["result"] is None
    assert play_on(read_record(source(text.encode())).history, distances).log == whole.log


def test_each_entry_of_the_log_is_a_line():
    lines = [line.strip(" ,") for line in sample().splitlines() if '"fact"' in line]
    assert list(map(json.loads, lines)) == json.loads(sample())["log"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_record_survives_a_windows_shell(encoding):
    record = read_record(source(sample().replace("\n", "\r\n").encode(encoding)))
    assert json.loads(write_record(record.name, record.history)) == json.loads(sample())


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda data: data.update(version=3), "version 3.*Upgrade"),
        (lambda data: data.update(version=True), 'no "version"'),
        (lambda data: data.pop("log"), 'no "log"'),
        (lambda data: data["setup"]["limits"].update(qoutas=[]), '"qoutas" is unknown'),
        (lambda data: data["setup"]["people"][3].update(Name="x"), '"Name" is unknown'),
        (lambda data: data["log"][2].update(fact="voted"), "Entry 3.*'voted'"),
        (lambda data: data["log"][1].update(who="nobody"), "Entry 2.*no person 'nobody'"),
        (lambda data: data["log"][-2].update(value=101), "from 0 to 100"),
        (lambda data: data["log"][-2].update(value=1), "was changed"),
        (lambda data: data["result"].update(upper=1), "was changed"),
        (lambda data: data.update(result=None), "was changed"),
    ],
)
def test_a_faulty_record_is_refused_with_its_name_and_the_fault(edit, message):
    data = json.loads(sample())
    edit(data)
    with pytest.raises(ElicitError, match=f"r.json.*{message}"):
        read_record(source(data))


def test_the_claim_to_verify_is_the_result_at_the_top():
    data = json.loads(sample())
    data["result"]["upper"] = 1
    claim = read_claim(source(data))
    assert "upper bound" in verify(claim.history, claim.result).conclusion


def test_a_record_without_a_result_has_nothing_to_verify():
    data = json.loads(sample())
    with pytest.raises(ElicitError, match="no result to verify"):
        read_claim(source(data | {"log": data["log"][:-1]}))


@given(st.binary() | st.sampled_from([b"[" * 10**5, b'{"version": 1e999}', b'"\\ud800"', b"[]"]))
def test_other_bytes_get_a_clear_error(content):
    with pytest.raises(ElicitError, match=r"Cannot read the record r\.json"):
        read_record(source(content))


def places(node):
    """Every (container, key) within a JSON value."""
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else {0, len(node) - 1} & set(range(len(node))):
            yield node, key
            yield from places(node[key])


@settings(max_examples=400)
@given(st.sampled_from(["committee", "budget"]), st.data(), st.sampled_from(ODD_VALUES))
def test_any_value_anywhere_gives_a_session_a_verdict_or_a_clear_error(kind, drawn, value):
    data = json.loads(sample(kind))
    node, key = drawn.draw(st.sampled_from(list(places(data))))
    node[key] = value
    with suppress(ElicitError):
        claim = read_claim(source(data))
        assert verify(claim.history, claim.result).checks[-1].name == "fingerprint"
        record = read_record(source(data))
        for format in FORMATS:
            assert export(record.name, record.history, format).data
