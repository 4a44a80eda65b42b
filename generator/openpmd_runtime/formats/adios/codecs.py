"""Unpacking the blocks that one of ADIOS2's operators has compressed."""

import math
import struct
from typing import Any

import numpy as np

from openpmd_runtime.errors import import_extra
from openpmd_runtime.formats.adios.contents import DAMAGE, Shape, part, require
from openpmd_runtime.formats.protocol import Array

_OPERATORS = {
    0: "Blosc",
    1: "bzip2",
    2: "LibPressio",
    3: "MGARD",
    4: "PNG",
    5: "Sirius",
    6: "SZ",
    7: "ZFP",
    8: "MGARD+",
    9: "BigWhoop",
    10: "MGARD",
    11: "SZ3",
    41: "MDR",
    42: "ProDM",
    53: "a plugin",
    127: "the null operator",
}
_HEAD = 4
_ZFP_MODES = {"accuracy": "tolerance", "rate": "rate", "precision": "precision"}


class ForeignOperator(Exception):
    """Only an ADIOS2 library that was built with this operator can unpack the block."""


def unpack(
    packed: bytes, shape: Shape, dtype: np.dtype[Any], library_version: tuple[int, ...], file: str
) -> Array:
    """The values of a block. A damaged one raises `ValueError`, `struct.error` or the like."""
    size = math.prod(shape) * dtype.itemsize
    if library_version < (2, 8):  # Its blocks have no head, and ADIOS2 still reads only Blosc's.
        try:
            return np.frombuffer(_blosc(packed, size, file), dtype).reshape(shape)
        except DAMAGE:
            raise ForeignOperator("an operator of ADIOS2 2.7 or older") from None
    name = _OPERATORS.get(packed[0], f"the operator number {packed[0]}")
    if (name, packed[1]) == ("Blosc", 1):
        require(struct.unpack_from("<Q", packed, _HEAD) == (size,))
        return np.frombuffer(_blosc(packed[_HEAD + 11 :], size, file), dtype).reshape(shape)
    if (name, packed[1]) == ("bzip2", 1):
        return np.frombuffer(_bzip2(packed, size), dtype).reshape(shape)
    if (name, packed[1]) == ("ZFP", 1):
        return _zfp(packed, shape, dtype, library_version, file)
    raise ForeignOperator(name)


def _blosc(packed: bytes, size: int, file: str) -> bytes:
    mark, chunk_count = struct.unpack_from("<II", packed)
    if not mark and not chunk_count:  # ADIOS2 leaves small blocks as they are.
        return packed[8:]
    codecs = import_extra("imagecodecs", "codecs", f"{file} is compressed with Blosc. Reading it")
    at, chunks = 0 if mark else 8, []
    while at < len(packed):
        unpacked_size, packed_size = struct.unpack_from("<4xI4xI", packed, at)
        require(packed_size and unpacked_size <= size)
        try:
            chunks.append(codecs.blosc2_decode(part(packed, at, packed_size), numthreads=1))
        except RuntimeError as error:
            raise ValueError(error) from None
        at, size = at + packed_size, size - unpacked_size
    return b"".join(chunks)


def _bzip2(packed: bytes, size: int) -> bytes:
    import bz2

    stated_size, count = struct.unpack_from("<2Q", packed, _HEAD)
    require(stated_size == size)
    batches = struct.iter_unpack("<8xII", part(packed, _HEAD + 16, 16 * count))
    try:
        return b"".join(bz2.BZ2Decompressor().decompress(part(packed, *b), size) for b in batches)
    except OSError as error:
        raise ValueError(error) from None


def _zfp(
    packed: bytes, shape: Shape, dtype: np.dtype[Any], library_version: tuple[int, ...], file: str
) -> Array:
    (rank,) = struct.unpack_from("<Q", packed, _HEAD)
    stated = struct.unpack_from(f"<{rank}Q", packed, _HEAD + 8)
    require(shape in (stated, stated[::-1]))
    axes = [extent for extent in stated if extent != 1]
    at = _HEAD + 8 + 8 * rank + 4 + 3  # After the type, and the version of ZFP.
    has_four_axes = library_version >= (2, 11) and tuple(packed[at - 3 : at]) >= (0, 5, 4)
    while len(axes) > (4 if has_four_axes else 3):
        axes[:2] = [axes[0] * axes[1]]
    words, count, at = [], packed[at], at + 1
    for _ in range(2 * count):
        words.append(part(packed, at + 1, packed[at]).decode())
        at += 1 + packed[at]
    settings = dict(zip(words[::2], words[1::2], strict=True))
    modes = {_ZFP_MODES[key]: float(text) for key, text in settings.items() if key in _ZFP_MODES}
    if not axes or len(modes) != 1:
        raise ForeignOperator("ZFP")
    require(all(0 <= number < math.inf for number in modes.values()))
    element = np.empty(0, dtype).real.dtype
    axes[-1] *= dtype.itemsize // element.itemsize
    zfpy = import_extra("zfpy", "codecs", f"{file} is compressed with ZFP. Reading it")
    # ZFP does not look for the end of its input, so a damaged block needs room to run into.
    cells = math.prod(-(-extent // 4) for extent in axes)
    require(cells <= 8 * len(packed) and modes.get("rate", 0) <= 1024)
    most_bytes = max(element.itemsize + 1, math.ceil(modes.get("rate", 0) / 8))
    padded = packed[at:].ljust(cells * (4 ** len(axes) * most_bytes + 16) + 64, b"\0")
    try:
        # ADIOS2 gives ZFP the first axis as the fastest, although it is the slowest.
        values: Array = zfpy._decompress(
            padded,
            zfpy.dtype_to_ztype(element),
            axes[::-1],
            **{key: int(n) if key == "precision" else n for key, n in modes.items()},
        )
    except (RuntimeError, TypeError) as error:
        raise ValueError(error) from None
    return values.reshape(-1).view(dtype).reshape(shape)
