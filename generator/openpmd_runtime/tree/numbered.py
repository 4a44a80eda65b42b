"""Iterations, and other groups that go by a number in their path or in a file's steps."""

import re
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.formats.steps import Layered
from openpmd_runtime.tree.place import Place, Step
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.roots import encoding_of
from openpmd_runtime.tree.stacked import Entry, Slice, is_stacked
from openpmd_runtime.tree.stand_ins import descend, descend_listed
from openpmd_runtime.tree.words import shown, value_of

NUMBER_MARK = re.compile("%[0-9]*T")
LARGEST_NUMBER = 2**64 - 1
_MOST_DIGITS = len(str(LARGEST_NUMBER))

P = TypeVar("P", bound=Place)


class WrongKind(StorageError):
    """A dataset stands where the numbered groups belong."""


class Numbered(Generic[P]):
    """The groups of one numbered child, in ascending order. None is opened before it is needed."""

    def __init__(self, owner: P, name: str) -> None:
        self._owner = owner
        self._child = owner.form.children[name]
        self._form = owner.form.of(self._child)
        self._openers: dict[int, Callable[[], Node | None]] = {}
        self._ambiguous: dict[int, str] = {}
        self._steps: dict[int, list[int]] = {}
        self.restarts: dict[int, str] = {}
        """What there is to say of each opened iteration that was written more than once."""
        self._is_stepped = self._child.role == "iterations" and owner.parent is None
        self.path = owner.path_of(self._child)
        self.is_by_name = NUMBER_MARK.search(self.path or "") is not None
        """Whether the names of groups, and not steps, give the numbers."""
        if self.path is not None and self.is_by_name:
            self._by_name(self.path)
            if not self._openers and self._is_stepped and encoding_of(owner) == "variable_based":
                self._by_step_despite(self.path)
        elif self.path is not None:
            self._by_step(self.path)
        self.numbers = sorted(self._openers)

    def __contains__(self, number: object) -> bool:
        return number in self._openers

    def open(self, number: int) -> P | None:
        """The group, unless the rest of its path is missing."""
        if number in self._ambiguous:
            raise self._owner.error(self._ambiguous[number])
        if (node := self._openers[number]()) is None:
            return None
        step = "numbered", self._child.name, number
        return self._owner.new(self._last_instance(number, node), self._form, step)

    def _by_name(self, path: str) -> None:
        names = segments(path)
        at = next(n for n, name in enumerate(names) if NUMBER_MARK.search(name))
        before, after = NUMBER_MARK.split(names[at], maxsplit=1)
        group = descend(self._owner.node, names[:at])
        if group is None:
            return
        if not group.is_group:
            raise WrongKind(group.file, group.path, "this is a dataset, where a group belongs")
        found: dict[int, str] = {}
        for name in group.children():
            if not (name.startswith(before) and name.endswith(after)):
                continue
            digits = name[len(before) : len(name) - len(after)]
            if (number := as_number(digits)) is None:
                self._stray(group, name, digits)
            elif (first := found.setdefault(number, name)) != name:
                self._ambiguous[number] = f"{first} and {name} in {group.path} are both {number}"
                self._owner.notice(Quirk.ITERATION_NAME, self._ambiguous[number])
            else:
                self._openers[number] = partial(descend_listed, group, (name, *names[at + 1 :]))

    def _stray(self, group: Node, name: str, digits: str) -> None:
        """Other data may lie beside the numbered groups. Only what is meant as one is noted."""
        is_meant = re.fullmatch(r"[-+ ]*[\d.eE+ -]*\d[\d. ]*", digits) is not None
        try:
            node = None if is_meant else group.child(name)
        except StorageError:
            return
        own = self._form.attributes.values()
        if is_meant or (node and any(a.required and a.name in node.attributes() for a in own)):
            text = f"{shown(name)} in {group.path} is no unsigned 64-bit number, so it is left out"
            self._owner.notice(Quirk.ITERATION_NAME, text)

    def _by_step_despite(self, path: str) -> None:
        """openPMD-api keeps the number's mark in the path when it chooses steps by itself."""
        bare = "".join(f"/{name}" for name in segments(path) if not NUMBER_MARK.search(name))
        self._by_step(bare)
        if self._openers:
            self.is_by_name = False
            text = f"no group matches {shown(path)}; the steps at {bare} are read as the iterations"
            self._owner.notice(Quirk.NUMBERED_STEP_PATH, text)

    def _by_step(self, path: str) -> None:
        owner, names = self._owner, segments(path)
        if not self._is_stepped:
            if (node := descend(owner.node, names)) is not None:
                self._openers[0] = partial(descend, node, ())
            return
        roots = enumerate(owner.context.store.steps())
        found = [(step, node) for step, root in roots if (node := descend(root, names))]
        if len(found) == 1 and self._is_stacked(found[0][1]):
            return self._by_slowest_index(found[0][1])
        for index, (step, node) in enumerate(found):
            number = self._step_number(node, index, len(found))
            self._steps.setdefault(number, []).append(step)
            self._openers[number] = partial(descend, node, ())

    def _is_stacked(self, group: Node) -> bool:
        if isinstance(group, Layered) or encoding_of(self._owner) != "variable_based":
            return False
        return group.is_group and is_stacked(group, self._form)

    def _by_slowest_index(self, group: Node) -> None:
        count = len(group.attributes()[self._form.role("snapshot").name].items)
        for index in range(count):
            number = self._step_number(group, index, count)
            if number in self._openers:
                self._note_restart(number, f"at index {index} of the slowest axis")
            self._openers[number] = partial(Slice, group, Entry(self._form, index, count))

    def _last_instance(self, number: int, node: Node) -> Node:
        """An iteration may be spread over several steps, and a restarted run writes it again."""
        if self._is_stepped and isinstance(node, Layered):
            marks = (self._form.role("time").name,)
            node, restarts = node.last_instance(marks, self._steps.get(number))
            if restarts:
                self._note_restart(number, f"from step {restarts[-1]} on")
        if number in self.restarts:
            self._owner.notice(Quirk.RESTARTED_RUN, self.restarts[number])
        return node

    def _note_restart(self, number: int, where: str) -> None:
        text = f"iteration {number} is written again {where}, as after a restart"
        self.restarts[number] = f"{text}; only its last instance counts"

    def _step_number(self, node: Node, index: int, count: int) -> int:
        name = self._form.role("snapshot").name
        stored = node.attributes().get(name)
        if stored is not None and stored.kind in ("int", "uint") and stored.items:
            # Either each step has its own number, or a list has an entry for each step so far.
            number = as_number(str(stored.items[index if len(stored.items) > index else -1]))
            if number is not None:
                return number
        if stored is not None or count > 1:
            found = "missing" if stored is None else value_of(stored)
            text = f"{name} is {found}, so the iteration goes by the number of its step"
            self._owner.notice(Quirk.UNNUMBERED_STEPS, text)
        return index


