"""Replace many files as one step: after a failure or Ctrl-C, the old ones are all back."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import chain, takewhile
from pathlib import Path
from typing import Self

from openpmd_gen.model.problems import GeneratorError

_STAGING = ".openpmd-gen-staging"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Create a folder and make other runs wait for it. After a failure, an empty new one goes."""
    with ExitStack() as stack:
        for missing in _missing_folders(folder):
            stack.callback(_remove_if_empty, missing)
            missing.mkdir(exist_ok=True)
        if sys.platform != "win32":
            import fcntl

            handle = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
            stack.callback(os.close, handle)
            with suppress(OSError):  # Some network file systems have no locks.
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield


class Transaction:
    """Collects changes to files under `roots`, and makes them when its block ends."""

    def __init__(self, roots: Sequence[Path]) -> None:
        self._roots = roots
        self._changes: list[tuple[Path, Path | None]] = []
        self._undo: list[Callable[[], None]] = []
        self._new_folders: list[Path] = []
        self._count = 0

    def __enter__(self) -> Self:
        self._clear_staging()  # What a killed run left.
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                self._commit()
        finally:
            self._roll_back()
            self._clear_staging()
            for folder in reversed(self._new_folders):
                _remove_if_empty(folder)

    def remove(self, path: Path) -> None:
        self._changes.append((path, None))

    def write(self, path: Path, content: bytes) -> None:
        with _blaming(path):
            staged = self._staging_name(path)
            staged.write_bytes(content)
            # A later second than the old file's voids bytecode, wherever Python keeps it.
            if path.is_file() and (later := path.stat().st_mtime + 1) > staged.stat().st_mtime:
                os.utime(staged, (later, later))
        self._changes.append((path, staged))

    def _commit(self) -> None:
        for path, staged in self._changes:
            with _blaming(path):
                if path.exists():
                    self._move(path, self._staging_name(path))
                if staged:
                    self._make_folder(path.parent)
                    self._move(staged, path)
        self._undo.clear()

    def _roll_back(self) -> None:
        try:
            while self._undo:
                self._undo.pop()()
        except OSError as error:
            raise GeneratorError(
                f"writing failed, and so did restoring the old output: {error}. Generate it again."
            ) from error

    def _move(self, source: Path, target: Path) -> None:
        def move_back() -> None:
            if target.exists() and not source.exists():
                os.replace(target, source)

        # Noted first, since Ctrl-C can strike between any two lines.
        self._undo.append(move_back)
        os.replace(source, target)

    def _make_folder(self, folder: Path) -> None:
        for missing in _missing_folders(folder):
            self._new_folders.append(missing)
            # It may stand where a file has to come back.
            self._undo.append(partial(_remove_if_empty, missing))
            missing.mkdir()

    def _staging_name(self, path: Path) -> Path:
        """An unused name in the same root, and so on the same file system."""
        folder = next(root for root in self._roots if path.is_relative_to(root)) / _STAGING
        self._make_folder(folder)
        self._count += 1
        return folder / str(self._count)

    def _clear_staging(self) -> None:
        for root in self._roots:
            staging = root / _STAGING
            if staging.is_symlink():
                raise GeneratorError(f"{staging} is in the way. Delete it.")
            shutil.rmtree(staging, ignore_errors=True)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Name the user's file in an error, not the staged one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error


def _missing_folders(folder: Path) -> list[Path]:
    return list(takewhile(lambda path: not path.exists(), chain([folder], folder.parents)))[::-1]


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()
