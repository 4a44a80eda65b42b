"""Walk through one file: first its root, and then one iteration after the other."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.tree.identify import Identity
from openpmd_runtime.tree.place import Context
from openpmd_runtime.tree.progress import working_on
from openpmd_runtime.tree.roots import ROOT_STEP
from openpmd_runtime.tree.words import shown
from openpmd_runtime.validation.checked import Fault, Log
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.reuse import visit_what_differs
from openpmd_runtime.validation.visit import numbered, opened, visit

Part = tuple[str, list[Fault]]
"""The faults of the root or of one numbered group, with the path that they all start with."""


def checked_root(
    store: Store, identity: Identity, log: Log | None = None, kind: type[Checked] = Checked
) -> Checked:
    """The root of a file. What was noticed in telling its version is reported on it."""
    context = Context(store, identity.declared, lambda *_: None, log or Log(deep=False))
    form = identity.dialect.form(identity.dialect.version.root)
    root = kind(store.root(), form, context, None, ROOT_STEP)
    for quirk, text in identity.remarks:
        root.notice(quirk, text)
    return root


def walk(root: Checked) -> Iterator[Part]:
    """Gives the faults part by part, so that memory does not grow with the iterations."""
    visit(root)
    children = [child for child in root.form.children.values() if child.numbered]
    lists = [found for child in children if (found := numbered(root, child)) is not None]
    if len(lists) == len(children) and not any(found.numbers for found in lists):
        root.event("no_iterations", f"There is no iteration at {shown(lists[0].path)}")
    yield "", root.log.take()
    for found in lists:
        for done, number in enumerate(found.numbers):
            working_on("iteration", done, len(found.numbers))
            place = opened(root, partial(found.open, number))
            if place is not None and place.fits_kind:
                visit_what_differs(root, place)
            yield place.path if place else "", root.log.take()


def count_errors(store: Store, identity: Identity) -> int:
    """How badly the root and the first iterations fit a dialect."""
    parts = islice(walk(checked_root(store, identity)), 4)
    return sum(fault.severity == "error" for _, faults in parts for fault in faults)