def as_number(digits: str) -> int | None:
    """The number that a name gives, with any padding."""
    bare = digits.lstrip("0") or digits[:1]
    if len(bare) > _MOST_DIGITS or not (bare.isascii() and bare.isdigit()):
        return None
    return number if (number := int(bare)) <= LARGEST_NUMBER else None


def with_number(pattern: str, number: int | str) -> str:
    """Digits keep their padding, unless the pattern gives a width."""

    def spelt(mark: re.Match[str]) -> str:
        width = mark[0][1:-1]
        return str(int(number)).zfill(int(width)) if width else str(number)

    return NUMBER_MARK.sub(spelt, pattern)


def iterations_of(root: P) -> Numbered[P]:
    return Numbered(root, root.form.child_name("iterations"))


def follow(place: P, step: Step) -> P | None:
    how, name, number = step
    if how == "scalar":
        return place.scalar_component()
    if how == "member":
        return place.member(name)
    if name not in place.form.children:
        return None
    if how == "numbered":
        found = Numbered(place, name)
        return found.open(number) if number in found else None
    if how == "empty":
        return place.empty_child(name)
    return next(iter(place.placed(name)[number:]), None)


def route_to(place: Place) -> tuple[Step, ...]:
    return () if place.parent is None else (*route_to(place.parent), place.step)


def under(place: P, dialect: Dialect) -> P | None:
    """The same object, taken for another dialect; None if that does not speak of it."""
    if place.form.dialect is dialect:
        return place
    if place.parent is None:
        return place.root_in(dialect)
    if (parent := under(place.parent, dialect)) is None:
        return None
    how, name, _ = place.step
    if how == "numbered" and name in parent.form.children:  # without listing all of them again
        return parent.new(place.node, parent.form.of(parent.form.children[name]), place.step)
    return follow(parent, place.step)
