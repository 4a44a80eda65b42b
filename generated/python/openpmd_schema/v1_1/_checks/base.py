# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks of openPMD 1.1.0."""

from collections.abc import Callable

from openpmd_runtime import ops
from openpmd_runtime.validation import Checked


def check_object(node: Checked) -> None:
    if node.has("comment"):
        node.expect_type("object.comment.type", "comment", "string")
        node.expect_scalar("object.comment.shape", "comment")


def check_series(node: Checked) -> None:
    node.require("series.openPMD.missing", "openPMD")
    if node.has("openPMD"):
        node.expect_type("series.openPMD.type", "openPMD", "string")
        node.expect_scalar("series.openPMD.shape", "openPMD")
        node.expect_format(
            "series.openPMD.format", "openPMD", "[0-9]+\\.[0-9]+\\.[0-9]+", "MAJOR.MINOR.REVISION"
        )
    node.require("series.openPMDextension.missing", "openPMDextension")
    if node.has("openPMDextension"):
        node.expect_type("series.openPMDextension.type", "openPMDextension", "uint32")
        node.expect_scalar("series.openPMDextension.shape", "openPMDextension")
    node.require("series.basePath.missing", "basePath")
    if node.has("basePath"):
        node.expect_type("series.basePath.type", "basePath", "string")
        node.expect_scalar("series.basePath.shape", "basePath")
    node.expect_fixed("series.basePath.value", "basePath", ("/data/%T/",))
    if node.has("meshesPath"):
        node.expect_type("series.meshesPath.type", "meshesPath", "string")
        node.expect_scalar("series.meshesPath.shape", "meshesPath")
        node.expect_format(
            "series.meshesPath.format",
            "meshesPath",
            "([^/]+/)+",
            "a relative path that ends with a slash",
        )
    if node.has("particlesPath"):
        node.expect_type("series.particlesPath.type", "particlesPath", "string")
        node.expect_scalar("series.particlesPath.shape", "particlesPath")
        node.expect_format(
            "series.particlesPath.format",
            "particlesPath",
            "([^/]+/)+",
            "a relative path that ends with a slash",
        )
    node.require("series.iterationEncoding.missing", "iterationEncoding")
    if node.has("iterationEncoding"):
        node.expect_type("series.iterationEncoding.type", "iterationEncoding", "string")
        node.expect_scalar("series.iterationEncoding.shape", "iterationEncoding")
        node.expect_value(
            "series.iterationEncoding.value", "iterationEncoding", ("fileBased", "groupBased")
        )
    node.require("series.iterationFormat.missing", "iterationFormat")
    if node.has("iterationFormat"):
        node.expect_type("series.iterationFormat.type", "iterationFormat", "string")
        node.expect_scalar("series.iterationFormat.shape", "iterationFormat")
    node.recommend("series.author.missing", "author")
    if node.has("author"):
        node.expect_type("series.author.type", "author", "string")
        node.expect_scalar("series.author.shape", "author")
    node.recommend("series.software.missing", "software")
    if node.has("software"):
        node.expect_type("series.software.type", "software", "string")
        node.expect_scalar("series.software.shape", "software")
    node.recommend("series.softwareVersion.missing", "softwareVersion")
    if node.has("softwareVersion"):
        node.expect_type("series.softwareVersion.type", "softwareVersion", "string")
        node.expect_scalar("series.softwareVersion.shape", "softwareVersion")
    node.recommend("series.date.missing", "date")
    if node.has("date"):
        node.expect_type("series.date.type", "date", "string")
        node.expect_scalar("series.date.shape", "date")
        node.expect_format(
            "series.date.format",
            "date",
            (
                "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01]) ([01][0-9]|"
                "2[0-3]):[0-5][0-9]:([0-5][0-9]|60) ((UTC|"
                "GMT)?[+-][0-9]{2}(:?[0-9]{2})?|[A-Z]{1,5})"
            ),
            "YYYY-MM-DD HH:mm:ss tz",
        )
    if node.has("softwareDependencies"):
        node.expect_type("series.softwareDependencies.type", "softwareDependencies", "string")
        node.expect_scalar("series.softwareDependencies.shape", "softwareDependencies")
    if node.has("machine"):
        node.expect_type("series.machine.type", "machine", "string")
        node.expect_scalar("series.machine.shape", "machine")
    iteration_encoding = node.value("iterationEncoding")
    iteration_format = node.value("iterationFormat")
    base_path = node.value("basePath")
    if (
        iteration_encoding == "groupBased"
        and iteration_format is not None
        and base_path is not None
        and iteration_format != base_path
    ):
        node.fail(
            "series.iterationFormat.groups",
            "error",
            "In a group-based series, iterationFormat repeats basePath.",
            {"iterationFormat": iteration_format, "basePath": base_path},
        )
    if (
        iteration_encoding == "fileBased"
        and iteration_format is not None
        and not ops.matches(iteration_format, "[^/]*%[0-9]*T[^/]*")
    ):
        node.fail(
            "series.iterationFormat.files",
            "error",
            (
                "In a file-based series, iterationFormat is a file name, without "
                "folders, that holds %T."
            ),
            {"iterationFormat": iteration_format},
        )
    node.run("series.fileName.iteration", "error", "file_name_agrees")
    node.run("series.fileName.format", "warning", "file_name_follows_format")


