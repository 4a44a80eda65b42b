# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The writers of Wavefront 2.0.0 under openPMD 1.1.0."""

from collections.abc import Mapping
from typing import Any, Required, Unpack, overload

from openpmd_runtime import writers

from .. import wavefront as readers
from . import base


class ElectricFieldOptions(writers.RecordKeywords, total=False):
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
    photon_energy: Required[writers.Real]
    """The energy of a photon at the central frequency, hbar omega."""
    temporal_domain: Required[readers.ElectricFieldTemporalDomain]
    """Whether the field is a function of time or of frequency."""
    spatial_domain: Required[readers.ElectricFieldSpatialDomain]
    """Whether the field is a function of position or of wave vector."""
    z_coordinate: Required[writers.Real]
    """How far along the beamline the wavefront is."""
    beamline: str | None
    """The optical elements, as text."""
    radius_of_curvature_x: writers.Real | None
    """The radius of the wavefront in the horizontal plane."""
    radius_of_curvature_y: writers.Real | None
    """The radius of the wavefront in the vertical plane."""
    delta_radius_of_curvature_x: writers.Real | None
    """The uncertainty of radiusOfCurvatureX."""
    delta_radius_of_curvature_y: writers.Real | None
    """The uncertainty of radiusOfCurvatureY."""
    unit_si: writers.Real | Mapping[str, writers.Real] | None
    """The factor that turns the stored values into SI. Filled in unless given."""
    position: Required[writers.Reals | Mapping[str, writers.Reals]]
    """Where in its cell each value sits, as a fraction of the cell on each axis."""


class ElectricFieldKeywords(ElectricFieldOptions, total=False):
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
    def add_electric_field(
        self, data: writers.Components, /, **keywords: Unpack[ElectricFieldKeywords]
    ) -> "ElectricFieldWriter": ...

    @overload
    def add_electric_field(
        self, data: writers.Components, /, *, like: writers.Like, **keywords: object
    ) -> "ElectricFieldWriter": ...

    @overload
    def add_electric_field(
        self, data: writers.Labelled, /, **keywords: object
    ) -> "ElectricFieldWriter": ...

    def add_electric_field(self, data: Any, /, **keywords: Any) -> "ElectricFieldWriter":
        """The wavefront."""
        return self._child(
            ElectricFieldWriter, ElectricFieldKeywords, keywords, "electricField", data
        )


class ElectricFieldWriter(writers.Record):
    """A complex amplitude. For the physical field, multiply it by exp(-i omega t) and take the real
    part. photonEnergy gives omega.
    """

    _node = "ElectricField"


def _case_1(node: Any) -> Any:
    temporal_domain = node.value("temporalDomain")
    return temporal_domain == "time"


def _case_2(node: Any) -> Any:
    temporal_domain = node.value("temporalDomain")
    unit_dimension = node.value("unitDimension")
    return temporal_domain == "frequency" and unit_dimension is not None and unit_dimension != (0, -1, 0, 0, 0, 0, 0)  # noqa: E501


def _case_3(node: Any) -> Any:
    temporal_domain = node.value("temporalDomain")
    return temporal_domain == "frequency"


CreateKeywords = base.SeriesKeywords

RECIPES: dict[str, writers.Recipe] = {
    "Meshes": writers.Recipe(
        examples={"electricField": (1000000000.0, 0)}, shown=("electricField",)
    ),
    "ElectricField": writers.Recipe(
        keywords={
            "photon_energy": "photonEnergy",
            "temporal_domain": "temporalDomain",
            "spatial_domain": "spatialDomain",
            "z_coordinate": "zCoordinate",
            "beamline": "beamline",
            "radius_of_curvature_x": "radiusOfCurvatureX",
            "radius_of_curvature_y": "radiusOfCurvatureY",
            "delta_radius_of_curvature_x": "deltaRadiusOfCurvatureX",
            "delta_radius_of_curvature_y": "deltaRadiusOfCurvatureY",
        },
        types=("complexX",),
        layout="vector",
        components=(("x", "y", "z"),),
        examples={
            "photonEnergy": (1.6e-16,),
            "zCoordinate": (12.5,),
            "beamline": ("drift;mirror;drift",),
            "radiusOfCurvatureX": (12.5,),
            "radiusOfCurvatureY": (12.5,),
            "deltaRadiusOfCurvatureX": (0.1,),
            "deltaRadiusOfCurvatureY": (0.1,),
        },
        fixed_if=(
            (_case_1, "unitDimension", (1.0, 1.0, -3.0, -1.0, 0.0, 0.0, 0.0)),
            (_case_2, "unitDimension", (-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),
        ),
        usual_if=((_case_3, "unitDimension", (-1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)),),
        shown=(
            "beamline",
            "radiusOfCurvatureX",
            "radiusOfCurvatureY",
            "deltaRadiusOfCurvatureX",
            "deltaRadiusOfCurvatureY",
        ),
    ),
}
