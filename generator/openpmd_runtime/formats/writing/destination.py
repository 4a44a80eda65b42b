"""The name that is written to, and the hidden file beside it that takes its place at the end."""

import ctypes
import errno
import os
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.detection import BP_INDEX, detect_format
from openpmd_runtime.formats.writing.backend import Refusal
from openpmd_runtime.formats.writing.protocol import NAME_TAKEN, Mode

_AT_FDCWD, _NOREPLACE, _EXCHANGE = -100, 1, 2
_DIGITS_TO_LETTERS = str.maketrans("0123456789", "ghijklmnop")


class Destination:
    def __init__(self, file: str, mode: Mode, is_folder: bool) -> None:
        if "\0" in file:
            raise Refusal("a file's name cannot have a NUL")
        # Resolved now: a link stays a link, and the working directory may change.
        self.target = Path(os.path.realpath(file))
        self.temporary = _hidden_beside(self.target)
        self._mode = mode
        self._is_folder = is_folder
        self._lock: int | None = None
        self._keep = False
        self.target.parent.mkdir(parents=True, exist_ok=True)
        exists = self.target.exists()
        if exists and mode == "create":
            raise Refusal(NAME_TAKEN)
        if exists:
            self._require_replaceable()
        self.appending = exists and mode == "append"
        if self.appending:
            try:
                self.found_format = detect_format(os.fspath(self.target))
            except StorageError as error:
                raise Refusal(f"cannot be appended to: {error.cause}") from None
            self._seen = _identity(self.target)
            self._lock = _lock_against_writers(self.target)

    def _require_replaceable(self) -> None:
        if not self._is_folder:
            if not self.target.is_file():
                raise Refusal("exists, and is not a regular file")
        elif not self.target.is_dir():
            raise Refusal("exists, and is not a folder, as ADIOS2 files are")
        elif not (self.target / BP_INDEX).is_file() and any(self.target.iterdir()):
            raise Refusal("is a folder that holds something other than an ADIOS2 file")
        if not os.access(self.target, os.W_OK):
            raise Refusal("is write-protected")

    def require_same_file(self) -> None:
        """For appending in place, which would be lost on a file that no longer has the name."""
        if not self.target.exists() or self.target.stat().st_ino != self._seen[0]:
            raise Refusal("was replaced or removed by someone else meanwhile; nothing was appended")

    def publish(self) -> None:
        """Give the temporary file its name. If that fails, it is kept, and the error says so."""
        self._keep = True
        try:
            if self.appending and _identity(self.target) != self._seen:
                raise Refusal("was changed by someone else meanwhile")
            if self.appending or (self._mode == "overwrite" and self.target.exists()):
                self._replace()
            else:
                _rename_if_free(self.temporary, self.target)
        except (OSError, Refusal) as error:
            cause = getattr(error, "strerror", None) or error
            if isinstance(error, FileExistsError):
                cause = "was created by someone else meanwhile"
            raise Refusal(f"{cause}; what was written is kept as {self.temporary}") from error
        self._keep = False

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
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None
        if self._keep:
            return
        if self._is_folder:
            shutil.rmtree(self.temporary, ignore_errors=True)
        else:
            with suppress(OSError):
                self.temporary.unlink()


def _hidden_beside(target: Path) -> Path:
    """A name with no digit and no known suffix, which no pattern for a series can match."""
    return target.with_name(f".openpmd-{os.urandom(8).hex().translate(_DIGITS_TO_LETTERS)}.tmp")


def _identity(target: Path) -> tuple[int, int, int]:
    status = (target / BP_INDEX if target.is_dir() else target).stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


def _lock_against_writers(target: Path) -> int | None:
    """Take the lock that HDF5 takes. It is then shared, so that readers can still come."""
    if sys.platform == "win32":
        return None
    import fcntl

    descriptor = os.open(target, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise Refusal("is open elsewhere, in this program or another; close it first") from None
    except OSError:
        pass  # Many cluster file systems have no locks.
    return descriptor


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


def _renameat2(source: Path, target: Path, flags: int) -> bool:
    """Linux's atomic rename with flags. False where the system or the file system lacks it."""
    if sys.platform != "linux":
        return False
    call = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)
    if call is None:
        return False
    if call(_AT_FDCWD, bytes(source), _AT_FDCWD, bytes(target), flags) == 0:
        return True
    code = ctypes.get_errno()
    if code in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EPERM):
        return False
    raise OSError(code, os.strerror(code))
