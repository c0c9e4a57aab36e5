import random

import pytest


@pytest.fixture
def rng(request):
    """Seeded by the test's name."""
    return random.Random(request.node.name)
