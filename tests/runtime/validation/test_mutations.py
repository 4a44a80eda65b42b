"""Whatever is done to a file, there is a report, and the reader raises only our own errors.

OPENPMD_TEST_MUTATIONS sets the number of files for each format.
"""

import os
from unittest import mock

import pytest

import openpmd_schema as pmd
from runtime.validation.mutants import mutant
from runtime.validation.reading import Reading
from samples import run

MUTATIONS = int(os.environ.get("OPENPMD_TEST_MUTATIONS", 80))

pytestmark = pytest.mark.filterwarnings("error", "ignore::openpmd_schema.OpenPMDWarning")


def report_of(path, *, cache=True, **options):
    """None if it is refused, as only an unknown major version may be."""
    with mock.patch.dict(os.environ, OPENPMD_SCHEMA_NO_HEADER_CACHE="0" if cache else "1"):
        try:
            return pmd.validate(path, **options)
        except pmd.UnsupportedError as error:
            assert "unknown major version" in str(error)
            return None


def is_valid_and_reads(file, extension):
    shallow, deep = (report_of(file, extension=extension, deep=d) for d in (False, True))
    if shallow is not None:
        assert {*shallow.findings} <= {*deep.findings}
    if file.suffix == ".h5":
        assert report_of(file, cache=False, extension=extension) == shallow
        assert report_of(file, cache=False, extension=extension, deep=True) == deep
    is_valid = shallow is not None and shallow.ok
    status, *texts = run("show", file, *(f"--extension={name}" for name in extension))
    assert "".join((*texts, str(deep))).replace("\n", "").isprintable()
    try:
        series = pmd.open(file, extension=extension)
    except pmd.OpenPMDError:
        assert (is_valid, status) == (False, 2)
        return False
    with series:
        reading = Reading(series)
    if is_valid:
        assert (reading.refusals, status) == ([], 0)
    return is_valid


@pytest.mark.parametrize("suffix", [".h5", ".json"])
def test_files_changed_at_random(tmp_path, suffix):
    valid = 0
    for seed in range(MUTATIONS):
        changed = mutant(seed, suffix)
        if suffix == ".h5":  # so that the caches hold what the changed objects resemble
            report_of(changed.original.write(tmp_path / "original.h5"), extension=changed.extension)
        file = changed.write(tmp_path)
        try:
            valid += is_valid_and_reads(file, changed.extension)
        except Exception as error:
            error.add_note(f"mutant({seed}, {suffix!r}): {changed.changes}")
            raise
        file.unlink()
    assert MUTATIONS / 10 < valid < MUTATIONS / 2


def test_real_files_get_one_report_with_and_without_the_header_cache(test_data):
    files = sorted(test_data.glob("c*/**/*.h5"))
    assert files
    for file in files:
        assert report_of(file) == report_of(file, cache=False), file
