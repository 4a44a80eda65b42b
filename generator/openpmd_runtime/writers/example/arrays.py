"""The data of an example's arrays: the scene, or plain numbers if a rule does not admit that."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from openpmd_runtime.dialect import Form
from openpmd_runtime.formats.attributes import join
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.arrays import Constant
from openpmd_runtime.writers.example import scene
from openpmd_runtime.writers.example.choices import DATA, MAKE, Choices
from openpmd_runtime.writers.example.shapes import MOST_ELEMENTS, shape_for
from openpmd_runtime.writers.recipes import data_types, recipe_for
from openpmd_runtime.writers.standard_types import stored_type

_FILLINGS = (
    *("scene", "complex", "typical", "fractions", "counting", "unit vector"),
    *(1, 0, -1, 0.5, 2, 10, 1000),
)
_ON_GRID = ("mesh_component", "map_component")


@dataclass(frozen=True)
class Arrays:
    """Makes the data of one record or array."""

    choices: Choices
    number: int
    holder: Addition
    name: str
    form: Form
    role: str | None
    typical: tuple[float, ...]
    rank: int | None
    """None for the usual one of its kind."""

    def data(self, components: tuple[str, ...]) -> Any:
        """A mapping of these components or, without any, one array."""
        parts = {key: self._array(key, axis) for axis, key in enumerate(components)}
        return parts or self._array(None, 0)

    def _array(self, key: str | None, axis: int) -> Any:
        form, path = self.form, join(self.holder.path, self.name)
        part = ((key and form.of_member(key)) or form.regular) if form.is_record else form
        whole, own = recipe_for(form), recipe_for(part)
        values, fields = own.values or whole.values, own.fields or whole.fields
        declared = self.choices.lengths(join(path, key) if key else path)
        declared = (own.shape or whole.shape or None) if declared is None else declared
        shape = self._usual_shape(part)
        shape = shape if declared is None else shape_for(declared, shape)
        filling: Any = self.choices.pick(path, "", DATA, _FILLINGS)
        dtype = stored_type(
            np.dtype("c16" if filling == "complex" else "f8"), data_types(form, part)
        )
        size = self.typical[axis % len(self.typical)] if self.typical else (*values, 1)[0]
        if fields:
            types = [(k, stored_type(np.dtype("f8"), (v,))) for k, v in fields.items()]
            return np.zeros(shape, types)
        if (count := math.prod(shape)) > MOST_ELEMENTS:
            return Constant(dtype.type(size), shape)
        if filling in ("scene", "complex"):
            found = self._from_scene(part, shape, axis, 0 if values else size, dtype, bool(key))
            if found is None and declared is None:
                return Constant(dtype.type(0 if self._is_offset() else size), shape)
            filling = size if found is None else found
        elif isinstance(filling, str):
            counting = np.arange(1, count + 1).reshape(shape)
            named = {"typical": size, "counting": counting, "unit vector": int(axis == 0)}
            filling = named.get(filling, counting / (count + 1))
        return np.broadcast_to(filling, shape).astype(dtype)

    def _usual_shape(self, part: Form) -> tuple[int, ...]:
        if part.kind in _ON_GRID:
            return scene.cells(self.rank or len(scene.CELLS))
        first = 2 if self.holder.form and self.holder.form.kind == "patches" else 4
        if part.kind == "particle_component":
            first = self._particles()
        return (first, *[3] * ((self.rank or 1) - 1))

    def _particles(self) -> int:
        """The usual number, unless all records must agree with one of a declared length."""
        species = self.holder
        while species.parent and not (species.form and species.form.kind == "species"):
            species = species.parent
        shapes = self.choices.lengths_below(species.path)
        shapes += [
            recipe_for(species.forms[0].of(c)).shape for c in species.forms[0].children.values()
        ]
        firsts = (shape_for(each, [scene.PARTICLES])[0] for each in shapes if each)
        return self.choices.pick(
            species.path, "", MAKE, [*dict.fromkeys((scene.PARTICLES, *firsts))]
        )

    def _from_scene(
        self,
        part: Form,
        shape: tuple[int, ...],
        axis: int,
        size: float,
        dtype: np.dtype[Any],
        is_vector: bool,
    ) -> Any:
        """None if the scene has nothing of this kind."""
        third, count = axis % len(scene.AXES), math.prod(shape)
        if self.role == "id":
            return np.arange(1, count + 1).reshape(shape)
        if self.role == "position":
            return scene.positions(self.number, count)[third].reshape(shape)
        if self.role in scene.PATCH_ROLES:
            found = scene.patches(self._particles())[self.role]
            return np.resize(found[third] if is_vector else found, shape)
        if part.kind == "particle_component" and is_vector and size and not self._is_offset():
            return size * scene.spread(axis, count).reshape(shape)
        if part.kind in _ON_GRID and size and shape:
            is_wave = is_vector and part.kind == "mesh_component"
            field = scene.envelope if dtype.kind == "c" else scene.pulse if is_wave else scene.cloud
            return size * field(self.number, shape)
        return None

    def _is_offset(self) -> bool:
        children = self.holder.form.children.values() if self.holder.form else ()
        is_of_particles = self.form.kind == "particle_record"
        return is_of_particles and any(child.offset == self.name for child in children)
