# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of LaserEnvelope 2.0.0 under openPMD 1.1.0."""

from collections.abc import Mapping
from typing import Any, Required, Unpack, overload

from openpmd_runtime import writers

from .. import laser_envelope as readers
from . import base


class EnvelopeOptions(writers.RecordKeywords, total=False):
    comment: str | None
    """Free text for human readers."""
    time_offset: writers.Real | None
    """How much later than the time of its iteration the record is defined, in the unit that
    timeUnitSI gives. Filled in unless given.
    """
    geometry: Required[readers.MeshGeometry]
    """How array indices map to space. The axes are right-handed."""
    geometry_parameters: str | None
    """Settings of the geometry, separated by semicolons. For thetaMode, m counts the modes, and
    imag gives the sign with which the imaginary parts enter the sum over modes. Required if
    geometry is "thetaMode".
    """
    axis_labels: Required[writers.Texts]
    """The name of each axis. The other per-axis attributes follow this order."""
    data_order: readers.MeshDataOrder | None
    """How the per-axis attributes are ordered against the axes of the stored array. Filled in
    unless given.
    """
    grid_spacing: Required[writers.Reals]
    """The distance between stored grid points on each axis, after any down-sampling."""
    grid_global_offset: Required[writers.Reals]
    """Where the first cell begins on each axis."""
    grid_unit_si: writers.Real | None
    """The factor that turns gridSpacing and gridGlobalOffset into SI. Filled in unless given."""
    envelope_field: Required[readers.EnvelopeEnvelopeField]
    """Which quantity the envelope is of."""
    angular_frequency: Required[writers.Real]
    """The frequency omega of the carrier, in rad/s."""
    polarization: Required[writers.Complexes]
    """The x and y entries of a unit vector. Their relative phase makes the pulse linear, circular
    or elliptical; their common phase is the carrier-envelope phase.
    """
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""
    position: Required[writers.Reals | Mapping[str, writers.Reals]]
    """Where in its cell each value sits, as a fraction of the cell on each axis."""


class EnvelopeKeywords(EnvelopeOptions, total=False):
    unit_dimension: writers.Reals | None
    """The powers of length, mass, time, current, temperature, amount of substance and luminous
    intensity in the SI unit of the record. Filled in unless given.
    """


class SeriesWriter(base.SeriesWriter):
    """The root group of each file. It tells a reader where everything else is."""

    def add_iteration(  # type: ignore[override, unused-ignore]
        self, number: writers.Whole, /, **keywords: Unpack[base.IterationKeywords]
    ) -> "IterationWriter":
        """The state at one step of a simulation, or one measurement. Use it in a `with` block, at
        whose end it is committed.
        """
        return self._begin(
            IterationWriter, base.IterationKeywords, keywords, "iterations", number=number
        )


class IterationWriter(base.IterationWriter):
    """The state at one step of a simulation, or one measurement."""

    def meshes(self, **keywords: Unpack[base.MeshesKeywords]) -> "MeshesWriter":  # type: ignore[override, unused-ignore]
        """The meshes of this iteration."""
        return self._child(MeshesWriter, base.MeshesKeywords, keywords, "meshes")


class MeshesWriter(base.MeshesWriter):
    """The group that holds the meshes of an iteration."""

    @overload
    def add_envelope(
        self, name: str, data: writers.Values, /, **keywords: Unpack[EnvelopeKeywords]
    ) -> "EnvelopeWriter": ...

    @overload
    def add_envelope(
        self, name: str, data: writers.Values, /, *, like: writers.Like, **keywords: object
    ) -> "EnvelopeWriter": ...

    @overload
    def add_envelope(
        self, name: str, data: writers.Labelled, /, **keywords: object
    ) -> "EnvelopeWriter": ...

    def add_envelope(self, name: str, data: Any, /, **keywords: Any) -> "EnvelopeWriter":
        """The envelope of one pulse, under any name. For a transverse component of the field,
        multiply the envelope by its entry of polarization and by the carrier, exp(-i omega t) or
        exp(i k z), and take the real part. omega is angularFrequency, and k is omega / c.
        """
        return self._add(EnvelopeWriter, EnvelopeKeywords, keywords, name, data)


class EnvelopeWriter(writers.Record):
    """The envelope of one pulse, under any name. For a transverse component of the field, multiply
    the envelope by its entry of polarization and by the carrier, exp(-i omega t) or exp(i k z), and
    take the real part. omega is angularFrequency, and k is omega / c.
    """

    _node = "Envelope"


def _case_1(node: Any) -> Any:
    envelope_field = node.value("envelopeField")
    return envelope_field == "electric_field"


def _case_2(node: Any) -> Any:
    envelope_field = node.value("envelopeField")
    return envelope_field is not None and envelope_field != "electric_field"


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Envelope": writers.Recipe(
        keywords={
            "envelope_field": "envelopeField",
            "angular_frequency": "angularFrequency",
            "polarization": "polarization",
        },
        types=("complexX",),
        layout="scalar",
        examples={"angularFrequency": (2350000000000000.0,), "polarization": ((1.0, 0.0),)},
        fixed_if=(
            (_case_1, "unitDimension", (1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0)),
            (_case_2, "unitDimension", (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
        ),
    ),
}
