"""What only an HDF5 input has: filters, links, and other files behind its objects."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from h5py import h5d, h5f, h5l, h5z

from openpmd_runtime.formats.attributes import encode
from openpmd_runtime.formats.file_format import PLAIN, Origin
from openpmd_runtime.formats.hdf5.open_file import OpenFile, Place
from openpmd_runtime.formats.hdf5.store import Hdf5Node
from openpmd_runtime.formats.hdf5.virtual import location_of, sources_of
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.formats.writing.protocol import Layout

_BZIP2, _BLOSC, _LZ4, _BITSHUFFLE, _ZSTD = 307, 32001, 32004, 32008, 32015
_LOSSLESS = {_BZIP2: 0, _BLOSC: 0, _LZ4: 0, _ZSTD: 0, _BITSHUFFLE: 3}
"""Each with the number of settings that the filter puts in front of the writer's own."""


def origin_of(node: Node) -> Origin:
    """A filter that may be lossy is never run again, as it could change the values once more."""
    if not isinstance(node, Hdf5Node):
        return PLAIN
    is_link = not node.is_surely_hard_linked and node.ask(_is_link)
    if node.chunks is None:
        is_null = node.shape == (0,) and node.ask(
            lambda file, path: file.object(path).shape is None
        )
        return Origin(is_link=is_link, has_no_extent=is_null) if is_link or is_null else PLAIN
    layout, lossy = Layout(node.chunks), list[int]()
    if not node.form.is_plain:
        layout, lossy = node.ask(partial(_with_filters, layout))
    return Origin(layout, tuple(lossy), is_link)


def files_behind(node: Node) -> Iterator[str]:
    """The files that hold the objects at and below a node, or their data."""
    waiting, seen = [node], set[Place]()
    while waiting:
        found = waiting.pop()
        if not isinstance(found, Hdf5Node) or (place := found.identity) in seen:
            continue
        seen.add(place)
        is_with_parent = found is not node and isinstance(place, int)
        if not (is_with_parent and (found.is_group or found.form.is_plain)):
            yield from found.ask(lambda file, path: list(_files(file, path)))
        waiting += filter(None, map(found.child, found.children()))


def _is_link(file: OpenFile, path: str) -> bool:
    above, _, name = path.rpartition("/")
    return bool(file.links(above or "/").get_info(encode(name)).type != h5l.TYPE_HARD)


def _with_filters(layout: Layout, file: OpenFile, path: str) -> tuple[Layout, list[int]]:
    creation, others = file.object(path).get_create_plist(), []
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
    if creation.get_layout() == h5d.VIRTUAL:
        yield from filter(None, (location_of(found, s) for s in sources_of(found, creation)))
    for index in range(creation.get_external_count()):
        prefix = found.get_access_plist().get_efile_prefix()
        yield os.fsdecode(os.path.join(prefix, creation.get_external(index)[0]))
