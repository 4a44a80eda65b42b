"""Whether each position lies in its cell, where the offset of the position counts cells."""

from contextlib import suppress

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.tree.place import Place
from openpmd_runtime.validation.deep.elements import Elements
from openpmd_runtime.validation.functions import Faults

_SLACK = 1e-6
"""In cells. Rounding to single precision may put a position right on the far edge, or past it."""


def positions_lie_in_cells(species: Place) -> Faults:
    """The factor to SI of an offset that is not constant is the length of a cell's edge."""
    name = species.form.child_name("position")
    child = species.form.children.get(name)
    if child is None or child.offset is None:
        return
    position, offset = species.part(name), species.part(child.offset)
    if not (isinstance(position, Place) and isinstance(offset, Place)):
        return
    for part in position.sound_members():
        with suppress(LocatedError):
            cells = offset.member(part.name)
            if cells is not None and not cells.is_constant and (fault := _fault(part, cells)):
                yield part.path, fault


def _fault(part: Place, cells: Place) -> str | None:
    name = cells.form.role("si_factor").name
    if not (cells.has(name) and part.has(name) and cells.value(name) and part.value(name)):
        return None
    summary = Elements([part], si=True).summary
    if summary.least is None or summary.greatest is None:
        return None
    low, high = sorted(value / cells.value(name) for value in (summary.least, summary.greatest))
    if not (low < -_SLACK or high > 1 + _SLACK):
        return None
    return (
        f"The positions reach from {low:.7g} to {high:.7g} cells; required: from 0 to 1, as "
        f"{cells.path} is not constant, so that its {name} is the length of a cell"
    )
