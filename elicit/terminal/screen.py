"""Print for people and for scripts. All text passes through `safe`, and none of it is markup."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rich.cells import cell_len, set_cell_size
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from elicit.terminal.streams import safe

Part = str | tuple[str, str]  # text, or text and its style
_READABLE_WIDTH = 100
_UNWRAPPED = 10_000
_CROPPED = Column(no_wrap=True, overflow="crop")


def text(*parts: Part) -> Text:
    return Text.assemble(*(safe(p) if isinstance(p, str) else (safe(p[0]), p[1]) for p in parts))


@dataclass(frozen=True)
class Screen:
    """One output stream. Lines are wrapped on a terminal, and whole in a pipe."""

    stderr: bool

    @property
    def console(self) -> Console:
        console = Console(stderr=self.stderr, markup=False, emoji=False, highlight=False)
        console.width = min(console.width, _READABLE_WIDTH) if console.is_terminal else _UNWRAPPED
        return console

    def say(self, *parts: Part, indent: int = 0) -> None:
        self.lines([text(*parts)], indent=indent)

    def lines(self, lines: Iterable[Text], *, indent: int = 0) -> None:
        console = self.console
        rows = [row for line in lines for row in line.wrap(console, console.width - indent)]
        for row in rows:
            row.rstrip()
            row.pad_left(indent if row else 0)
        console.print(Text("\n").join(rows), soft_wrap=True)

    def heading(self, title: str) -> None:
        self.say()
        self.say((title, "bold"))

    def warn(self, message: str, label: str = "Warning") -> None:
        self.say((f"{label}: ", "bold yellow"), message)

    def offer(self, purpose: str, command_line: str) -> None:
        """A command on a line of its own, unbroken, so that it can be pasted."""
        self.say(purpose)
        self.console.print(text("  ", (command_line, "cyan")), soft_wrap=True)

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[Part]], *, align: str = ""
    ) -> None:
        """`align` has < or > for each column. Empty headings and columns are left out."""
        cells = [[text(part) for part in row] for row in rows]
        used = [n for n, heading in enumerate(headings) if heading or any(row[n] for row in cells)]
        table = Table(box=None, pad_edge=False, show_header=any(headings), header_style="dim")
        for n in used:
            right = align[n : n + 1] == ">"
            table.add_column(
                text(headings[n]), justify="right" if right else "left", overflow="fold"
            )
        for row in cells:
            table.add_row(*(row[n] for n in used))
        self.show(table)

    def pairs(self, headings: tuple[str, str], rows: Sequence[tuple[str, str]]) -> None:
        """Two columns, a row a line. For thousands of rows, where `table` would take seconds."""
        cells = [(safe(left), safe(right)) for left, right in (headings, *rows)]
        width = max(cell_len(left) for left, _ in cells)
        first, *rest = (f"  {set_cell_size(left, width)}  {right}" for left, right in cells)
        self.say((first, "dim"))
        self.console.out("\n".join(rest))

    def show(self, renderable: RenderableType) -> None:
        console = self.console
        indented = Padding(renderable, (0, 0, 0, 2), expand=False)
        self.lines(
            Text.assemble(*((segment.text, segment.style or "") for segment in line))
            for line in console.render_lines(indented, pad=False)
        )


out = Screen(stderr=False)
err = Screen(stderr=True)


def print_json(value: object) -> None:
    sys.stdout.write(json.dumps(value, indent=2) + "\n")
    sys.stdout.flush()


@contextmanager
def working(doing: str) -> Iterator[Callable[[str], None]]:
    """Show that long work goes on, and yield a way to say how far it is."""
    console = err.console
    if not console.is_terminal or console.is_dumb_terminal:
        yield _log_when_slow()
        return
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    # A stand-in that is wider than its character would wrap the line, which then stays on screen.
    spinner, dots = ("dots", "…") if console.encoding.startswith("utf") else ("line", "...")
    columns = (
        SpinnerColumn(spinner),
        TextColumn("{task.description}" + dots, markup=False, table_column=_CROPPED),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(doing, total=None)
        yield lambda stage: progress.update(task, description=safe(stage))


def _log_when_slow(every: float = 2) -> Callable[[str], None]:
    last = time.monotonic()

    def report(stage: str) -> None:
        nonlocal last
        if time.monotonic() - last >= every:
            last = time.monotonic()
            err.say(f"{stage}…")

    return report
