"""The changes between the real versions, each with its step and whom it breaks."""

import pytest

from gen.resolve.support import real_model
from openpmd_gen.diff import compare
from openpmd_gen.resolve.selection import every_schema, select


def between(old, new):
    return compare(select(real_model(), old), select(real_model(), new))


def classified(difference):
    return {
        " ".join(filter(None, (c.subject, c.field, c.item))): " ".join((c.kind, c.step, *c.breaks))
        for c in difference.changes
        if c.step in ("minor", "major")
    }


def test_every_change_of_the_base_standard_in_version_2():
    difference = between("1.1.0", "2.0.0")
    assert classified(difference) == {
        "Series.openPMDextension type": "changed major files readers python",
        "Series.openPMDextension scope": "changed minor readers python",
        "Series.openPMDextension pattern": "added minor",
        'Series.iterationEncoding values "variableBased"': "added minor readers",
        # No old file is variable-based, so neither of the next two can refuse one.
        "Series.basePath fixed": "changed minor readers",
        "Iteration.snapshot presence": "added minor",
        "Mesh.dataOrder presence": "removed major files readers python",
        "Mesh.gridUnitSI shape": "changed major files readers python",
        # With their default, these properties still never give None.
        "Mesh.gridUnitSI scope": "changed minor readers",
        "Mesh.gridUnitSI default": "added minor",
        "Component.unitSI scope": "changed minor readers",
        "Component.unitSI default": "added minor",
        "Iteration.timeUnitSI scope": "changed minor readers",
        "Iteration.timeUnitSI default": "added minor",
        "PatchComponent.unitSI required_if": "removed minor readers",
        "PatchComponent.unitSI recommended_if": "added minor",
        "PatchComponent.unitSI default": "added minor",
        "Species.id type": "changed minor readers",
        "Mesh.gridUnitDimension presence": "added minor",
        "Mesh.particleList presence": "added minor",
        "Species.meshList presence": "added minor",
        "Data.shape unless": "added minor readers",
        "ParticleComponent.shape.borrowed presence": "added minor",
        "Iteration.id.repeated function": "changed minor",
        "Series.openPMD.draft presence": "added minor",
        "Series.snapshot.type presence": "added major files",
        "Data.type.convention severity": "changed major files",
        "MeshComponent.modeAxis.odd check": "changed major files",
        # The comparison does no arithmetic on lengths, and doubt counts as a break.
        "MeshComponent.modeAxis.count check": "changed major files readers",
        "MeshComponent.modeAxis.ambiguous presence": "removed minor",
    }
    assert (difference.demanded, difference.declared) == ("major", "major")
    assert not difference.too_small


def test_version_1_1_refuses_a_declared_path_without_its_group():
    difference = between("1.0.1", "1.1.0")
    assert classified(difference) == {
        "Series.meshesPath scope": "changed minor readers python",
        "Series.particlesPath scope": "changed minor readers python",
        "Series.softwareDependencies presence": "added minor",
        "Series.machine presence": "added minor",
        "Iteration.meshes scope": "changed major files",
        "Iteration.particles scope": "changed major files",
        # It is an error that a function of the runtime finds, so it counts as a break.
        "Iteration.paths.undeclared presence": "added major files",
    }
    assert difference.too_small


def test_an_extension_shows_neither_its_base_nor_what_a_requirement_took_over():
    assert classified(between("ED-PIC@1.1.0", "ED-PIC@2.0.0")) == {
        "requires ParticleWeighting": "added minor",
        "id": "removed major files readers",
        "Species.particleBoundary presence": "moved major files readers python",
        "Species.particleBoundary unless": "changed minor",
        "Species.particleBoundaryParameters presence": "moved major files readers python",
        "Species.weighting fixed unitDimension": "changed minor readers",
    }


def test_new_values_are_a_minor_step():
    difference = between("ED-PIC@1.0.0", "ED-PIC@1.1.0")
    values = ("free-streaming", "LLRK4", "none")
    lifted_for_probes = ("charge", "mass", "weighting", "momentum")
    assert classified(difference) == {
        **{f'Species.particlePush values "{value}"': "added minor readers" for value in values},
        **{f"Species.{record} scope": "changed minor" for record in lifted_for_probes},
    }
    assert (difference.demanded, difference.too_small) == ("minor", False)


def test_two_extensions_get_no_verdict_on_their_numbers():
    difference = between("ED-PIC-early", "ED-PIC@1.1.0")
    found = classified(difference)
    assert found["Mesh.fieldSolver presence"] == "removed major files readers python"
    assert found["Meshes.fieldSolver presence"] == "added major files"
    assert found["Species.charge scope"] == "changed minor readers"
    assert "Series.machine presence" not in found
    assert "Replaced by: fieldSolver on" in difference.changes_of("Mesh", "fieldSolver")[0].summary
    assert (difference.declared, difference.too_small) == (None, False)


def test_a_base_against_an_extension_shows_what_that_adds():
    assert classified(between("2.0.0", "SpeciesType")) == {
        "Record.speciesType presence": "added minor",
        "Species.speciesType presence": "added minor",
    }


@pytest.mark.parametrize("old", every_schema(real_model()), ids=lambda s: f"{s.name}@{s.version}")
def test_a_schema_equals_only_itself(old):
    for new in every_schema(real_model()):
        assert bool(compare(old, new).changes) == (old is not new)
