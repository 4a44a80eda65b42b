"""Giving a new record the unit that its caller names, or that its data brings along."""

from collections.abc import Collection, Mapping

from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.readers.component import Component, Converted
from openpmd_runtime.readers.record import Record
from openpmd_runtime.tree.quirks.lookup import factor, has_factor
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.units import Unit, parsed

UNIT_ROLES = ("dimension", "si_factor")


def keep_factor(part: Addition, data: object) -> None:
    """The numbers of a reader's array would mean something else without their factor to SI."""
    if not isinstance(data, Component | Record | Converted):
        return
    place = data._place.scalar_component() if isinstance(data, Record) else data._place
    if "si_factor" not in place.form.roles or (ours := part.with_role("si_factor")) is None:
        return
    if has_factor(place, "si_factor"):
        part.fill(ours.name, 1.0 if isinstance(data, Converted) else factor(place, "si_factor"))
    elif not ours.required:
        part.left_out += (ours.name,)


def set_unit(
    record: Addition, text: object, brought: Mapping[Addition, Unit], given: Collection[str]
) -> None:
    """`brought` has the parts that came as quantities. `given` names the caller's attributes."""
    parts = record.parts
    if text is not None and brought:
        raise record.error("the data has a unit of its own, so unit cannot be given too")
    try:
        units = dict(brought) or dict.fromkeys(parts, parsed(text))
    except Refusal as refusal:
        raise record.error(refusal) from None
    for part in (part for part in parts if part not in units):
        if not (part.content and part.content.value and part.content.value.items == (0,)):
            raise part.error("the other components have a unit, so this needs one too")
    if len(dimensions := {unit.dimension for unit in units.values()}) > 1:
        raise record.error("the units of the components differ in dimension")
    first = next(iter(units.values()), None) or parsed(text)
    for target in dict.fromkeys((record, *parts)):
        values = first.dimension, units.get(target, first).factor
        for role, value in zip(UNIT_ROLES, values, strict=True):
            if (spec := target.with_role(role)) is None:
                continue
            if spec.name in given:
                raise record.error(f"the unit sets {spec.name}, so that cannot be given too")
            target.attrs[spec.name] = target.typed(spec.name, value)
    if dimensions and not any(part.with_role("si_factor") for part in parts):
        raise record.error("the standard gives this no unit")