def check_iteration(node: Checked) -> None:
    node.require("iteration.time.missing", "time")
    if node.has("time"):
        node.expect_type("iteration.time.type", "time", "floatX")
        node.expect_scalar("iteration.time.shape", "time")
    node.require("iteration.dt.missing", "dt")
    if node.has("dt"):
        node.expect_type("iteration.dt.type", "dt", "floatX")
        node.expect_scalar("iteration.dt.shape", "dt")
    node.require("iteration.timeUnitSI.missing", "timeUnitSI")
    if node.has("timeUnitSI"):
        node.expect_type("iteration.timeUnitSI.type", "timeUnitSI", "float64")
        node.expect_scalar("iteration.timeUnitSI.shape", "timeUnitSI")
    node.require_child("iteration.meshes.missing", "meshes")
    node.require_child("iteration.particles.missing", "particles")
    node.run("iteration.id.repeated", "warning", "ids_are_unique", deep=True)
    node.run("iteration.paths.undeclared", "error", "paths_are_declared")


def check_record(node: Checked) -> None:
    node.require("record.unitDimension.missing", "unitDimension")
    if node.has("unitDimension"):
        node.expect_type("record.unitDimension.type", "unitDimension", "float64")
        node.expect_shape("record.unitDimension.shape", "unitDimension", (7,))
    node.require("record.timeOffset.missing", "timeOffset")
    if node.has("timeOffset"):
        node.expect_type("record.timeOffset.type", "timeOffset", "floatX")
        node.expect_scalar("record.timeOffset.shape", "timeOffset")
    name = node.name
    if name is not None and not ops.matches(name, "[A-Za-z0-9_]+"):
        node.fail(
            "record.name",
            "error",
            "The name of a record has only ASCII letters, digits and underscores.",
            {"the name": name},
        )
    len_members = ops.length(node.members)
    if not node.is_scalar and len_members is not None and len_members <= 0:
        node.fail(
            "record.empty",
            "error",
            "A record is a dataset, a constant, or a group with at least one component.",
            {"the number of members": len_members},
        )


def check_data(node: Checked) -> None:
    if node.is_constant:
        node.require("data.value.missing", "value", when="the object is a constant")
    if node.is_constant and node.has("value"):
        node.expect_type("data.value.type", "value", "any")
        node.expect_scalar("data.value.shape", "value", or_single_element=True)
    if node.is_constant:
        node.require("data.shape.missing", "shape", when="the object is a constant")
    if node.is_constant and node.has("shape"):
        node.expect_type("data.shape.type", "shape", "uint64")
        node.expect_shape("data.shape.shape", "shape", (None,))
    len_members = ops.length(node.members)
    if node.is_constant and node.has("value") and len_members is not None and len_members != 0:
        node.fail(
            "data.constant.members",
            "error",
            "The group of a constant is empty.",
            {"the number of members": len_members},
        )
    rank = node.rank
    size = node.size
    if ((rank is not None and rank > 32) or (size is not None and size > 281474976710656)):
        node.fail(
            "data.extent.limit",
            "error",
            "An array has at most 32 axes and 2^48 elements. This is a limit of these tools.",
            {"the number of array axes": rank, "the number of elements": size},
        )
    node.run("data.type.convention", "warning", "type_follows_convention")
    node.run("data.unreadable", "error", "data_is_readable", deep=True)


