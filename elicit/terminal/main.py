"""The `elicit` command. It imports next to nothing, so that help and typing mistakes are quick."""

import errno
import gc
import os
import shutil
import sys
import textwrap
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any, NoReturn

import click

from elicit.model.errors import ElicitError
from elicit.terminal.invocation import INTERRUPTED, Command, db_option
from elicit.terminal.streams import prepare_streams, safe

# Under each heading: a command, where it is in this package, and its line in the help.
_SECTIONS = {
    "Begin": {
        "demo": ("commands.demo:demo", "Try it on a made-up group, in a minute."),
        "new": ("commands.new:new", "Set up a committee, a budget or a shortlist."),
        "photo": ("commands.photos:photo", "Give the projects photos."),
    },
    "Collect rankings and answers": {
        "interview": ("commands.interview:interview", "Ask people at this keyboard."),
        "resume": ("commands.interview:interview", "Another name for interview."),
        "serve": ("commands.serve:serve", "Ask people on their own phones."),
        "links": ("commands.serve:links", "List everybody's personal link."),
        "invite": ("commands.mailing:invite", "Mail people their links."),
        "sheets": ("commands.paper:sheets", "Print ballots or questions, for paper."),
        "ballots": ("commands.ballots:ballots", "Enter rankings from a file, or from paper."),
        "answer": ("commands.answering:answer", "Enter or correct answers."),
        "simulate": ("commands.answering:simulate", "Answer every round from a table."),
    },
    "Look": {
        "list": ("commands.inspection:list_sessions", "List the sessions."),
        "status": ("commands.inspection:status", "Show where a session stands."),
        "mail": ("commands.mailing:mail", "Show what mail was sent or refused."),
        "questions": ("commands.inspection:questions", "List the open questions."),
        "result": ("commands.inspection:result", "Show the selection and its guarantee."),
    },
    "Steer": {
        "start": ("commands.control:start", "Go on without the missing people."),
        "drafts": ("commands.control:drafts", "See who is mid-ballot, or count their drafts."),
        "schedule": ("commands.control:schedule", "Set or move the deadlines."),
        "withdraw": ("commands.control:withdraw", "Remove someone."),
        "pass": ("commands.control:pass_over", "Keep someone, but ask them no more."),
        "relax": ("commands.control:relax", "Loosen quotas that can no longer be met."),
        "finish": ("commands.control:finish", "Stop asking, and decide on what is known."),
        "reopen": ("commands.control:reopen", "Go back to the questions, or to ranking."),
    },
    "Correct": {
        "amend": ("commands.correcting:amend", "Correct a name or a price, or who will serve."),
        "add": ("commands.correcting:add", "Add an option, or bring back a struck one."),
        "strike": ("commands.correcting:strike", "Take an option off the ballot."),
        "admit": ("commands.correcting:admit", "Let in a latecomer, or someone withdrawn."),
    },
    "Keep and check": {
        "export": ("commands.database:export", "Write a report, a table or the record."),
        "import": ("commands.database:import_record", "Bring in a session from its record."),
        "verify": ("commands.verify:verify", "Check a record's result, with no database."),
        "backup": ("commands.database:backup", "Copy the database, even while it is in use."),
        "rename": ("commands.database:rename", "Give a session another name."),
        "duplicate": ("commands.database:duplicate", "Copy a set-up, for a rehearsal."),
        "erase": ("commands.database:erase", "Remove a session for good."),
    },
}
_COMMANDS = {name: place for rows in _SECTIONS.values() for name, (place, _) in rows.items()}


class _Elicit(click.Group, Command):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in _COMMANDS:
            if ctx.resilient_parsing or name.startswith("-"):
                return None
            from elicit.model.names import suggestion

            ctx.fail(f"There is no command {name!r}.{suggestion(name, _COMMANDS)}")
        module, _, attribute = _COMMANDS[name].partition(":")
        found: click.Command = getattr(_load(f"elicit.terminal.{module}"), attribute)
        return found

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _COMMANDS))
        for heading, rows in _SECTIONS.items():
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(width), line) for name, (_, line) in rows.items()])

    def invoke(self, ctx: click.Context) -> Any:
        """The one place where a failure becomes a sentence and an exit code."""
        prepare_streams()
        try:
            return super().invoke(ctx)
        except ElicitError as error:
            _stop(1, f"Error: {error}", *getattr(error, "__notes__", ()))
        except KeyboardInterrupt:
            _stop(INTERRUPTED, "", "Stopped. What was saved stays saved.")
        except MemoryError:
            _stop(1, "Error: The computer ran out of memory. What was saved stays saved.")
        except OSError as error:
            if error.errno == errno.EPIPE:
                raise  # the reader has gone, and click leaves quietly
            _drop_unwritten_output()
            what = error.filename or "Reading or writing"
            _stop(1, f"Error: {what} failed ({error.strerror}). What was saved stays saved.")


def _load(module: str) -> ModuleType:
    """Searching freshly imported libraries for garbage would take a third of a short command."""
    if module in sys.modules:
        return sys.modules[module]
    gc.disable()
    try:
        return import_module(module)
    finally:
        gc.freeze()
        gc.enable()


def _drop_unwritten_output() -> None:
    """Python would try it again on leaving, and print a traceback."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _stop(code: int, *lines: str) -> NoReturn:
    with suppress(OSError):  # the terminal may be gone
        for line in map(safe, lines):
            if sys.stderr.isatty() and not line.startswith(" "):  # an indented one is to paste
                width = shutil.get_terminal_size().columns
                line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
            print(line, file=sys.stderr, flush=True)
    raise click.exceptions.Exit(code)


@click.group(
    "elicit",
    cls=_Elicit,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="elicit demo\n"
    "elicit new panel --people people.csv --size 5\n"
    "elicit interview panel\n"
    "elicit new --help",
)
@db_option
@click.version_option(package_name="fair-elicit", message="elicit %(version)s")
def main() -> None:
    """Choose a fair committee, or projects within a budget, from rankings and a few questions."""
