"""The flags of the commands that read files, and asking what a file leaves open."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

from elicit.formats.tables.columns import ColumnLog, refuse_unfollowed
from elicit.formats.tables.hints import DECIMALS, LAYOUTS, Ambiguity, Hints, Resolution
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError
from elicit.terminal.interview.keyboard import interruptible
from elicit.terminal.invocation import advise
from elicit.terminal.screen import err, working
from elicit.terminal.streams import at_keyboard

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")


class _File(click.ParamType[Source]):
    name = "file"

    def convert(self, value: Any, param: object, ctx: object) -> Source:
        return value if isinstance(value, Source) else Source.from_path(value)

    def shell_complete(self, ctx: object, param: object, incomplete: str) -> list[CompletionItem]:
        return [CompletionItem(incomplete, type="file")]


FILE = _File()


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    """One decorator for several options, which the help lists in this order."""

    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


# Each is named as the field of `Hints` that it fills.
table_hints = together(
    click.option(
        "--encoding", default="", metavar="NAME", help="Of text that is not Unicode, as cp1250."
    ),
    click.option(
        "--decimal",
        type=click.Choice(DECIMALS),
        callback=lambda ctx, param, value: value or "",
        help="The decimal mark, where 1,200 could be read in two ways.",
    ),
    click.option("--sheet", default="", metavar="NAME", help="Which sheet of a workbook."),
    click.option(
        "--column",
        multiple=True,
        metavar="ROLE=HEADING",
        help="What a column is, as cost=Sum, name=Title or who=Pupil. Repeatable.",
    ),
    click.option(
        "--headings",
        multiple=True,
        metavar="TABLE=ROW",
        help="Where the headings are, as projects=3 or rankings=none. Repeatable.",
    ),
)
survey_hints = together(
    click.option(
        "--survey-question",
        default="",
        metavar="TEXT",
        help="Which ranking question of a survey: its number, or part of its wording.",
    ),
    click.option(
        "--layout",
        type=click.Choice(LAYOUTS),
        callback=lambda ctx, param, value: value or "",
        help="What the cells of the rankings hold.",
    ),
    click.option(
        "--blank", multiple=True, metavar="TEXT", help="A cell that means not ranked. Repeatable."
    ),
    click.option(
        "--grade", multiple=True, metavar="TEXT", help="A score in words. Repeat it, best first."
    ),
)


def read_asking(read: Callable[[Hints, ColumnLog], T], hints: Hints) -> T:
    """Read files, and pass on the warnings. At a keyboard a doubt is asked, and else refused."""
    answers: list[Resolution] = []
    while True:
        try:
            with working("Reading"):
                found = read(hints, remarks := ColumnLog())
            break
        except Ambiguity as doubt:
            answers.append(_answer(doubt))
            hints = hints.plus(answers[-1].flags)
    refuse_unfollowed(hints, remarks)
    if answers:
        err.say("Next time, add: ", (" ".join(answer.typed for answer in answers), "bold"))
    for warning in remarks.warnings:
        err.warn(warning)
    return found


def _answer(doubt: Ambiguity) -> Resolution:
    menu = {str(number): answer for number, answer in enumerate(doubt.answers, 1)}
    if menu and at_keyboard() and sys.stderr.isatty():
        err.say(doubt.question)
        for number, answer in menu.items():
            err.say(f"  {number}  ", answer.sentence)
        while reply := _reply():
            if reply in menu:
                return menu[reply]
    error = ElicitError(doubt.question)
    for answer in doubt.answers:
        advise(error, f"If {answer.meaning}, add:", answer.typed)
    raise error from None


def _reply() -> str:
    with interruptible():
        click.echo("Type a number, or only Enter to stop: ", nl=False, err=True)
        return sys.stdin.readline().strip()
