import io
import sys

from elicit.formats.tables.source import Source
from elicit.model import capacity
from tests.formats.files import refusal


def test_a_file_is_known_by_its_name(tmp_path):
    (tmp_path / "people.csv").write_bytes(b"id\n")
    assert Source.from_path(tmp_path / "people.csv") == Source("people.csv", b"id\n")


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"\xff\xfe")))
    assert Source.from_path("-").data == b"\xff\xfe"


def test_what_cannot_be_read_is_named(tmp_path):
    assert "There is no file" in refusal(Source.from_path, tmp_path / "missing.csv")
    assert "is a folder" in refusal(Source.from_path, tmp_path)
    assert "Cannot read" in refusal(Source.from_path, tmp_path / ("long" * 100))


def test_too_large_a_file_or_upload_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(capacity, "FILE_BYTES", 2**20)
    (tmp_path / "big.csv").write_bytes(data := bytes(2**20 + 1))
    assert "big.csv is too large: the limit is 1 MB" in refusal(
        Source.from_path, tmp_path / "big.csv"
    )
    assert "too large" in refusal(Source, "upload", data)
