"""Fixtures that all tests share."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")
# Hypothesis mixes in the constants of the project's modules that are loaded. Those depend on what
# a worker has run before, so the examples would differ from run to run despite the seed.
providers.is_local_module_file = lambda _: False

ROOT = Path(__file__).resolve().parent.parent
WITHOUT_DATA = "OPENPMD_TEST_DATA is none"

# A worker imports many large libraries, whose objects every full collection would visit again.
gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()


def pytest_sessionfinish(session):
    """With OPENPMD_FORBID_SKIPS=1, a missing tool or data set cannot pass for success."""
    is_worker = hasattr(session.config, "workerinput")
    if is_worker or os.environ.get("OPENPMD_FORBID_SKIPS") != "1":
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", ())
    if skipped := [each for each in skipped if WITHOUT_DATA not in each.longreprtext]:
        reporter.write_line(f"\nOPENPMD_FORBID_SKIPS is set, but {len(skipped)} skipped.", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture(scope="session")
def test_data():
    """Files from real producers. OPENPMD_TEST_DATA=none says that they are absent on purpose."""
    if os.environ.get("OPENPMD_TEST_DATA") == "none":
        pytest.skip(WITHOUT_DATA)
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
