# Written by openpmd-gen from the schemas. Change those, and generate again.
"""openPMD 1.0.0: openPMD base standard.

How to lay out meshes and particles, with their units and times, in any format that has groups,
arrays and attributes.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, Unpack

from openpmd_runtime import readers

from .._catalog import CATALOG

if TYPE_CHECKING:
    from .writers import base as writers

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

_DIALECT = CATALOG.dialect("1.0.0", ())

SeriesIterationEncoding = Literal["fileBased", "groupBased"]
MeshGeometry = Literal["cartesian", "thetaMode", "other", "cylindrical", "spherical"]
MeshDataOrder = Literal["C", "F"]


class Object(readers.Group):
    """What holds for every group and dataset."""

    _form = _DIALECT.form("Object")

    @property
    def comment(self) -> str | None:
        """Free text for human readers.

        Stored as comment: string. Optional.
        """
        return self._read("comment")


class Series(Object, readers.Series):
    """The root group of each file. It tells a reader where everything else is."""

    _form = _DIALECT.form("Series")

    @property
    def _member(self) -> type[Iteration]:
        return Iteration

    @property
    def openpmd(self) -> str:
        """The version of the standard that the file follows.

        Stored as openPMD: string. Required.
        """
        return self._read("openPMD")

    @property
    def openpmd_extension(self) -> int:
        """The ids of the extensions in use, joined by bitwise OR; 0 if there are none.

        Stored as openPMDextension: uint32. Required.

        Using more than one extension in a file is discouraged.
        """
        return self._read("openPMDextension")

    @property
    def base_path(self) -> str:
        """Where each iteration is stored. %T stands for its number.

        Stored as basePath: string. Required.

        The number may be padded with any number of zeros, and may grow wider than its padding.
        """
        return self._read("basePath")

    @property
    def meshes_path(self) -> str:
        """The group of the meshes, relative to basePath.

        Stored as meshesPath: string. Required.
        """
        return self._read("meshesPath")

    @property
    def particles_path(self) -> str:
        """The group of the particle species, relative to basePath.

        Stored as particlesPath: string. Required.
        """
        return self._read("particlesPath")

    @property
    def iteration_encoding(self) -> SeriesIterationEncoding:
        """Whether the iterations of the series share a file.

        Stored as iterationEncoding: string. Required.

        "fileBased": Each iteration has a file of its own.

        "groupBased": One file holds all iterations, a group for each.
        """
        return self._read("iterationEncoding")

    @property
    def iteration_format(self) -> str:
        """The pattern of the file names or group paths that hold the iterations.

        Stored as iterationFormat: string. Required.

        A pattern of file names may give a padding, as in %06T, and may leave out the suffix.
        """
        return self._read("iterationFormat")

    @property
    def author(self) -> str | None:
        """Who made the data, and how to reach them.

        Stored as author: string. Recommended.
        """
        return self._read("author")

    @property
    def software(self) -> str | None:
        """The program that wrote the file.

        Stored as software: string. Recommended.
        """
        return self._read("software")

    @property
    def software_version(self) -> str | None:
        """The release or revision of that program.

        Stored as softwareVersion: string. Recommended.
        """
        return self._read("softwareVersion")

    @property
    def date(self) -> str | None:
        """When the file was written.

        Stored as date: string. Recommended.

        The zone is an offset, such as +0100, +01:00 or -03, or an abbreviation, such as UTC.
        """
        return self._read("date")

    @property
    def iterations(self) -> Mapping[int, Iteration]:
        """The iterations, by number.

        The series itself is this mapping.
        """
        return self


class Iteration(Object, readers.Iteration):
    """The state at one step of a simulation, or one measurement.

    Iterations of one series may hold different records.
    """

    _form = _DIALECT.form("Iteration")

    @property
    def time(self) -> float:
        """The reference time of this iteration. Each record gives its own timeOffset from it.

        Stored as time: floatX. Required.
        """
        return self._read("time")

    @property
    def dt(self) -> float:
        """The length of the step that led to this iteration.

        Stored as dt: floatX. Required.
        """
        return self._read("dt")

    @property
    def time_unit_si(self) -> float:
        """The factor that turns time, dt and timeOffset into seconds.

        Stored as timeUnitSI: float64. Required.
        """
        return self._read("timeUnitSI")

    @property
    def meshes(self) -> Meshes:
        """The meshes of this iteration."""
        return self._collection("meshes", Meshes)

    @property
    def particles(self) -> Particles:
        """The particle species of this iteration."""
        return self._collection("particles", Particles)


class Meshes(Object, readers.Collection):
    """The group that holds the meshes of an iteration."""

    _form = _DIALECT.form("Meshes")

    @property
    def _member(self) -> type[Mesh]:
        return Mesh


class Particles(Object, readers.Collection):
    """The group that holds the particle species of an iteration."""

    _form = _DIALECT.form("Particles")

    @property
    def _member(self) -> type[Species]:
        return Species


class Record(Object, readers.Record):
    """One physical quantity. A vector or tensor record is a group with a component for each
    direction. A scalar record is its own component, and carries the attributes of both.

    Cartesian components are called x, y and z; cylindrical ones r, t and z.
    """

    _form = _DIALECT.form("Record")

    @property
    def unit_dimension(self) -> tuple[float, ...]:
        """The powers of length, mass, time, current, temperature, amount of substance and luminous
        intensity in the SI unit of the record.

        Stored as unitDimension: float64, an array of length 7. Required.
        """
        return self._read("unitDimension")

    @property
    def time_offset(self) -> float:
        """How much later than the time of its iteration the record is defined, in the unit that
        timeUnitSI gives.

        Stored as timeOffset: floatX. Required.
        """
        return self._read("timeOffset")


class Data(Object, readers.Component):
    """An array. It is stored as a dataset or, if all its elements are equal, as a constant: an
    empty group with the attributes value and shape.
    """

    _form = _DIALECT.form("Data")

    @property
    def value(self) -> str | float | complex | None:
        """The value of every element of a constant.

        Stored as value: any. Required where the object is a constant.
        """
        return self._read("value")

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.

        Stored as shape: uint64, a 1-D array. Required where the object is a constant.
        """
        return self._read("shape")


