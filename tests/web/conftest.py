import pytest
from playwright.async_api import async_playwright

from tests.web.browsing import launch
from tests.web.hall import opened


@pytest.fixture
async def hall():
    async with opened() as hall:
        yield hall


@pytest.fixture(scope="session")
async def chromium():
    async with async_playwright() as playwright, await launch(playwright) as chromium:
        yield chromium


@pytest.fixture
async def browser(chromium):
    """Tabs, cookies and caches belong to a context, and a test's contexts end with it."""
    yield chromium
    for context in chromium.contexts:
        await context.close()
