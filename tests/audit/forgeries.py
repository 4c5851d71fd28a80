"""Records that were changed by somebody who knows how to seal them again."""

from dataclasses import replace
from unittest.mock import patch

from elicit.audit.covering import covering
from elicit.audit.verdict import Status
from elicit.audit.verify import verify
from elicit.log import facts
from elicit.log.history import History
from elicit.model.result import Ending
from tests.audit.histories import sealed

_PROOFS = {}


def _covering_once(allowed, reaches, may_miss, until, one_of=None):
    """The forgeries of one record mostly put the same questions to the solver."""
    masks = (allowed.barred, reaches, one_of)
    key = repr((allowed.options, allowed.limits, may_miss, reaches.shape))
    key = (key, *(None if mask is None else mask.tobytes() for mask in masks))
    if key not in _PROOFS:
        _PROOFS[key] = covering(allowed, reaches, may_miss, until, one_of)
    return _PROOFS[key]


def forged(history, log=None, setup=None, seconds=600, **changes):
    """The verdict on a careful forgery: both copies of the result agree, and so does its seal."""
    log = (log or history.log)[:-1] + [facts.Finished()] * (
        changes.get("ending") is Ending.FINISHED
    )
    history = History(setup or history.setup, [*log, history.log[-1]])
    claim = sealed(history, replace(history.results[-1], **changes))
    record = History(history.setup, [*log, facts.Decided(claim)])
    with patch("elicit.audit.case.covering", _covering_once if seconds else covering):
        return verify(record, claim, seconds=seconds)


def named(verdict, status=Status.FAILED):
    return {check.name: check.detail for check in verdict.checks if check.status is status}