def check_component(node: Checked) -> None:
    node.require("component.unitSI.missing", "unitSI")
    if node.has("unitSI"):
        node.expect_type("component.unitSI.type", "unitSI", "float64")
        node.expect_scalar("component.unitSI.shape", "unitSI")
    name = node.name
    if not node.is_scalar and name is not None and not ops.matches(name, "[A-Za-z0-9_]+"):
        node.fail(
            "component.name",
            "error",
            "The name of a component has only ASCII letters, digits and underscores.",
            {"the name": name},
        )


def check_mesh(node: Checked) -> None:
    node.require("mesh.geometry.missing", "geometry")
    if node.has("geometry"):
        node.expect_type("mesh.geometry.type", "geometry", "string")
        node.expect_scalar("mesh.geometry.shape", "geometry")
        node.flag_labels("mesh.geometry.label", "geometry", ("other",))
        node.flag_reserved("mesh.geometry.reserved", "geometry", ("cylindrical", "spherical"))
        node.expect_value("mesh.geometry.value", "geometry", ("cartesian", "thetaMode", "other"))
    geometry = node.value("geometry")
    if geometry == "thetaMode":
        node.require(
            "mesh.geometryParameters.missing", "geometryParameters", when='geometry is "thetaMode"'
        )
    if node.has("geometryParameters"):
        node.expect_type("mesh.geometryParameters.type", "geometryParameters", "string")
        node.expect_scalar("mesh.geometryParameters.shape", "geometryParameters")
    node.require("mesh.axisLabels.missing", "axisLabels")
    if node.has("axisLabels"):
        node.expect_type("mesh.axisLabels.type", "axisLabels", "string")
        node.expect_shape("mesh.axisLabels.shape", "axisLabels", (None,))
    n = ops.length(node.value("axisLabels"))
    if n is not None and n > 1:
        node.require("mesh.dataOrder.missing", "dataOrder", when="N is more than 1")
    if node.has("dataOrder"):
        node.expect_type("mesh.dataOrder.type", "dataOrder", "string")
        node.expect_scalar("mesh.dataOrder.shape", "dataOrder")
        node.expect_value("mesh.dataOrder.value", "dataOrder", ("C", "F"))
    node.require("mesh.gridSpacing.missing", "gridSpacing")
    if node.has("gridSpacing"):
        node.expect_type("mesh.gridSpacing.type", "gridSpacing", "floatX")
        node.expect_shape(
            "mesh.gridSpacing.shape", "gridSpacing", (n,), "N, the length of axisLabels"
        )
    node.require("mesh.gridGlobalOffset.missing", "gridGlobalOffset")
    if node.has("gridGlobalOffset"):
        node.expect_type("mesh.gridGlobalOffset.type", "gridGlobalOffset", "float64")
        node.expect_shape(
            "mesh.gridGlobalOffset.shape", "gridGlobalOffset", (n,), "N, the length of axisLabels"
        )
    node.require("mesh.gridUnitSI.missing", "gridUnitSI")
    if node.has("gridUnitSI"):
        node.expect_type("mesh.gridUnitSI.type", "gridUnitSI", "float64")
        node.expect_scalar("mesh.gridUnitSI.shape", "gridUnitSI")
    axis_labels = node.value("axisLabels")
    if axis_labels is not None and not ops.distinct(axis_labels):
        node.fail(
            "mesh.axisLabels.repeated",
            "warning",
            "No two axes have the same label.",
            {"axisLabels": axis_labels},
        )
    grid_spacing = node.value("gridSpacing")
    first_step_failing = ops.first(lambda _step: ((_step is not None and not ops.finite(_step)) or _step == 0), lambda _step: ops.finite(_step) and _step != 0, grid_spacing)  # noqa: E501
    if bool(first_step_failing):
        node.fail(
            "mesh.gridSpacing.degenerate",
            "warning",
            "Each grid spacing is finite, and is not zero.",
            {"gridSpacing": grid_spacing, "the first step that fails": first_step_failing},
        )
    if geometry == "thetaMode" and n is not None and n != 2:
        node.fail(
            "mesh.thetaMode.axes",
            "error",
            "With thetaMode, there are two axisLabels. The mode axis has none.",
            {"N, the length of axisLabels,": n},
        )
    if (
        geometry == "thetaMode"
        and n == 2
        and axis_labels is not None
        and ops.distinct(axis_labels)
        and ((axis_labels is not None and "r" not in axis_labels) or (axis_labels is not None and "z" not in axis_labels))  # noqa: E501
    ):
        node.fail(
            "mesh.thetaMode.axisLabels",
            "warning",
            "With thetaMode, the axisLabels are r and z.",
            {"axisLabels": axis_labels},
        )
    geometry_parameters = node.value("geometryParameters")
    if (
        geometry == "thetaMode"
        and ((geometry_parameters is not None and not ops.matches(geometry_parameters, "(.*;)? *m *= *[+]?[0-9]+([.]0*)? *(;.*)?")) or (geometry_parameters is not None and not ops.matches(geometry_parameters, "(.*;)? *imag *= *[-+] *(;.*)?")))  # noqa: E501
    ):
        node.fail(
            "mesh.thetaMode.geometryParameters",
            "warning",
            (
                "With thetaMode, geometryParameters gives a whole number m and a "
                "sign for imag, as in m=3;imag=+."
            ),
            {"geometryParameters": geometry_parameters},
        )
    members = node.members
    if (
        not node.is_scalar
        and geometry is not None
        and geometry in ("cartesian", "thetaMode")
        and ((geometry == "cartesian" and members is not None and "r" in members) or (members is not None and "theta" in members) or (geometry == "thetaMode" and ((members is not None and "x" in members) or (members is not None and "y" in members))))  # noqa: E501
    ):
        node.fail(
            "mesh.components.geometry",
            "warning",
            (
                "The components of a vector are called x, y and z on a cartesian "
                "mesh, and r, t and z with thetaMode."
            ),
            {"geometry": geometry, "the list of members": members},
        )


