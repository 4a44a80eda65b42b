"""The files of a BP folder. They only ever grow, so cutting them back undoes a step."""

import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

from openpmd_runtime.formats.adios.signature import BP_INDEX, BP_INDEX_HEADER

_DATA_FILE = re.compile(r"data\.\d+")


def clone(source: Path, target: Path) -> None:
    """Copy a folder, but share its data files: the source's index ignores what they gain."""

    def share_or_copy(old: str, new: str) -> None:
        if _DATA_FILE.fullmatch(os.path.basename(old)):
            try:
                os.link(os.path.realpath(old), new)
                return
            except OSError:
                pass  # Not every file system has hard links.
        shutil.copy2(old, new)

    shutil.copytree(source, target, copy_function=share_or_copy)


class Snapshot(NamedTuple):
    sizes: dict[str, int]
    header: bytes
    """The start of the index, whose flag for an active writer is changed in place."""

    @staticmethod
    def of(folder: Path) -> "Snapshot":
        with os.scandir(folder) as entries:
            sizes = {entry.name: entry.stat().st_size for entry in entries if entry.is_file()}
        return Snapshot(sizes, header_of(folder) if BP_INDEX in sizes else b"")

    def restore(self, folder: Path, *, spare_data: bool = False) -> None:
        """With `spare_data`, the data files stay as long as they are."""
        now = Snapshot.of(folder)
        for name, size in now.sizes.items():
            if name not in self.sizes:
                (folder / name).unlink()
            elif size > self.sizes[name] and not (spare_data and _DATA_FILE.fullmatch(name)):
                os.truncate(folder / name, self.sizes[name])
        if self.header and self.header != now.header:
            with open(folder / BP_INDEX, "r+b") as index:
                index.write(self.header)


def header_of(folder: Path) -> bytes:
    with open(os.path.join(folder, BP_INDEX), "rb", buffering=0) as index:
        return index.read(BP_INDEX_HEADER)
