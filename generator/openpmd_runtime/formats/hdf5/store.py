"""Reading HDF5 files.

Modules that import h5py are imported only where they are needed, since plain files need none.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

import numpy as np

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import MAX_DEPTH, NO_MEMORY, TOO_DEEP, Attributes
from openpmd_runtime.formats.given import given_as
from openpmd_runtime.formats.hdf5 import descriptions, plain_data
from openpmd_runtime.formats.hdf5.failures import H5PY_ERRORS, Changed, Refusal, reason
from openpmd_runtime.formats.hdf5.open_file import FileOnDisk, GivenFile, OpenFile, Place
from openpmd_runtime.formats.interruptions import IMPORTING
from openpmd_runtime.formats.pool import HAS_CHANGED, Handle, Source
from openpmd_runtime.formats.protocol import Array, Attribute, Box, Node

Answer = TypeVar("Answer")


class Hdf5Store:
    """An HDF5 file."""

    format: Literal["hdf5"] = "hdf5"

    def __init__(self, file: str) -> None:
        self.file = file
        given = given_as(file)
        opener = partial(GivenFile, given) if given else partial(FileOnDisk, Source(file))
        self._handle = Handle[OpenFile](file, opener)
        try:
            self._root = _ask(self._handle, "/", partial(_root, self._handle))
        except StorageError:
            self.close()
            raise

    def root(self) -> Node:
        self._handle.check_open()
        return self._root

    def steps(self) -> Sequence[Node]:
        return (self.root(),)

    def close(self) -> None:
        self._handle.close()


class Hdf5Node:
    """A group or dataset. It holds nothing open.

    If the file is written to meanwhile, the node is looked up again. It stays usable as long as it
    and the groups above it have the attributes, the shape and the type that they were seen with.
    """

    __slots__ = (
        "_attributes",
        "_handle",
        "_header",
        "_line",
        "_links",
        "_parent",
        "_stamp",
        "file",
        "form",
        "is_group",
        "path",
    )

    def __init__(
        self,
        handle: Handle[OpenFile],
        file: OpenFile,
        parent: "Hdf5Node | None",
        path: str,
        line: tuple[Place, ...],
    ) -> None:
        place, raw = line[-1], file.raw
        self._header = raw.header(place) if raw and isinstance(place, int) else None
        self.form = descriptions.describe(file, path, self._header)
        self._handle, self._parent, self._stamp = handle, parent, file.watch.stamp
        self._attributes: Attributes | None = None
        self._links: dict[str, int] | Literal[False] | None = None
        """False if only the library can follow them."""
        self.file, self.path, self.is_group = handle.file, path, self.form.is_group
        self._line = line
        """Where the root, each group on the way and this object are stored."""

    def attributes(self) -> Mapping[str, Attribute]:
        if self._attributes is None and self._header is not None:
            self._attributes = descriptions.known_attributes(self._header.attributes)
        if self._attributes is None or self._handle.closed:
            self._attributes = _ask(self._handle, self.path, self._read_attributes)
        return self._attributes

    def children(self) -> Sequence[str]:
        if not self.is_group:
            return ()
        if self._links and not self._handle.closed:
            return tuple(sorted(self._links))
        return _ask(self._handle, self.path, self._children)

    def child(self, name: str) -> "Hdf5Node | None":
        if not self.is_group:
            return None
        path = f"/{name}" if self._parent is None else f"{self.path}/{name}"
        return _ask(self._handle, path, self._child, name, path)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.form.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        dtype = self.form.dtype
        if isinstance(dtype, str):
            raise StorageError(self.file, self.path, dtype)
        return dtype

    @property
    def chunks(self) -> tuple[int, ...] | None:
        return self.form.chunks

    def read(self, box: Box) -> Array:
        if isinstance(why := self.form.dtype, str):
            raise StorageError(
                self.file, self.path, "a group holds no data" if self.is_group else why
            )
        return _ask(self._handle, self.path, self._read, box)

    def written_regions(self) -> list[Box] | None:
        if self.is_group or (self.form.is_plain and self.form.chunks is None):
            return None
        return _ask(self._handle, self.path, self._regions)

    def ask(self, question: Callable[[OpenFile, str], Answer]) -> Answer:
        """For what only HDF5 has: `question` gets the open file and this node's path."""
        return _ask(self._handle, self.path, lambda file: self._ask_library(file, question))

    @property
    def identity(self) -> Place:
        return self._line[-1]

    @property
    def is_surely_hard_linked(self) -> bool:
        """True if it is known, without the library, that no soft or external link leads here."""
        return self._parent is None or bool(self._parent._links)

    def _ask_library(self, file: OpenFile, question: Callable[[OpenFile, str], Answer]) -> Answer:
        self._follow_changes(file)
        answer = question(file, self.path)
        file.watch.check()
        return answer

    def _read_attributes(self, file: OpenFile) -> Attributes:
        self._follow_changes(file)
        return descriptions.attributes_of(file, self.path, self._header)

    def _hard_links(self, file: OpenFile) -> dict[str, int] | Literal[False]:
        if self._stamp != file.watch.stamp:
            self._follow_changes(file)
        if self._links is None:
            links = file.raw.links(self._header) if file.raw and self._header else None
            self._links = False if links is None else links
        return self._links

    def _children(self, file: OpenFile) -> tuple[str, ...]:
        if (links := self._hard_links(file)) is not False:
            return tuple(sorted(links))
        with IMPORTING:
            from openpmd_runtime.formats.hdf5.library import names_in

        return tuple(sorted(self._ask_library(file, lambda _, path: names_in(file.object(path)))))

    def _child(self, file: OpenFile, name: str, path: str) -> "Hdf5Node | None":
        place: Place | None
        if (links := self._hard_links(file)) is not False:
            place = links.get(name)
        else:
            with IMPORTING:
                from openpmd_runtime.formats.hdf5.links import follow

            place = follow(file, self.path, name, self._line[-1])
            file.watch.check()
        if place is None:
            return None
        line = self._line
        if place in line:
            ancestor = "/".join(path.split("/")[: line.index(place) + 1]) or "/"
            raise Refusal(f"a circular link to {ancestor}")
        if len(line) > MAX_DEPTH:
            raise Refusal(TOO_DEEP)
        return Hdf5Node(self._handle, file, self, path, (*line, place))

    def _read(self, file: OpenFile, box: Box) -> Array:
        self._follow_changes(file)
        if self.form.is_plain and file.raw and self._header:
            array = plain_data.read(file.raw, self._header, self.form, box)
            if array is not None:
                return array
        with IMPORTING:
            from openpmd_runtime.formats.hdf5.datasets import read_box
            from openpmd_runtime.formats.hdf5.links import require_unchanged

        # Neither another file nor one that this process is writing has a watch on it.
        shape = file.object(self.path).shape or self.form.shape
        if not _fits(shape, self.form.shape, file.is_swmr):
            raise Refusal(HAS_CHANGED)
        array = read_box(file, self.path, box)
        file.watch.check()
        if isinstance(place := self._line[-1], tuple):
            require_unchanged(file, self.path, place)
        return array

    def _regions(self, file: OpenFile) -> list[Box] | None:
        self._follow_changes(file)
        raw, header = file.raw, self._header
        if self.form.is_plain and raw and header and plain_data.chunks(raw, header, self.form):
            return None
        with IMPORTING:
            from openpmd_runtime.formats.hdf5.datasets import written_regions

        return self._ask_library(file, lambda _, path: written_regions(file, path, self.form))

    def _follow_changes(self, file: OpenFile) -> None:
        """If the file has been written to, find this node again. Refuse if it is another now."""
        if self._stamp == file.watch.stamp:
            return
        now: Hdf5Node | None = None
        try:
            if self._parent is None:
                now = _root(self._handle, file)
            else:
                now = self._parent._child(file, self.path.rpartition("/")[2], self.path)
            seen = self._attributes
            is_same = (
                now is not None
                and (now.is_group, now.form.dtype) == (self.is_group, self.form.dtype)
                and _fits(now.shape, self.shape, file.is_swmr)
                and (seen is None or descriptions.same_attributes(seen, now._read_attributes(file)))
            )
        except (Refusal, StorageError, *H5PY_ERRORS):
            is_same = False
        if now is None or not is_same:
            raise Refusal(HAS_CHANGED)
        self._header, self._line, self._links = now._header, now._line, None
        if now.shape == self.shape:
            self.form = now.form
        self._stamp = now._stamp


