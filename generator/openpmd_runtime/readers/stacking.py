"""The meshes of many iterations as arrays with a time axis, for the xarray engine.

The attributes of every iteration are read at the start, since any may differ from the first.
"""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from openpmd_runtime.ecosystem import labelled
from openpmd_runtime.ecosystem.labelled import Coordinate
from openpmd_runtime.ecosystem.portable import Origin, PortableArray
from openpmd_runtime.errors import ContentError, MissingKeyError, UsageError
from openpmd_runtime.formats.protocol import Array, Box
from openpmd_runtime.readers.chunking import origin_of
from openpmd_runtime.readers.grids import Supplied, placed
from openpmd_runtime.readers.labelling import TIME, History, arrange, check_names, name_of, variable
from openpmd_runtime.readers.resampling import Resampling
from openpmd_runtime.readers.series import Series
from openpmd_runtime.readers.walking import chosen, group_in, key_of
from openpmd_runtime.tree.arrays import StoredArray, WithinMemory
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.progress import progress
from openpmd_runtime.tree.quirks.grid import Grid
from openpmd_runtime.tree.selection import Index, select
from openpmd_runtime.tree.times import time_of, time_unit
from openpmd_runtime.tree.units import unit_of
from openpmd_runtime.tree.words import closest, listed, shown

Key = tuple[str, str | None]
"""The name of a mesh, and that of a component unless the mesh is scalar."""


class Structure(NamedTuple):
    """What must not change between the iterations of one array."""

    shape: tuple[int, ...]
    unit: str | None
    axes: tuple[Any, ...]
    time_unit: str | None


class Sighting(NamedTuple):
    """A component in one iteration."""

    structure: Structure
    dtype: np.dtype[Any]
    grid: Grid
    time: float
    """That of its mesh, which may lie before or after that of the iteration."""


class Survey:
    """What the iterations of a series hold."""

    def __init__(self, series: Series, collocate: bool, attributes: Supplied) -> None:
        self.series, self._collocate, self._attributes = series, collocate, attributes
        self._seen: dict[Key, dict[int, Sighting]] = {}
        self._times: dict[int, float] = {}
        self._versions: list[object] = []

    def add(self, meshes: Any, iterations: Any, dropped: Any) -> None:
        """Looks at the chosen meshes of the chosen iterations, but for the dropped variables."""
        wanted = None if meshes is None else _names("meshes", meshes)
        dropped = _names("drop_variables", () if dropped is None else dropped)
        numbers = chosen(self.series._label(), list(self.series), iterations, "open")
        known: dict[str, None] = {}
        with progress("opening", len(numbers), "iteration") as advance:
            for number in numbers:
                iteration = self.series._iteration(number)
                if (group := _meshes(iteration)) is not None:
                    known |= dict.fromkeys(names := group.regulars())
                    found = (group.member(n) for n in names if wanted is None or n in wanted)
                    parts = [part for mesh in found if mesh for part in mesh.components()]
                    self._add(number, iteration, [p for p in parts if name_of(p) not in dropped])
                advance(1)
        for name in (name for name in wanted or () if name not in known):
            cause = f"there is no mesh {shown(name)}; there are: {listed(known) or 'none'}."
            raise MissingKeyError(self.series._label(), "", cause + closest(name, known))

    def dataset(self) -> Any:
        if not self._seen:
            raise ContentError(self.series._label(), "", "there are no meshes to open")
        return self._dataset(list(self._seen), list(self._times))

    def groups(self) -> dict[str, Any]:
        """A Dataset for each mesh, or for each run of iterations in which it keeps its shape."""
        found = {}
        for mesh in dict.fromkeys(name for name, _ in self._seen):
            keys = [key for key in self._seen if key[0] == mesh]
            runs = self._runs(keys)
            for numbers in runs:
                path = f"/{mesh}/{numbers[0]}" if len(runs) > 1 else f"/{mesh}"
                present = [key for key in keys if self._seen[key].keys() & numbers]
                found[path] = self._dataset(present, numbers)
        return found

    def _add(self, number: int, iteration: Place, components: Sequence[Place]) -> None:
        for place in components:
            stored, mesh = StoredArray(place), place.parent or place
            grid = placed(stored, self._attributes)
            axes = (*((a.label, a.dimension) for a in grid.axes), grid.mode_axis, grid.has_pairs)
            structure = Structure(stored.shape, unit_of(place), axes, time_unit(mesh))
            sighting = Sighting(structure, stored.si_dtype(), grid, time_of(mesh))
            key = key_of(mesh), None if place.is_scalar else place.name
            self._seen.setdefault(key, {})[number] = sighting
        if components:
            self._times[number] = time_of(iteration)
            self._versions.append(origin_of(iteration).version)

    def _runs(self, keys: Sequence[Key]) -> list[list[int]]:
        def structures(number: int) -> list[Structure | None]:
            return [(found := self._seen[key].get(number)) and found.structure for key in keys]

        numbers = [number for number in self._times if any(structures(number))]
        if all(len({each.structure for each in self._seen[k].values()}) == 1 for k in keys):
            return [numbers]
        return [list(run) for _, run in groupby(numbers, structures)]

    def _dataset(self, keys: Sequence[Key], numbers: list[int]) -> Any:
        histories = [self._history(key, numbers) for key in keys]
        layouts, axes = arrange(histories, self._collocate)
        coordinates = self._time_coordinates(keys, numbers)
        first = histories[0].stored.place
        for name in coordinates.keys() & axes.keys():
            raise first.error(f"an axis is labelled {name}, which is needed for the iterations")
        origin = Origin(self.series._label(), "", self._versions, self.series._open)
        variables = []
        for key, history, (dimensions, how) in zip(keys, histories, layouts, strict=True):
            present = [n if n in self._seen[key] else None for n in numbers]
            data = PortableArray(Stacked(self.series, key, present, how), origin)
            variables.append(variable(history.stored, data, (TIME, *dimensions)))
            offsets = [s.time - self._times[n] for n, s in self._seen[key].items() if n in numbers]
            if not np.allclose(offsets, offsets[0], rtol=1e-6, atol=0):
                variables[-1].attributes.pop("time_offset", None)  # That of the first iteration.
        check_names(first, variables, [*coordinates, *axes])
        return labelled.dataset(variables, coordinates | axes, {}, for_engine=True)

    def _history(self, key: Key, numbers: Sequence[int]) -> History:
        seen = {n: self._seen[key][n] for n in numbers if n in self._seen[key]}
        start, first = next(iter(seen.items()))
        for number, other in seen.items():
            if other.structure != first.structure:
                raise _component(self.series, number, key).error(_change(start, first, other))
        dtype = np.result_type(*{each.dtype for each in seen.values()})
        grids = [(found := seen.get(number)) and found.grid for number in numbers]
        return History(StoredArray(_component(self.series, start, key)), dtype, grids)

    def _time_coordinates(self, keys: Sequence[Key], numbers: list[int]) -> dict[str, Coordinate]:
        """Those of the iterations, and those of each mesh that has other times."""
        seen = [[self._seen[key].get(number) for number in numbers] for key in keys]
        units = {each.structure.time_unit for row in seen for each in row if each}
        if len(units) > 1:
            cause = "only some iterations give a conversion to seconds, so they share no time axis"
            raise ContentError(self.series._label(), "", cause)
        unit, times = units.pop(), [self._times[number] for number in numbers]
        found = {
            TIME: Coordinate((TIME,), np.array(times), TIME, unit),
            "iteration": Coordinate((TIME,), np.array(numbers), "iteration"),
        }
        for (mesh, _), row in zip(keys, seen, strict=True):
            own = [each.time if each else time for each, time in zip(row, times, strict=True)]
            if not np.array_equal(own, times, equal_nan=True):
                name = f"{mesh}_{TIME}"
                found[name] = Coordinate((TIME,), np.array(own), name, unit)
        return found