def check_mesh_component(node: Checked) -> None:
    node.require("meshComponent.position.missing", "position")
    mesh_n = ops.length(node.find("Mesh").value("axisLabels"))
    if node.has("position"):
        node.expect_type("meshComponent.position.type", "position", "floatX")
        node.expect_shape(
            "meshComponent.position.shape", "position", (mesh_n,), "N, the length of axisLabels"
        )
        node.expect_range("meshComponent.position.range", "position", min=0, below=1)
    mesh_geometry = node.find("Mesh").value("geometry")
    rank = node.rank
    if (
        mesh_geometry is not None
        and mesh_geometry != "thetaMode"
        and rank is not None
        and mesh_n is not None
        and rank != mesh_n
    ):
        node.fail(
            "meshComponent.rank",
            "error",
            "In any geometry but thetaMode, the array has one axis for each of the axisLabels.",
            {"the number of array axes": rank, "N, the length of axisLabels,": mesh_n},
        )
    if mesh_geometry == "thetaMode" and mesh_n == 2 and rank is not None and rank != 3:
        node.fail(
            "meshComponent.modeAxis.rank",
            "error",
            "With thetaMode, the array has the mode axis, and one for each of the two axisLabels.",
            {"the number of array axes": rank},
        )
    extent_0 = ops.item(node.extent, 0)
    mesh_data_order = node.find("Mesh").value("dataOrder")
    extent_2 = ops.item(node.extent, 2)
    mesh_m = ops.setting(node.find("Mesh").value("geometryParameters"), "m")
    if (
        mesh_geometry == "thetaMode"
        and mesh_n == 2
        and rank == 3
        and extent_0 is not None
        and extent_0 % 2 != 1
        and ((mesh_data_order is not None and mesh_data_order != "F") or (extent_2 is not None and mesh_m is not None and extent_2 not in (2 * mesh_m - 1, 2 * mesh_m + 1)))  # noqa: E501
    ):
        node.fail(
            "meshComponent.modeAxis.odd",
            "error",
            "With thetaMode, the mode axis has an odd length.",
            {
                "the length of axis 0": extent_0,
                "dataOrder of the Mesh": mesh_data_order,
                "the length of axis 2": extent_2,
                "m, the setting m in geometryParameters,": mesh_m,
            },
        )
    if (
        mesh_geometry == "thetaMode"
        and mesh_n == 2
        and rank == 3
        and extent_0 is not None
        and extent_0 % 2 == 1
        and mesh_m is not None
        and mesh_m % 1 == 0
        and extent_0 not in (2 * mesh_m - 1, 2 * mesh_m + 1)
        and ((mesh_data_order is not None and mesh_data_order != "F") or (extent_2 is not None and mesh_m is not None and extent_2 not in (2 * mesh_m - 1, 2 * mesh_m + 1)))  # noqa: E501
    ):
        node.fail(
            "meshComponent.modeAxis.count",
            "error",
            (
                "With thetaMode, the mode axis has the length 2m + 1 or, where m "
                "counts mode 0 too, 2m - 1."
            ),
            {
                "the length of axis 0": extent_0,
                "m, the setting m in geometryParameters,": mesh_m,
                "dataOrder of the Mesh": mesh_data_order,
                "the length of axis 2": extent_2,
            },
        )
    if (
        mesh_geometry == "thetaMode"
        and mesh_n == 2
        and rank == 3
        and mesh_data_order == "F"
        and extent_0 is not None
        and mesh_m is not None
        and extent_0 in (2 * mesh_m - 1, 2 * mesh_m + 1)
        and extent_2 is not None
        and extent_2 in (2 * mesh_m - 1, 2 * mesh_m + 1)
    ):
        node.fail(
            "meshComponent.modeAxis.ambiguous",
            "warning",
            (
                "With dataOrder F, only one end of the array has the length that m "
                "gives. If both have it, the first axis is taken for the mode axis."
            ),
            {
                "the length of axis 0": extent_0,
                "m, the setting m in geometryParameters,": mesh_m,
                "the length of axis 2": extent_2,
            },
        )


