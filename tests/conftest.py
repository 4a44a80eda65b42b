"""Fixtures that all tests share."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture(scope="session")
def test_data():
    folder = Path(os.environ.get("OPENPMD_TEST_DATA", ROOT.parent / "shared"))
    if not (folder / "corpus").is_dir():
        pytest.skip(f"no test data in {folder}; set OPENPMD_TEST_DATA")
    return folder


@pytest.fixture(scope="session")
def corpus(test_data):
    return test_data / "corpus"


@pytest.fixture(scope="session")
def cases(test_data):
    return test_data / "cases"
