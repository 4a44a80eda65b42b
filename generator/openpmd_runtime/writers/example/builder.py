"""Fill a draft with what the schemas call for, and with the scene as its data."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.numbered import with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.writers import building
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import Constant
from openpmd_runtime.writers.example import scene
from openpmd_runtime.writers.example.choices import LENGTH, MAKE, VALUE, Choices
from openpmd_runtime.writers.paths import path_of
from openpmd_runtime.writers.recipes import data_types, recipe_for
from openpmd_runtime.writers.standard_types import stored_type

_PLAIN = {
    "text": ("example",),
    "bool": (True, False),
    "integer": (1, 2, 0, 10, -1, 100, 1024, 10**6),
}
_REALS = (1.0, 0.5, 0.0, 10.0, -1.0, 1e-3, 1e3, 1e-9, 1e9)
_RANKS = (3, 2, 1)


class Builder:
    """For one iteration. The same choices always give the same draft."""

    def __init__(self, choices: Choices, number: int) -> None:
        self._choices = choices
        self._number = number

    def fill(self, draft: Addition, rank: int = _RANKS[0]) -> None:
        """Give an object its attributes and all that is below it, but for a root's iterations."""
        form = draft.forms[0]
        self._set_attributes(draft, rank)
        if form.is_record or form.is_component:
            for part in draft.members.values():
                self._set_attributes(part, rank)
            return
        shown = [name for name in recipe_for(form).shown if self._choices.keeps(draft.path, name)]
        for child in form.children.values():
            is_recursive = _is_within(draft, child.node) and not child.required
            if child.name in shown and not (is_recursive or (child.numbered and not draft.parent)):
                *way, last = segments(with_number(path_of(draft, child), 1))
                self._add(draft.reach(way), last, form.of(child), draft, child.name)
        if form.each is not None and not _is_within(draft, form.each):
            self._add_members(draft, form.regular)

    def _add_members(self, draft: Addition, each: Form) -> None:
        """One of the general sort where no name is given, and one of each special sort."""
        if each.kind == "mesh" and "rho" not in draft.members:
            density, dimension = scene.CHARGE_DENSITY
            mesh = self._add(draft, "rho", each, typical=(density,))
            building.assign(mesh, {"attrs": {each.role("dimension").name: dimension}})
        elif not draft.members:
            self._add(draft, "electrons" if each.kind == "species" else "example", each)
        for variant in each.variants:
            name = variant.name[0].lower() + variant.name[1:]
            if name not in draft.members:
                self._add(draft, name, each.dialect.form(*each.names, variant.name))

    def _add(
        self,
        holder: Addition,
        name: str,
        form: Form,
        owner: Addition | None = None,
        child: str = "",
        typical: tuple[float, ...] = (),
    ) -> Addition:
        data, rank = None, _RANKS[0]
        if form.is_record or form.is_component:
            role = None
            if owner is not None:
                role = owner.forms[0].children[child].role
                typical = recipe_for(owner.forms[0]).examples.get(child, ())
            ways = list(self._ways(holder, form, typical))
            rank, names = self._choices.pick(join(holder.path, name), "", MAKE, ways)
            parts = {
                key: self._values(holder, form, role, rank, axis, typical, is_vector=bool(names))
                for axis, key in enumerate(names or [name])
            }
            data = parts if names else parts[name]
        draft = building.add(holder, name, form, data, {}, ())
        self.fill(draft, rank)
        return draft

    def _ways(
        self, holder: Addition, form: Form, typical: tuple[float, ...]
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Ranks and sets of components to try. A scalar record has none."""
        recipe = recipe_for(form)
        sets = [names[: len(typical) if len(typical) > 1 else None] for names in recipe.components]
        position = _position_of(holder)
        sets = [*sets, *([tuple(position.members)] if position else []), scene.AXES]
        if recipe.layout == "scalar" or form.is_component:
            sets = [()]
        elif recipe.layout is None:
            sets.insert(len(sets) if recipe.components or len(typical) > 1 else 0, ())
        if named := tuple(child.name for child in form.children.values() if child.required):
            sets = [tuple(dict.fromkeys((*names, *named))) for names in sets]
        return itertools.product(_RANKS if form.kind == "mesh" else _RANKS[:1], sets)

    def _values(
        self,
        holder: Addition,
        form: Form,
        role: str | None,
        rank: int,
        axis: int,
        typical: tuple[float, ...],
        *,
        is_vector: bool,
    ) -> Any:
        part = form.regular if form.is_record else form
        recipe, types = recipe_for(form), data_types(form, part)
        dtype = stored_type(np.dtype("f8"), types)
        size = typical[axis % len(typical)] if typical else (*recipe.values, 1)[0]
        owner, third = holder.form and holder.form.kind, axis % len(scene.AXES)
        if role == "id":
            return np.arange(1, scene.PARTICLES + 1)
        if role == "position":
            return scene.positions(self._number)[third].astype(dtype)
        if role in (patches := scene.patches()):
            return np.array(patches[role][third] if is_vector else patches[role], dtype)
        if part.kind == "particle_component":
            shape: tuple[int, ...] = (scene.PARTICLES,)
            if _is_offset(holder, form):
                size = 0
            elif is_vector and size:
                return (size * scene.spread(axis)).astype(dtype)
        elif part.kind in ("mesh_component", "map_component"):
            shape = scene.CELLS[-rank:]
            if size and not (recipe.values or recipe.shape):
                is_wave = is_vector and part.kind == "mesh_component"
                field = scene.envelope if dtype.kind == "c" else scene.pulse if is_wave else None
                return (size * (field or scene.cloud)(self._number, rank)).astype(dtype)
        else:
            shape = (2,) if owner == "patches" else (4,)
        shape = tuple(4 if n is None else n for n in recipe.shape) or shape
        if recipe.fields:
            fields = [(k, stored_type(np.dtype("f8"), (v,))) for k, v in recipe.fields.items()]
            return np.zeros(shape, fields)
        return Constant(dtype.type(size), shape)

    def _set_attributes(self, draft: Addition, rank: int) -> None:
        wanted, by_role = self._choices.wanted(draft.path), scene.by_role(self._number, rank)
        for form in draft.forms:
            recipe = recipe_for(form)
            marks = [name for node in form.nodes for name in form.dialect.nodes[node].marked_by]
            for name, spec in form.attributes.items():
                is_shown = name in recipe.shown and self._choices.keeps(draft.path, name)
                if is_shown or name in wanted or name in marks:
                    first = [by_role[spec.role]] if spec.role in by_role else []
                    options = [*first, *recipe.examples.get(name, ()), *_plain_values(spec)]
                    options = [each for each in options if _fits(draft, name, each)] or options
                    value = self._choices.pick(draft.path, name, VALUE, options)
                    draft.fill(name, self._shaped(draft, spec, value, rank))

    def _shaped(self, draft: Addition, spec: AttributeSpec, value: Any, rank: int) -> Any:
        """Repeated or cut to a length that fits."""
        if not spec.shape:
            return value
        own = np.shape(value)[:1]
        lengths = list(dict.fromkeys((*own, rank, 2 * rank, 7 * rank, *range(1, 9))))
        length = self._choices.pick(draft.path, spec.name, LENGTH, lengths)
        shape = tuple(length if n is None else n for n in spec.shape)
        return np.resize(np.array(value, object), shape).tolist()


def _plain_values(spec: AttributeSpec) -> tuple[Any, ...]:
    default = () if spec.default is None else (spec.default,)
    is_row = spec.shape and spec.family in ("integer", "real") and not spec.values
    rising = [tuple(range(1, 9))] if is_row else []
    return (*default, *(spec.values or _PLAIN.get(spec.family, _REALS)), *rising)


def _fits(draft: Addition, name: str, value: object) -> bool:
    """Whether the attribute's type can hold it."""
    try:
        draft.typed(name, value)
    except UsageError:
        return False
    return True


def _is_within(draft: Addition | None, node: str) -> bool:
    """A node may hold others like itself, but an example must end."""
    if draft is None:
        return False
    return bool(draft.form and draft.form.name == node) or _is_within(draft.parent, node)


def _position_of(draft: Addition | None) -> Addition | None:
    if draft is None:
        return None
    child = draft.form.child_roles.get("position") if draft.form else None
    return draft.members.get(child.name) if child else _position_of(draft.parent)


def _is_offset(holder: Addition, form: Form) -> bool:
    name = (form.slot or "").partition(".")[2]
    return any(child.offset == name for child in holder.forms[0].children.values())
