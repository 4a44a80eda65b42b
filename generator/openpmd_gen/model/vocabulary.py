"""What schemas can name in the runtime. A test holds this against the runtime itself."""

from typing import NamedTuple

FAMILIES = {
    "string": "text",
    "bool": "bool",
    "any": "any",
    "number": "real",
    "integer": "integer",
    **{f"float{bits}": "real" for bits in ("X", 16, 32, 64)},
    **{f"complex{bits}": "complex" for bits in ("X", 64, 128)},
    **{f"{sign}int{bits}": "integer" for sign in ("", "u") for bits in ("X", 8, 16, 32, 64)},
}
"""Each type, and what its values are in Python."""


class Kind(NamedTuple):
    """A structural idea: the runtime class behind a node, and the names that the class takes."""

    reader: str
    taken: frozenset[str]


# The second half would hide, in a class body, the names that its annotations use.
_EVERYWHERE = "attrs file name path view " + "bool complex float int property readers str tuple"


def _kind(reader: str, *taken: str) -> Kind:
    return Kind(reader, frozenset(" ".join((_EVERYWHERE, *taken)).split()))


_MAPPING = "get items keys values"
_ARRAY = "chunks dtype is_constant masked ndim shape si size to_dask unit written_regions"
_RECORD = f"{_MAPPING} {_ARRAY} component components is_scalar"
KINDS = {
    "group": _kind("Group"),
    "series": _kind(
        "Series",
        _MAPPING,
        "at_time close components extensions files first last refresh standard times track",
    ),
    "iteration": _kind("Iteration", "components dt_si number time_si"),
    "collection": _kind("Collection", _MAPPING),
    "particles": _kind("Collection", _MAPPING),
    "species": _kind("Species", _MAPPING, "length to_dask_dataframe to_dataframe"),
    "patches": _kind("Collection", _MAPPING),
    "record": _kind("Record", _RECORD),
    "mesh": _kind("Mesh", _RECORD, "at_angle coordinates to_xarray"),
    "particle_record": _kind("ParticleRecord", _RECORD, "macro single"),
    "component": _kind("Component", _ARRAY),
    "mesh_component": _kind("MeshComponent", _ARRAY, "at_angle coordinates to_xarray"),
    "particle_component": _kind("ParticleComponent", _ARRAY, "macro single"),
    "field_map": _kind("FieldMap", _MAPPING, "coordinates field to_xarray"),
    "map_component": _kind("MapComponent", _ARRAY, "coordinates to_xarray"),
}
HIDEABLE = frozenset(
    ("at_angle", "at_time", "field", "first", "last", "masked", "times", "unit", "written_regions")
)
"""Taken names that an entry may still have, and then hides. Existing schemas could use them."""
RECORD_KINDS = ("record", "mesh", "particle_record")
COMPONENT_KINDS = ("component", "mesh_component", "particle_component", "map_component")
MEMBER_KINDS = {
    **dict.fromkeys(RECORD_KINDS, COMPONENT_KINDS),
    **dict.fromkeys(("species", "patches", "field_map"), RECORD_KINDS),
    "particles": ("species",),
    "collection": tuple(kind for kind in KINDS if kind not in ("series", "iteration")),
}
"""The kinds that take `each`, and the kinds that their members can have."""
SPECIAL_KINDS = {
    "group": tuple(KINDS)[1:],
    "record": RECORD_KINDS[1:],
    "component": COMPONENT_KINDS[1:],
}
"""The other kinds that a node can have, by the kind of its parent."""

FUNCTION_KINDS = {
    **dict.fromkeys(("file_name_agrees", "file_name_follows_format"), ("series",)),
    "snapshot_lists_iterations": ("series",),
    "paths_are_declared": tuple(KINDS),
    "positions_lie_in_cells": ("species",),
    "patches_contain_cells": ("patches",),
    **dict.fromkeys(("type_follows_convention", "data_is_real"), COMPONENT_KINDS),
    **dict.fromkeys(("ids_are_unique", "ids_are_unique_in_species"), ("iteration",)),
    **dict.fromkeys(("patches_cover_particles", "patches_contain_particles"), ("patches",)),
    "lengths_agree": ("species", "patches", "field_map", "collection"),
    "data_is_readable": COMPONENT_KINDS,
}
"""The kinds of node on which a check of the runtime has something to look at."""

