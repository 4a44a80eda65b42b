"""Telling the format of a file from its content."""

import os
import re
import stat
from typing import IO, Literal

from openpmd_runtime.errors import StorageError

Format = Literal["hdf5", "json", "toml", "bp4", "bp5"]

SUFFIXES = (".h5", ".hdf5", ".json", ".toml", ".bp", ".bp4", ".bp5")
BP_INDEX = "md.idx"
BP_INDEX_HEADER = 64

_HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_SMALLEST_USER_BLOCK = 512
_HEAD = 4096
_BP_VERSION_AT = 37
_JSON_START = r'\s*\{\s*("|\}|$)'
_TOML_START = r"""(\s*#.*\n)*\s*(\[[\w"'. -]+\]\s*(#|\n|$)|[\w"'.-]+ *=)"""
_OPENPMD_KEY = r"\b(attributes|platform_byte_widths|__openPMD_internal)\b"


def detect_format(file: str) -> Format:
    """The format of a file or folder. The suffix only decides for text that shows none."""
    try:
        status = os.stat(file)
        if stat.S_ISDIR(status.st_mode):
            return _folder_format(file)
        if not stat.S_ISREG(status.st_mode):
            raise StorageError(file, "", "this is a pipe, socket or device, not a regular file")
        with open(file, "rb", buffering=0) as stream:
            return stream_format(file, stream, status.st_size)
    except (OSError, ValueError) as error:
        raise StorageError(file, "", os_cause(error)) from error


def is_store(path: str | os.PathLike[str]) -> bool:
    """Whether a path is a file or BP folder of a known format, even a broken one."""
    file = os.fspath(path)
    suffix = _suffix(file)
    if suffix in SUFFIXES and (suffix.startswith(".bp") or not os.path.isdir(file)):
        return os.path.lexists(file)
    try:
        if detect_format(file) not in ("json", "toml"):
            return True
        # Input decks and notebooks look like TOML and JSON too.
        with open(file, "rb") as stream:
            return re.search(_OPENPMD_KEY, _as_text(stream.read(_HEAD))) is not None
    except (StorageError, OSError):
        return False


def os_cause(error: Exception) -> str:
    """Why the operating system refused, without the path."""
    return (getattr(error, "strerror", None) or str(error)).lower()


def text_encoding(head: bytes) -> str:
    """The codec for text that starts with these bytes, and with an ASCII character."""
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if head[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if head[1:2] == b"\0" else "utf-8-sig"


def _as_text(head: bytes) -> str:
    return head.decode(text_encoding(head), "replace")


def _suffix(file: str) -> str:
    return os.path.splitext(file.rstrip(os.sep))[1].lower()


def stream_format(file: str, stream: IO[bytes], size: int) -> Format:
    """The format of a file that is open at its start."""
    if size == 0:
        raise StorageError(file, "", "the file is empty")
    head = stream.read(_HEAD)
    if _HDF5_SIGNATURE.startswith(head[: len(_HDF5_SIGNATURE)]):
        return "hdf5"
    offset = _SMALLEST_USER_BLOCK
    while offset < size:
        stream.seek(offset)
        if stream.read(len(_HDF5_SIGNATURE)) == _HDF5_SIGNATURE:
            return "hdf5"
        offset *= 2
    text, suffix = _as_text(head), _suffix(file)
    if re.match(_JSON_START, text):
        return "json"
    if re.match(_TOML_START, text) and (suffix == ".toml" or re.search(_OPENPMD_KEY, text)):
        return "toml"
    if suffix in (".json", ".toml"):
        return "json" if suffix == ".json" else "toml"
    if text.startswith("version https://git-lfs"):
        raise StorageError(file, "", "this is a Git LFS pointer, not the file that it stands for")
    hint = "; BP3 files are not supported" if suffix == ".bp" else ""
    raise StorageError(file, "", f"unknown format: not HDF5, JSON, TOML or a BP folder{hint}")


def _folder_format(folder: str) -> Format:
    index = os.path.join(folder, BP_INDEX)
    if BP_INDEX not in os.listdir(folder) or not os.path.isfile(index):
        raise StorageError(folder, "", f"this is a folder, and has no {BP_INDEX} as BP folders do")
    with open(index, "rb") as stream:
        header = stream.read(BP_INDEX_HEADER)
    if len(header) < BP_INDEX_HEADER:
        raise StorageError(folder, "", f"{BP_INDEX} is truncated, or no step has been written yet")
    if not header.startswith(b"ADIOS-BP") or header[_BP_VERSION_AT] not in (4, 5):
        raise StorageError(folder, "", f"unknown format: {BP_INDEX} is neither BP4 nor BP5")
    return "bp4" if header[_BP_VERSION_AT] == 4 else "bp5"
