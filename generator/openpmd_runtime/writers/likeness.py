"""Giving a new record the grid and the attributes of one that was read."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, Protocol

from openpmd_runtime.readers.component import Component
from openpmd_runtime.readers.record import Record
from openpmd_runtime.tree.arrays import StoredArray
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.grid import Axis, Grid, grid_of, iteration_of
from openpmd_runtime.tree.quirks.lookup import by_role, factor, has_factor, read
from openpmd_runtime.tree.words import listed
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.recipes import OWN_ROLES, possible_forms, recipe_for, value_with_role

_GRID_ROLES = (
    *("axis_labels", "axis_order", "cell_position"),
    *("grid_spacing", "grid_offset", "grid_factor", "grid_dimension"),
)


class Labelled(Protocol):
    """A DataArray or a Dataset of xarray."""

    @property
    def coords(self) -> Any: ...


Like = Record | Component | Labelled


def imitate(record: Addition, like: object, given: Collection[str]) -> None:
    """Set what `like` has, and the record has not. `given` names the caller's own attributes."""
    if not isinstance(like, Record | Component):
        cause = "give a record or a component of a reader, or an array of xarray"
        raise record.error(f"like is of the type {type(like).__name__}; {cause}")
    source = like._place if isinstance(like, Record) else like._place.parent or like._place
    if source.form.kind != (kind := record.forms[0].kind):
        found, wanted = (name.replace("_", " ") for name in (source.form.kind, kind))
        raise record.error(f"like is a {found}, and this is a {wanted}")
    choice = source.components() if isinstance(like, Record) else [like._place]
    models = {part: _model_for(part, source, choice) for part in record.parts}
    if kind == "mesh":
        _copy_grid(record, source, models, given)
    _copy_attributes(record, source)
    for part, model in models.items():
        _copy_attributes(part, model)
        _copy_factor(part, model, "si_factor")
    _copy_time_offset(record, source)


def set_grid(record: Addition, grids: Mapping[Addition, Grid], *, is_si: bool) -> None:
    """Each grid is in the order of its array's axes. They differ only within a cell."""
    form, grid = record.forms[0], next(iter(grids.values()))
    step, order = 1, "same_order"
    if grid.mode_axis:
        step, order = -1, "reversed_order"
        if "axis_order" not in form.roles:
            raise record.error("like has its modes on the last axis, which this version cannot say")
    axes = _in_one_unit(grid.axes[::step], is_per_axis=bool(form.role("grid_factor").shape))
    labels, _, spacing, offset, factors, _, dimensions = zip(*axes, strict=True)
    record.fill_role("axis_order", value_with_role(form, "axis_order", order))
    record.fill_role("axis_labels", labels)
    record.fill_role("grid_spacing", spacing)
    record.fill_role("grid_offset", offset)
    if not is_si:
        record.left_out += (form.role("grid_factor").name,)
    else:
        record.fill_role("grid_factor", factors if form.role("grid_factor").shape else factors[0])
    if None not in dimensions:
        record.fill_role("grid_dimension", [float(n) for powers in dimensions for n in powers])
    for part, own in grids.items():
        part.fill_role("cell_position", [axis.position for axis in own.axes[::step]])


def set_time_offset(record: Addition, seconds: float) -> None:
    """It is stored in the time unit of its iteration."""
    iteration = record.parent
    while iteration is not None and not iteration.with_role("time_factor"):
        iteration = iteration.parent
    spec = iteration.with_role("time_factor") if iteration else None
    unit: Any = iteration.attrs.get(spec.name) if iteration and spec else None
    is_sound = unit is not None and unit.kind == "float" and len(unit.items) == 1 and unit.items[0]
    record.fill_role("time_offset", seconds / unit.items[0] if is_sound else seconds)


def _model_for(part: Addition, source: Place, choice: Sequence[Place]) -> Place:
    """The component of the same name; or any, if they are all described alike."""
    if named := [each for each in choice if each.name == part.name and not each.is_scalar]:
        return named[0]
    if len({_description(each) for each in choice}) != 1:
        names = listed(each.name for each in choice)
        cause = f"like has no component of this name, and its own ({names}) differ"
        raise part.error(f"{cause}; give one of them, as in like=record[name]")
    return choice[0]


def _description(component: Place) -> tuple[object, ...]:
    own = {component.form.role(role).name for role in OWN_ROLES}
    values = ((name, each.items) for name, each in component.attributes.items() if name not in own)
    return StoredArray(component).shape, *values


def _copy_grid(
    record: Addition, source: Place, models: Mapping[Addition, Place], given: Collection[str]
) -> None:
    grids, is_moved = {}, record.forms[0].role("grid_offset").name in given
    for part, model in models.items():
        shape, content = StoredArray(model).shape, part.content
        if content is not None and content.shape is None:
            part.content = content._replace(shape=shape)
        elif content is not None and content.shape != shape and not is_moved:
            cause = f"the shape is {content.shape}, and that of like is {shape}"
            raise part.error(f"{cause}; for a part of a mesh, give the offset of its grid too")
        grids[part] = grid_of(source, model, shape)
        if grids[part].has_pairs:
            raise record.error("like has real and imaginary parts in turn, which a grid cannot say")
    if grids:
        set_grid(record, grids, is_si=has_factor(source, "grid_factor"))


def _in_one_unit(axes: Sequence[Axis], *, is_per_axis: bool) -> Sequence[Axis]:
    """Where the version has one factor for all axes, different ones go into the numbers."""
    if is_per_axis or len({axis.factor for axis in axes}) == 1:
        return axes
    return [
        axis._replace(
            spacing=axis.spacing * axis.factor, offset=axis.offset * axis.factor, factor=1
        )
        for axis in axes
    ]


def _copy_attributes(target: Addition, source: Place) -> None:
    """Those of the user's own, and those that the standard defines in both files."""
    special = (*OWN_ROLES, *_GRID_ROLES, "si_factor", "time_offset")
    forms = possible_forms(target.forms[0])
    live = {name for form in forms for name in recipe_for(form).keywords.values()}
    for spec in source.form.attributes.values():
        is_stored = source.has(spec.name) or spec.role == "dimension"
        if is_stored and spec.name in live and spec.role not in special:
            owner = next(form for form in forms if spec.name in form.attributes)
            is_own = owner is not forms[-1] or target.content is not None or len(forms) == 1
            if is_own and (value := read(source, spec._replace(required=False))) is not None:
                target.attrs.setdefault(spec.name, target.typed(spec.name, value, [owner]))
    described = {source.form.role(role).name for role in special}
    for name in source.strangers():
        if name not in described:
            target.attrs.setdefault(name, source.attributes[name])


def _copy_factor(part: Addition, model: Place, role: str) -> None:
    if has_factor(model, role):
        part.fill_role(role, factor(model, role))
    elif spec := part.with_role(role):
        part.left_out += (spec.name,)


def _copy_time_offset(record: Addition, source: Place) -> None:
    iteration = iteration_of(source)
    if source.has(source.form.role("time_offset").name) and iteration is not None:
        set_time_offset(record, by_role(source, "time_offset") * factor(iteration, "time_factor"))