def _root(handle: Handle[OpenFile], file: OpenFile) -> Hdf5Node:
    if file.raw:
        return Hdf5Node(handle, file, None, "/", (file.raw.root,))
    with IMPORTING:
        from openpmd_runtime.formats.hdf5.links import place_of

    return Hdf5Node(handle, file, None, "/", (place_of(file, "/"),))


def _fits(now: tuple[int, ...], seen: tuple[int, ...], may_grow: bool) -> bool:
    """Whether a dataset has the shape that it was seen with. An SWMR writer may add to it."""
    return now == seen or (may_grow and len(now) == len(seen) and all(map(int.__ge__, now, seen)))


def _ask(
    handle: Handle[OpenFile], path: str, question: Callable[..., Answer], *arguments: object
) -> Answer:
    """Call `question(file, *arguments)`, and turn what goes wrong into our own error."""
    with handle as file:
        try:
            try:
                return question(file, *arguments)
            except Changed:
                pass
            except (Refusal, StorageError, *H5PY_ERRORS):
                if not file.watch.has_changed():
                    raise
            file.renew()
            # A running simulation never holds still, so this time it may add to the file.
            file.watch.may_grow = True
            try:
                return question(file, *arguments)
            finally:
                file.watch.may_grow = False
        except Changed:
            cause = HAS_CHANGED
        except Refusal as refusal:
            cause = str(refusal)
        except MemoryError:
            cause = NO_MEMORY
        except H5PY_ERRORS as error:
            cause = f"HDF5 cannot read this ({reason(error)})"
            # HDF5 keeps what it failed to load, and would take that for sound the next time.
            file.renew()
        file.check_open()
    # Not chained: the traceback would keep h5py's objects, and so the file, open.
    raise StorageError(handle.file, path, cause)
