"""The total charge of a species, where its weights are charges."""

from contextlib import suppress

from openpmd_runtime.errors import ContentError
from openpmd_runtime.readers.particles import component_of
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.lookup import by_role
from openpmd_runtime.writers.additions import Addition

_CHARGE = (0, 0, 1, 1, 0, 0, 0)
_ROWS = 1 << 20


def fill_total_charge(draft: Addition, species: Place) -> None:
    """The records must be complete."""
    name, factor = (species.form.role(role).name for role in ("total_charge", "charge_factor"))
    if name in draft.attrs:
        return
    with suppress(ContentError):  # The checks say what is wrong with the weights.
        if (coulombs := _sum_of_charges(species)) is None:
            return
        if "charge_factor" in species.form.roles:
            draft.fill(factor, 1.0)
        if unit := species.value(factor) if factor in draft.attrs else 1.0:
            draft.fill(name, coulombs / unit)


def _sum_of_charges(species: Place) -> float | None:
    record = species.member(species.form.child_name("macro_charge"))
    if record is None or by_role(record, "dimension") != _CHARGE:
        return None
    weights = component_of(species, record.name, None)
    if weights.ndim != 1 or weights.dtype.kind != "f":
        return None
    values = weights.macro if "macro_weighted" in record.form.roles else weights.si
    if weights.is_constant:
        return float(values[:1].sum()) * len(weights)
    return sum(float(values[at : at + _ROWS].sum()) for at in range(0, len(weights), _ROWS))
