import warnings

import pytest

import openpmd_schema as pmd


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings(action="error", category=pmd.OpenPMDWarning):
        yield


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sample.h5"
