import pytest


@pytest.fixture
def file(tmp_path, suffix):
    return tmp_path / f"a.{suffix}"
