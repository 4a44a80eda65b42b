"""Keeping two writers from changing one file in place."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from openpmd_runtime.formats.refusal import Refusal

DIGITS_TO_LETTERS = str.maketrans("0123456789", "ghijklmnop")
"""For hidden names: no pattern for a series can match one that has no digit."""

_OPEN_ELSEWHERE = "is open elsewhere, in this program or another; close it first"


def lock_against_writers(target: Path, index_file: str) -> Callable[[], None]:
    """Refuse if another writer has the file. Returns the function that lets go of it.

    This is the lock that the HDF5 library takes, so that it keeps other programs out too.
    """
    if sys.platform == "win32":
        return _lock_by_file(target)
    import fcntl

    # NFS gives an exclusive lock only on a file that is open for writing.
    descriptor = os.open(target / index_file, os.O_RDWR)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)  # Readers may still come.
    except (BlockingIOError, PermissionError):
        os.close(descriptor)
        raise Refusal(_OPEN_ELSEWHERE) from None
    except OSError:  # Many cluster file systems have no locks.
        os.close(descriptor)
        return _lock_by_file(target)
    if _lock_file(target).exists():  # The other writer's machine may have no locks.
        try:
            _lock_by_file(target)()
        except Refusal:
            os.close(descriptor)
            raise
    return partial(os.close, descriptor)


def _lock_by_file(target: Path) -> Callable[[], None]:
    """The library removes a lock file whose process has died, if that ran on this machine."""
    import filelock

    lock = filelock.SoftFileLock(path := _lock_file(target), thread_local=False)
    try:
        lock.acquire(timeout=0.1, poll_interval=0.02)
    except filelock.Timeout:
        raise Refusal(f"{_OPEN_ELSEWHERE}. If that program was killed, delete {path}") from None
    return lock.release


def _lock_file(target: Path) -> Path:
    digest = hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]
    return target.with_name(f".openpmd-{digest.translate(DIGITS_TO_LETTERS)}.lock")
