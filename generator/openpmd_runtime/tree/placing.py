"""Find the groups that a path leads to. It may have wildcards, or stand for a name at any depth."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress

from openpmd_runtime import grammar
from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.spec import AttributeSpec, ChildSpec
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.groups import Route, segments
from openpmd_runtime.tree.quirks.protocol import PlaceLike
from openpmd_runtime.tree.stand_ins import descend
from openpmd_runtime.tree.words import shown, value_of

MOST_GROUPS = 100_000
MOST_LEVELS = 64
"""Links can make a file's tree endless."""


def given_paths(holder: PlaceLike, child: ChildSpec) -> list[str]:
    """The paths in the attribute that places a child, or its default. A faulty one raises."""
    spec = holder.form.attributes[child.at[1] if child.at else ""]
    if (stored := holder.attributes.get(spec.name)) is None:
        if spec.required:
            then = f"{shown(spec.assumed)} is assumed" if spec.assumed else "nothing is there"
            holder.notice(Quirk.ABSENT_PATH, f"{spec.name} is missing, so {then}")
        return as_paths(spec.assumed or spec.default)
    if spec.shape and not stored.items:
        return []
    if stored.kind != "string" or (len(stored.items) != 1 and not spec.shape):
        wanted = "a list of paths" if spec.shape else "a path"
        raise holder.error(f"{spec.name} is {value_of(stored)}, not {wanted}")
    paths = [str(item).rstrip(" ") for item in stored.items]
    for path in paths:
        if not child.numbered and is_odd(spec, path):
            usual = "".join(f"{name}/" for name in segments(path))
            where = f"the group {usual}" if usual else "the iteration's own group"
            verb = "holds" if spec.shape else "is"
            holder.notice(
                Quirk.ODD_PATH, f"{spec.name} {verb} {shown(path)}; it is read as {where}"
            )
    return paths


def as_paths(value: str | Sequence[str] | None) -> list[str]:
    return [value] if isinstance(value, str) else list(value or ())


def is_odd(spec: AttributeSpec, path: str) -> bool:
    """Whether a path is not in the usual form, and the schemas do not allow it either."""
    if path and path == "".join(f"{name}/" for name in segments(path)):
        return False
    return not grammar.matches(path, spec.path_form) if spec.path_form else spec.has_form


def find_all(start: Node, child: ChildSpec, paths: Sequence[str]) -> list[tuple[str, Node]]:
    """All that some paths lead to, each with what stands before the names of its members.

    That is nothing for the group that the first path spells out, and else the group's own path.
    """
    found = {route: node for path in paths for route, node in _groups_at(start, child, path)}
    first = segments(paths[0]) if paths else None
    return [
        ("" if route == first else "".join(f"{name}/" for name in route or "."), node)
        for route, node in found.items()
    ]


def glob_of(child: ChildSpec, path: str) -> Route | None:
    """The names of a path that can lead to any number of groups. None for a plain path."""
    names = segments(path)
    has_wildcards = "%" in path and (child.wildcards or path in child.paths)
    if child.anywhere and names and not path.startswith(("/", "./", "%%")):
        return ("%%", *names)
    return names if has_wildcards else None


def leads_to(child: ChildSpec, path: str, route: Route) -> bool:
    """Whether a path covers the group that some names lead to."""
    if (glob := glob_of(child, path)) is None:
        return segments(path) == route
    return _matches(glob, route)


def _groups_at(start: Node, child: ChildSpec, path: str) -> Iterator[tuple[Route, Node]]:
    """What a path leads to, the nearest first. Nothing is sought inside a group that was found."""
    if (glob := glob_of(child, path)) is None:
        if (node := descend(start, segments(path))) is not None:
            yield segments(path), node
        return
    fixed = glob[: next(n for n, name in enumerate(glob) if "%" in name)]
    depth = MOST_LEVELS if any("%%" in name for name in glob) else len(glob)
    top = descend(start, fixed)
    queue = deque([(fixed, top)] if top is not None and top.is_group else [])
    for _ in range(MOST_GROUPS):
        if not queue:
            return
        route, group = queue.popleft()
        if _matches(glob, route):
            yield route, group
        elif len(route) < depth:
            queue.extend(((*route, name), inner) for name, inner in _groups_in(group))
    cause = f"there are more than {MOST_GROUPS} groups to search for {path}"
    raise StorageError(start.file, start.path, cause)


def _groups_in(group: Node) -> Iterator[tuple[str, Node]]:
    for name in group.children():
        with suppress(StorageError):  # What cannot be opened is not known to be such a group.
            if (node := group.child(name)) is not None and node.is_group:
                yield name, node


def _matches(glob: Route, route: Route) -> bool:
    """`%` stands for a name or a part of one, and `%%` for any run of names."""
    parts = (
        "(?:[^/]+/)*" if name == "%%" else re.sub("%%?|[^%]+", _translated, name) + "/"
        for name in glob
    )
    return grammar.matches("".join(f"{name}/" for name in route), "".join(parts))


def _translated(part: re.Match[str]) -> str:
    return {"%": "[^/]+", "%%": "(?:[^/]|/)*"}.get(part[0]) or re.escape(part[0])
