"""The seven powers of an SI dimension as a symbol."""

from collections.abc import Iterable, Sequence

from openpmd_gen.model import prose
from openpmd_gen.targets.docs.text import Code, Text

_BASE = ("m", "kg", "s", "A", "K", "mol", "cd")
_NAMED = {
    "C": (0, 0, 1, 1),
    "V": (2, 1, -3, -1),
    "T": (0, 1, -2, -1),
    "J": (2, 1, -2, 0),
    "W": (2, 1, -3, 0),
    "N": (1, 1, -2, 0),
    "Pa": (-1, 1, -2, 0),
    "Ω": (2, 1, -3, -2),
    "S": (-2, -1, 3, 2),
    "F": (-2, -1, 4, 2),
    "H": (2, 1, -2, -2),
}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def dimension(powers: Sequence[float]) -> Text:
    """`V/m (1, 1, -3, -1, 0, 0, 0)`."""
    return f"{symbol(powers)} ", Code(prose.constant(tuple(powers)))


def symbol(powers: Sequence[float]) -> str:
    """A named unit, alone or per length, area or volume; or else a product of base units."""
    if not any(powers):
        return "dimensionless"
    for per_length in range(4):
        for name, (length, *others) in _NAMED.items():
            if tuple(powers) == (length - per_length, *others, 0, 0, 0):
                return _fraction([(name, 1), ("m", -per_length)])
    # Mass is written first, as in kg·m/s.
    return _fraction(sorted(zip(_BASE, powers, strict=True), key=lambda pair: pair[0] != "kg"))


def _fraction(factors: Sequence[tuple[str, float]]) -> str:
    above = _product((name, power) for name, power in factors if power > 0) or "1"
    below = _product((name, -power) for name, power in factors if power < 0)
    if not below:
        return above
    return f"{above}/({below})" if "·" in below else f"{above}/{below}"


def _product(factors: Iterable[tuple[str, float]]) -> str:
    return "·".join(name + _exponent(prose.constant(power)) for name, power in factors)


def _exponent(power: str) -> str:
    if power == "1":
        return ""
    return power.translate(_RAISED) if power.isdigit() else f"^{power}"
