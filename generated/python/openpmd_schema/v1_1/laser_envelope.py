# Written by openpmd-gen from the schemas. Change those, and generate again.
"""LaserEnvelope 2.0.0: Laser envelopes.

A laser pulse, stored as a slowly varying complex amplitude without its carrier wave.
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
    from .writers import laser_envelope as writers

__all__ = [
    "Component",
    "Data",
    "Envelope",
    "EnvelopeEnvelopeField",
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

_DIALECT = CATALOG.dialect("1.1.0", ("LaserEnvelope",))

EnvelopeEnvelopeField = Literal["electric_field", "normalized_vector_potential"]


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
    def envelopes(self) -> Mapping[str, Envelope]:
        """The members that have envelopeField.

        The envelope of one pulse, under any name. For a transverse component of the field, multiply
        the envelope by its entry of polarization and by the carrier, exp(-i omega t) or exp(i k z),
        and take the real part. omega is angularFrequency, and k is omega / c.
        """
        return self._variants(Envelope)


class Envelope(Mesh):
    """The envelope of one pulse, under any name. For a transverse component of the field, multiply
    the envelope by its entry of polarization and by the carrier, exp(-i omega t) or exp(i k z), and
    take the real part. omega is angularFrequency, and k is omega / c.
    """

    _form = _DIALECT.form("Envelope")

    @property
    def envelope_field(self) -> EnvelopeEnvelopeField:
        """Which quantity the envelope is of.

        Stored as envelopeField: string. Required.

        "electric_field": The transverse electric field.

        "normalized_vector_potential": The transverse vector potential, times e / (m_e c).
        """
        return self._read("envelopeField")

    @property
    def angular_frequency(self) -> float:
        """The frequency omega of the carrier, in rad/s.

        Stored as angularFrequency: floatX. Required.
        """
        return self._read("angularFrequency")

    @property
    def polarization(self) -> tuple[complex, ...]:
        """The x and y entries of a unit vector. Their relative phase makes the pulse linear,
        circular or elliptical; their common phase is the carrier-envelope phase.

        Stored as polarization: complexX, an array of length 2. Required.
        """
        return self._read("polarization")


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
    from .writers import laser_envelope as writers

    return writers.SeriesWriter._create(_DIALECT, path, writers.CreateKeywords, keywords)
