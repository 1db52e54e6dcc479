import pytest

from tests.exercises.all_families import FAMILIES


@pytest.fixture
def variant(request):
    """The first variant of the family that the test is named after.

    `variant.drawn` lists its random draws in order, and `variant.answers` its answers.
    """
    return FAMILIES[request.node.originalname.removeprefix("test_")]._variant(0)
