"""An upgrade changes how a series is written down, and never what it means."""

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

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
    rules,
)
from samples import constant, edited, put

factors = st.floats(1e-9, 1e9)


@st.composite
def meshes(draw):
    count, has_modes = draw(st.sampled_from([(1, False), (2, False), (3, False), (2, True)]))

    def per_axis(items):
        return draw(st.lists(items, min_size=count, max_size=count))

    shape = [3] * has_modes + per_axis(st.integers(1, 4))
    attributes = {
        "geometry": "thetaMode" if has_modes else "cartesian",
        "dataOrder": draw(st.sampled_from("FC")),
        "axisLabels": draw(st.permutations("rz" if has_modes else "xyz"))[:count],
        "gridSpacing": per_axis(factors),
        "gridGlobalOffset": per_axis(st.floats(-1e3, 1e3)),
        "gridUnitSI": draw(factors),
    } | ({"geometryParameters": "m=2;imag=+"} if has_modes else {})
    parts = [
        (
            draw(st.sampled_from(["f4", "f8", "i2", "c16", "constant"])),
            {"unitSI": draw(factors), "position": per_axis(st.floats(0, 0.99))},
        )
        for _ in range(draw(st.integers(1, 2)))
    ]
    return shape, attributes, parts


def add_mesh(group, name, shape, attributes, parts):
    for axis, (code, own) in zip("xy", parts, strict=False):
        path = name if len(parts) == 1 else f"{name}/{axis}"
        if code == "constant":
            part = constant(group, path, 2.5, shape[:: -1 if attributes["dataOrder"] == "F" else 1])
        else:
            data = np.arange(np.prod(shape)).reshape(shape).astype(code)
            part = group.create_dataset(path, data=data)
        put(part, **own)
    put(group[name], **attributes, unitDimension=samples.NUMBER, timeOffset=0.0)


@settings(max_examples=40)
@given(
    st.lists(meshes(), min_size=1, max_size=3),
    st.sampled_from([("1.0.0", "1.1"), ("1.0.1", "2.0"), ("1.1.0", "2.0"), ("1.1.0", "2.0")]),
    st.sampled_from(["h5", "json", "bp5"]),
    st.tuples(factors, factors, st.integers(0, 1)),
)
def test_si_values_and_coordinates_stay(tmp_path_factory, drawn, versions, suffix, numbers):
    folder, (old, new) = tmp_path_factory.mktemp("upgrade"), versions
    with edited(folder / "in.h5", old) as file:
        put(file, openPMDextension=np.uint32(0))
        put(file["data/10"], timeUnitSI=numbers[0])
        put(file[f"{ELECTRONS}/charge"], unitSI=numbers[1], macroWeighted=np.uint32(numbers[2]))
        del file["data/10/meshes"]
        for index, mesh in enumerate(drawn):
            add_mesh(file.require_group("data/10/meshes"), f"m{index}", *mesh)
    result = pmd.convert(folder / "in.h5", out := folder / f"out.{suffix}", standard=new)
    assert pmd.validate(folder / "in.h5").errors == result.report.errors == []
    compared = [key[-1] for key in assert_same_physics(folder / "in.h5", out)]
    count = sum(len(parts) for *_, parts in drawn)
    assert (compared.count("grid"), compared.count("si")) == (count, count + 10)
    with pmd.open(out) as series:
        assert series.attrs["openPMD"] == f"{new}.0"


@pytest.mark.parametrize("old", ["1.0.0", "1.1.0"])
def test_the_result_is_the_file_that_2_0_would_write(tmp_path, source, out, old):
    result = pmd.convert(samples.write(source, version=old), out, standard="2.0")
    assert kinds(result) == {"upgrade", "extension-form"}
    with edited(tmp_path / "new.h5", "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;ParticleWeighting")
        for mesh in file["data/10/meshes"].values():
            put(mesh, gridUnitDimension=None)
    assert contents(out) == contents(tmp_path / "new.h5")


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0", "2.0.0"])
def test_a_conforming_file_of_that_version_is_not_changed(source, out, version):
    assert pmd.convert(samples.write(source, version=version), out, standard=version).changes == []
    assert contents(out) == contents(source)


def fortran(file, names):
    sides = ["open", "periodic", "reflecting", "open"]
    put(file["data/10/meshes"], fieldBoundary=sides)
    put(
        file["data/10/meshes"],
        particleBoundary=["absorbing", "periodic", "reflecting", "absorbing"],
    )
    for name in names:
        put(file["data/10/meshes"][name], dataOrder="F")


def test_boundaries_follow_their_axes(source, out):
    with edited(source) as file:
        fortran(file, samples.MESHES)
    assert pmd.convert(source, out, standard="2.0").ok
    with pmd.open(out) as series:
        meshes, electrons = series[10].meshes, series[10].particles["electrons"]
        assert meshes["rho"].axis_labels == ("x", "y")
        assert meshes.field_boundary == ("reflecting", "open", "open", "periodic")
        assert electrons.particle_boundary == ("reflecting", "absorbing", "absorbing", "periodic")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: fortran(file, ["rho"]), "the meshes differ in order"),
        (lambda file: put(file[RHO], unitSI=None), "unitSI is missing, which openPMD 2.0.0 reads"),
        (lambda file: put(file[E], dataOrder=None), "dataOrder is missing"),
    ],
)
def test_an_upgrade_says_where_it_had_to_assume(source, out, spoil, words):
    with edited(source) as file:
        spoil(file)
    result = pmd.convert(source, out, standard="2.0")
    assert (result.ok, rules(result)) == (False, {"upgrade.uncertain"})
    assert words in result.report.errors[0].message


def test_an_order_that_means_nothing_is_not_dropped_quietly(source, out):
    with edited(source) as file:
        put(file[E], dataOrder="Fortran")
    assert not pmd.convert(source, out, standard="2.0").ok
    assert contents(out)[f"{E}@dataOrder"] == contents(source)[f"{E}@dataOrder"]


def test_a_mask_with_an_unknown_bit_is_kept(source, out):
    with edited(source) as file:
        put(file, openPMDextension=np.uint32(5))
    assert not pmd.convert(source, out, standard="2.0").ok
    with h5py.File(out) as file:
        assert file.attrs["openPMDextension"] == 5


def test_remnants_of_1_1_are_mended_only_on_request(tmp_path, source, out):
    with edited(source, "2.0.0") as file:
        put(file, openPMDextension=np.uint32(1))
        put(file[RHO], dataOrder="F")
    assert not pmd.convert(source, out).ok
    assert contents(out) == contents(source)
    assert pmd.convert(source, tmp_path / "new.h5", standard="2.0").report.findings == []
    assert_same_physics(source, tmp_path / "new.h5")


def test_a_draft_that_declares_the_release(source, out):
    with edited(source, "2.0.0") as file:
        put(file, openPMD="1.1.0")
    assert pmd.convert(source, out, standard="2.0").report.findings == []


def test_modes_on_the_last_axis_are_not_taken_for_a_direction(source, out):
    with edited(source) as file:
        modes = replace(file, RHO, data=np.ones((8, 4, 3)))
        put(modes, geometry="thetaMode", geometryParameters="m=2;imag=+", axisLabels=["r", "z"])
        put(modes, dataOrder="F")
    assert pmd.convert(source, out).ok
    with pytest.raises(pmd.UnsupportedError, match=r"rho: .* modes on the last axis"):
        pmd.convert(source, out, standard="2.0", overwrite=True)
