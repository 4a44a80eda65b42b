"""What the package of a format tells the rest of the runtime about itself."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import IO, TYPE_CHECKING, NamedTuple

from openpmd_runtime.formats.protocol import Node, Store

if TYPE_CHECKING:
    from openpmd_runtime.formats.writing.backend import Backend
    from openpmd_runtime.formats.writing.destination import Destination
    from openpmd_runtime.formats.writing.protocol import Layout


class Sample(NamedTuple):
    """The start of a file whose format is not known yet."""

    file: str
    suffix: str
    head: bytes
    stream: IO[bytes]
    """For a format that has to look further."""
    index_file: str = ""
    """If `file` is a folder: the file in it that the bytes are from."""


class Evidence(IntEnum):
    """What shows that a file is of a format, from the weakest to the strongest."""

    NONE = 0
    SUFFIX = 1
    SYNTAX = 2
    """It is of the format, but so are many files that have nothing to do with openPMD."""
    CONTENT = 3


class Origin(NamedTuple):
    """How an object is stored, as far as that matters to someone who copies it."""

    layout: "Layout | None" = None
    """The chunks and the compression that a copy of a dataset should have."""
    lossy_filters: tuple[int, ...] = ()
    """The filters that `layout` replaces, because running them again could change the values."""
    is_link: bool = False
    has_no_extent: bool = False
    """Whether a dataset that reads as an empty array is stored without any shape."""


PLAIN = Origin()


class FileFormat(NamedTuple):
    """One format. Its functions import the format's library only when they are called."""

    name: str
    suffixes: tuple[str, ...]
    recognise: Callable[[Sample], Evidence]
    open_store: Callable[[str], Store]
    open_backend: Callable[["Destination", bool], "Backend"]
    """Starts to write. The second argument says whether each commit is a step of its own."""
    index_file: str = ""
    """For a format whose files are folders: the file in each that changes with every write."""
    has_steps: bool = False
    has_layouts: bool = False
    """Whether datasets can be chunked and compressed."""
    has_empty_arrays: bool = True
    has_arrays_without_axes: bool = True
    has_long_doubles: bool = True
    needs_scalar_constants: bool = False
    """Whether other readers fail on a constant whose value is an array of one element."""
    can_set_attributes: bool = False
    """Whether appending can replace any attribute of the objects that a file has."""
    origin_of: Callable[[Node], Origin] = lambda node: PLAIN
    files_behind: Callable[[Node], Iterable[str]] = lambda node: ()
    """The files that hold the objects at and below a node, if a file can refer to others."""
