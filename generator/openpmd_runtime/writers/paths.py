"""Where a writer puts a child that an attribute or the schemas give a path for."""

from collections.abc import Sequence

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.placing import as_paths, glob_of, leads_to
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.words import listed, shown
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.recipes import recipe_for


def holder_of_path(owner: Addition, child: ChildSpec) -> Addition:
    """The object whose attribute says where a child is."""
    node = child.at[0] if child.at else None
    here: Addition | None = owner
    while here is not None:
        for each in (here, *here.members.values()):
            if each.form and node in each.form.nodes:
                return each
        here = here.parent
    raise owner.error(f"add the {node} first, which says where {child.name} is")


def path_of(owner: Addition, child: ChildSpec, at: str | None = None) -> str:
    """Where a child goes: to `at`, or else to the first path that names one group.

    If no attribute says where it is yet, and there is no other path, the attribute is set.
    """
    if child.at is None:
        return child.name
    paths = [*_given(owner, child), *child.paths]
    if at is not None:
        if not isinstance(at, str) or {"..", "%", "%%"} & set(segments(at)):
            raise owner.error(f"at is {at!r}; give the path of one group, such as levels/1/meshes")
        if not any(leads_to(child, path, segments(at)) for path in paths):
            name = child.at[1] or child.name
            raise owner.error(f"{shown(at)} is not covered by {name}: {listed(map(shown, paths))}")
        return at
    plain = (
        path for path in paths if child.numbered or "%" not in path or not glob_of(child, path)
    )
    if (first := next(plain, None)) is None:
        raise owner.error(f"no path names one group for {child.name}; say which with at=PATH")
    return first


def example_path(owner: Addition, child: ChildSpec) -> str:
    """Where a child goes in an example. If all its paths have wildcards, the first is filled in."""
    try:
        return path_of(owner, child)
    except UsageError:
        if not (paths := [*_given(owner, child), *child.paths]):
            raise
        return "/".join(name.replace("%", "a") for name in segments(paths[0]) if name != "%%")


def declared_paths(owner: Addition, child: ChildSpec) -> list[str]:
    """The paths that the file itself gives for a child, and that must therefore lead to a group."""
    name = child.at[1] if child.at else ""
    if not name or name not in holder_of_path(owner, child).attrs:
        return []
    return [path for path in _given(owner, child) if glob_of(child, path) is None]


def usual_path(holder: Addition, child: ChildSpec) -> str | Sequence[str]:
    """A value for the attribute that places a child."""
    form = holder.forms[0]
    spec = form.attributes[child.at[1] if child.at else ""]
    fallback = f"{child.name}/" + "%T/" * child.numbered
    paths = as_paths(
        spec.default or next(iter(recipe_for(form).examples.get(spec.name, ())), fallback)
    )
    return paths if spec.shape else paths[0]


def same_group(owner: Addition, name: str, form: Form) -> Addition:
    """A child that is its owner's own group. What is added to it goes to the owner."""
    twin = Addition(owner.batch, owner, name, form)
    twin.path, twin.attrs, twin.members = owner.path, owner.attrs, owner.members
    return twin


def _given(owner: Addition, child: ChildSpec) -> list[str]:
    if not (child.at and (name := child.at[1])):
        return []
    holder = holder_of_path(owner, child)
    spec = holder.forms[0].attributes[name]
    if name not in holder.attrs:
        if spec.default is not None or child.paths:
            return as_paths(spec.default)
        holder.fill(name, usual_path(holder, child))
    stored = holder.attrs[name]
    if stored.kind != "string" or (stored.shape and not spec.shape):
        raise holder.error(
            f"{name} must be the path of a group" + ", or several" * bool(spec.shape)
        )
    paths = [str(item) for item in stored.items]
    if child.numbered and not segments(paths[0]):
        raise holder.error(f"{name} must be the path of a group")
    return paths
