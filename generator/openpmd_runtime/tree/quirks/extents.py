"""The extent of a component, where a constant gives none or a wrong one."""

import math
from collections import Counter

from openpmd_runtime.errors import OpenPMDError
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.lookup import by_role, meaning
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.words import listed, shown

MAX_AXES = 32
MAX_ELEMENTS = 2**48


def extent(component: PlaceLike) -> tuple[int, ...]:
    """In the order of the array's axes."""
    if component.stands_for_all and component.parent and (species := component.parent.parent):
        is_alone = not (species.lengths(constants=False) or species.lengths(constants=True))
        return (1 if is_alone else species_length(species),)
    shape = _constant_extent(component) if component.is_constant else component.node.shape
    if len(shape) > MAX_AXES or math.prod(filter(None, shape)) > MAX_ELEMENTS:
        limits = f"{MAX_AXES} axes and 2^{MAX_ELEMENTS.bit_length() - 1} elements"
        raise component.error(f"the shape {shown(shape)} is beyond the limit of {limits}")
    if min(shape, default=0) < 0:
        raise component.error(f"the shape {shown(shape)} has a negative length")
    return shape


def species_length(species: PlaceLike) -> int:
    """The number of particles: that of the arrays if there are any, else that of the constants."""
    lengths = Counter(n for _, n in species.lengths(constants=False))
    lengths = lengths or Counter(n for _, n in species.lengths(constants=True))
    if len(lengths) > 1:
        raise species.error(f"the records differ in length ({listed(sorted(lengths))})")
    return next(iter(lengths), 0)


def _constant_extent(component: PlaceLike) -> tuple[int, ...]:
    name = component.form.role("constant_shape").name
    shape: tuple[int, ...] | None = by_role(component, "constant_shape")
    record = component.parent
    if component.form.kind == "particle_component" and record and record.parent:
        lengths = {n for _, n in record.parent.lengths(constants=False)}
        if shape is None and not lengths:
            lengths = {n for _, n in record.parent.lengths(constants=True)}
        if len(lengths) == 1 and shape != (found := (lengths.pop(), *(shape or ())[1:])):
            given = "missing" if shape is None else shown(shape)
            text = f"{name} is {given}; the length {found[0]} of the other records is used"
            component.notice(Quirk.CONSTANT_LENGTH, text)
            return found
    if shape is None:
        raise component.error(f"this group is not a dataset, and has no {name} as a constant does")
    return in_array_order(component, shape)


def in_array_order(constant: PlaceLike, shape: tuple[int, ...]) -> tuple[int, ...]:
    """On a mesh, a constant lists its axes as the labels do, which may be the other way round."""
    mesh = constant.parent if constant.form.kind == "mesh_component" else None
    return shape[::-1] if mesh and len(shape) > 1 and _is_known_reversed(mesh) else shape


def is_reversed(mesh: PlaceLike) -> bool:
    """Whether a mesh lists its axes in the reverse of the order in which its arrays have them."""
    if meaning(mesh, "axis_order") != "reversed_order":
        return False
    if "axis_order" not in mesh.form.roles:
        name, value = mesh.form.role("axis_order").name, by_role(mesh, "axis_order")
        text = f"this version has no {name}, but its value {shown(value)} is followed all the same"
        mesh.notice(Quirk.REMOVED_ORDER, f"{text}: the labels are read in reverse")
    return True


def _is_known_reversed(mesh: PlaceLike) -> bool:
    try:
        return is_reversed(mesh)
    except OpenPMDError:  # The stored shape is still what the file says; coordinates will refuse.
        return False
