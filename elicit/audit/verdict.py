"""What an audit found."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    detail: str  # a sentence


@dataclass(frozen=True)
class Verdict:
    checks: tuple[Check, ...]

    @property
    def holds(self) -> bool:
        """Every check was made, and passed."""
        return all(check.status is Status.PASSED for check in self.checks)

    @property
    def conclusion(self) -> str:
        if failed := self._named(Status.FAILED):
            return f"The result does not follow from the record. Failed: {failed}."
        if unchecked := self._named(Status.NOT_CHECKED):
            return f"The result is neither confirmed nor refuted. Not checked: {unchecked}."
        return "The result follows from the rankings and answers in the record."

    def _named(self, status: Status) -> str:
        return ", ".join(check.name for check in self.checks if check.status is status)
