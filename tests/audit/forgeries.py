"""Records that were changed by somebody who knows how to seal them again."""

from dataclasses import replace

from elicit.audit.verdict import Status
from elicit.audit.verify import verify
from elicit.log import facts
from elicit.log.history import History
from elicit.model.result import Ending
from tests.audit.histories import sealed


def forged(history, log=None, setup=None, seconds=600, **changes):
    """The verdict on a careful forgery: both copies of the result agree, and so does its seal."""
    log = (log or history.log)[:-1] + [facts.Finished()] * (
        changes.get("ending") is Ending.FINISHED
    )
    history = History(setup or history.setup, [*log, history.log[-1]])
    claim = sealed(history, replace(history.results[-1], **changes))
    return verify(History(history.setup, [*log, facts.Decided(claim)]), claim, seconds=seconds)


def named(verdict, status=Status.FAILED):
    return {check.name: check.detail for check in verdict.checks if check.status is status}
