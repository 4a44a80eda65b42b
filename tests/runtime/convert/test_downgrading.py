"""A file goes back to an earlier version whole, or is refused by name."""

import h5py
import numpy as np
import openpmd_api
import pytest

import openpmd_schema as pmd
import samples
from runtime.convert.support import (
    ELECTRONS,
    RHO,
    E,
    assert_same_physics,
    contents,
    kinds,
    replace,
)
from samples import edited, put, run


def test_the_draft_goes_back_to_the_file_that_the_release_describes(tmp_path, source, out):
    with edited(source, "2.0.0") as file:
        for mesh in file["data/10/meshes"].values():
            put(mesh, gridUnitDimension=None)
    result = pmd.convert(source, out, standard="1.1")
    assert (kinds(result), result.report.findings) == ({"downgrade"}, [])
    np.testing.assert_equal(contents(out), contents(samples.write(tmp_path / "release.h5")))


@pytest.mark.parametrize("name", ["a.bp5", "a%T.json", "a%T.h5"])
def test_openpmd_api_reads_the_result(tmp_path, source, name):
    samples.write(source, (10, 20), "2.0.0")
    target = str(tmp_path / name)
    assert run("convert", source, target, "--standard", "1.1")[0] == 0
    assert_same_physics(source, target)
    series = openpmd_api.Series(target, openpmd_api.Access.read_only)
    assert series.iterations[20].open().meshes["E"].grid_unit_SI == 1e-6
    series.close()


def test_two_versions_back(source, out):
    samples.write(source, version="2.0.0")
    assert pmd.convert(source, out, standard="1.0").ok
    with pmd.open(out) as series:
        assert (series.standard, series.extensions) == ("1.0.0", ("ED-PIC",))
    assert_same_physics(source, out)


def test_steps_become_groups(tmp_path, source, out):
    samples.write(source, (10, 20))
    pmd.convert(source, steps := tmp_path / "v.bp", standard="2.0", encoding="variableBased")
    assert pmd.convert(steps, out, standard="1.1").report.findings == []
    assert_same_physics(source, out)


def test_ids_get_the_one_type_of_version_1(source, out):
    with edited(source, "2.0.0") as file:
        replace(file, f"{ELECTRONS}/id", data=np.arange(8, dtype="i4"))
    assert pmd.convert(source, out, standard="1.1").ok
    with h5py.File(out) as file:
        ids = file[f"{ELECTRONS}/id"]
        assert (ids.dtype, ids[...].tolist()) == ("u8", list(range(8)))


def second_species(file):
    file.copy(ELECTRONS, "data/10/particles/ions")
    del file["data/10/particles/ions/id"]
    put(file["data/10/particles/ions"], particleBoundary=["periodic"] * 4)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda file: put(file[E], gridUnitSI=[1e-6, 1e-3]), "meshes/E: .*gridUnitSI"),
        (lambda file: put(file[RHO], unitSI=None), "meshes/rho: .*unitSI is missing"),
        (lambda file: put(file["data/10"], timeUnitSI=None), "timeUnitSI is missing"),
        (second_species, "ions: .*particleBoundary"),
        (lambda file: replace(file, f"{ELECTRONS}/id", data=-np.arange(8)), "id: .*value -1"),
        (lambda file: put(file, openPMDextension="ED-PIC;Mine"), "extension Mine"),
        (lambda file: put(file, openPMDextension="ED-PIC;SpeciesType"), "--extension SpeciesType"),
    ],
)
def test_what_the_release_cannot_hold_is_refused_by_name(source, out, change, named):
    with edited(source, "2.0.0") as file:
        change(file)
    with pytest.raises(pmd.OpenPMDError, match=named):
        pmd.convert(source, out, standard="1.1")
    assert not out.exists()


def test_an_extension_can_be_kept_without_its_declaration(source, out):
    with edited(source, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType="electron")
    assert pmd.convert(source, out, standard="1.1", extension="SpeciesType").ok
    with h5py.File(out) as file:
        assert file.attrs["openPMDextension"] == 1
        assert file[ELECTRONS].attrs["speciesType"] == b"electron"


def test_an_error_of_the_input_is_reported_and_not_refused(source, out):
    with edited(source, "2.0.0") as file:
        put(file[RHO], geometry="round")
    result = pmd.convert(source, out, standard="1.1")
    assert [finding.rule for finding in result.report.errors] == ["mesh.geometry.value"]
