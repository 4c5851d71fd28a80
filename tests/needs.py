import os

import pytest


def missing(reason):
    """Skip a test for want of a program, except in CI, where every test must run."""
    if os.environ.get("ELICIT_TEST_ALL") == "1":
        pytest.fail(f"Cannot skip with ELICIT_TEST_ALL=1: {reason}")
    pytest.skip(reason)
