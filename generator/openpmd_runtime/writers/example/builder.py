"""Fill a draft with the objects that the schemas call for."""

import itertools
from collections.abc import Iterator

from openpmd_runtime.dialect import Form
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.numbered import with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.writers import building
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.example import scene
from openpmd_runtime.writers.example.arrays import Arrays
from openpmd_runtime.writers.example.attributes import names_for, set_attributes
from openpmd_runtime.writers.example.choices import MAKE, NAME, Choices
from openpmd_runtime.writers.paths import example_path, same_group
from openpmd_runtime.writers.recipes import recipe_for

_RANKS = (3, 2, 1)
_MOST_OBJECTS = 2000


class Builder:
    """For one iteration. The same choices always give the same draft."""

    def __init__(self, choices: Choices, number: int) -> None:
        self._choices = choices
        self._number = number
        self._objects = itertools.count()

    def fill(self, draft: Addition, rank: int = _RANKS[0]) -> None:
        """Give an object its attributes and all that is below it, but for a root's iterations."""
        form = draft.forms[0]
        set_attributes(draft, self._choices, self._number, rank)
        if form.is_record or form.is_component:
            for part in draft.members.values():
                set_attributes(part, self._choices, self._number, rank)
            return
        for child in form.children.values():
            if not (child.numbered and not draft.parent):
                self._add_child(draft, child)
        if form.each is not None and not _is_within(draft, form.each):
            self._add_members(draft, form.regular)
        for child in form.child_patterns.values():
            self._add_like(draft, child)

    def _is_shown(self, owner: Addition, child: ChildSpec, path: str) -> bool:
        if child.removed or (_is_within(owner, child.node) and not child.required):
            return False
        is_offered = child.name in recipe_for(owner.forms[0]).shown
        is_offered |= child.role in ("meshes", "particles")
        # A species with a name and a node of its own shows only what sets it apart.
        if (form := owner.forms[0]).kind == "species" and form.slot and not child.required:
            general = owner.parent and owner.parent.form and owner.parent.form.regular
            is_offered &= not (
                general and general.name != form.name and child.name in general.children
            )
        if child.at or (child.required and is_offered):
            return is_offered
        return self._choices.shows(owner.path, child.name, is_offered, (join(owner.path, path), ""))

    def _add_child(self, owner: Addition, child: ChildSpec) -> None:
        if not self._is_shown(owner, child, child.name):
            return
        form = owner.forms[0].of(child)
        if route := segments(with_number(example_path(owner, child), 1)):
            self._add(owner.reach(route[:-1]), route[-1], form, owner, child)
        else:
            self.fill(same_group(owner, child.name, form))

    def _add_like(self, owner: Addition, child: ChildSpec) -> None:
        """One member whose name follows a pattern."""
        assert child.naming
        form, pattern = owner.forms[0], join(owner.path, child.name)
        names = names_for(child.naming, *owner.members)
        names = [n for n in names if form.pattern_of_member(n) == child and n not in owner.members]
        if not names:
            return
        name = self._choices.pick(pattern, "", NAME, names)
        self._choices.alias(join(owner.path, name), pattern)
        if self._is_shown(owner, child, name):
            parts = (child.naming.parse(name) or {}).values()
            if scene.DENSITY in parts and scene.DENSITY in owner.members:
                self._add_density(owner, name, form.of(child))
            else:
                self._add(owner, name, form.of(child), owner, child)

    def _add_members(self, draft: Addition, each: Form) -> None:
        """One of the general sort where no name is given, and one of each special sort."""
        if each.kind == "mesh" and scene.DENSITY not in draft.members:
            self._add_density(draft, scene.DENSITY, each)
        elif each.kind == "species" and "electrons" not in draft.members:
            self._add(draft, "electrons", each)
        elif not draft.members:
            self._add(draft, "example", each)
        for variant in each.variants:
            name = variant.name[0].lower() + variant.name[1:]
            if name not in draft.members:
                self._add(draft, name, each.dialect.form(*each.names, variant.name))

    def _add_density(self, holder: Addition, name: str, form: Form) -> None:
        density, dimension = scene.CHARGE_DENSITY
        added = self._add(holder, name, form, typical=(density,))
        if "dimension" in form.roles:
            building.assign(added, {"attrs": {form.role("dimension").name: dimension}})

    def _add(
        self,
        holder: Addition,
        name: str,
        form: Form,
        owner: Addition | None = None,
        child: ChildSpec | None = None,
        typical: tuple[float, ...] = (),
    ) -> Addition:
        if next(self._objects) > _MOST_OBJECTS:
            raise holder.error(f"the schemas call for more than {_MOST_OBJECTS} objects")
        data, rank = None, None
        if form.is_record or form.is_component:
            if owner and child:
                typical = recipe_for(owner.forms[0]).examples.get(child.name, ())
            ways = list(_ways(holder, form, typical))
            rank, names = self._choices.pick(join(holder.path, name), "", MAKE, ways)
            role = child.role if child else None
            arrays = Arrays(self._choices, self._number, holder, name, form, role, typical, rank)
            data = arrays.data(names)
        draft = building.add(holder, name, form, data, {}, None)
        self.fill(draft, rank if rank and form.kind == "mesh" else _RANKS[0])
        return draft


def _ways(
    holder: Addition, form: Form, typical: tuple[float, ...]
) -> Iterator[tuple[int | None, tuple[str, ...]]]:
    """Ranks and sets of components to try. A scalar record has none."""
    recipe = recipe_for(form)
    sets = [names[: len(typical) if len(typical) > 1 else None] for names in recipe.components]
    position = _position_of(holder)
    sets = [*sets, *recipe.components, *([tuple(position.members)] if position else []), scene.AXES]
    if recipe.layout == "scalar" or form.is_component:
        sets = [()]
    elif recipe.layout is None:
        sets.insert(len(sets) if recipe.components or len(typical) > 1 else 0, ())
    named = [c.name for c in form.children.values() if c.required or c.name in recipe.shown]
    patterns = (child.naming for child in form.child_patterns.values() if child.naming)
    like = [name for naming in patterns for name in names_for(naming)[:1]]
    if named or like:
        sets = [tuple(dict.fromkeys((*names, *named, *like))) for names in sets]
    declared = len(recipe.shape or (recipe_for(form.regular).shape if form.is_record else ()))
    ranks = ((declared,) if declared else _RANKS) if form.kind == "mesh" else (None, 2, 3)
    return itertools.product(ranks, dict.fromkeys(sets))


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
