import asyncio
import gc
import os

import pytest
from hypothesis import HealthCheck, settings

import elicit
from harness import databases
from tests.needs import missing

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


# The workers fill the cores already, and numpy's own threads would only spin beside them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers():
    """One worker more than there are cores, since many tests wait for a disk or a timer."""
    return (yield) + 1


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Modules and tests last for the whole run, so searching them for garbage is wasted time."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.set_threshold(20_000)
        gc.enable()


def pytest_collection_modifyitems(items):
    """The browser tests are the longest. Begun last, one would run on beside idle workers."""
    items.sort(key=lambda item: "browser" not in item.fixturenames)


@pytest.fixture(autouse=True)
async def no_tasks_left():
    """The event loop outlives a test, but the tasks that the test started must not."""
    before = asyncio.all_tasks()
    yield
    left = asyncio.all_tasks() - before - {asyncio.current_task()}
    for task in left:
        task.cancel()
    await asyncio.gather(*left, return_exceptions=True)


@pytest.fixture(autouse=True)
def scratch_database(tmp_path, monkeypatch):
    """No test, nor any command that it starts, touches the user's own sessions."""
    monkeypatch.setenv("ELICIT_DB", str(tmp_path / "elicit.db"))


@pytest.fixture
def postgres():
    """The URL of an empty PostgreSQL database."""
    if not databases.SERVER:
        missing(databases.NO_SERVER)
    with databases.scratch_postgres() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def location(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "postgres":
        return request.getfixturevalue("postgres")
    return str(tmp_path / "elicit.db")


@pytest.fixture
async def database(location):
    async with elicit.connect(location) as database:
        yield database
