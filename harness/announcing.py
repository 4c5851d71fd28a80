"""The real command line, which also tells a pipe when an activity begins and ends.

A kill at a blindly random moment would nearly always land in a process that is idle or starting.
`harness.victims` loads this module once, and forks a process from it for each command.
"""

import os
import pkgutil
from datetime import datetime
from functools import partial, wraps
from importlib import import_module
from inspect import iscoroutinefunction

import alembic.command  # noqa: F401

import elicit
from elicit.mail import sender
from elicit.sessions.journal import Journal
from elicit.sessions.session import Session
from elicit.store import schema
from elicit.terminal import running
from elicit.terminal.commands import control
from elicit.terminal.main import main
from elicit.web import pages

ACTIVITIES = {
    "saving": (Session, "answer_all"),
    "ranking": (Session, "rank"),
    "computing": (Session, "_step"),
    "creating": (schema, "_upgrade"),
    "migrating": (schema, "_upgrade"),
    "writing": (Journal, "_write"),
    "expiring": (Journal, "write_timed"),
    "mailing": (sender.MailSender, "_attempt"),
}

for module in pkgutil.walk_packages(elicit.__path__, "elicit."):
    if not module.name.endswith("__main__"):
        import_module(module.name)
pages.warm_up()


def announce(pipe, activity, owner, name):
    real = getattr(owner, name)
    assert iscoroutinefunction(real)

    @wraps(real)
    async def announced(*arguments, **keywords):
        pipe.send((os.getpid(), activity, 1))
        try:
            return await real(*arguments, **keywords)
        finally:
            pipe.send((os.getpid(), activity, -1))

    setattr(owner, name, announced)


def run(words, pipe, clock_file):
    def clock():
        return datetime.fromisoformat(clock_file.read_text())

    running.connect, control.system_clock = partial(elicit.connect, clock=clock), clock
    sender._POLL = 0.1
    for activity, place in ACTIVITIES.items():
        announce(pipe, activity, *place)
    main(words)
