"""Surviving a fork or a Ctrl-C that arrives in the middle of a read."""

import _thread
import os
import sys
import threading
from typing import Any

_LONGEST_WAIT = 2
"""In seconds. The importing thread may itself be waiting for a library that a fork has locked."""


class _Importing:
    """Held while a read imports a module. A child that is forked halfway would wait for ever."""

    def __init__(self) -> None:
        self._reset()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(
                before=self._wait, after_in_parent=self._resume, after_in_child=self._reset
            )

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def _reset(self) -> None:
        self._lock, self._forking = threading.RLock(), set[int]()

    def _wait(self) -> None:
        if self._lock.acquire(timeout=_LONGEST_WAIT):
            self._forking.add(threading.get_ident())

    def _resume(self) -> None:
        if threading.get_ident() in self._forking:
            self._forking.clear()
            self._lock.release()


IMPORTING = _Importing()


def keep_interrupts() -> None:
    """See to it that Ctrl-C is not lost.

    Python drops an exception that is raised in a finaliser or in the callback of a weak reference,
    and h5py runs such a callback for every object that it closes.
    """
    earlier = sys.unraisablehook
    if getattr(earlier, "__module__", None) == __name__:
        return

    def interrupt_again(dropped: Any) -> None:
        if dropped.exc_type is KeyboardInterrupt and not sys.is_finalizing():
            # From another thread, so that it arrives once this function has returned.
            _thread.start_new_thread(_thread.interrupt_main, ())
        else:
            earlier(dropped)

    sys.unraisablehook = interrupt_again
