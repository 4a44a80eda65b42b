"""The times of iterations and records, in seconds."""

from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.grid import iteration_of
from openpmd_runtime.tree.quirks.lookup import by_role, factor, has_factor, needed, warn_if_not_si


def seconds(place: Place, value: float) -> float:
    """A time in the units of the iteration that holds a place, converted."""
    iteration = iteration_of(place) or place
    scale = factor(iteration, "time_factor")
    warn_if_not_si(iteration, "time_factor")
    return float(value * scale)


def time_of(place: Place) -> float:
    """The time of an iteration, or that of a record in it, which may lie before or after."""
    return seconds(place, stored_time(place))


def stored_time(place: Place) -> float:
    time: float = needed(iteration_of(place) or place, "time", "a time")
    return time + (by_role(place, "time_offset") or 0) if place.form.is_record else time


def time_unit(place: Place) -> str | None:
    """None if the file gives no conversion to seconds."""
    return "s" if has_factor(iteration_of(place) or place, "time_factor") else None
