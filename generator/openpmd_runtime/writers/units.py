"""From a unit as text, or the unit of a quantity, to its powers of the SI units and its factor."""

import math
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.tree.words import shown

_SI = ("m", "kg", "s", "A", "K", "mol", "cd")
_PINT = ("length", "mass", "time", "current", "temperature", "substance", "luminosity")
_UNYT = ("length", "mass", "time", "current_mks", "temperature", "", "luminous_intensity")
_POWER = re.compile(
    r"(?:\^|\*\*)\s*(\()?\s*[-+]?([0-9]+(?:\.[0-9]+)?)(?(1)\s*(?:/\s*[0-9]+\s*)?\))"
)
_ODD_POWER = r"\^|\*\*|!\s*!|![\w.]|[⁰¹²³⁴-⁹]{3}"
_LARGEST_POWER = 10_000
_LONGEST_UNIT = 200


class Unit(NamedTuple):
    dimension: tuple[float, ...]
    factor: float
    """What a value is multiplied by to be in SI."""


def parsed(text: object) -> Unit:
    """A unit as Pint spells it, such as `MV/m` or `eV/c`. Raises `Refusal`."""
    if not isinstance(text, str) or not text.strip():
        raise Refusal(f'unit is {text!r}; give a text such as "V/m", or "1" for a pure number')
    return _parsed(text)


def split_quantity(data: Any) -> tuple[Any, Unit | None]:
    """The plain numbers of a quantity of Pint, Astropy or unyt, and its unit. Raises `Refusal`."""
    packages = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "pint" in packages and hasattr(data, "magnitude"):
        return data.magnitude, _of_pint(type(data)(1.0, data.units))
    if "astropy" in packages and getattr(data, "unit", None) is not None:
        return data.value, _of_astropy(data.unit)
    if "unyt" in packages and hasattr(data, "ndview"):
        return data.ndview, _of_unyt(data.units)
    return data, None


@lru_cache(maxsize=256)
def _parsed(text: str) -> Unit:
    if len(text) > _LONGEST_UNIT:
        raise Refusal(f"the unit {shown(text)} is too long")
    # Pint evaluates the text, and would never finish with a huge power of a number.
    total = math.prod(max(1.0, float(power)) for _, power in _POWER.findall(text))
    if total > _LARGEST_POWER or re.search(_ODD_POWER, _POWER.sub("!", text)):
        raise Refusal(f"the unit {shown(text)} has a power that is no small, plain number")
    try:
        quantity = _registry().Quantity(text)
    except Exception as error:  # Its parser raises errors of many kinds.
        raise Refusal(f"the unit {shown(text)} is not one that Pint reads ({error})") from None
    if abs(quantity.magnitude) > 1e300:
        raise Refusal(f"the unit {shown(text)} has a factor that no float can hold")
    return _of_pint(quantity)


@cache
def _registry() -> Any:
    import pint  # Slow to import.

    return pint.UnitRegistry()


def _of_pint(quantity: Any) -> Unit:
    powers = {name.strip("[]"): power for name, power in quantity.dimensionality.items()}
    dimension = _dimension(quantity.units, powers, _PINT)
    base = " * ".join(f"{unit} ** {n!r}" for unit, n in zip(_SI, dimension, strict=True) if n)
    zero, factor = (type(quantity)(n, quantity.units).m_as(base) for n in (0.0, quantity.magnitude))
    return _checked(quantity.units, dimension, factor, is_linear=zero == 0)


def _of_astropy(unit: Any) -> Unit:
    if not hasattr(unit, "bases"):  # It is logarithmic.
        return _checked(unit, (), 1, is_linear=False)
    si = unit.decompose()
    powers = {str(base): power for base, power in zip(si.bases, si.powers, strict=True)}
    powers.pop("rad", None)
    return _checked(unit, _dimension(unit, powers, _SI), si.scale, is_linear=True)


def _of_unyt(unit: Any) -> Unit:
    try:
        si = (1.0 * unit).in_mks()
    except Exception:  # It is a Gaussian unit that has no counterpart.
        return _checked(unit, (), math.nan, is_linear=True)
    pairs = si.units.dimensions.as_powers_dict().items()
    powers = {str(name).strip("()"): power for name, power in pairs}
    for name in ("1", "angle"):
        powers.pop(name, None)
    factor = float(si) * si.units.base_value
    return _checked(unit, _dimension(unit, powers, _UNYT), factor, is_linear=not unit.base_offset)


def _dimension(unit: object, powers: dict[str, Any], names: tuple[str, ...]) -> tuple[float, ...]:
    if not powers.keys() <= set(names):
        raise Refusal(f"the unit {unit} cannot be given as a factor and powers of the SI units")
    dimension = tuple(float(powers.get(name, 0)) for name in names)
    # The Gaussian system gives charge the dimension of a root of mass, which means nothing in SI.
    if dimension[1] % 1 and not re.search(r"gram|\bk?g\b", str(unit)):
        raise Refusal(f"the unit {unit} is of the Gaussian system; give its counterpart in SI")
    return dimension


def _checked(unit: object, dimension: tuple[float, ...], factor: float, *, is_linear: bool) -> Unit:
    if not (is_linear and 0 < factor < math.inf):
        raise Refusal(f"no positive factor turns the unit {unit} into SI; convert the values first")
    return Unit(dimension, float(factor))
