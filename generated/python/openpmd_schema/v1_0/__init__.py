# Written by openpmd-gen from the schemas. Change those, and generate again.
"""openPMD 1.0.0. This package has the classes of the base standard.

Its extensions are the modules species_type, beam_physics, ed_pic, ed_pic_early, laser_envelope,
particle_weighting, smilei, wavefront.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .base import (
    Component,
    Data,
    Iteration,
    Mesh,
    MeshComponent,
    MeshDataOrder,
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
    create,
    open,
)

__all__ = [
    "Component",
    "Data",
    "Iteration",
    "Mesh",
    "MeshComponent",
    "MeshDataOrder",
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
    "create",
    "open",
]

if TYPE_CHECKING:
    from . import beam_physics as beam_physics
    from . import ed_pic as ed_pic
    from . import ed_pic_early as ed_pic_early
    from . import laser_envelope as laser_envelope
    from . import particle_weighting as particle_weighting
    from . import smilei as smilei
    from . import species_type as species_type
    from . import wavefront as wavefront
else:

    def __getattr__(name):  # Each extension is imported when it is first used.
        if name in [
            "beam_physics",
            "ed_pic",
            "ed_pic_early",
            "laser_envelope",
            "particle_weighting",
            "smilei",
            "species_type",
            "wavefront",
        ]:
            return import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
