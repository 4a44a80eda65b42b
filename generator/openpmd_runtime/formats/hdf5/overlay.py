"""A file with transactions, for HDF5 to write to.

HDF5 cannot take back a change, and a failed write can leave both the file and the library in a
state beyond repair. So it never writes over committed bytes, and never sees a write fail. New
space goes straight to the disk. Changes to committed pages, which are a few nodes of its
indexes, stay in memory until they are committed, and those to the pages of a file that existed
before stay there until the end. So do all writes after a failure, until the rollback.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO

from openpmd_runtime.formats.writing.spool import write_at

_PAGE = 4096
_SPARE_PAGES = 64


class Overlay:
    """The methods from `seek` to `flush` are those that h5py calls on a file object."""

    def __init__(self, disk: FileIO) -> None:
        self.failure: OSError | None = None
        self._disk = disk
        self._seen = self._state()
        self._has_tail = False
        self._position = self._spare = self._committed_spare = 0
        self._most_pages = _SPARE_PAGES
        self._size = self._committed_size = self._original_size = disk.seek(0, os.SEEK_END)
        self._committed: dict[int, bytearray] = {}
        self._pending: dict[int, bytearray] = {}

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (self._size if whence == os.SEEK_END else 0)
        return self._position

    def tell(self) -> int:
        return self._position

    def read(self, size: int) -> bytes:
        buffer = bytearray(size)
        self.readinto(buffer)
        return bytes(buffer)

    def readinto(self, buffer: bytearray | memoryview) -> int:
        view = memoryview(buffer).cast("B")
        start, stop = self._position, self._position + len(view)
        self._read_disk(start, view)
        for number in range(start // _PAGE, -(-stop // _PAGE)):
            if page := self._pending.get(number) or self._committed.get(number):
                base = number * _PAGE
                low, high = max(start, base), min(stop, base + _PAGE)
                view[low - start : high - start] = page[low - base : high - base]
        self._position = stop
        return len(view)

    def write(self, data: bytes | memoryview) -> int:
        view = memoryview(data).cast("B")
        start = self._position
        held = min(len(view), max(0, -(-self._committed_size // _PAGE) * _PAGE - start))
        if self.failure is None and held < len(view):
            try:
                self._write_disk(start + held, view[held:])
            except OSError as error:
                self.failure = error.with_traceback(None)
        self._hold(start, view if self.failure else view[:held])
        self._position = start + len(view)
        self._size = max(self._size, self._position)
        return len(view)

    def write_at(self, position: int, data: bytes) -> None:
        self._position = position
        self.write(data)

    def truncate(self, size: int) -> int:
        self._size = size
        return size

    def flush(self) -> None:
        """The disk is not buffered, so there is nothing to do."""

    def _read_disk(self, start: int, view: memoryview) -> None:
        self._disk.seek(start)
        while view and (count := self._disk.readinto(view)):
            view = view[count:]
        view[:] = bytes(len(view))

    def _disk_page(self, number: int) -> bytearray:
        page = bytearray(_PAGE)
        self._read_disk(number * _PAGE, memoryview(page))
        return page

    def _hold(self, start: int, view: memoryview) -> None:
        while view:
            number, at = divmod(start, _PAGE)
            if number not in self._pending:
                page = self._committed.get(number)
                self._pending[number] = page.copy() if page else self._disk_page(number)
            count = min(len(view), _PAGE - at)
            self._pending[number][at : at + count] = view[:count]
            start, view = start + count, view[count:]

    def ignore_tail(self) -> None:
        """Take the size that HDF5 has just set as the file's own, and forget all else it did.

        What lies beyond was left by a writer that was killed, and goes with the first write.
        """
        self._has_tail = self._size < self._original_size
        self._original_size = self._committed_size = min(self._size, self._original_size)
        self.rollback()

    def prepare(self, spare: int = 0) -> None:
        """Claim the space for the held pages, by writing what the disk has there already.

        `spare` bytes are claimed beyond the end, so that a last transaction is sure to fit.
        """
        if self.failure:
            raise self.failure
        self._spare, end = spare, max(self._size, self._committed_size)
        start = max(self._seen[0], end)
        if start < end + spare:
            self._write_disk(start, memoryview(bytes(end + spare - start)))
        else:
            self._resize(end + spare)
        claimed = self._pending.keys() - self._committed.keys()
        self._store({number: self._disk_page(number) for number in claimed})
        if len(self._committed) > self._most_pages:
            # No reader sees what lies beyond the original file, so it need not wait in memory.
            new = [number for number in self._committed if number * _PAGE >= self._original_size]
            self._store({number: self._committed[number] for number in new})
            for number in new:
                del self._committed[number]
            self._most_pages = len(self._committed) + _SPARE_PAGES

    def accept(self) -> None:
        self._committed.update(self._pending)
        self._pending, self._committed_spare = {}, self._spare
        self._size = self._committed_size = max(self._size, self._committed_size)

    def rollback(self) -> None:
        self._pending = {}
        self._size = self._committed_size
        self.failure = None
        self._shrink(self._size + self._committed_spare)

    def finish(self) -> None:
        """Write the held pages. If the file existed, what they point to is synced before."""
        before = {number: self._disk_page(number) for number in self._committed}
        self._sync_existing()
        try:
            self._store(self._committed)
        except OSError:
            self._store(before)
            raise
        self._sync_existing()
        self._original_size = self._size

    def release(self) -> None:
        if not self._disk.closed:
            with self._disk:
                self._shrink(self._original_size)

    def _store(self, pages: dict[int, bytearray]) -> None:
        size = max(self._size, self._committed_size)
        for number in sorted(pages):
            start = number * _PAGE
            self._write_disk(start, memoryview(pages[number])[: max(0, size - start)])

    def _shrink(self, size: int) -> None:
        """Take back only what is our own."""
        is_ours = not self._original_size or self._seen == self._state()
        if is_ours and not self._has_tail and self._seen[0] > size:
            self._resize(size)

    def _write_disk(self, start: int, view: memoryview) -> None:
        with self._alone():
            write_at(self._disk, start, view)

    def _resize(self, size: int) -> None:
        with self._alone():
            self._disk.truncate(size)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """For each change. A lock does not keep out every program, nor work on every disk."""
        if self._original_size and self._state() != self._seen:
            raise OSError("another program has written to it meanwhile; nothing was appended")
        try:
            if self._has_tail:
                self._disk.truncate(self._original_size)
                self._has_tail = False
            yield
        finally:
            self._seen = self._state()

    def _state(self) -> tuple[int, int]:
        status = os.fstat(self._disk.fileno())
        return status.st_size, status.st_mtime_ns

    def _sync_existing(self) -> None:
        if self._original_size:
            is_ours = self._seen == self._state()
            os.fsync(self._disk.fileno())
            if is_ours:  # A network file system sets the time only now.
                self._seen = self._state()