class Component(Data):
    """The values of a record in one direction."""

    _form = _DIALECT.form("Component")

    @property
    def unit_si(self) -> float:
        """The factor that turns the stored values into SI.

        Stored as unitSI: float64. Required.

        It is 1 for values that are in SI already. It can also scale a dimensionless quantity.

        A code in normalised units picks a reference quantity, such as a density, to give it.

        The unit can also be spelt out for people, in comment.
        """
        return self._read("unitSI")


class Mesh(Record, readers.Mesh):
    """One quantity sampled on a regular grid.

    The mode axis of thetaMode has no label, and does not count towards N.
    """

    _form = _DIALECT.form("Mesh")

    @property
    def _member(self) -> type[MeshComponent]:
        return MeshComponent

    @property
    def value(self) -> str | float | complex | None:
        """For a scalar record: the value of its component.

        The value of every element of a constant.
        """
        return self.component.value

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """For a scalar record: the constant_shape of its component.

        The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.
        """
        return self.component.constant_shape

    @property
    def unit_si(self) -> float:
        """For a scalar record: the unit_si of its component.

        The factor that turns the stored values into SI.
        """
        return self.component.unit_si

    @property
    def position(self) -> tuple[float, ...]:
        """For a scalar record: the position of its component.

        Where in its cell each value sits, as a fraction of the cell on each axis.
        """
        return self.component.position

    @property
    def geometry(self) -> MeshGeometry:
        """How array indices map to space. The axes are right-handed.

        Stored as geometry: string. Required.

        "cartesian": Straight, orthogonal axes.

        "thetaMode": An r-z grid for each azimuthal Fourier mode. An extra first axis holds mode 0,
        and then the real and the imaginary part of each higher mode in turn.

        "other": Described in geometryParameters.
        """
        return self._read("geometry")

    @property
    def geometry_parameters(self) -> str | None:
        """Settings of the geometry, separated by semicolons. For thetaMode, m counts the modes, and
        imag gives the sign with which the imaginary parts enter the sum over modes.

        Stored as geometryParameters: string. Optional; required if geometry is "thetaMode".

        With imag=+, the field at the angle theta is mode 0 plus, for each higher mode l, its real
        part times cos(l theta) plus its imaginary part times sin(l theta).
        """
        return self._read("geometryParameters")

    @property
    def axis_labels(self) -> tuple[str, ...]:
        """The name of each axis. The other per-axis attributes follow this order.

        Stored as axisLabels: string, a 1-D array. Required.
        """
        return self._read("axisLabels")

    @property
    def data_order(self) -> MeshDataOrder | None:
        """How the per-axis attributes are ordered against the axes of the stored array.

        Stored as dataOrder: string. Optional; required if N is more than 1.

        "C": The slowest index comes first, as in the array.

        "F": The fastest index comes first: the reverse of the array.
        """
        return self._read("dataOrder")

    @property
    def grid_spacing(self) -> tuple[float, ...]:
        """The distance between stored grid points on each axis, after any down-sampling.

        Stored as gridSpacing: floatX, an array of length N. Required.
        """
        return self._read("gridSpacing")

    @property
    def grid_global_offset(self) -> tuple[float, ...]:
        """Where the first cell begins on each axis.

        Stored as gridGlobalOffset: float64, an array of length N. Required.
        """
        return self._read("gridGlobalOffset")

    @property
    def grid_unit_si(self) -> float:
        """The factor that turns gridSpacing and gridGlobalOffset into SI.

        Stored as gridUnitSI: float64. Required.
        """
        return self._read("gridUnitSI")


class MeshComponent(Component, readers.MeshComponent):
    """The values of a mesh in one direction.

    With dataOrder F, the modes of thetaMode may lie along either end of the stored array. The
    length that m gives tells which.
    """

    _form = _DIALECT.form("MeshComponent")

    @property
    def position(self) -> tuple[float, ...]:
        """Where in its cell each value sits, as a fraction of the cell on each axis.

        Stored as position: floatX, an array of length Mesh.N. Required.
        """
        return self._read("position")


