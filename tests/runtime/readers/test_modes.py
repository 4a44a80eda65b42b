"""The sum over azimuthal modes."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import openpmd_schema as pmd
import samples
from samples import edited, put, replace_mesh

MODES = np.random.default_rng(1).normal(size=(5, 4, 6)).astype("f4")


def written(path, data=MODES, settings="m=3;imag=+", **attributes):
    with edited(path) as file:
        rho = replace_mesh(file, data, geometry="thetaMode", axisLabels=["r", "z"], **attributes)
        if settings:
            put(rho, geometryParameters=settings)
    return pmd.open(path)[10].meshes["rho"]


def expected(theta, sign=1):
    m = 2 * MODES.astype(float)
    sines = m[2] * np.sin(theta) + m[4] * np.sin(2 * theta)
    return m[0] + m[1] * np.cos(theta) + m[3] * np.cos(2 * theta) + sign * sines


@pytest.mark.parametrize(("settings", "sign"), [("m=3;imag=+", 1), ("imag = - ; m=3", -1)])
def test_the_sum_follows_the_sign(path, settings, sign):
    found = written(path, settings=settings).at_angle(0.3)
    assert found.dtype == np.float64
    assert_allclose(found, expected(0.3, sign), atol=1e-14)


def test_modes_on_the_last_axis(path):
    assert_allclose(written(path, MODES.T, dataOrder="F").at_angle(2), expected(2).T, atol=1e-14)


def test_a_missing_sign_is_not_guessed(path):
    rho = written(path, MODES * 1j, settings=None)
    with pytest.raises(pmd.ContentError, match="keyword geometry_parameters"):
        rho.at_angle(1)
    assert_allclose(rho.at_angle(1, geometry_parameters="imag=+"), 1j * expected(1), atol=1e-14)
    assert_allclose(written(path.with_name("b.h5"), MODES[:1], None).at_angle(1), 2 * MODES[0])


def test_what_has_no_sum_is_refused(path):
    meshes = pmd.open(samples.write(path.with_name("b.h5")))[10].meshes
    with pytest.raises(pmd.ContentError, match="no axis of azimuthal modes"):
        meshes["rho"].at_angle(0)
    with pytest.raises(pmd.ContentError, match="name a component: x, y"):
        meshes["E"].at_angle(0)
    with pytest.raises(pmd.MissingKeyError, match='no component "z"'):
        meshes["E"].at_angle(0, "z")
    rho = written(path, MODES[:4])
    with pytest.raises(pmd.ContentError, match="odd"):
        rho.at_angle(0)
    for theta in ("0", [0, 1], np.nan, None, 1j):
        with pytest.raises(pmd.UsageError, match="one angle"):
            rho.at_angle(theta)


@pytest.mark.parametrize("folder", ["corpus/fbpic/thetaMode/hdf5", "runs/modes/h5"])
def test_the_viewer_agrees(test_data, folder):
    viewer = pytest.importorskip("openpmd_viewer")
    theirs = viewer.OpenPMDTimeSeries(str(test_data / folder), backend="h5py")
    with warnings.catch_warnings(action="ignore"), pmd.open(test_data / folder) as series:
        field = series.last.meshes["E"]
        radial = list(field.coordinates()).index("r")
        for component in "xyzrt":
            both, _ = theirs.get_field("E", component, iteration=series.last.number, theta=0.7)
            above_axis = np.split(both, 2, radial)[1]
            largest = abs(above_axis).max()
            assert largest > 0
            assert_allclose(field.at_angle(0.7, component), above_axis, atol=1e-12 * largest)
