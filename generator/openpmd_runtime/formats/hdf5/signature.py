"""Telling an HDF5 file by its first bytes."""

import os

from openpmd_runtime.formats.file_format import Evidence, Sample

SIGNATURE = b"\x89HDF\r\n\x1a\n"
_SMALLEST_USER_BLOCK = 512


def recognise(sample: Sample) -> Evidence:
    """The signature is at the start, or after a user block whose size is a power of two."""
    if SIGNATURE.startswith(sample.head[: len(SIGNATURE)]):
        return Evidence.CONTENT
    sample.stream.seek(0, os.SEEK_END)
    offset, size = _SMALLEST_USER_BLOCK, sample.stream.tell()
    while offset < size:
        sample.stream.seek(offset)
        if sample.stream.read(len(SIGNATURE)) == SIGNATURE:
            return Evidence.CONTENT
        offset *= 2
    return Evidence.NONE
