import pytest

import elicit


@pytest.fixture
async def database(location):
    async with elicit.connect(location) as database:
        yield database
