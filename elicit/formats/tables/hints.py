"""What the user can say about a file that could be read in two ways, and how they are asked."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from elicit.model.errors import ElicitError, Message, Setting

DECIMALS = ("point", "comma")
LAYOUTS = ("items", "ranks", "approvals", "scores")
TABLES = ("people", "projects", "options", "quotas", "rankings", "answers", "distances")
_COLUMN = re.compile(rf"\s*(?:({'|'.join(TABLES)})\.)?([a-z]+)\s*=(.*)", re.IGNORECASE | re.DOTALL)
_HEADINGS = re.compile(rf"({'|'.join(TABLES)})=(none|[1-9]\d{{0,6}})")
_MOST_ANSWERS = 12

Flag = tuple[str, str]  # a field of `Hints`, and a value for it


class Pointer(NamedTuple):
    """One --column. With no table it serves each that has such a column."""

    table: str
    role: str
    heading: str  # or @B for the second column, or nothing for none

    @classmethod
    def parse(cls, text: str) -> "Pointer":
        if not (found := _COLUMN.fullmatch(text)):
            raise _unreadable("column", text, "ROLE=HEADING, as in cost=Sum")
        return cls((found[1] or "").lower(), found[2].lower(), found[3].strip())


@dataclass(frozen=True, kw_only=True)
class Hints:
    """What the user has said of their files. Each field is a flag, and serves every file."""

    encoding: str = ""  # of text that is not Unicode, such as cp1250
    decimal: str = ""  # one of DECIMALS: the mark that 1,200 and 1.200 are read by
    sheet: str = ""
    survey_question: str = ""  # part of its wording, or its number among the ranking questions
    layout: str = ""  # one of LAYOUTS: what the cells of a table of rankings hold
    keep: Sequence[str] = ()  # columns to store as traits, though no limit names them
    column: Sequence[str] = ()  # each [TABLE.]ROLE=HEADING
    blank: Sequence[str] = ()  # cells that mean "not ranked"
    grade: Sequence[str] = ()  # the words of a scale, best first
    headings: Sequence[str] = ()  # each TABLE=ROW, or TABLE=none

    def __post_init__(self) -> None:
        for name, allowed in (("decimal", DECIMALS), ("layout", LAYOUTS)):
            if (value := getattr(self, name)) and value not in allowed:
                refusal = f" cannot be {value!r}. Use {' or '.join(allowed)}."
                raise ElicitError(Message(Setting(name), refusal))
        for text in self.headings:
            if not _HEADINGS.fullmatch(text):
                form = f"TABLE=ROW or TABLE=none, where TABLE is one of {', '.join(TABLES)}"
                raise _unreadable("headings", text, form)

    def pointers(self, table: str) -> list[Pointer]:
        """The uses of --column that may serve this table."""
        return [one for one in map(Pointer.parse, self.column) if one.table in ("", table)]

    def heading_row(self, table: str) -> str:
        """The number of its row of headings, or "none", if the user has said which."""
        return dict(text.split("=") for text in self.headings).get(table, "")

    def plus(self, flags: Iterable[Flag]) -> "Hints":
        """These hints with more flags. One that repeats is added to, and any other replaced."""
        changes: dict[str, Any] = {}
        for name, value in flags:
            before = changes.get(name, getattr(self, name))
            changes[name] = value if isinstance(before, str) else (*before, value)
        return replace(self, **changes)


NO_HINTS = Hints()


class Resolution(NamedTuple):
    """One way to settle an ambiguity: what would be the case, and the flags that say so."""

    meaning: str  # reads on from "If"
    flags: Sequence[Flag]

    @classmethod
    def of(cls, meaning: str, **flags: str) -> "Resolution":
        return cls(meaning, list(flags.items()))

    @property
    def sentence(self) -> str:
        return self.meaning[0].upper() + self.meaning[1:]

    @property
    def typed(self) -> str:
        """The flags as a shell takes them."""
        return " ".join(str(Setting(name, _typed(text))) for name, text in self.flags)

    @property
    def advice(self) -> Message:
        """The last sentence of a warning, for a reader to whom this applies."""
        return Message(f"If {self.meaning}, ", self)

    def __str__(self) -> str:
        return f"add {self.typed}"


class Ambiguity(ElicitError):
    """A refusal that a hint settles. A front end can put it as a question, and read again."""

    def __init__(self, question: str, answers: Iterable[Resolution], table: str = "") -> None:
        super().__init__(question)
        self.answers, self.table = list(answers)[:_MOST_ANSWERS], table

    @property
    def question(self) -> str:
        """The sentence without the ways to settle it."""
        return Message(*self.args)

    def __str__(self) -> str:
        ways = "; ".join(f"if {one.meaning}, {one}" for one in self.answers)
        return f"{self.question} {ways[:1].upper()}{ways[1:]}".strip()


def _unreadable(flag: str, text: str, form: str) -> ElicitError:
    return ElicitError(Message("Cannot read ", Setting(flag), f" {text}. Write {form}."))


def _typed(text: str) -> str:
    """The text as a shell takes it: in double quotes where safe, as Windows knows no others."""
    if re.fullmatch(r"[\w.-][\w.=@/-]*", text):
        return text
    if re.search(r'["$`!\\]', text):
        return shlex.quote(text)
    return re.sub(r"^([\w.]+=)?(.*)", r'\1"\2"', text)
