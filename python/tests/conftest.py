import random

import pytest

import kuttaka


@pytest.fixture(scope="session", autouse=True)
def pool():
    """Starts the lasting pool for large products, whose threads take their starter's name.

    Started within a long call, they would look like work that was left behind.
    """
    kuttaka.fib(3_000_000)


@pytest.fixture
def rng(request):
    """Seeded by the test's name."""
    return random.Random(request.node.name)
