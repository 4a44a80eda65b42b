"""The example trees of the guides. `make trees` runs this file, which stores them again.

Each is a listing of a file that the writers make and the validator passes. They are stored beside
the schemas because the generator cannot run the writers: it has to make them first.
"""

import importlib
import json
import tempfile
import warnings
from contextlib import contextmanager
from pathlib import Path

import h5py
import numpy as np

import openpmd_schema as pmd

SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
ALL = ("1.0", "1.1", "2.0")
ROOT = {
    "author": "A. User <user@example.org>",
    "date": "2024-05-01 12:00:00 +0000",
    "software": "my-code",
    "software_version": "1.0",
}
DENSITY, FIELD, CHARGE = [-3, 0, 1, 1, 0, 0, 0], [1, 1, -3, -1, 0, 0, 0], [0, 0, 1, 1, 0, 0, 0]
EXAMPLES = {}


def example(home, versions, shown="/"):
    """Register a function that writes a file. `shown` is the part of it that is listed."""

    def register(write):
        EXAMPLES[write.__name__.replace("_", "-")] = (write, home, versions, shown)
        return write

    return register


def create(path, version, module="base"):
    package = importlib.import_module(f"openpmd_schema.v{version.replace('.', '_')}.{module}")
    return package.create(path, **ROOT)


@contextmanager
def iteration(path, version, module="base"):
    times = {"time": 50.0, "dt": 0.5, "time_unit_si": 1e-15}
    with create(path, version, module) as series, series.add_iteration(100, **times) as it:
        yield it


def grid(version, labels=("y", "x"), spacing=(2.0, 0.5), offset=(0.0, 10.0)):
    keywords = {"axis_labels": labels, "grid_spacing": spacing, "grid_global_offset": offset}
    keywords |= {"geometry": "cartesian", "grid_unit_si": 1e-6}
    if version == "2.0":
        keywords |= {"grid_unit_si": [1e-6] * 2, "grid_unit_dimension": [1, 0, 0, 0, 0, 0, 0] * 2}
    return keywords


def ramp(*shape):
    return np.arange(1.0, np.prod(shape) + 1).reshape(shape)


@example("base", ALL)
def smallest(path, version):
    with iteration(path, version) as it:
        keywords = {"unit_dimension": DENSITY, "unit_si": 1e3, **grid(version)}
        it.meshes().add("rho", ramp(2, 3), position=[0.5, 0.5], **keywords)


@example("base", ALL[:2], "/data/100/meshes/rho")
def fortran(path, version):
    with iteration(path, version) as it:
        keywords = grid(version, ("x", "y"), (0.5, 2.0), (10.0, 0.0)) | {"data_order": "F"}
        keywords |= {"unit_dimension": DENSITY, "unit_si": 1e3}
        it.meshes().add("rho", ramp(2, 3), position=[0.5, 0.0], **keywords)


@example("base", ALL, "/data/100/meshes/E")
def staggered(path, version):
    with iteration(path, version) as it:
        parts = {"x": ramp(3, 2), "y": ramp(2, 3), "z": ramp(3, 3)}
        position = {"x": [0.0, 0.5], "y": [0.5, 0.0], "z": [0.0, 0.0]}
        keywords = {"unit_dimension": FIELD, "unit_si": 1e9, **grid(version)}
        it.meshes().add("E", parts, position=position, **keywords)


@example("base", ALL, "/data/100/meshes/rho")
def modes(path, version):
    with iteration(path, version) as it:
        keywords = grid(version, ("r", "z")) | {"geometry": "thetaMode", "unit_si": 1e3}
        keywords |= {"geometry_parameters": "m=2;imag=+", "unit_dimension": DENSITY}
        it.meshes().add("rho", ramp(3, 2, 2), position=[0.5, 0.0], **keywords)


def positions(species):
    species.add_position({"x": [1.0, 2.5, 7.0], "y": [0.5, 3.0, 1.5]}, unit_si=1e-6)
    species.add_position_offset({"x": 1.0, "y": 0.0}, unit_si=1e-3)


