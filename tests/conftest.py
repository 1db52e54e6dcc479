import pytest

from tests.installing import Installation, make_wheel


@pytest.fixture(scope="session")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    return Installation(folder / "environment", make_wheel(folder))
