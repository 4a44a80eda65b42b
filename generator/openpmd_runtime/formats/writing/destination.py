"""The name that is written to, and the hidden file beside it that takes its place at the end."""

import ctypes
import errno
import os
import shutil
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from openpmd_runtime.formats.interruptions import keep_interrupts
from openpmd_runtime.formats.refusal import Refusal
from openpmd_runtime.formats.writing.locks import DIGITS_TO_LETTERS, lock_against_writers
from openpmd_runtime.formats.writing.protocol import NAME_TAKEN, Mode

_AT_FDCWD, _NOREPLACE, _EXCHANGE = -100, 1, 2


class Destination:
    """`index_file` is that of the format. Only formats whose files are folders have one."""

    def __init__(self, file: str, mode: Mode, index_file: str) -> None:
        if "\0" in file:
            raise Refusal("a file's name cannot have a NUL")
        # Resolved now: a link stays a link, and the working directory may change.
        self.target = Path(os.path.realpath(file))
        self.temporary = _hidden_beside(self.target)
        self._mode = mode
        self._index_file, self._is_folder = index_file, bool(index_file)
        self._unlock: Callable[[], None] | None = None
        keep_interrupts()
        self._keep = False
        self.target.parent.mkdir(parents=True, exist_ok=True)
        exists = self.target.exists()
        if exists and mode == "create":
            raise Refusal(NAME_TAKEN)
        if exists:
            self._require_replaceable()
        self.appending = exists and mode == "append"
        if self.appending:
            if not (self.target / index_file).exists():
                raise Refusal(f"cannot be appended to: it has no {index_file}")
            seen = _identity(self.target / self._index_file)
            self._unlock = lock_against_writers(self.target, index_file)
            self._seen = _identity(self.target / self._index_file)
            if self._seen[0] != seen[0]:  # The lock may be on the file that had the name before.
                self.discard()
                raise Refusal("was replaced by someone else just now; try again")

    def _require_replaceable(self) -> None:
        if not self._is_folder:
            if not self.target.is_file():
                raise Refusal("exists, and is not a regular file")
        elif not self.target.is_dir():
            raise Refusal("exists, and is not a folder, as ADIOS2 files are")
        elif not (self.target / self._index_file).is_file() and any(self.target.iterdir()):
            raise Refusal("is a folder that holds something other than an ADIOS2 file")
        if not os.access(self.target, os.W_OK):
            raise Refusal("is write-protected")

    def require_same_file(self) -> None:
        """For appending in place, which would be lost on a file that no longer has the name."""
        if _identity(self.target / self._index_file)[0] != self._seen[0]:
            raise Refusal("was replaced or removed by someone else meanwhile; nothing was appended")

    def publish(self) -> None:
        """Give the temporary file its name. If that fails, it is kept, and the error says so."""
        self._keep = True
        try:
            if self.appending and _identity(self.target / self._index_file) != self._seen:
                raise Refusal("was changed by someone else meanwhile")
            if self.appending or (self._mode == "overwrite" and self.target.exists()):
                self._replace()
            else:
                _rename_if_free(self.temporary, self.target)
        except (OSError, Refusal) as error:
            cause = getattr(error, "strerror", None) or error
            if isinstance(error, FileExistsError):
                cause = "was created by someone else meanwhile"
            if (
                self.appending
                and self._is_shared()
                and _identity(self.target / self._index_file) != self._seen
            ):
                self._keep = False
                raise Refusal(f"{cause}; nothing was appended") from error
            raise Refusal(f"{cause}; what was written is kept as {self.temporary}") from error
        self._keep = False

    def _is_shared(self) -> bool:
        """Whether the hidden folder shares a file with another, whose writer can spoil it."""
        return self._is_folder and any(f.stat().st_nlink > 1 for f in self.temporary.iterdir())

    def _replace(self) -> None:
        self._require_replaceable()
        for path in self.temporary.iterdir() if self._is_folder else [self.temporary]:
            if path.is_file() and os.access(path, os.W_OK):
                with open(path, "r+b") as stream:
                    os.fsync(stream.fileno())
        with suppress(OSError):
            self.temporary.chmod(stat.S_IMODE(self.target.stat().st_mode))
        if not self._is_folder:
            os.replace(self.temporary, self.target)
        elif not _renameat2(self.temporary, self.target, _EXCHANGE):
            old = self.target.rename(_hidden_beside(self.target))
            try:
                self.temporary.rename(self.target)
            except OSError:
                old.rename(self.target)
                raise
            self.temporary = old

    def discard(self) -> None:
        """Remove what is left under the hidden name, and let other writers in."""
        unlock, self._unlock = self._unlock, None
        if unlock is not None:
            unlock()
        if self._keep:
            return
        if self._is_folder:
            shutil.rmtree(self.temporary, ignore_errors=True)
        else:
            with suppress(OSError):
                self.temporary.unlink()


def _hidden_beside(target: Path) -> Path:
    """A name with no digit and no known suffix, which no pattern for a series can match."""
    return target.with_name(f".openpmd-{os.urandom(8).hex().translate(DIGITS_TO_LETTERS)}.tmp")


def _identity(file: Path) -> tuple[int, int, int]:
    try:
        status = file.stat()
    except (FileNotFoundError, NotADirectoryError):
        return 0, 0, 0
    return status.st_ino, status.st_size, status.st_mtime_ns


def _rename_if_free(source: Path, target: Path) -> None:
    if _renameat2(source, target, _NOREPLACE):
        return
    try:
        os.link(source, target)
    except OSError:
        # Folders have no hard links, and nor do some file systems.
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        source.rename(target)


@cache
def _system_rename() -> Callable[..., int] | None:
    is_linux = sys.platform == "linux"
    return getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None) if is_linux else None


def _renameat2(source: Path, target: Path, flags: int) -> bool:
    """Linux's atomic rename with flags. False where the system or the file system lacks it."""
    if (call := _system_rename()) is None:
        return False
    if call(_AT_FDCWD, bytes(source), _AT_FDCWD, bytes(target), flags) == 0:
        return True
    code = ctypes.get_errno()
    if code in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM):
        return False
    raise OSError(code, os.strerror(code))
