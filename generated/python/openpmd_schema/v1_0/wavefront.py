# Written by openpmd-gen from the schemas. Change those, and generate again.
"""Wavefront 2.0.0: Coherent wavefronts.

The complex electric field of a light pulse, as wavefront propagation codes hold it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG
from . import base
from .base import (
    Component,
    Data,
    Mesh,
    MeshComponent,
    MeshDataOrder,
    MeshGeometry,
    Object,
    ParticleComponent,
    ParticlePatches,
    ParticleRecord,
    Particles,
    PatchComponent,
    PatchRecord,
    Record,
    SeriesIterationEncoding,
    Species,
)

if TYPE_CHECKING:
    from .writers import wavefront as writers

__all__ = [
    "Component",
    "Data",
    "ElectricField",
    "ElectricFieldSpatialDomain",
    "ElectricFieldTemporalDomain",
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

_DIALECT = CATALOG.dialect("1.0.0", ("Wavefront",))

ElectricFieldTemporalDomain = Literal["time", "frequency"]
ElectricFieldSpatialDomain = Literal["r", "k"]


class Series(base.Series):
    """The root group of each file. It tells a reader where everything else is."""

    _form = _DIALECT.form("Series")

    @property
    def _member(self) -> type[Iteration]:
        return Iteration

    @property
    def iterations(self) -> Mapping[int, Iteration]:
        """The iterations, by number.

        The series itself is this mapping.
        """
        return self


class Iteration(base.Iteration):
    """The state at one step of a simulation, or one measurement.

    Iterations of one series may hold different records.
    """

    _form = _DIALECT.form("Iteration")

    @property
    def meshes(self) -> Meshes:
        """The meshes of this iteration."""
        return self._collection("meshes", Meshes)


class Meshes(base.Meshes):
    """The group that holds the meshes of an iteration."""

    _form = _DIALECT.form("Meshes")

    @property
    def electric_field(self) -> ElectricField | None:
        """The wavefront.

        Stored as electricField. Required. If it is absent, this raises a KeyError.

        None if it is absent and the group has no members.
        """
        return self._child_unless_empty("electricField", ElectricField)


class ElectricField(Mesh):
    """A complex amplitude. For the physical field, multiply it by exp(-i omega t) and take the real
    part. photonEnergy gives omega.

    In the frequency domain, the amplitude is in sqrt(J/eV)/m, where the energies cancel.
    """

    _form = _DIALECT.form("ElectricField")

    @property
    def photon_energy(self) -> float:
        """The energy of a photon at the central frequency, hbar omega.

        Stored as photonEnergy: floatX. Required.
        """
        return self._read("photonEnergy")

    @property
    def temporal_domain(self) -> ElectricFieldTemporalDomain:
        """Whether the field is a function of time or of frequency.

        Stored as temporalDomain: string. Required.

        "time": A function of time.

        "frequency": A function of frequency, or photon energy.
        """
        return self._read("temporalDomain")

    @property
    def spatial_domain(self) -> ElectricFieldSpatialDomain:
        """Whether the field is a function of position or of wave vector.

        Stored as spatialDomain: string. Required.

        "r": Cartesian space.

        "k": Reciprocal space.
        """
        return self._read("spatialDomain")

    @property
    def z_coordinate(self) -> float:
        """How far along the beamline the wavefront is.

        Stored as zCoordinate: floatX. Required.
        """
        return self._read("zCoordinate")

    @property
    def beamline(self) -> str | None:
        """The optical elements, as text.

        Stored as beamline: string. Optional.
        """
        return self._read("beamline")

    @property
    def radius_of_curvature_x(self) -> float | None:
        """The radius of the wavefront in the horizontal plane.

        Stored as radiusOfCurvatureX: floatX. Optional.
        """
        return self._read("radiusOfCurvatureX")

    @property
    def radius_of_curvature_y(self) -> float | None:
        """The radius of the wavefront in the vertical plane.

        Stored as radiusOfCurvatureY: floatX. Optional.
        """
        return self._read("radiusOfCurvatureY")

    @property
    def delta_radius_of_curvature_x(self) -> float | None:
        """The uncertainty of radiusOfCurvatureX.

        Stored as deltaRadiusOfCurvatureX: floatX. Optional.
        """
        return self._read("deltaRadiusOfCurvatureX")

    @property
    def delta_radius_of_curvature_y(self) -> float | None:
        """The uncertainty of radiusOfCurvatureY.

        Stored as deltaRadiusOfCurvatureY: floatX. Optional.
        """
        return self._read("deltaRadiusOfCurvatureY")


def open(path: readers.Openable, *, strict: bool = False) -> Series:
    """Open a file, a %T pattern, a glob or a folder, with the classes of this module.

    With `strict`, a series that has validation errors is refused.
    """
    return readers.open_as(Series, _DIALECT, path, strict)


def create(
    path: readers.PathLike, **keywords: Unpack[writers.CreateKeywords]
) -> writers.SeriesWriter:
    """Start a series that follows this module. Use it in a `with` block.

    The name tells the format, and with %T each iteration gets a file. Besides the attributes of the
    root, the keywords are `overwrite`, `append`, `strict`, `extension`, `layout` and `attrs`.
    """
    from .writers import wavefront as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
