# Written by openpmd-gen from the schemas. Change those, and generate again.
"""openPMD 2.0.0. This package has the classes of the base standard.

Its extensions are the modules species_type, beam_physics, particle_weighting, ed_pic, ed_pic_early,
laser_envelope, smilei, wavefront.
"""

from .base import (
    Component,
    Data,
    Iteration,
    Mesh,
    MeshComponent,
    Meshes,
    MeshGeometry,
    Object,
    ParticleComponent,
    ParticlePatches,
    ParticleRecord,
    Particles,
    PatchComponent,
    PatchRecord,
    Record,
    Series,
    SeriesIterationEncoding,
    Species,
    open,
)

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshGeometry",
    "Meshes",
    "Object",
    "ParticleComponent",
    "ParticlePatches",
    "ParticleRecord",
    "Particles",
    "PatchComponent",
    "PatchRecord",
    "Record",
    "Series",
    "SeriesIterationEncoding",
    "Species",
    "open",
]
