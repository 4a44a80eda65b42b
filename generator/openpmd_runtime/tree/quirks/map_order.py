"""Which way round the arrays of a field map are.

The attributes that describe the grid always follow its geometry. Only the arrays are reversed.
"""

from openpmd_runtime.tree.quirks.lookup import by_role, meaning
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.words import shown


def grid_labels(grid: PlaceLike) -> tuple[str, ...]:
    is_cylindrical = meaning(grid, "map_geometry") == "map_cylindrical"
    return ("r", "theta", "z") if is_cylindrical else ("x", "y", "z")


def labels_reversed(holder: PlaceLike, grid: PlaceLike) -> bool | None:
    """What the labels on a map, or on one of its records, say. None if it has none."""
    if "map_labels" not in holder.form.roles or (labels := by_role(holder, "map_labels")) is None:
        return None
    own = grid_labels(grid)
    for order in (own, own[::-1]):
        # Another word for an axis, such as t for theta, leaves no doubt about the order.
        pairs = [pair for pair in zip(labels, order, strict=False) if pair[0] in own]
        if len(labels) == len(own) and pairs and all(found == due for found, due in pairs):
            return order != own
    found = f"{holder.form.role('map_labels').name} is {shown(labels)}"
    raise holder.error(f"{found}; only {shown(own)} and its reverse have a known meaning")


def is_reversed(component: PlaceLike, grid: PlaceLike) -> bool:
    holders = (component.parent or grid, grid)
    said = {labels_reversed(holder, grid) for holder in holders} - {None}
    labels = grid.form.role("map_labels").name
    if len(said) > 1:
        raise component.error(f"{labels} gives one order on the record, and another on the map")
    order = meaning(component, "map_order")
    if order == "same_order" and True in said:
        name = component.form.role("map_order").name
        raise component.error(f"{labels} is reversed, but {name} says that the array is not")
    if order == "reversed_order" or True in said:
        return True
    if order is None and meaning(grid, "axis_order") == "reversed_order":
        name = grid.form.role("axis_order").name
        raise grid.error(f"{name} has no known meaning on a field map, so its axes are in doubt")
    return False
