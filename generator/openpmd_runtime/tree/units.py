"""A dimension as the symbol of its SI unit."""

from collections.abc import Sequence

from openpmd_runtime.errors import ContentError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import by_role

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
    """`V/m`, `kg m/s`, or `1` for a pure number."""
    for head, name in _NAMED.items():
        if tuple(powers) == (*head, 0, 0, 0):
            return name
    pairs = sorted(zip(_BASE, powers, strict=False), key=lambda pair: pair[0] != "kg")
    above = [_power(unit, power) for unit, power in pairs if power and not power < 0]
    below = [_power(unit, -power) for unit, power in pairs if power < 0]
    divisor = f"/({' '.join(below)})" if len(below) > 1 else "".join(f"/{unit}" for unit in below)
    return (" ".join(above) or "1") + divisor


def unit_of(component: Place) -> str | None:
    """The symbol of a component's SI unit. It is only a label, so a fault gives None."""
    holder = component if "dimension" in component.form.roles else component.parent
    try:
        powers = holder and by_role(holder, "dimension")
    except ContentError:
        return None
    return symbol(powers) if powers else None


def _power(unit: str, power: float) -> str:
    return unit if power == 1 else f"{unit}^{power:g}"
