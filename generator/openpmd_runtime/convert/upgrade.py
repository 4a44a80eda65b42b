"""The operations of which the schemas make their upgrade steps."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.mend import add_group, declare_extensions, put
from openpmd_runtime.convert.places import draft_of, places, root_of
from openpmd_runtime.convert.retyping import picked
from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import ContentError, UnsupportedError
from openpmd_runtime.spec import UpgradeStep
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.tree.identify import declared_version
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.extents import extent
from openpmd_runtime.tree.quirks.grid import grid_of
from openpmd_runtime.tree.words import shown, value_of

_KIND = "upgrade"


class _Job(NamedTuple):
    step: UpgradeStep
    added: Sequence[str]
    ledger: Ledger


def upgrade(draft: Draft, old: Dialect, new: Dialect, added: Sequence[str], ledger: Ledger) -> None:
    """Run the steps of `new`. If that is `old`, they mend what is left of the version before."""
    if new is not old:
        _note_new_defaults(root_of(draft, old), new, ledger)
    if any(step.do == "reverse" for step in new.version.upgrade):
        _require_modes_first(root_of(draft, old), new)
    for dialect, steps in _steps(new):
        found = list(places(root_of(draft, dialect))) if steps else []
        for step in steps:
            for node, name in step.entries:
                chosen = [place for place in found if node in place.form.nodes]
                _OPERATIONS[step.do](chosen, name, _Job(step, added, ledger))


def _steps(dialect: Dialect) -> Iterator[tuple[Dialect, Sequence[UpgradeStep]]]:
    """Those of extensions come first, as they may need what the base drops."""
    for extension in reversed(dialect.version.extensions):
        if extension.name in dialect.names:
            yield dialect, extension.upgrade
        elif steps := [step for step in extension.upgrade if step.do == "reverse"]:
            yield dialect.catalog.dialect(dialect.version.number, [extension.name]), steps
    yield dialect, dialect.version.upgrade


def _require_modes_first(root: Place, new: Dialect) -> None:
    """Only the order of the axes says that the modes are last, and the upgrade would drop that."""
    for part in (place for place in places(root) if place.form.kind == "mesh_component"):
        with suppress(ContentError):  # The checks say what is wrong with its grid.
            if part.parent and grid_of(part.parent, part, extent(part)).mode_axis:
                cause = f"openPMD {new.version.number} cannot hold azimuthal modes on the last axis"
                raise UnsupportedError(part.node.file, part.path, cause)


def _note_new_defaults(root: Place, new: Dialect, ledger: Ledger) -> None:
    """A gap that was an error must not quietly become a value."""
    for place in places(root):
        if not new.nodes.keys() >= set(place.form.names):
            continue
        form, gaps = new.form(*place.form.names), {}
        for name, spec in place.form.attributes.items():
            default = form.attributes[name].default if name in form.attributes else None
            if spec.required and default is not None:
                is_factor = (spec.role or "").endswith("_factor")
                gaps[name] = "data with no conversion to SI" if is_factor else shown(default)
        order, labels = place.form.roles.get("axis_order"), place.form.role("axis_labels").name
        if order and "axis_order" not in form.roles and len(place.value(labels) or ()) > 1:
            gaps[order.name] = "the order of the array"
            if place.has(order.name) and place.value(order.name) is None:
                found = f"{order.name} is {value_of(place.attributes[order.name])}"
                ledger.doubt(place.node, f"{found}, so the order of the axes is not known.")
        for name in (name for name in gaps if not place.has(name)):
            text = f"{name} is missing, which openPMD {new.version.number} reads as {gaps[name]}."
            ledger.doubt(place.node, f"{text} The input does not say so.")


def _set_version(roots: list[Place], name: str, job: _Job) -> None:
    for root in roots:
        dialect = root.form.dialect
        if declared_version(dialect.catalog, root.context.store)[0] != dialect.version:
            was, now = value_of(root.attributes[name]), dialect.version.number
            put(root, root.form.attributes[name], now)
            job.ledger.note(_KIND, root.node, f"{name} was {was}, and is now {shown(now)}.")


def _declare_extensions(roots: list[Place], name: str, job: _Job) -> None:
    for root in roots:
        declare_extensions(root, job.added, job.ledger)


def _add_group(owners: list[Place], name: str, job: _Job) -> None:
    for owner in owners:
        add_group(owner, owner.form.children[name], job.ledger)


def _reverse(holders: list[Place], name: str, job: _Job) -> None:
    stride = job.step.stride
    for place in holders:
        stored, spec = place.attributes.get(name), place.form.attributes[name]
        if stored is None or len(stored.shape) != 1 or len(stored.items) <= stride:
            continue
        if spec.role == "constant_shape" and not place.is_constant:
            continue
        count, rest = divmod(len(stored.items), stride)
        new = picked(stored, (n * stride + k for n in range(count)[::-1] for k in range(stride)))
        verdicts = _is_reversed(place, job.step, count)
        if True not in verdicts or new.items == stored.items:
            continue
        if rest or len(verdicts) > 1:
            why = "its length fits no number of axes" if rest else "the meshes differ in order"
            job.ledger.doubt(place.node, f"{name} is kept, and may be in the wrong order: {why}.")
        else:
            draft_of(place).attrs[name] = new
            job.ledger.note(_KIND, place.node, f"{name} was reversed, to the order of the array.")


def _is_reversed(place: Place, step: UpgradeStep, count: int) -> set[bool]:
    """What the objects that decide on the order of `count` axes say."""
    node, name = step.by or ("", "")
    if isinstance(own := place.find(node), Place):
        deciders = [own]
    else:
        every = place.every(node)
        deciders = [other for other in every if _axes(other) == count] or every
    return {
        d.form.attributes[name].meanings.get(d.value(name)) == "reversed_order" for d in deciders
    }


def _axes(mesh: Place) -> int:
    return len(mesh.value(mesh.form.role("axis_labels").name) or ())


def _repeat(holders: list[Place], name: str, job: _Job) -> None:
    for place in holders:
        stored, repeats = place.attributes.get(name), place.form.attributes[name].repeats
        count = repeats(place) if repeats else None
        if stored is not None and not stored.shape and stored.items and isinstance(count, int):
            draft_of(place).attrs[name] = picked(stored, [0] * count)
            text = f"{name} was a scalar, and is now given for each axis."
            job.ledger.note(_KIND, place.node, text)


def _move(holders: list[Place], name: str, job: _Job) -> None:
    emptied: list[tuple[Draft, str]] = []
    for place in holders:
        node, old_name = place.form.attributes[name].moved_from or ("", "")
        old: Any = place.find(node)
        if old.has(old_name) and not place.has(name):
            draft_of(place).attrs[name] = old.attributes[old_name]
            emptied.append((draft_of(old), old_name))
            job.ledger.note(_KIND, place.node, f"{name} was moved here from the {node} group.")
    for draft, old_name in emptied:
        draft.attrs.pop(old_name, None)


def _drop(holders: list[Place], name: str, job: _Job) -> None:
    for place in holders:
        if place.value(name) is not None:
            del draft_of(place).attrs[name]
            job.ledger.note(_KIND, place.node, f"{name} was dropped.")


_OPERATIONS: dict[str, Callable[[list[Place], str, _Job], None]] = {
    "set_version": _set_version,
    "declare_extensions": _declare_extensions,
    "add_group": _add_group,
    "reverse": _reverse,
    "repeat": _repeat,
    "move": _move,
    "drop": _drop,
}
