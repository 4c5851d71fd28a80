import pytest
from playwright.async_api import async_playwright

from tests.web.browsing import launch
from tests.web.hall import opened


@pytest.fixture
async def hall():
    async with opened() as hall:
        yield hall


@pytest.fixture
async def browser():
    async with async_playwright() as playwright, await launch(playwright) as browser:
        yield browser