class Stacked:
    """One component over time. It is NaN at the times that have no number of an iteration."""

    def __init__(
        self, series: Series, key: Key, numbers: Sequence[int | None], how: Resampling
    ) -> None:
        self._series, self._key, self._numbers, self._how = series, key, numbers, how
        self.shape, self.dtype = (len(numbers), *how.shape), how.dtype

    def __getitem__(self, index: Index) -> Any:
        with WithinMemory(self._series._place):
            return select(self._read, self.shape, index)

    def _read(self, box: Box) -> Array:
        shape = [len(range(part.start, part.stop, part.step)) for part in box]
        values = np.empty(shape, self.dtype)
        for row, number in enumerate(self._numbers[box[0]]):
            if number is None:
                values[row] = np.nan
            else:
                stored = StoredArray(_component(self._series, number, self._key))
                values[row] = self._how.read(stored, box[1:])
        return values


def _meshes(iteration: Place) -> Place | None:
    return group_in(iteration, iteration.form.child_name("meshes"))


def _component(series: Series, number: int, key: Key) -> Place:
    iteration = series._iteration(number)
    mesh = (group := _meshes(iteration)) and group.member(key[0])
    found = mesh and (mesh.scalar_component() if key[1] is None else mesh.member(key[1]))
    if found is None:
        name = "/".join(filter(None, key))
        raise iteration.error(f"the file has changed: {name} is no longer there")
    return found


def _change(start: int, first: Sighting, other: Sighting) -> str:
    was, now = first.structure, other.structure
    what = "its axes or their units differ from those"
    if was.shape != now.shape:
        what = f"the shape is {now.shape}, and was {was.shape}"
    elif was.unit != now.unit:
        what = f"the unit is {now.unit or 'unknown'}, and was {was.unit or 'unknown'}"
    return (
        f"{what} in iteration {start}, so the two do not fit in one array. Use open_datatree, "
        "or choose with meshes=[...] or iterations=[...]"
    )


def _names(keyword: str, names: Any) -> list[str]:
    found = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not all(isinstance(name, str) for name in found):
        raise UsageError(f"{keyword} is {names!r}; give a name or a list of names")
    return found
