"""What an audit found."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    PASSED = "passed"
    NOTE = "note"  # nothing false is claimed, but the result is or may be short of the best
    FAILED = "failed"
    NOT_CHECKED = "not checked"


class Wrong(Exception):
    """A check failed, for this reason."""


@dataclass(frozen=True)
class Caveat:
    """What a check returns when it found nothing false, but shows less than its name suggests."""

    detail: str
    briefly: str  # a sentence for the conclusion
    status: Status = Status.NOTE


@dataclass(frozen=True)
class Check:
    """The outcome of one check."""

    name: str
    status: Status
    detail: str  # a sentence
    caveat: str = ""


@dataclass(frozen=True)
class Verdict:
    """The outcomes of all the checks that apply to a result."""

    checks: tuple[Check, ...]

    @property
    def holds(self) -> bool:
        """Whether every check was made, and none failed."""
        return all(check.status in (Status.PASSED, Status.NOTE) for check in self.checks)

    @property
    def conclusion(self) -> str:
        """The verdict in a few sentences, with the caveats of a result that holds."""
        if failed := self._named(Status.FAILED):
            return f"The result does not follow from the record. Failed: {failed}."
        if unchecked := self._named(Status.NOT_CHECKED):
            return f"The result is neither confirmed nor refuted. Not checked: {unchecked}."
        return " ".join(
            [
                "The selection meets the limits, and its counts and bounds follow from the record.",
                *(check.caveat for check in self.checks if check.caveat),
                "This says nothing of ties, or of the choice among equally proven selections.",
            ]
        )

    def _named(self, status: Status) -> str:
        return ", ".join(check.name for check in self.checks if check.status is status)
