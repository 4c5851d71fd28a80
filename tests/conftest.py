import pytest
from hypothesis import HealthCheck, settings

# The same examples on every run, and no verdict that depends on the machine's speed.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def scratch_database(tmp_path, monkeypatch):
    """No test, nor any command that it starts, touches the user's own sessions."""
    monkeypatch.setenv("ELICIT_DB", str(tmp_path / "elicit.db"))
