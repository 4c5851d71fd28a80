"""A terminal that several people may share."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from elicit import system
from elicit.terminal.screen import Screen, err, out, text

UNDO, SKIP, QUIT = ("u", "undo"), ("s", "skip"), ("q", "quit")
YES, NO = ("y", "yes"), ("n", "no")


class Quit(Exception):
    """The person asked to stop, or the input ended."""


class Keyboard:
    """Reads lines, and keeps no history in which the next person could look up an answer."""

    def __init__(self) -> None:
        # On standard error, `elicit interview > result.txt` captures the result and no answer.
        self.screen: Screen = err if sys.stderr.isatty() else out

    def read(self, prompt: str, keys: str = "") -> str:
        """One line, below a reminder of the `keys` that apply. Raises `Quit` for q."""
        if keys:
            self.screen.say()
            self.screen.say((keys, "dim"))
        with interruptible():
            self.screen.console.print(text((prompt, "bold cyan"), " "), end="", soft_wrap=True)
            line = sys.stdin.readline()
        if not line:
            self.screen.say()
        if not line or line.strip().lower() in QUIT:
            raise Quit
        return line.strip()

    def caution(self, problem: str | Exception) -> None:
        self.screen.say((str(problem), "yellow"))

    def acknowledge(self, message: str) -> None:
        self.screen.say((message, "green"))

    @contextmanager
    def private(self) -> Iterator[None]:
        """However this ends, leave nothing for the next person to read."""
        self._wipe()
        try:
            yield
        finally:
            self._wipe()
            system.drop_typed_ahead()  # one Enter too many must not open the next person's turn

    def _wipe(self) -> None:
        with suppress(OSError):  # the terminal may be gone
            console = self.screen.console
            system.wipe(console.file, obeys_codes=not console.legacy_windows)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl-C end a blocking read. asyncio would put it off until the next await."""
    deferring = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, deferring)
