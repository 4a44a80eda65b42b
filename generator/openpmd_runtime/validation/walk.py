"""Walk one file, and run the generated checks on each object. A fault never ends the walk."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.identify import ROOT_STEP, Identity
from openpmd_runtime.tree.numbered import Numbered, WrongKind
from openpmd_runtime.tree.place import Context
from openpmd_runtime.tree.progress import working_on
from openpmd_runtime.tree.words import shown
from openpmd_runtime.validation.checked import Fault, Log
from openpmd_runtime.validation.hints import check_names, check_texts
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.reuse import visit_unless_known
from openpmd_runtime.validation.rulebook import checks_for

Part = tuple[str, list[Fault]]
"""The faults of the root or of one numbered group, with the path that they all start with."""


def checked_root(store: Store, identity: Identity, *, deep: bool = False) -> Checked:
    context = Context(store, identity.declared, lambda *_: None, Log(deep=deep))
    form = identity.dialect.form(identity.dialect.version.root)
    return Checked(store.root(), form, context, None, ROOT_STEP)


def walk(root: Checked) -> Iterator[Part]:
    """The root first, and then each iteration, so that memory does not grow with their number."""
    _guarded(root, partial(_visit, root))
    children = [child for child in root.form.children.values() if child.numbered]
    lists = [found for child in children if (found := _numbered(root, child)) is not None]
    if len(lists) == len(children) and not any(found.numbers for found in lists):
        root.event("no_iterations", f"There is no iteration at {shown(lists[0].path)}")
    yield "", root.log.take()
    for found in lists:
        for done, number in enumerate(found.numbers):
            working_on("iteration", done, len(found.numbers))
            place = _enter(root, partial(found.open, number))
            yield place.path if place else "", root.log.take()


def count_errors(store: Store, identity: Identity) -> int:
    """How badly the root and the first iterations fit a dialect."""
    parts = islice(walk(checked_root(store, identity)), 4)
    return sum(fault.severity == "error" for _, faults in parts for fault in faults)


def _enter(parent: Checked, find: Callable[[], Checked | None]) -> Checked | None:
    try:
        place = find()
    except StorageError as error:
        parent.event("unreadable_object", f"This cannot be opened: {error.cause}", error.path)
        return None
    except ContentError:  # A path or a number is at fault, which its own rule reports.
        return None
    if place is not None and not place.fits_kind:
        place.event("wrong_kind", f"This is a dataset; required: a group ({place.form.name})")
    elif place is not None:
        _guarded(place, partial(visit_unless_known, place, _visit))
    return place


def _guarded(place: Checked, action: Callable[[], object]) -> None:
    try:
        action()
    except StorageError as error:
        place.event("unreadable_object", f"This cannot be read: {error.cause}", error.path)


def _visit(place: Checked) -> None:
    form = place.form
    for check, place.waived in checks_for(form):
        check(place)
    check_texts(place)
    check_names(place)
    if form.is_component:
        if not place.is_constant:
            place.node.dtype  # noqa: B018  (raises for a type that cannot be read)
        return
    if place.is_scalar:
        component = place.scalar_component()
        component.excused = place.excused
        return _visit(component)
    for child in form.children.values():
        if child.at and not child.numbered:
            _enter(place, partial(place.child, child.name))
        elif child.numbered and place.parent and (found := _numbered(place, child)):
            for number in found.numbers:
                _enter(place, partial(found.open, number))
    # Named children first, so that the others can rely on what was found there.
    names = place.names()
    named = [name for name in form.children if name in names]
    for name in dict.fromkeys((*named, *names)):
        _enter(place, partial(place.member, name))


def _numbered(place: Checked, child: ChildSpec) -> Numbered[Checked] | None:
    try:
        return Numbered(place, child.name)
    except WrongKind as error:
        place.event("wrong_kind", "This is a dataset; required: a group", error.path)
    except StorageError as error:
        place.event("unreadable_object", f"This cannot be read: {error.cause}", error.path)
    except ContentError:  # The path is not text, which its own rule reports.
        pass
    return None
