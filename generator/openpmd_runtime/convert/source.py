"""The input: a first look at each of its files, and then its iterations, one at a time."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass

from openpmd_runtime.convert.comparing import has_same_data, is_same
from openpmd_runtime.dialect import Catalog, Dialect
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats import FORMATS, FileFormat, open_store
from openpmd_runtime.formats.protocol import Attribute, Node, Store
from openpmd_runtime.tree.discovery import Source
from openpmd_runtime.tree.draft import Draft, load
from openpmd_runtime.tree.files import pattern_of
from openpmd_runtime.tree.identify import identify
from openpmd_runtime.tree.numbered import Numbered, iterations_of
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks.groups import Route, segments
from openpmd_runtime.tree.roots import encoding_of, plain_root


@dataclass(frozen=True, slots=True)
class InputFile:
    file: str
    dialect: Dialect
    root: Mapping[str, Attribute]
    encoding: str | None
    digits: Mapping[int, str]
    """For each of its iterations, the number as the file's name spells it."""


@dataclass(slots=True)
class Piece:
    """One iteration with what lies around it; or all of a file that has no iteration."""

    root: Draft
    format: FileFormat
    """The format that it was read from."""
    number: int | None = None
    route: Route = ()
    """The way to the iteration."""
    is_stepped: bool = False
    """Whether steps, and not names, tell the iterations apart."""
    remarks: Sequence[str] = ()
    """What the file holds of this iteration, but the copy leaves out."""


def survey(catalog: Catalog, source: Source, extensions: Sequence[str]) -> list[InputFile]:
    """A file that is broken fails here, before anything is written."""
    found, homes = [], dict[int, str]()
    for index, file in enumerate(source.files):
        with closing(open_store(file)) as store:
            dialect = identify(catalog, store, None, extensions).dialect
            root = plain_root(store, dialect)
            iterations = iterations_of(root)
            numbers = iterations.numbers
            if source.numbers and len(numbers) == 1 and not iterations.is_by_name:
                numbers = [source.numbers[index]]
            digits = {number: _digits(root, number) for number in numbers}
            found.append(InputFile(file, dialect, dict(root.attributes), encoding_of(root), digits))
        for number in numbers:
            if (first := homes.setdefault(number, file)) != file:
                raise ContentError(file, "", f"iteration {number} is also in {first}")
    return found


def pieces(store: Store, entry: InputFile, *, whole: bool) -> Iterator[Piece]:
    """Unless `whole`, only the first piece holds all that lies outside the iterations."""
    root = plain_root(store, entry.dialect)
    iterations = iterations_of(root)
    if len(iterations.numbers) != len(entry.digits):
        raise ContentError(entry.file, "", "it has changed since the conversion began")
    nodes = _iteration_nodes(root, iterations)
    paths = {node.path for node in nodes.values()}
    if len(store.steps()) > 1 and "/" in paths:
        raise ContentError(entry.file, "/", "its steps hold no group that could be an iteration")
    shell = load(store.root(), lambda node: node.path not in paths)
    is_stepped = not iterations.is_by_name and (
        encoding_of(root) == "variable_based" or len(store.steps()) > 1
    )
    if len(store.steps()) > 1:
        _require_steady(store, shell, paths, _descriptions(root), with_attributes=is_stepped)
    if not nodes:
        yield Piece(shell, FORMATS[store.format], is_stepped=is_stepped)
    for index, (number, (own, node)) in enumerate(zip(entry.digits, nodes.items(), strict=False)):
        route = segments(node.path)
        top = shell.copy(members=whole or not index)
        if route:
            above = top
            for depth in range(1, len(route)):
                group = shell.make(route[:depth]).copy(members=False)
                above = above.members.setdefault(route[depth - 1], group)
            above.members[route[-1]] = load(node)
        remarks = [iterations.restarts[own]] if own in iterations.restarts else []
        yield Piece(top, FORMATS[store.format], number, route, is_stepped and bool(route), remarks)


def _iteration_nodes(root: Place, iterations: Numbered[Place]) -> dict[int, Node]:
    found = {}
    for number in iterations.numbers:
        if (place := iterations.open(number)) is None:
            raise root.error(f"iteration {number} lacks the rest of the path {iterations.path}")
        found[number] = place.node
    return found


def _digits(root: Place, number: int) -> str:
    file, declared = root.node.file, root.value(root.form.role("iteration_format").name)
    pattern = pattern_of(file, number, declared) if encoding_of(root) == "file_based" else None
    if pattern is None or pattern.number_in(file) != number:
        return str(number)
    return file[len(pattern.before) : len(file) - len(pattern.after)]


def _descriptions(root: Place) -> set[str]:
    """The root's attributes that only describe a run, such as its date. A restart changes them."""
    form = root.form
    steering = {c.at[1] for node in form.dialect.nodes.values() for c in node.children if c.at}
    steering.add(form.role("extensions").name)
    return {name for name, spec in form.attributes.items() if not spec.required} - steering


def _require_steady(
    store: Store, shell: Draft, iterations: set[str], free: set[str], *, with_attributes: bool
) -> None:
    """Outside the iterations, the shell has only the last step's values.

    A later attribute simply replaces an earlier one where steps are not iterations, and if it is
    one of the root's that are `free`.
    """
    for step in store.steps():
        for path, draft in load(step, lambda node: node.path not in iterations).walk():
            last = shell.at(segments(path))
            for name, stored in draft.attrs.items() if with_attributes else ():
                if path == "/" and name in free:
                    continue
                if not (last and name in last.attrs and is_same(stored, last.attrs[name])):
                    cause = f"{name} differs between steps, but belongs to no iteration"
                    raise ContentError(store.file, path, cause)
            if not (draft.is_group or (last and has_same_data(draft, last))):
                cause = "this differs between steps, but belongs to no iteration"
                raise ContentError(store.file, path, cause)
