import pytest

import samples


@pytest.fixture
def source(tmp_path):
    return samples.write(tmp_path / "in.h5")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.h5"
