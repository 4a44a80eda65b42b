"""Telling the format of a file from its content, by asking each format."""

import os
import stat
from collections.abc import Collection
from typing import IO

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.file_format import Evidence, FileFormat, Sample
from openpmd_runtime.formats.refusal import os_cause

_HEAD = 4096


def detect(file: str, formats: Collection[FileFormat]) -> tuple[FileFormat, Evidence]:
    """The format of a file or folder that fits best, and how well. Raises if none fits."""
    try:
        mode = os.stat(file).st_mode
        if stat.S_ISDIR(mode):
            return _detect_folder(file, [format for format in formats if format.index_file])
        if not stat.S_ISREG(mode):
            raise StorageError(file, "", "this is a pipe, socket or device, not a regular file")
        with open(file, "rb", buffering=0) as stream:
            return detect_stream(file, stream, formats)
    except (OSError, ValueError) as error:
        raise StorageError(file, "", os_cause(error)) from error


def detect_stream(
    file: str, stream: IO[bytes], formats: Collection[FileFormat]
) -> tuple[FileFormat, Evidence]:
    """The same for a file that is open at its start."""
    sample = Sample(file, suffix_of(file), stream.read(_HEAD), stream)
    if not sample.head:
        raise StorageError(file, "", "the file is empty")
    if found := _best(sample, formats):
        return found
    if sample.head.startswith(b"version https://git-lfs"):
        raise StorageError(file, "", "this is a Git LFS pointer, not the file that it stands for")
    raise StorageError(file, "", f"unknown format: it is {_none_of(formats)}")


def suffix_of(file: str) -> str:
    return os.path.splitext(os.path.normpath(file))[1].lower()


def _detect_folder(folder: str, formats: list[FileFormat]) -> tuple[FileFormat, Evidence]:
    names, indexes = os.listdir(folder), dict.fromkeys(format.index_file for format in formats)
    for name in indexes:
        if name in names and os.path.isfile(index := os.path.join(folder, name)):
            with open(index, "rb") as stream:
                sample = Sample(folder, suffix_of(folder), stream.read(_HEAD), stream, name)
                if found := _best(sample, formats):
                    return found
            raise StorageError(folder, "", f"unknown format: {name} is {_none_of(formats)}")
    cause = f"this is a folder, and has no {' or '.join(indexes)}, so it is {_none_of(formats)}"
    raise StorageError(folder, "", cause)


def _best(sample: Sample, formats: Collection[FileFormat]) -> tuple[FileFormat, Evidence] | None:
    best = None
    for format in formats:
        if (evidence := format.recognise(sample)) > (best[1] if best else Evidence.NONE):
            best = format, evidence
        if evidence == Evidence.CONTENT:
            break
    return best


def _none_of(formats: Collection[FileFormat]) -> str:
    return "neither " + " nor ".join(sorted(format.name.upper() for format in formats))