def check_species(node: Checked) -> None:
    node.require_child("species.position.missing", "position")
    node.require_child("species.positionOffset.missing", "positionOffset")
    node.recommend_child("species.particlePatches.missing", "particlePatches")
    node.run("species.length", "error", "lengths_agree")


def check_species_id(node: Checked) -> None:
    node.expect_layout("species.id.layout", "scalar")
    node.expect_data_type("species.id.type", "uint64")


def check_species_position(node: Checked) -> None:
    node.expect_layout("species.position.layout", "vector")
    node.expect_data_type("species.position.type", "number")


def check_species_position_offset(node: Checked) -> None:
    node.expect_layout("species.positionOffset.layout", "vector")
    node.expect_data_type("species.positionOffset.type", "number")
    members = node.members
    species_position_members = node.find("Species").part("position").members
    if (
        members is not None
        and species_position_members is not None
        and members != species_position_members
    ):
        node.fail(
            "species.positionOffset.axes",
            "error",
            "positionOffset has exactly the components that position has.",
            {
                "the list of members": members,
                "the list of members of position": species_position_members,
            },
        )
    unit_dimension = node.value("unitDimension")
    species_position_unit_dimension = node.find("Species").part("position").value("unitDimension")
    if (
        unit_dimension is not None
        and species_position_unit_dimension is not None
        and unit_dimension != species_position_unit_dimension
    ):
        node.fail(
            "species.positionOffset.unitDimension.agrees",
            "warning",
            "positionOffset has the dimension of position, to which it is added.",
            {
                "unitDimension": unit_dimension,
                "unitDimension of position": species_position_unit_dimension,
            },
        )


def check_particle_component(node: Checked) -> None:
    rank = node.rank
    if rank is not None and rank > 1:
        node.fail(
            "particleComponent.rank",
            "warning",
            "The array has just one axis. If it has more, the first runs over the particles.",
            {"the number of array axes": rank},
        )
    if rank is not None and rank <= 0:
        node.fail(
            "particleComponent.rank.zero",
            "error",
            "The array has an axis that runs over the particles.",
            {"the number of array axes": rank},
        )


def check_particle_patches(node: Checked) -> None:
    node.require_child("particlePatches.numParticles.missing", "numParticles")
    node.require_child("particlePatches.numParticlesOffset.missing", "numParticlesOffset")
    node.require_child("particlePatches.offset.missing", "offset")
    node.require_child("particlePatches.extent.missing", "extent")
    node.run("particlePatches.length", "error", "lengths_agree")
    node.run("particlePatches.cover", "error", "patches_cover_particles", deep=True)
    node.run("particlePatches.contain", "error", "patches_contain_particles", deep=True)


def check_particle_patches_num_particles(node: Checked) -> None:
    node.expect_layout("particlePatches.numParticles.layout", "scalar")
    node.expect_data_type("particlePatches.numParticles.type", "uint64")


def check_particle_patches_num_particles_offset(node: Checked) -> None:
    node.expect_layout("particlePatches.numParticlesOffset.layout", "scalar")
    node.expect_data_type("particlePatches.numParticlesOffset.type", "uint64")


