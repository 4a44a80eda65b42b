"""Making a tree for each step out of ADIOS2's flat names.

ADIOS2 knows no groups, and an attribute stays until it is written again. openPMD-api therefore
keeps a table of the step in which each group was last written. Without that table, a group is in a
step if it holds a dataset of that step, if one of its attributes changes there, or if its parent is
in the step and it has never held a dataset.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from openpmd_runtime.formats.adios.attributes import as_boolean
from openpmd_runtime.formats.adios.engine import TYPES, Variable, counts_in
from openpmd_runtime.formats.attributes import MAX_DEPTH, TOO_DEEP, Attributes, frozen
from openpmd_runtime.formats.loaded_tree import Dataset, Entry
from openpmd_runtime.formats.protocol import Attribute

Path = tuple[str, ...]

_GROUP_TABLE = "__openPMD_groups"
_INTERNAL = "__openPMD_internal"
_BOOLEAN = "__is_boolean__"
_NONE = frozen({})


class Steps:
    """The trees of the steps that have been added so far."""

    def __init__(self) -> None:
        self.roots: list[Entry] = []
        self._attributes: dict[Path, Attributes] = {}
        self._written: dict[Path, Attribute] = {}
        self._booleans: set[Path] = set()
        self._has_table = False
        self._occurrences: Counter[str] = Counter()
        self._datasets: set[Path] = set()
        self._above_data: set[Path] = set()
        self._lasting: dict[Path, set[Path]] = defaultdict(set)
        """Each group's subgroups that have never held a dataset."""

    def add(self, attributes: Attributes, variables: Mapping[str, Mapping[str, str]]) -> None:
        """Add a step, given the attributes that it writes and the variables that it holds."""
        datasets = {
            path: self._dataset(name, about)
            for name, about in variables.items()
            if (path := _split(name)) and path[0] != _INTERNAL
        }
        self._datasets.update(datasets)
        listed = self._read_bookkeeping(attributes)
        changed = self._update_attributes(attributes) - self._datasets
        above_data = _with_ancestors({path[:-1] for path in datasets})
        self._above_data |= above_data
        groups = above_data | _with_ancestors(listed | changed | {()})
        if not self._has_table:
            groups = self._with_lasting(groups)
        self.roots.append(self._tree(groups, datasets))

    def _dataset(self, name: str, about: Mapping[str, str]) -> Dataset | str:
        variable = Variable(name, len(self.roots), self._occurrences[name])
        self._occurrences[name] += 1
        shape = counts_in(about["Shape"])
        if not shape and about["SingleValue"] != "true":
            return "this is a local array of ADIOS2, which has no global extent"
        no_type = f"the ADIOS2 type {about['Type']} is not a type of number"
        return Dataset(shape, TYPES.get(about["Type"], no_type), variable)

    def _read_bookkeeping(self, attributes: Attributes) -> set[Path]:
        """Note which attributes are booleans, and give the groups that the table lists."""
        table: dict[Path, int] = {}
        for name, value in attributes.items():
            if name.startswith(_BOOLEAN):
                self._booleans.add(_split(name.removeprefix(_BOOLEAN)))
            elif name.startswith(_GROUP_TABLE) and value.kind == "uint" and value.items:
                table[_split(name.removeprefix(_GROUP_TABLE))] = int(str(value.items[0]))
        self._has_table |= bool(table)
        # Not the step's own number: a writer that appends may count from 0 again.
        now = max(table.values(), default=0)
        return {path for path, step in table.items() if step == now}

    def _update_attributes(self, attributes: Attributes) -> set[Path]:
        """Take in a step's attributes, and give the objects whose attributes change."""
        changes: dict[Path, dict[str, Attribute]] = defaultdict(dict)
        for name, value in attributes.items():
            path = _split(name)
            if not path or path[0].startswith((_GROUP_TABLE, _INTERNAL, _BOOLEAN)):
                continue
            if self._written.get(path) is not value:
                self._written[path] = value
                shown = as_boolean(value) if path in self._booleans else value
                changes[path[:-1]][path[-1]] = shown
        for owner, values in changes.items():
            self._attributes[owner] = frozen({**self._attributes.get(owner, _NONE), **values})
        return set(changes)

    def _with_lasting(self, groups: set[Path]) -> set[Path]:
        for path in groups - {()}:
            if path in self._above_data:
                self._lasting[path[:-1]].discard(path)
            else:
                self._lasting[path[:-1]].add(path)
        found, waiting = set(groups), list(groups)
        while waiting:
            new = self._lasting[waiting.pop()] - found - self._datasets
            waiting += new
            found |= new
        return found

    def _tree(self, groups: set[Path], datasets: Mapping[Path, Dataset | str]) -> Entry:
        entries = {path: Entry(self._attributes.get(path, _NONE)) for path in groups}
        for path, entry in entries.items():
            if path:
                entries[path[:-1]].children[path[-1]] = (
                    entry if len(path) <= MAX_DEPTH else TOO_DEEP
                )
        for path, dataset in datasets.items():
            siblings = entries[path[:-1]].children
            if len(path) > MAX_DEPTH:
                siblings[path[-1]] = TOO_DEEP
            elif path in entries and entries[path].children:
                siblings[path[-1]] = "this is both a dataset and a group"
            elif isinstance(dataset, str):
                siblings[path[-1]] = dataset
            else:
                siblings[path[-1]] = Entry(self._attributes.get(path, _NONE), dataset)
        return entries[()]


def merged(entries: Sequence[Entry | str]) -> Entry | str:
    """One object of several steps: as the last has it, with the children of all."""
    last = entries[-1]
    if len(entries) == 1 or isinstance(last, str) or last.dataset:
        return last
    versions: dict[str, list[Entry | str]] = defaultdict(list)
    for entry in entries:
        for name, child in () if isinstance(entry, str) else entry.children.items():
            versions[name].append(child)
    return Entry(last.attributes, None, {name: merged(found) for name, found in versions.items()})


def _split(name: str) -> Path:
    # What lies deeper is refused as a whole, at the first level past the limit.
    return tuple(part for part in name.split("/") if part)[: MAX_DEPTH + 2]


def _with_ancestors(paths: set[Path]) -> set[Path]:
    return {path[:length] for path in paths for length in range(len(path) + 1)}