def one_patch(species):
    patches = species.add_particle_patches()
    patches.add_num_particles([3])
    patches.add_num_particles_offset([0])
    patches.add_offset({"x": [1000.0], "y": [0.0]}, unit_si=1e-6)
    patches.add_extent({"x": [8.0], "y": [4.0]}, unit_si=1e-6)


@example("base", ALL, "/data/100/particles/electrons/charge")
def constant(path, version):
    with iteration(path, version) as it:
        electrons = it.particles().add("electrons")
        positions(electrons)
        electrons.add("charge", -1.0, unit_si=1.602176634e-19, unit_dimension=CHARGE)


@example("base", ALL, "/data/100/particles/electrons")
def species(path, version):
    with iteration(path, version) as it:
        electrons = it.particles().add("electrons")
        positions(electrons)
        electrons.add_id([11, 12, 17])


@example("base", ALL, "/data/100/particles/electrons/particlePatches")
def patches(path, version):
    with iteration(path, version) as it:
        electrons = it.particles().add("electrons")
        positions(electrons)
        one_patch(electrons)


@example("extensions/particle_weighting", ["2.0"])
def weighted(path, version):
    with iteration(path, version, "particle_weighting") as it:
        electrons = it.particles().add("electrons")
        positions(electrons)
        electrons.add_weighting([100.0, 200.0, 50.0])
        scaling = {"macro_weighted": 0, "weighting_power": 1}
        electrons.add("charge", -1.0, unit_si=1.602176634e-19, unit_dimension=CHARGE, **scaling)
        one_patch(electrons)


@example("extensions/ed_pic", ALL, "/data/100/meshes")
def pic_fields(path, version):
    with iteration(path, version, "ed_pic") as it:
        solver = {"field_solver": "Yee", "field_boundary": ["periodic"] * 2 + ["open"] * 2}
        solver |= {} if version == "2.0" else {"particle_boundary": ["absorbing"] * 4}
        meshes = it.meshes(current_smoothing="none", charge_correction="none", **solver)
        meshes.add_e({"z": ramp(2, 3)}, position=[0, 0], field_smoothing="none", **grid(version))


@example("extensions/ed_pic", ALL)
def pic_species(path, version):
    with iteration(path, version, "ed_pic") as it:
        push = {"particle_push": "Boris", "particle_interpolation": "uniform"}
        push |= {"particle_boundary": ["absorbing"] * 4} if version == "2.0" else {}
        push |= {"current_deposition": "Esirkepov", "particle_smoothing": "none"}
        electrons = it.particles().add("electrons", particle_shape=1, **push)
        positions(electrons)
        electrons.add_weighting([100.0, 200.0, 50.0])
        electrons.add_charge(-1.0, unit_si=1.602176634e-19, macro_weighted=0)
        electrons.add_mass(1.0, unit_si=9.1093837e-31, macro_weighted=0)
        electrons.add_momentum({"x": [300.0, 400.0, 50.0]}, unit_si=1e-24, macro_weighted=1)
        one_patch(electrons)


@example("extensions/beam_physics", ["2.0"])
def beam(path, version):
    with iteration(path, version, "beam_physics") as it:
        bunch = it.particles().add("bunch", species_type="electron")
        bunch.add_position({"x": [0.1, -0.2], "y": [0.0, 0.3], "z": 0.0}, unit_si=1e-3)
        ev_per_c = {"unit_si": 5.344286e-28}
        bunch.add_momentum({"x": [20.0, -10.0], "y": 0.0, "z": [-300.0, 500.0]}, **ev_per_c)
        bunch.add_momentum_offset({"x": 0.0, "y": 0.0, "z": 5e6}, **ev_per_c)
        bunch.add_time([-1.0, 1.0], unit_si=1e-12)
        bunch.add_weight([2.0, 3.0], unit_si=1e-12, unit_dimension=CHARGE)
        bunch.add_particle_status(1)


