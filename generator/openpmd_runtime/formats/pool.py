"""A bound on open files, however many stores are alive."""

import os
import threading
import weakref
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import IO, Any, Generic, Protocol, TypeVar

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.interruptions import keep_interrupts
from openpmd_runtime.formats.refusal import os_cause


class Closable(Protocol):
    def close(self) -> None: ...


Resource = TypeVar("Resource", bound=Closable)
Stamp = tuple[int, int, int]
"""Which file it is, its size, and when it was last written to."""

HAS_CHANGED = "the file has changed since it was opened; open it again"


class Pool:
    """Keeps the handles that were used last open, and releases idle ones past `capacity`."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._lock = threading.RLock()
        # Weak, so that a store which is dropped lets go of its file at once.
        self._open: dict[weakref.ref[Handle[Any]], None] = {}
        self.newest: weakref.ref[Handle[Any]] | None = None
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._after_fork)

    def touch(self, used: "weakref.ref[Handle[Any]]") -> None:
        """Note that a handle is in use, and make room for it."""
        with self._lock:
            self._open.pop(used, None)
            for reference in list(self._open) if len(self._open) >= self._capacity else ():
                handle = reference()
                if handle is None or handle.release_if_idle():
                    del self._open[reference]
                if len(self._open) < self._capacity:
                    break
            self._open[used] = None
            self.newest = used

    def release_outdated(self, stamp: Stamp) -> None:
        """Let go of a file wherever it is open as it was before it changed."""
        with self._lock:
            handles = [reference() for reference in self._open]
        for handle in handles:
            seen = getattr(handle and handle._resource, "stamp", stamp)
            # Without a limit, two threads could wait for each other's handle.
            if handle and seen[0] == stamp[0] and seen != stamp and handle._lock.acquire(timeout=5):
                try:
                    if not handle._users:
                        handle.release()
                finally:
                    handle._lock.release()

    def forget(self, closed: "weakref.ref[Handle[Any]]") -> None:
        """Free the place of a handle that was closed."""
        with self._lock:
            self._open.pop(closed, None)

    def _after_fork(self) -> None:
        self._lock = threading.RLock()
        self._open = {}
        self.newest = None


MAX_OPEN_FILES = 32
FILES = Pool(MAX_OPEN_FILES)

_handles: "weakref.WeakSet[Handle[Any]]" = weakref.WeakSet()
_inherited: list[Closable] = []


class Handle(Generic[Resource]):
    """A file that opens on demand. `with handle as resource` gives it to one thread at a time."""

    def __init__(self, file: str, opener: Callable[[], Resource], pool: Pool = FILES) -> None:
        self.file = file
        self.closed = False
        self._opener = opener
        self._pool = pool
        self._resource: Resource | None = None
        self._lock = threading.RLock()
        self._users = 0
        self._reference = weakref.ref(self)
        _handles.add(self)
        keep_interrupts()

    def __enter__(self) -> Resource:
        self._lock.acquire()
        self._users += 1
        try:
            if self._resource is None:
                self.check_open()
                self._pool.touch(self._reference)
                self._resource = self._opener()
            elif self._pool.newest is not self._reference:
                self._pool.touch(self._reference)
            return self._resource
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_: object) -> None:
        self._users -= 1
        self._lock.release()

    def check_open(self) -> None:
        """Raise if the store has been closed."""
        if self.closed:
            raise StorageError(self.file, "", "the file has been closed")

    def release_if_idle(self) -> bool:
        """Let go of the file until it is next used, unless it is in use now."""
        if not self._lock.acquire(blocking=False):
            return False
        try:
            if not self._users:
                self.release()
            return not self._users
        finally:
            self._lock.release()

    def release(self) -> None:
        """Let go of the file until it is next used."""
        with self._lock:
            resource, self._resource = self._resource, None
            if resource is not None:
                resource.close()

    def close(self) -> None:
        """Let go of the file for good."""
        self.closed = True
        self.release()
        self._pool.forget(self._reference)

    def _after_fork(self) -> None:
        # The parent shares these file positions, and may have been in the middle of a read.
        if self._resource is not None:
            _inherited.append(self._resource)
        self._resource = None
        self._lock = threading.RLock()
        self._users = 0


def stamp_of(status: os.stat_result) -> Stamp:
    """What changes when a file is written to or replaced."""
    return status.st_dev << 64 | status.st_ino, status.st_size, status.st_mtime_ns


class Source:
    """A file to come back to, whatever becomes of the working directory."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.location = file if os.path.isabs(file) else os.path.join(os.getcwd(), file)
        self.stamp = self._stamp_now()
        self.size = self.stamp[1]

    def check_unchanged(self) -> None:
        """Raise rather than mix what was read earlier with another file's content."""
        if self._stamp_now() != self.stamp:
            raise StorageError(self.file, "", HAS_CHANGED)

    def open(self) -> AbstractContextManager[IO[bytes]]:
        return open(self.location, "rb")

    def is_at(self, status: os.stat_result) -> bool:
        """Whether the name still leads to the file of this status."""
        try:
            return os.path.samestat(os.stat(self.location), status)
        except OSError:
            return False

    def _stamp_now(self) -> Stamp:
        try:
            return stamp_of(os.stat(self.location))
        except OSError as error:
            raise StorageError(self.file, "", os_cause(error)) from error


def _reset_handles() -> None:
    for handle in _handles:
        handle._after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_reset_handles)
