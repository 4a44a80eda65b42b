"""What only an HDF5 input has: filters, links, and other files behind its objects."""

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from h5py import h5d, h5f, h5l, h5z

from openpmd_runtime.formats.attributes import encode
from openpmd_runtime.formats.hdf5.datasets import chunk_shape
from openpmd_runtime.formats.hdf5.links import existing_files
from openpmd_runtime.formats.hdf5.open_file import OpenFile
from openpmd_runtime.formats.hdf5.store import Hdf5Node
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.formats.writing import Layout

_BZIP2, _BLOSC, _LZ4, _BITSHUFFLE, _ZSTD = 307, 32001, 32004, 32008, 32015
_LOSSLESS = {_BZIP2: 0, _BLOSC: 0, _LZ4: 0, _ZSTD: 0, _BITSHUFFLE: 3}
"""Each with the number of settings that the filter puts in front of the writer's own."""


def layout_of(node: Node) -> tuple[Layout, list[int]]:
    """How to store a dataset again, and the filters that gzip stands in for.

    A filter that may be lossy is never run again, as it could change the values a second time.
    """
    return node.ask(_layout) if isinstance(node, Hdf5Node) else (Layout(), [])


def is_link(node: Node) -> bool:
    """Whether a node was reached by a soft or an external link."""
    return isinstance(node, Hdf5Node) and node.path != "/" and node.ask(_is_link)


def has_null_dataspace(node: Node) -> bool:
    if not (isinstance(node, Hdf5Node) and node.shape == (0,)):
        return False
    return node.ask(lambda file, path: file.object(path).shape is None)


def files_behind(node: Node) -> Iterator[str]:
    """The files that hold the objects at and below a node, or their data."""
    if isinstance(node, Hdf5Node):
        yield from node.ask(lambda file, path: list(_files(file, path)))
        for child in filter(None, map(node.child, node.children())):
            yield from files_behind(child)


def _is_link(file: OpenFile, path: str) -> bool:
    above, _, name = path.rpartition("/")
    return bool(file.links(above or "/").get_info(encode(name)).type != h5l.TYPE_HARD)


def _layout(file: OpenFile, path: str) -> tuple[Layout, list[int]]:
    dataset = file.object(path)
    creation, layout, others = dataset.get_create_plist(), Layout(chunk_shape(dataset)), []
    for code, _, settings, _ in map(creation.get_filter, range(creation.get_nfilters())):
        if code == h5z.FILTER_SHUFFLE:
            layout = replace(layout, shuffle=True)
        elif code == h5z.FILTER_FLETCHER32:
            layout = replace(layout, fletcher32=True)
        elif layout.compression is None and (found := _compression(code, settings)):
            layout = replace(layout, compression=found[0], compression_opts=found[1])
        else:
            others.append(code)
    return replace(layout, compression=layout.compression or "gzip") if others else layout, others


def _compression(code: int, settings: tuple[int, ...]) -> tuple[str | int, Any] | None:
    if code == h5z.FILTER_DEFLATE:
        return "gzip", settings[0] if settings else None
    if code == h5z.FILTER_LZF:
        return "lzf", None
    if code == h5z.FILTER_SZIP and len(settings) > 1:
        return "szip", ("ec" if settings[0] & h5z.SZIP_EC_OPTION_MASK else "nn", settings[1])
    return (code, settings[_LOSSLESS[code] :]) if code in _LOSSLESS else None


def _files(file: OpenFile, path: str) -> Iterator[str]:
    found = file.object(path)
    yield os.fsdecode(h5f.get_name(found))
    if not isinstance(found, h5d.DatasetID):
        return
    creation = found.get_create_plist()
    for index in range(creation.get_virtual_count() if creation.get_layout() == h5d.VIRTUAL else 0):
        if (name := creation.get_virtual_filename(index).replace("%%", "%")) != ".":
            prefixes = os.environ.get("HDF5_VDS_PREFIX", "")
            yield from existing_files(found, os.fsencode(name), prefixes)
    for index in range(creation.get_external_count()):
        prefix = found.get_access_plist().get_efile_prefix()
        yield os.fsdecode(os.path.join(prefix, creation.get_external(index)[0]))
