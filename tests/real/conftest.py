import csv
import warnings

import pytest

import openpmd_schema as pmd


@pytest.fixture(autouse=True)
def deviations_are_expected():
    with warnings.catch_warnings(action="ignore", category=pmd.OpenPMDWarning):
        yield


@pytest.fixture(scope="session")
def manifest(corpus):
    with open(corpus / "MANIFEST.tsv", encoding="utf-8") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))
