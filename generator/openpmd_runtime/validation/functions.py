"""Checks that schemas name with `function`, and that need no array data."""

import os
from collections import Counter
from collections.abc import Iterator

from openpmd_runtime.errors import LocatedError
from openpmd_runtime.tree.files import follows_format, pattern_of
from openpmd_runtime.tree.numbered import NUMBER_MARK, iterations_of
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.roots import encoding_of
from openpmd_runtime.tree.stand_ins import descend
from openpmd_runtime.tree.words import listed, shown, type_of, value_of
from openpmd_runtime.validation.conventions import (
    type_follows_convention as type_follows_convention,
)
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.undeclared_paths import paths_are_declared as paths_are_declared

Faults = Iterator[tuple[str, str]]


def lengths_agree(group: Checked) -> Faults:
    """Against the commonest length of the arrays, as constants are more often the wrong ones."""
    arrays, constants = group.lengths(constants=False), group.lengths(constants=True)
    counts = Counter(length for _, length in arrays or constants)
    position = f"{group.path.rstrip('/')}/{group.form.child_name('position')}/"
    ties = {length for part, length in arrays or constants if part.path.startswith(position)}
    usual = max(counts, key=lambda length: (counts[length], length in ties), default=0)
    for part, length in (*arrays, *constants):
        if length != usual:
            name = part.form.role("constant_shape").name
            found = f"{name} is [{length}]" if part.is_constant else f"The length is {length}"
            yield part.path, f"{found}; required: {usual}, the length of the other records"


def file_name_agrees(root: Checked) -> Faults:
    is_placed = root.value(root.form.role("base_path").name) is not None
    if encoding_of(root) != "file_based" or not is_placed:
        return
    try:
        numbers = iterations_of(root).numbers
    except LocatedError:  # The walk reports this.
        return
    name = os.path.basename(root.node.file)
    if len(numbers) > 1:
        yield "/", f"The file holds the iterations {listed(numbers)}; required: just one"
    elif numbers and (pattern := pattern_of(name, numbers[0], _format(root))):
        given, declared = pattern.number_in(name), _format(root)
        # Digits in a name of another pattern may mean anything, as in a renamed copy.
        if given != numbers[0] and (declared is None or follows_format(name, declared)):
            yield "/", f"The name {shown(name)} gives iteration {given}, but it holds {numbers[0]}"


def file_name_follows_format(root: Checked) -> Faults:
    declared, name = _format(root), os.path.basename(root.node.file)
    if encoding_of(root) == "file_based" and declared and not follows_format(name, declared):
        attribute = root.form.role("iteration_format").name
        yield "/", f"The name {shown(name)} does not follow {attribute}, which is {shown(declared)}"


def snapshot_lists_iterations(root: Checked) -> Faults:
    """Where each iteration has its own group, the list of the steps is on the group above them."""
    child = root.form.children[root.form.child_name("iterations")]
    path = root.value(child.at[1]) if child.at else None
    if path is None or not NUMBER_MARK.search(path):
        return
    name = root.form.of(child).role("snapshot").name
    try:
        group = descend(root.node, segments(NUMBER_MARK.split(path)[0].rpartition("/")[0]))
        stored = None if group is None else group.attributes().get(name)
    except LocatedError:  # The walk reports this.
        return
    if group is None or stored is None or stored.shape == (0,):
        return
    is_whole = stored.kind in ("int", "uint") and len(stored.shape) <= 1
    if not is_whole or any(isinstance(item, int) and item < 0 for item in stored.items):
        found = f"{name} is {value_of(stored)}, stored as {type_of(stored)}"
        yield group.path, f"{found}; required: a list of integers, none of them negative"


def _format(root: Checked) -> str | None:
    declared: str | None = root.value(root.form.role("iteration_format").name)
    is_sound = declared and NUMBER_MARK.search(declared) and "/" not in declared
    return declared if is_sound else None
