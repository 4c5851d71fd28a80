"""Choose a fair committee, or projects within a budget, from rankings and a few questions.

These names are the whole public interface; see docs/python.md. Each loads on first use, so that
the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from elicit.formats.intake import read
    from elicit.model.builders import budget, committee, shortlist
    from elicit.model.errors import ElicitError
    from elicit.model.limits import Cap, Clash, Quota
    from elicit.model.options import Option, Person
    from elicit.model.problem import Problem, Rules
    from elicit.model.questions import Question, Round
    from elicit.model.result import Result
    from elicit.sessions.database import Database, connect
    from elicit.sessions.in_memory import run, steps
    from elicit.sessions.session import Session

__all__ = [
    "Cap",
    "Clash",
    "Database",
    "ElicitError",
    "Option",
    "Person",
    "Problem",
    "Question",
    "Quota",
    "Result",
    "Round",
    "Rules",
    "Session",
    "budget",
    "committee",
    "connect",
    "read",
    "run",
    "shortlist",
    "steps",
]

_HOMES = {
    "model.builders": ("budget", "committee", "shortlist"),
    "model.errors": ("ElicitError",),
    "model.limits": ("Cap", "Clash", "Quota"),
    "model.options": ("Option", "Person"),
    "model.problem": ("Problem", "Rules"),
    "model.questions": ("Question", "Round"),
    "model.result": ("Result",),
    "formats.intake": ("read",),
    "sessions.database": ("Database", "connect"),
    "sessions.session": ("Session",),
    "sessions.in_memory": ("run", "steps"),
}

if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"elicit.{home}"), name)
        raise AttributeError(f"module 'elicit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
