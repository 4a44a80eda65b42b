"""The files of a BP folder. They only ever grow, so cutting them back undoes a step."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from openpmd_runtime.sinks.protocol import Format

_INDEX = "md.idx"
_HEADER_BYTES = 64


def engine_of(folder: Path) -> Format:
    return "bp5" if (folder / "mmd.0").exists() else "bp4"


def clone(source: Path, target: Path) -> None:
    """Copy a folder, but share its data files: the source's index ignores what they gain."""

    def share_or_copy(old: str, new: str) -> None:
        if re.fullmatch(r"data\.\d+", os.path.basename(old)):
            try:
                os.link(os.path.realpath(old), new)
                return
            except OSError:
                pass  # Not every file system has hard links.
        shutil.copy2(old, new)

    shutil.copytree(source, target, copy_function=share_or_copy)


@dataclass(frozen=True, slots=True)
class Snapshot:
    sizes: dict[Path, int]
    header: bytes
    """The start of the index, whose flag for an active writer is changed in place."""

    @staticmethod
    def of(folder: Path) -> "Snapshot":
        sizes = {path: path.stat().st_size for path in folder.iterdir() if path.is_file()}
        if folder / _INDEX not in sizes:
            return Snapshot(sizes, b"")
        with open(folder / _INDEX, "rb") as index:
            return Snapshot(sizes, index.read(_HEADER_BYTES))

    def restore(self, folder: Path) -> None:
        for path, size in Snapshot.of(folder).sizes.items():
            if path not in self.sizes:
                path.unlink()
            elif size > self.sizes[path]:
                os.truncate(path, self.sizes[path])
        if self.header:
            with open(folder / _INDEX, "r+b") as index:
                index.write(self.header)
