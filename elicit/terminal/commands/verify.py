"""Check a record. Nothing here opens a database or calls a method."""

import click

from elicit.audit import verify as audit
from elicit.audit.verdict import Status
from elicit.formats.exchange.record import read_claim
from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError
from elicit.terminal.file_flags import FILE
from elicit.terminal.invocation import command
from elicit.terminal.screen import out, working

_STYLES = {
    Status.PASSED: "green",
    Status.NOTE: "yellow",
    Status.FAILED: "bold red",
    Status.NOT_CHECKED: "bold yellow",
}


@command("elicit export panel --format record --output record.json", "elicit verify record.json")
@click.argument("file", type=FILE)
@click.option(
    "--seconds",
    type=click.IntRange(min=0),
    default=600,
    show_default=True,
    metavar="N",
    help="How long the solver may work on each proof.",
)
def verify(file: Source, seconds: int) -> None:
    """Check a record's result from its rankings and answers alone. No database is opened.

    The exit code is 0 only if every check was made and none failed. Compare the fingerprint with
    the one that the room saw.
    """
    with working("Checking"):
        claim = read_claim(file)
        verdict = audit.verify(claim.history, claim.result, seconds=seconds)
    out.say((claim.name, "bold"), f", result {claim.result.number}")
    rows = [((c.status, _STYLES[c.status]), c.name, c.detail) for c in verdict.checks]
    out.table(("", "", ""), rows)
    if not verdict.holds:
        raise ElicitError(verdict.conclusion)
    out.say((verdict.conclusion, "bold green"))
