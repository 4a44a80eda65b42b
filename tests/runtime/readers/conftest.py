import warnings

import pytest

import openpmd_schema as pmd


@pytest.fixture(autouse=True)
def no_unexpected_warning(request):
    is_expected = request.node.get_closest_marker("filterwarnings")
    action = "ignore" if is_expected else "error"
    with warnings.catch_warnings(action=action, category=pmd.OpenPMDWarning):
        yield


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sample.h5"
