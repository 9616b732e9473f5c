import numpy as np
import pytest


@pytest.fixture
def points():
    return np.random.default_rng(1).random((120, 2))


@pytest.fixture
def weights():
    return np.random.default_rng(2).random((40, 40))
