"""The files of a BP folder. They only ever grow, so cutting them back undoes a step."""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from openpmd_runtime.formats.detection import BP_INDEX, BP_INDEX_HEADER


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
        if folder / BP_INDEX not in sizes:
            return Snapshot(sizes, b"")
        with open(folder / BP_INDEX, "rb") as index:
            return Snapshot(sizes, index.read(BP_INDEX_HEADER))

    def restore(self, folder: Path) -> None:
        for path, size in Snapshot.of(folder).sizes.items():
            if path not in self.sizes:
                path.unlink()
            elif size > self.sizes[path]:
                os.truncate(path, self.sizes[path])
        if self.header:
            with open(folder / BP_INDEX, "r+b") as index:
                index.write(self.header)