def check_particle_patches_offset(node: Checked) -> None:
    node.expect_layout("particlePatches.offset.layout", "vector")
    node.expect_data_type("particlePatches.offset.type", "number")
    members = node.members
    species_position_members = node.find("Species").part("position").members
    if (
        members is not None
        and species_position_members is not None
        and members != species_position_members
    ):
        node.fail(
            "particlePatches.offset.axes",
            "error",
            "The box has the same components as position.",
            {
                "the list of members": members,
                "the list of members of position": species_position_members,
            },
        )


def check_particle_patches_extent(node: Checked) -> None:
    node.expect_layout("particlePatches.extent.layout", "vector")
    node.expect_data_type("particlePatches.extent.type", "number")
    members = node.members
    species_position_members = node.find("Species").part("position").members
    if (
        members is not None
        and species_position_members is not None
        and members != species_position_members
    ):
        node.fail(
            "particlePatches.extent.axes",
            "error",
            "The box has the same components as position.",
            {
                "the list of members": members,
                "the list of members of position": species_position_members,
            },
        )


def check_patch_record(node: Checked) -> None:
    name = node.name
    if name is not None and name in ("offset", "extent"):
        node.recommend(
            "patchRecord.unitDimension.missing",
            "unitDimension",
            when='the name is "offset" or "extent"',
        )
    if node.has("unitDimension"):
        node.expect_type("patchRecord.unitDimension.type", "unitDimension", "float64")
        node.expect_shape("patchRecord.unitDimension.shape", "unitDimension", (7,))


def check_patch_component(node: Checked) -> None:
    patch_record_name = node.find("PatchRecord").name
    if patch_record_name is not None and patch_record_name in ("offset", "extent"):
        node.require(
            "patchComponent.unitSI.missing",
            "unitSI",
            when='the name of the PatchRecord is "offset" or "extent"',
        )
    if node.has("unitSI"):
        node.expect_type("patchComponent.unitSI.type", "unitSI", "float64")
        node.expect_scalar("patchComponent.unitSI.shape", "unitSI")
    rank = node.rank
    if rank is not None and rank != 1:
        node.fail(
            "patchComponent.rank",
            "error",
            "The array has one axis, which runs over the patches.",
            {"the number of array axes": rank},
        )


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Object": check_object,
    "Series": check_series,
    "Iteration": check_iteration,
    "Record": check_record,
    "Data": check_data,
    "Component": check_component,
    "Mesh": check_mesh,
    "MeshComponent": check_mesh_component,
    "Species": check_species,
    "Species.id": check_species_id,
    "Species.position": check_species_position,
    "Species.positionOffset": check_species_position_offset,
    "ParticleComponent": check_particle_component,
    "ParticlePatches": check_particle_patches,
    "ParticlePatches.numParticles": check_particle_patches_num_particles,
    "ParticlePatches.numParticlesOffset": check_particle_patches_num_particles_offset,
    "ParticlePatches.offset": check_particle_patches_offset,
    "ParticlePatches.extent": check_particle_patches_extent,
    "PatchRecord": check_patch_record,
    "PatchComponent": check_patch_component,
}

EVENTS: dict[str, tuple[str, str]] = {
    "unreadable_object": ("object.unreadable", "error"),
    "wrong_kind": ("object.kind", "error"),
    "variable_length_string": ("object.string.variableLength", "error"),
    "non_ascii_string": ("object.string.nonAscii", "warning"),
    "padded_string": ("object.string.padded", "warning"),
    "near_miss": ("object.name.nearMiss", "warning"),
    "encoding_varies": ("series.iterationEncoding.varies", "error"),
    "unreadable_file": ("series.file.unreadable", "error"),
    "unknown_major": ("series.openPMD.unsupported", "error"),
    "newer_minor": ("series.openPMD.newer", "warning"),
    "unknown_extension": ("series.openPMDextension.unknown", "warning"),
    "undeclared_extension": ("series.openPMDextension.undeclared", "warning"),
    "unused_extension": ("series.openPMDextension.unused", "warning"),
    "bad_iteration_number": ("series.iterations.number", "error"),
    "restarted_run": ("series.iterations.restart", "warning"),
    "no_iterations": ("series.iterations.none", "warning"),
    "template": ("series.template", "warning"),
    "missing_species_level": ("particles.speciesLevel.missing", "error"),
    "extra_species_level": ("particles.speciesLevel.extra", "error"),
}

REPLACES: list[str] = []
