"""The base classes of generated readers: one for each structural idea of the standard."""

from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.readers.collection import Collection
from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.group import Group
from openpmd_runtime.readers.mesh import FieldMap, MapComponent, Mesh, MeshComponent
from openpmd_runtime.readers.named import ByName
from openpmd_runtime.readers.particles import ParticleComponent, ParticleRecord, Species
from openpmd_runtime.readers.record import Record
from openpmd_runtime.readers.series import Iteration, Series, open_any, open_as
from openpmd_runtime.tree.arrays import Reals
from openpmd_runtime.tree.bits import Integers, Words, pack, unpack
from openpmd_runtime.tree.files import Openable, PathLike
from openpmd_runtime.tree.selection import Index

__all__ = [
    "Array",
    "ByName",
    "Collection",
    "Component",
    "FieldMap",
    "Group",
    "Index",
    "Integers",
    "Iteration",
    "MapComponent",
    "Mesh",
    "MeshComponent",
    "Openable",
    "ParticleComponent",
    "ParticleRecord",
    "PathLike",
    "Reals",
    "Record",
    "Series",
    "Species",
    "Words",
    "open_any",
    "open_as",
    "pack",
    "unpack",
]