@example("extensions/beam_physics", ["2.0"])
def field_map(path, version):
    place = {"ele_anchor_pt": "beginning", "grid_geometry": "cylindrical"}
    place |= {"grid_spacing": [1e-3, 0.0, 2e-3], "grid_lower_bound": [0, 0, -1]}
    wave = {"harmonic": 1, "fundamental_frequency": 1.3e9, "rf_phase": 0.25, "field_scale": 2.0}
    with (
        create(path, version, "beam_physics") as series,
        series.add_external_field(1, grid_origin_offset=[0, 0, 0.05], **place, **wave) as cavity,
    ):
        cavity.add_electric_field({"z": ramp(2, 1, 3) + 1j}, unit_si=1e6)


@example("extensions/laser_envelope", ["2.0"], "/data/100/meshes/pulse")
def envelope(path, version):
    with iteration(path, version, "laser_envelope") as it:
        carrier = {"envelope_field": "electric_field", "angular_frequency": 2.35e15}
        keywords = grid(version, ("z", "x")) | {"polarization": [1, 0], "position": [0, 0]}
        it.meshes().add_envelope("pulse", ramp(2, 2) + 1j, unit_si=1e9, **carrier, **keywords)


@example("extensions/wavefront", ["2.0"], "/data/100/meshes/electricField")
def wavefront(path, version):
    with iteration(path, version, "wavefront") as it:
        keywords = grid(version) | {"temporal_domain": "time", "spatial_domain": "r"}
        keywords |= {"photon_energy": 1.6e-16, "z_coordinate": 12.5, "position": [0, 0]}
        it.meshes().add_electric_field({"x": ramp(2, 2) + 1j}, **keywords)


def _value(value):
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, complex):
        return f"{value.real:g}{value.imag:+g}j"
    if isinstance(value, float):
        return text if set(text := f"{value:.8g}") & set(".e") else f"{text}.0"
    return json.dumps(value.decode() if isinstance(value, bytes) else value)


def _typed(stored):
    stored = np.asarray(stored)
    kind = "string" if stored.dtype.kind == "S" else stored.dtype.name
    extent = f"[{', '.join(map(str, stored.shape))}]" * bool(stored.shape)
    return f"{kind}{extent} = {_value(stored.tolist())}"


def listing(item, name, indent=""):
    """A group ends with a slash, and an attribute starts with @. Each value has its type."""
    is_group = isinstance(item, h5py.Group)
    yield f"{indent}{name.rstrip('/')}/" if is_group else f"{indent}{name}: {_typed(item[()])}"
    for key in sorted(item.attrs):
        yield f"{indent}  @{key}: {_typed(item.attrs[key])}"
    for key in sorted(item) if is_group else ():
        yield from listing(item[key], key, f"{indent}  ")


def write_examples(folder):
    """Write each example under each of its versions, and return the files."""
    files = {}
    for name, (write, _, versions, _) in EXAMPLES.items():
        for version in versions:
            files[name, version] = path = folder / f"{name}.{version}.h5"
            with warnings.catch_warnings(action="error"):
                write(path, version)
            report = pmd.validate(path, deep=True)
            assert report.ok, report
    return files


def trees(files):
    """The text of each tree by its path. One that equals that of the version before is left out."""
    result, last = {}, {}
    for (name, version), path in files.items():
        _, home, _, shown = EXAMPLES[name]
        with h5py.File(path) as file:
            text = "\n".join(listing(file[shown], shown)) + "\n"
        if last.get(name) != text:
            result[SCHEMAS / home / "guide" / "trees" / f"{name}.{version}.txt"] = last[name] = text
    return result


def stored():
    return {path: path.read_text() for path in SCHEMAS.rglob("guide/trees/*.txt")}


def main():
    with tempfile.TemporaryDirectory() as folder:
        fresh = trees(write_examples(Path(folder)))
    for path in stored().keys() - fresh.keys():
        path.unlink()
    for path, text in fresh.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    print(f"stored {len(fresh)} trees")


if __name__ == "__main__":
    main()
