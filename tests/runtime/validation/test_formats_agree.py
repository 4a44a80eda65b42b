"""One simulation, written by openPMD-api in each format and encoding, reads and checks alike."""

import numpy as np
import openpmd_api as api
import pytest

import openpmd_schema as pmd

NUMBERS = (0, 10, 200)
LAYOUTS = [
    *((suffix, encoding) for suffix in ("h5", "json", "toml", "bp4", "bp5") for encoding in "fg"),
    *((suffix, encoding) for suffix in ("bp4", "bp5") for encoding in ("v", "its choice")),
]
ENCODINGS = {"g": api.Iteration_Encoding.group_based, "v": api.Iteration_Encoding.variable_based}
# openPMD-api writes variableBased under 1.1.0, which lacks it.
OF_STEPS = {"series.basePath.value", "series.iterationEncoding.value"}


def store(component, data, factor):
    component.reset_dataset(api.Dataset(data.dtype, data.shape))
    component.store_chunk(data)
    component.unit_SI = factor


def simulate(path, encoding):
    """It has three faults: a long gridSpacing, a position of 1, and a record of another length."""
    series = api.Series(str(path), api.Access.create)
    if encoding in ENCODINGS:
        series.iteration_encoding = ENCODINGS[encoding]
    for number in NUMBERS:
        it = series.write_iterations()[number]
        it.time, it.dt, it.time_unit_SI = number * 0.25, 0.25, 1e-15
        for name, spacing, position in (("E", [0.5, 2.0], 0.5), ("B", [0.5, 2.0, 1.0], 1.0)):
            mesh = it.meshes[name]
            mesh.axis_labels, mesh.grid_spacing = ["y", "x"], spacing
            mesh.grid_global_offset, mesh.grid_unit_SI = [float(number), -1.0], 1e-6
            store(mesh["x"], np.arange(6, dtype="f4").reshape(2, 3) + number, 2.0)
            store(mesh["y"], np.arange(6).reshape(2, 3) * (1 + 2j), 3.0)
            mesh["x"].position, mesh["y"].position = [0.0, position], [0.0, 0.0]
        ions, count = it.particles["ions"], 3 + number // 10
        store(ions["position"]["x"], np.arange(count) / 4, 1e-6)
        ions["positionOffset"]["x"].reset_dataset(api.Dataset(np.dtype("i4"), [count]))
        ions["positionOffset"]["x"].make_constant(np.int32(number))
        store(ions["id"], np.arange(count, dtype="u8") + 2**62, 1.0)
        store(ions["extra"], np.ones(2), 1.0)
        it.close()
    series.close()


def contents(path):
    with pmd.open(path) as series:
        return {
            number: {
                "time": it.time_si,
                "grid": it.meshes["E"]["x"].coordinates(),
                "x": it.particles["ions"].absolute_position("x"),
                "data": {
                    c.path.removeprefix(it.path): (c.dtype, c[...], c.si[...])
                    for c in it.components()
                    if not c.is_constant
                },
            }
            for number, it in series.items()
        }


def findings(path):
    found = pmd.validate(path, deep=True).findings
    places = ((f, f.path.removeprefix("/data").removeprefix("/0")) for f in found)
    return {(f.rule, f.severity, path, f.count if path != "/" else 0) for f, path in places}


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    path = tmp_path_factory.mktemp("reference") / "sim.h5"
    simulate(path, "g")
    return contents(path), findings(path)


@pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")
@pytest.mark.parametrize(("suffix", "encoding"), LAYOUTS)
def test_equal_values_and_findings(tmp_path, reference, suffix, encoding):
    path = tmp_path / f"sim{'_%04T' * (encoding == 'f')}.{suffix}"
    simulate(path, encoding)
    values, faults = reference
    assert list(values) == list(NUMBERS)
    assert {(rule, count) for rule, severity, _, count in faults if severity == "error"} == {
        ("mesh.gridSpacing.shape", 3),
        ("meshComponent.position.range", 3),
        ("species.length", 3),
    }
    np.testing.assert_equal(contents(path), values)
    assert {f for f in findings(path) if encoding in "fg" or f[0] not in OF_STEPS} == faults