_NUMBER = ("real", "integer")
ATTRIBUTE_ROLES: dict[str, tuple[tuple[str, ...], tuple[int, ...]]] = {
    **dict.fromkeys(
        (
            "version",
            "base_path",
            "encoding",
            "iteration_format",
            "author",
            "software",
            "software_version",
            "date",
            "geometry",
            "axis_order",
            "species_name",
            "map_geometry",
            "map_order",
            "geometry_settings",
            "spatial_domain",
            "temporal_domain",
        ),
        (("text",), (0,)),
    ),
    **dict.fromkeys(
        ("time", "time_step", "time_factor", "time_offset", "si_factor", "weighting_power"),
        (_NUMBER, (0,)),
    ),
    **dict.fromkeys(
        (
            "dimension",
            "grid_spacing",
            "grid_offset",
            "grid_dimension",
            "cell_position",
            "map_spacing",
            "map_origin",
        ),
        (_NUMBER, (1,)),
    ),
    **dict.fromkeys(
        ("snapshot", "constant_shape", "map_first_index", "map_size"), (("integer",), (1,))
    ),
    **dict.fromkeys(("macro_weighted", "particle_count"), (("integer",), (0,))),
    **dict.fromkeys(("window_shift", "carrier_frequency"), (_NUMBER, (0,))),
    **dict.fromkeys(
        ("map_scale", "map_phase", "map_frequency", "map_harmonic", "map_curvature"),
        (_NUMBER, (0,)),
    ),
    "extensions": (("text", "integer"), (0,)),
    "constant_value": (("any",), (0,)),
    **dict.fromkeys(("axis_labels", "map_labels"), (("text",), (1,))),
    **dict.fromkeys(("total_charge", "charge_factor"), (("real",), (0,))),
    "grid_factor": (_NUMBER, (0, 1)),
}
"""Each role, with the families and ranks that the runtime can work with."""

PROPERTIES = {
    "name": ("text", "the name"),
    "members": ("list of text", "the list of members"),
    "rank": ("number", "the number of array axes"),
    "extent": ("list of number", "the extent"),
    "size": ("number", "the number of elements"),
    "length": ("number", "the number of particles"),
    "points": ("list of number", "the number of grid points on each axis"),
    "data": ("data of an array", "the data"),
    "si": ("data of an array", "the data in SI"),
    "data_kind": ("text", "the kind of the data"),
    "attribute_names": ("list of text", "the list of attributes"),
    "steps": ("number", "the number of steps"),
    "declared": ("list of text", "the list of declared extensions"),
    "is_scalar": ("bool", "it is a scalar record"),
    "is_constant": ("bool", "it is a constant"),
    "borrows_length": ("bool", "it takes its length from other records"),
}
"""What a condition can ask about a node besides its attributes: the type, and the words."""
PROPERTY_KINDS = {
    "points": ("mesh",),
    "data_kind": COMPONENT_KINDS,
    **dict.fromkeys(("data", "si"), (*RECORD_KINDS, *COMPONENT_KINDS)),
}
"""The properties that only some kinds of node have."""
YIELDING_PROPERTIES = frozenset((*PROPERTY_KINDS, "attribute_names"))
"""Even after `self`, an entry of the same name goes before these, as older schemas expect."""
NEGATED_PROPERTIES = {
    "is_scalar": "it is not a scalar record",
    "is_constant": "it is not a constant",
    "borrows_length": "it does not take its length from other records",
}

MODULE_NAMES = frozenset(
    ("annotations", "base", "create", "open", "readers", "validate", "writers")
)
"""What a version's package holds besides extensions."""
CLASS_NAMES = frozenset(
    (
        "Any",
        "ArrayLike",
        "CATALOG",
        "Literal",
        "Mapping",
        "NamedTuple",
        "PathLike",
        "Self",
        "TYPE_CHECKING",
        "TypeAlias",
        "Unpack",
    )
)
"""What a generated module imports, or could not otherwise use for a class."""


def family(types: tuple[str, ...]) -> str:
    """The narrowest family that holds values of all these types."""
    found = {FAMILIES[name] for name in types}
    if len(found) == 1:
        return found.pop()
    if found and found <= {"integer", "real", "complex"}:
        return "complex" if "complex" in found else "real"
    return "any"


def mixed(types: tuple[str, ...]) -> set[str]:
    """The families of a list such as `[string, number]`. Empty if one family holds them all."""
    is_mixed = family(types) == "any" and "any" not in types
    return {FAMILIES[name] for name in types} if is_mixed else set()
