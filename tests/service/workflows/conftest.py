import pytest

from support.workflows import Workflows


@pytest.fixture
def workflows(http):
    return Workflows(http)
