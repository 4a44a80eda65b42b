"""Beams and field maps agree with the openpmd-beamphysics package."""

import h5py
import numpy as np
import pytest
from beamphysics import FieldMesh, ParticleGroup
from numpy.testing import assert_allclose

from openpmd_schema.v2_0 import beam_physics

EV_PER_C = 1.602176634e-19 / 299792458


@pytest.mark.parametrize(
    "name",
    [
        "astra/astra_particles.h5",
        "beamphysics/particlegroup.h5",
        "beamphysics/particlegroup_named_toffset.h5",
        "bmad/bmad_particles.h5",
        "distgen/distgen_particles.h5",
    ],
)
def test_beams(corpus, name):
    with beam_physics.open(corpus / name) as series, h5py.File(corpus / name) as file:
        beams = [beam for it in series.values() for beam in it.particles.values()]
        assert beams
        for beam in beams:
            theirs = ParticleGroup(h5=file[beam.path])
            assert (beam.length, beam.num_particles) == (len(theirs),) * 2
            assert beam.species_type == theirs.species
            assert_allclose(beam.absolute_time(), theirs.t, rtol=1e-12)
            for axis in "xyz":
                assert_allclose(beam.absolute_position(axis), theirs[axis], rtol=1e-12)
                momentum = theirs[f"p{axis}"] * EV_PER_C
                assert_allclose(beam.absolute_momentum(axis), momentum, rtol=1e-12)


@pytest.mark.parametrize("name", ["fieldmesh_rf.h5", "repo/rfgun_rectangular.h5"])
def test_field_maps(corpus, name):
    path = corpus / "beamphysics" / name
    theirs = FieldMesh(str(path))
    with beam_physics.open(path) as series:
        (ours,) = series.external_fields.values()
        assert ours.harmonic * ours.fundamental_frequency == theirs.frequency
        for label, points in ours.coordinates().items():
            assert_allclose(points, theirs.coord_vec(label), atol=1e-15)
        found = {f"{r}/{c}": ours[r][c].si[...] for r in ours for c in ours[r]}
    np.testing.assert_equal(found, theirs.components)
