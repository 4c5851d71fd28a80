"""The whole session as versioned JSON: its set-up, its log, and its latest result."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import msgspec

from elicit.formats.tables.source import Source
from elicit.log import codec
from elicit.log.facts import Fact
from elicit.log.history import History
from elicit.log.validation import replay
from elicit.model.errors import ElicitError
from elicit.model.fingerprint import fingerprint
from elicit.model.problem import Setup
from elicit.model.result import Result

T = TypeVar("T")

VERSION = 2
_KEYS = ("version", "name", "setup", "log", "result")
_MAKE_ONE = "Make one with: elicit export NAME --format record"


@dataclass(frozen=True)
class Record:
    name: str
    history: History


@dataclass(frozen=True)
class Claim(Record):
    """A record, with the result that it states at its top. Nothing says yet that it is true."""

    result: Result


def write_record(name: str, history: History) -> str:
    """One person, option or log entry a line, so that a reader can search and compare records."""
    setup = {
        key: _block("[]", map(_json, value), 2) if key in ("people", "items") else _json(value)
        for key, value in codec.encode(history.setup).items()
    }
    result = codec.encode(history.results[-1]) if history.results else {}
    parts = {
        "version": _json(VERSION),
        "name": _json(name),
        "result": _object({k: _json(v) for k, v in result.items()}, 1) if result else "null",
        "setup": _object(setup, 1),
        "log": _block("[]", (_json(codec.encode_fact(fact)) for fact in history.log), 1),
    }
    return _object(parts, 0) + "\n"


def read_record(source: Source) -> Record:
    """A session to go on with. A record that was changed after a result is refused."""
    record, stated = _read(source)
    history = record.history
    intact = stated == (history.results[-1] if history.results else None)
    for number, result in enumerate(history.results, 1):
        then = history.as_decided(number)
        intact &= result.fingerprint == fingerprint(then.problem(), then.answers, result)
    if not intact:
        raise ElicitError(
            f"{source.name} was changed after it was exported: its result no longer matches the "
            "rest. Use the original, or see what is wrong with: elicit verify"
        )
    return record


def read_claim(source: Source) -> Claim:
    """A result to verify, read as it stands so that the audit can say what is wrong with it."""
    record, stated = _read(source)
    if stated is None or not record.history.results:
        raise ElicitError(
            f"{source.name} has no result to verify. Export it again when the session is done."
        )
    return Claim(record.name, record.history, stated)


def _read(source: Source) -> tuple[Record, Result | None]:
    try:
        data = _parsed(source.data)
        setup = _decoded(data["setup"], Setup)
        history = replay(setup, (_fact(entry, n) for n, entry in enumerate(data["log"], 1)))
        stated = None if data["result"] is None else _decoded(data["result"], Result)
    except ElicitError as error:
        raise ElicitError(f"Cannot read the record {source.name}. {error}") from None
    return Record(data["name"], history), stated


def _parsed(content: bytes) -> dict[str, Any]:
    try:
        # Windows shells save what a command prints as UTF-16.
        data = _with_raw_log(content.decode(json.detect_encoding(content)))
    except UnicodeError:
        raise ElicitError("It is not Unicode text. Use the file as it was exported.") from None
    except (msgspec.DecodeError, RecursionError) as error:
        raise ElicitError(f"It is damaged, or not JSON ({error}). {_MAKE_ONE}") from None
    version = data.get("version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise ElicitError(f'It has no "version" that is a whole number. {_MAKE_ONE}')
    if version > VERSION:
        raise ElicitError(
            f"It has version {version}, and this release reads up to {VERSION}. Upgrade elicit."
        )
    if missing := [key for key in _KEYS if key not in data]:
        raise ElicitError(f'It has no "{missing[0]}". {_MAKE_ONE}')
    if not isinstance(data["name"], str) or not isinstance(data["log"], list):
        raise ElicitError(f'Its "name" must be text, and its "log" a list. {_MAKE_ONE}')
    return dict(data)


def _with_raw_log(text: str) -> Any:
    """The log's entries wait as text: parsed all at once, the largest would take two gigabytes."""
    try:
        parts = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        log = msgspec.json.decode(parts.pop("log"), type=list[msgspec.Raw])
    except (msgspec.ValidationError, KeyError):
        return msgspec.json.decode(text)  # no record, and the caller says why
    return {key: msgspec.json.decode(part) for key, part in parts.items()} | {"log": log}


def _decoded(data: object, kind: type[T]) -> T:
    value = codec.decode(data, kind)
    _require_known(data, codec.encode(value))
    return value


def _fact(raw: msgspec.Raw, number: int) -> Fact:
    try:
        entry = msgspec.json.decode(raw)
        fact = codec.decode_fact(entry)
        _require_known(entry, codec.encode_fact(fact))
    except (ElicitError, msgspec.DecodeError, RecursionError) as error:
        raise ElicitError(f"Entry {number} of the log cannot be right. {error}") from None
    return fact


def _require_known(given: object, understood: Any) -> None:
    """Decoding skips unknown fields, and a misspelt "quotas" must not come to mean none."""
    if isinstance(given, dict):
        for key, value in given.items():
            if key not in understood:
                raise ElicitError(f'The field "{key}" is unknown. Correct it, or upgrade elicit.')
            _require_known(value, understood[key])
    elif isinstance(given, list) and given and isinstance(given[0], dict):
        for one, read in zip(given, understood, strict=True):
            _require_known(one, read)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _object(fields: Mapping[str, str], depth: int) -> str:
    return _block("{}", (f'"{key}": {value}' for key, value in fields.items()), depth)


def _block(brackets: str, lines: Iterable[str], depth: int) -> str:
    indent = "\n" + "  " * depth
    body = ",".join(f"{indent}  {line}" for line in lines)
    return f"{brackets[0]}{body}{indent}{brackets[1]}" if body else brackets
