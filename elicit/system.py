"""What differs between Linux, macOS and Windows.

Only Linux is tried. The others are tested with fakes, and `make lint` type-checks all three.
"""

import re
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

_WIPE = "\x1b[H\x1b[2J\x1b[3J"  # the screen, then the scrollback into which some terminals move it
_LINUX_ROUTES = Path("/proc/net/route")


def shell_line(words: Iterable[str]) -> str:
    """These words as one would type them into this system's shell."""
    if sys.platform == "win32":
        return " ".join(map(_quoted_for_windows, words))
    return shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    """For both PowerShell and cmd where one spelling suits both, and else for PowerShell."""
    if re.fullmatch(r"[\w=:./\\+-]+", word):
        return word
    if re.search(r'[$`"“”„]', word):  # between double quotes, PowerShell acts on these
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    return '"' + re.sub(r"\\+$", r"\g<0>\g<0>", word) + '"'


def wipe(terminal: IO[str], *, obeys_codes: bool) -> None:
    """Clear the screen and its scrollback."""
    terminal.flush()
    if sys.platform == "win32":
        subprocess.run("cls", shell=True, stdout=terminal, check=False)
    if obeys_codes:
        terminal.write(_WIPE)
        terminal.flush()


def drop_typed_ahead() -> None:
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    else:
        import termios

        with suppress(termios.error, OSError):
            termios.tcflush(sys.stdin, termios.TCIFLUSH)


def stop_signals() -> list[signal.Signals]:
    """The signals to stop on that an event loop can wait for. Windows cancels its task instead."""
    return [] if sys.platform == "win32" else [signal.SIGINT, signal.SIGTERM]


def allow_open_files(wanted: int) -> int:
    """Raise the limit on open files, and return how many of these we may have.

    Many systems start a program with a limit of 256 or 1,024.
    """
    if sys.platform == "win32":
        return wanted
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    soft, hard = (wanted if limit == resource.RLIM_INFINITY else limit for limit in limits)
    allowed = min(wanted, hard)
    while allowed > soft:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, limits[1]))
            return allowed
        allowed = allowed * 3 // 4  # macOS has a ceiling of its own, below the one that it states
    return min(wanted, soft)


def default_routes() -> list[str]:
    """The interfaces with a default route, best first: by name, or on Windows by address.

    This reads the routing table, and sends nothing.
    """
    try:
        if sys.platform == "win32":
            # Its headings are translated. A row: destination, mask, gateway, interface, metric.
            row = r"^ *0\.0\.0\.0 +0\.0\.0\.0 +\S.* ([\d.]+) +(\d+)\s*$"
            return _by_metric(re.findall(row, _output_of("route", "print", "-4"), re.MULTILINE))
        if sys.platform == "linux":
            rows = map(str.split, _LINUX_ROUTES.read_text().splitlines())
            return _by_metric((row[0], row[6]) for row in rows if row[1] == row[7] == "00000000")
        # A row: "default", a gateway, flags (G for a true gateway), perhaps counts, the interface.
        row = r"^default +\S+ +\w*G\w* +(?:\d+ +)*([a-z]\w*)"
        return re.findall(row, _output_of("/usr/sbin/netstat", "-rn", "-f", "inet"), re.MULTILINE)
    except (OSError, subprocess.SubprocessError):
        return []


def _by_metric(routes: Iterable[tuple[str, str]]) -> list[str]:
    return [interface for interface, _ in sorted(routes, key=lambda route: int(route[1]))]


def _output_of(*command: str) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=5)
    return done.stdout.decode("ascii", "replace")
