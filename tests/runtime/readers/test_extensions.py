"""The typed faces of the extensions, alone and combined."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose

import openpmd_schema as pmd
import samples
from openpmd_schema.__main__ import main
from openpmd_schema.v1_1 import ed_pic_early
from openpmd_schema.v2_0 import beam_physics, ed_pic, laser_envelope, species_type, wavefront
from samples import constant, edited, put

ELECTRONS = "data/10/particles/electrons"


def rules(path, **options):
    return {finding.rule for finding in pmd.validate(path, **options).findings}


def test_extensions_combine(path):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType="electron")
    with ed_pic.open(path, strict=True) as series:
        electrons = series[10].particles["electrons"]
        face = electrons.view(species_type.Species)
        assert (type(face), face.species_type) == (species_type.Species, "electron")
        assert type(face["charge"]) is species_type.ParticleRecord
        assert series.view(species_type.Series)[10].meshes["E"].species_type is None
        with pytest.raises(pmd.ContentError, match="a Species cannot be viewed as a Mesh"):
            electrons.view(species_type.Mesh)
        with pytest.raises(pmd.UsageError, match="takes a generated class"):
            electrons.view(dict)
    with pmd.open(path) as series:
        electrons = series[10].particles["electrons"]
        assert (electrons.particle_push, electrons.species_type) == ("Boris", "electron")
        with pytest.raises(AttributeError, match="particle_pusher"):
            electrons.particle_pusher  # noqa: B018


@pytest.mark.parametrize(
    ("text", "is_valid"),
    [
        *((t, True) for t in ("electron", "anti-proton", "Og", "#3He", "H2O", "#2H2O", "Ca(OH)2")),
        *((t, True) for t in ("other", "other:a kaon", "electron;#12C;other:x", "CO", "Co")),
        *((t, False) for t in ("Electron", "electrons", "Xx", "#He", "3He", "H0", "he", "He+")),
        *(
            (t, False)
            for t in ("", "electron;", "electron; proton", "other:", "H2O\n", "C" * 99 + "!")
        ),
    ],
)
def test_the_species_grammar(path, text, is_valid):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="ED-PIC;SpeciesType")
        put(file[ELECTRONS], speciesType=text)
    assert rules(path) == (set() if is_valid else {"species.speciesType.format"})


def test_an_envelope_is_known_by_its_marks_under_any_version(path):
    with edited(path) as file:
        meshes = file["data/10/meshes"]
        pulse = meshes.create_dataset("pulse", data=samples.FIELD * 1j)
        pulse.attrs.update(meshes["rho"].attrs)
        put(pulse, envelopeField="electric_field", angularFrequency=2e15)
        put(pulse, polarization=np.array([0.6, 0.8j]))
    assert rules(path) == {"series.openPMDextension.undeclared"}
    assert rules(path, extension="LaserEnvelope") == {"envelope.unitDimension.value"}
    with pmd.open(path) as series:
        envelope = series[10].meshes["pulse"].view(laser_envelope.Envelope)
        assert (envelope.polarization, envelope.si[0, 1]) == ((0.6, 0.8j), 2j)
    with pmd.v1_1.laser_envelope.open(path) as series:
        assert list(series[10].meshes.envelopes) == ["pulse"]
        assert series[10].meshes["pulse"].angular_frequency == 2e15


def test_a_wavefront_has_its_own_class(path):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="Wavefront")
        file.move("data/10/meshes/E", "data/10/meshes/electricField")
        put(file["data/10/meshes/electricField"], temporalDomain="frequency")
    with pmd.open(path) as series:
        assert type(series[10].meshes["electricField"]) is wavefront.ElectricField
        assert series[10].meshes.electric_field.temporal_domain == "frequency"
    assert {"electricField.type", "electricField.unitDimension.value"} <= rules(path)


@pytest.mark.parametrize(
    ("powers", "expected"),
    [((-1, 0), []), ((0, -1), [("misprint", "warning")]), ((1, 0), [("value", "error")])],
)
def test_the_mistyped_dimension_of_a_wavefront_is_only_a_warning(path, powers, expected):
    assert main(["example", str(path), "--extension", "Wavefront"]) == 0
    with h5py.File(path, "r+") as file:
        dimension = np.array([*powers, 0, 0, 0, 0, 0], "f8")
        field = file["data/10/meshes/electricField"]
        put(field, temporalDomain="frequency", unitDimension=dimension)
    found = pmd.validate(path).findings
    assert [(each.rule.rpartition(".")[2], each.severity) for each in found] == expected
    required = {"warning": "(-1, 0, 0, 0, 0, 0, 0)", "error": ": 1/m."}
    assert all(required[each.severity] in each.message for each in found)


def test_beam_physics_adds_offsets_and_relaxes_the_base(path):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="BeamPhysics;SpeciesType")
        beam = file[ELECTRONS]
        del beam["positionOffset"]
        put(constant(beam.create_group("momentumOffset"), "x", 2.0, [8]), unitSI=1e-21)
        put(beam.create_dataset("time", data=samples.X), unitSI=1e-12)
        put(constant(beam, "timeOffset", 1.0, [8]), unitSI=1e-9)
    assert "species.positionOffset.missing" not in rules(path)
    with beam_physics.open(path) as series:
        beam = series[10].particles["electrons"]
        assert_allclose(beam.absolute_position("x"), samples.X * 1e-6)
        assert_allclose(beam.absolute_momentum("x"), samples.WEIGHTS * 3e-22 + 2e-21)
        assert_allclose(beam.absolute_time(), samples.X * 1e-12 + 1e-9)
        assert beam.phase_space_first_order_moment is None


@pytest.mark.parametrize(("pattern", "number"), [("/maps/%T/", 3), ("/maps/3/", 0)])
def test_external_fields(path, pattern, number):
    with edited(path, "2.0.0") as file:
        put(file, openPMDextension="BeamPhysics;SpeciesType", externalFieldPath=pattern)
        grid = put(file.create_group("maps/3"), gridGeometry="rectangular", gridSpacing=[1, 2, 3])
        put(grid, gridLowerBound=np.array([-1, 0, 0]), gridSize=np.array([2, 1, 2]))
        put(grid, gridOriginOffset=[0, 0, 10])
        put(grid.create_dataset("magneticField/y", data=np.ones((2, 1, 2))), unitSI=0.5)
    with beam_physics.open(path) as series:
        component = series.external_fields[number].magnetic_field["y"]
        assert list(series.components())[-1].path == component.path == "/maps/3/magneticField/y"
        assert component.si[0, 0, 0] == 0.5
        np.testing.assert_equal(component.coordinates(), {"x": [-1, 0], "y": [0], "z": [10, 13]})
        assert series.external_fields[number].field_scale == 1


def test_the_early_draft_applies_only_on_request(path):
    fields = ("numParticles", "rank", "offsetX", "offsetY", "offsetZ")
    with edited(path) as file:
        groups = np.array([(8, 0, 1, 2, 3)], [(name, "u8") for name in fields])
        file[ELECTRONS].create_dataset("particleGroups", data=groups)
        put(file[ELECTRONS], particlePush="Higuera-Cary")
    found = rules(path, extension="ED-PIC-early")
    assert {"mesh.fieldSolverOrder.missing", "species.globalCellId.missing"} <= found
    assert not {"species.particlePush.value", "species.length"} & found
    with ed_pic_early.open(path) as series:
        electrons = series[10].particles["electrons"]
        assert electrons.particle_push == "Higuera-Cary"
        assert electrons.particle_groups["offsetZ"].tolist() == [3]
    with pytest.raises(pmd.UsageError, match="cannot be combined"):
        pmd.validate(path, extension=["ED-PIC", "ED-PIC-early"])


def test_smilei_is_recognised(path):
    with pmd.open(samples.write(path, version="1.0.0")) as series:
        assert series.extensions == ("ED-PIC",)
    with h5py.File(path, "r+") as file:
        put(file, software="Smilei")
        put(file["data/10"], x_moved=2.5)
    with pmd.open(path) as series:
        assert (series.extensions, series[10].x_moved) == (("ED-PIC", "Smilei"), 2.5)
