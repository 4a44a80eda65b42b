"""Run the checks on one object and on all below it. A fault never ends the visit."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import ContentError, StorageError
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import Numbered, WrongKind, follow
from openpmd_runtime.validation.hints import check_names, check_texts
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.rulebook import CheckFunction, checks_for

Check = tuple[CheckFunction, frozenset[str]]
"""A function, with the rules that it must not report."""


def visit(place: Checked) -> None:
    try:
        checks = checks_on(place.form)
        for check, place.waived in checks:
            check(place)
        for each in below(place):
            visit(each)
    except StorageError as error:
        place.event("unreadable_object", f"This cannot be read: {error.cause}", error.path)


@cache
def checks_on(form: Form) -> list[Check]:
    """The generated checks of such an object, and then those that apply to any object."""
    general = [check_texts, check_names, *[_check_element_type] * form.is_component]
    return [*checks_for(form), *((check, frozenset[str]()) for check in general)]


def below(place: Checked) -> Iterator[Checked]:
    """The objects to visit next, but for a root's numbered groups. Broken ones are reported."""
    if place.form.is_component:
        return
    if place.is_scalar:
        yield scalar_component(place)
        return
    for find in _finders(place):
        if (found := opened(place, find)) is not None and found.fits_kind:
            yield found


def scalar_component(record: Checked) -> Checked:
    """The component shares the record's object, so a name that was warned of is not again."""
    component = record.scalar_component()
    component.excused = record.excused
    return component


def opened(parent: Checked, find: Callable[[], Checked | None]) -> Checked | None:
    """The place that `find` gives. A failure, or a dataset where a group belongs, is reported."""
    try:
        place = find()
    except StorageError as error:
        parent.event("unreadable_object", f"This cannot be opened: {error.cause}", error.path)
        return None
    except ContentError:  # A path or a number is at fault, which its own rule reports.
        return None
    if place is not None and not place.fits_kind:
        place.event("wrong_kind", f"This is a dataset; required: a group ({place.form.name})")
    return place


def numbered(place: Checked, child: ChildSpec) -> Numbered[Checked] | None:
    """The groups of a numbered child. If they cannot be listed, that is reported."""
    try:
        return Numbered(place, child.name)
    except WrongKind as error:
        place.event("wrong_kind", "This is a dataset; required: a group", error.path)
    except StorageError as error:
        place.event("unreadable_object", f"This cannot be read: {error.cause}", error.path)
    except ContentError:  # The path is not text, which its own rule reports.
        pass
    return None


def _finders(place: Checked) -> Iterator[Callable[[], Checked | None]]:
    children = place.form.children
    for child in children.values():
        if child.at and not child.numbered:
            yield partial(place.child, child.name)
            with suppress(ContentError, StorageError):  # The line above has reported it.
                others = range(1, len(place.placed(child.name)))
                yield from (partial(follow, place, ("at", child.name, n)) for n in others)
        elif child.numbered and place.parent and (found := numbered(place, child)):
            yield from (partial(found.open, number) for number in found.numbers)
    # Named children first, so that the others can rely on what was found there.
    names = place.names()
    named = [name for name in children if name in names]
    yield from (partial(place.member, name) for name in dict.fromkeys((*named, *names)))


def _check_element_type(component: Checked) -> None:
    if not component.is_constant:
        component.node.dtype  # noqa: B018  (raises for a type that cannot be read)
