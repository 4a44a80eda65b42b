"""A dimension as the symbol of its SI unit."""

import math
from collections.abc import Sequence

from openpmd_runtime.errors import ContentError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import by_role, has_factor

_BASE = ("m", "kg", "s", "A", "K", "mol", "cd")
_NAMED = {
    (1, 1, -3, -1): "V/m",
    (2, 1, -3, -1): "V",
    (0, 1, -2, -1): "T",
    (0, 0, 1, 1): "C",
    (-3, 0, 1, 1): "C/m^3",
    (2, 1, -2, 0): "J",
    (-1, 1, -2, 0): "J/m^3",
    (2, 1, -3, 0): "W",
    (1, 1, -2, 0): "N",
}


def symbol(powers: Sequence[float]) -> str:
    """`V/m`, `kg m/s`, or `1` for a pure number, all as Pint reads them."""
    for head, name in _NAMED.items():
        if tuple(powers) == (*head, 0, 0, 0):
            return name
    pairs = sorted(zip(_BASE, powers, strict=False), key=lambda pair: pair[0] != "kg")
    above = [_power(unit, power) for unit, power in pairs if power and not power < 0]
    below = [_power(unit, -power) for unit, power in pairs if power < 0]
    divisor = f"/({' '.join(below)})" if len(below) > 1 else "".join(f"/{unit}" for unit in below)
    return (" ".join(above) or "1") + divisor


def dimension_of(place: Place) -> tuple[float, ...] | None:
    """The powers of a record or a component. They are only a label, so a fault gives None."""
    holder = place if "dimension" in place.form.roles else place.parent
    try:
        powers: tuple[float, ...] | None = by_role(holder, "dimension") if holder else None
    except ContentError:
        return None
    return powers if powers and all(map(math.isfinite, powers)) else None


def unit_of(component: Place) -> str | None:
    """The unit of a component's SI values. None if the file gives no conversion to SI."""
    powers = dimension_of(component) if has_factor(component, "si_factor") else None
    return None if powers is None else symbol(powers)


def record_unit(record: Place) -> str | None:
    """The unit that all components of a record have, if there is one."""
    units = set(map(unit_of, record.components()))
    return units.pop() if len(units) == 1 else None


def _power(unit: str, power: float) -> str:
    return unit if power == 1 else f"{unit}^{power:.15g}"
