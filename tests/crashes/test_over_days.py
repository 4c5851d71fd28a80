"""From the invitation to the result with no organiser. `harness.days` holds most assertions."""

import pytest

from elicit.log import facts
from harness.days import over_days

# Killed in turn: `invite`, a server saving a ballot, one among the reminders, one at the deadline.
KILLS = [("mailing", 5), ("ranking", 3), ("mailing", 3), ("expiring", 1)]
FRUGAL = ("--method", "frugal", "--max-rounds", 1)


@pytest.mark.parametrize(
    ("kind", "rules", "kills"),
    [
        ("budget", FRUGAL, KILLS),
        ("committee", FRUGAL, KILLS),  # its ballots may settle it
        ("committee", (), [*KILLS, ("saving", 1)]),
    ],
    ids=["a frugal budget", "a frugal committee", "a certified committee"],
)
async def test_a_third_are_silent_and_servers_are_killed(location, kind, rules, kills):
    _, history = await over_days(location, 1, kills, kind=kind, rules=rules)
    assert len(history.missed) == 4 and len(history.results) == 1
    assert history.rounds or (kind, rules) == ("committee", FRUGAL)
    assert sum(isinstance(fact, facts.Passed) for fact in history.log) == bool(history.rounds)
