from functools import cache

import pytest

from exactrawls.existence import exists


@pytest.fixture(scope="session")
def ask():
    """Each question is answered once for all tests."""
    return cache(lambda axioms, agents, **options: exists(axioms.split(), agents=agents, workers=1, **options))