class Species(Object, readers.Species):
    """A set of particles. Entry n of each of its records belongs to particle n."""

    _form = _DIALECT.form("Species")

    @property
    def _member(self) -> type[ParticleRecord]:
        return ParticleRecord

    @property
    def id(self) -> ParticleRecord:
        """A number that stays with one particle. No other particle of any species has it, even
        after this one has left.

        Stored as id. Optional. If it is absent, this raises a KeyError.
        """
        return self._child("id", ParticleRecord)

    @property
    def position(self) -> ParticleRecord:
        """Where each particle is, measured from positionOffset. It has a component for each axis.

        Stored as position. Required. If it is absent, this raises a KeyError.
        """
        return self._child("position", ParticleRecord)

    def absolute_position(self, component: str, rows: readers.Index = ...) -> readers.Reals:
        """position plus positionOffset, in SI, as float64.

        `rows` picks particles as an index does. An absent offset counts as zero.
        """
        return self._absolute("position", component, rows)

    @property
    def position_offset(self) -> ParticleRecord:
        """What to add to position, after each is turned into SI. Splitting the two keeps precision;
        the offset is often constant.

        Stored as positionOffset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("positionOffset", ParticleRecord)

    @property
    def particle_patches(self) -> ParticlePatches | None:
        """An index of the particles by region, with which they can be read in parallel.

        Stored as particlePatches. Recommended.
        """
        return self._optional("particlePatches", ParticlePatches)


class ParticleRecord(Record, readers.ParticleRecord):
    """One quantity, given for each particle of a species."""

    _form = _DIALECT.form("ParticleRecord")

    @property
    def _member(self) -> type[ParticleComponent]:
        return ParticleComponent

    @property
    def value(self) -> str | float | complex | None:
        """For a scalar record: the value of its component.

        The value of every element of a constant.
        """
        return self.component.value

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """For a scalar record: the constant_shape of its component.

        The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.
        """
        return self.component.constant_shape

    @property
    def unit_si(self) -> float:
        """For a scalar record: the unit_si of its component.

        The factor that turns the stored values into SI.
        """
        return self.component.unit_si


class ParticleComponent(Component, readers.ParticleComponent):
    """The values of a particle record in one direction."""

    _form = _DIALECT.form("ParticleComponent")


class ParticlePatches(Object, readers.Collection):
    """A division of a species into boxes, each of which holds a run of consecutive particles. Entry
    n of each record belongs to patch n.
    """

    _form = _DIALECT.form("ParticlePatches")

    @property
    def _member(self) -> type[PatchRecord]:
        return PatchRecord

    @property
    def num_particles(self) -> PatchRecord:
        """How many particles the patch holds.

        Stored as numParticles. Required. If it is absent, this raises a KeyError.
        """
        return self._child("numParticles", PatchRecord)

    @property
    def num_particles_offset(self) -> PatchRecord:
        """The index of the first particle of the patch.

        Stored as numParticlesOffset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("numParticlesOffset", PatchRecord)

    @property
    def offset(self) -> PatchRecord:
        """The lower corner of the box, as an absolute position. It belongs to the patch.

        Stored as offset. Required. If it is absent, this raises a KeyError.
        """
        return self._child("offset", PatchRecord)

    @property
    def extent(self) -> PatchRecord:
        """The size of the box. Its upper bound, offset + extent, lies outside the patch.

        Stored as extent. Required. If it is absent, this raises a KeyError.
        """
        return self._child("extent", PatchRecord)


class PatchRecord(Object, readers.Record):
    """One quantity, given for each patch. Unlike a particle record, it goes without timeOffset and
    weighting. Only offset and extent have units.
    """

    _form = _DIALECT.form("PatchRecord")

    @property
    def _member(self) -> type[PatchComponent]:
        return PatchComponent

    @property
    def value(self) -> str | float | complex | None:
        """For a scalar record: the value of its component.

        The value of every element of a constant.
        """
        return self.component.value

    @property
    def constant_shape(self) -> tuple[int, ...] | None:
        """For a scalar record: the constant_shape of its component.

        The extent of the array that a constant stands for. On a mesh, it follows the order of
        axisLabels. With thetaMode, the length of the mode axis comes first, or last if axisLabels
        starts with the fastest index.
        """
        return self.component.constant_shape

    @property
    def unit_si(self) -> float | None:
        """For a scalar record: the unit_si of its component.

        The factor that turns the stored values into SI.
        """
        return self.component.unit_si

    @property
    def unit_dimension(self) -> tuple[float, ...] | None:
        """The powers of the seven base quantities, as on any record.

        Stored as unitDimension: float64, an array of length 7. Optional; recommended if the name is
        "offset" or "extent".
        """
        return self._read("unitDimension")


class PatchComponent(Data):
    """The values of a patch record in one direction."""

    _form = _DIALECT.form("PatchComponent")

    @property
    def unit_si(self) -> float | None:
        """The factor that turns the stored values into SI.

        Stored as unitSI: float64. Optional; required if the name of the PatchRecord is "offset" or
        "extent".
        """
        return self._read("unitSI")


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
    from .writers import base as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
