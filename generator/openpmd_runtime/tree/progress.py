"""A progress bar for long runs, on a terminal only."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

from openpmd_runtime.report import printable

_QUIET_SECONDS = 1.0
_USUAL_SIZE = 80, 24

_shown: ContextVar[tuple[int, Any] | None] = ContextVar("progress", default=None)
"""The bar, with the process that owns it: a forked worker must not draw on it."""


@contextmanager
def progress(
    label: str, total: int | None, unit: str, *, enabled: bool = True
) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar. Short runs and pipes see nothing."""
    if not (enabled and sys.stderr is not None and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    columns, rows = _terminal_size()
    with tqdm(
        desc=label,
        total=total,
        unit=unit,
        unit_scale=unit == "B",
        delay=_QUIET_SECONDS,
        leave=False,
        miniters=0,  # Advancing by nothing still redraws,
        smoothing=0,  # and the rate is that of the whole run.
        ncols=columns - 1,
        nrows=rows,
    ) as bar:
        token = _shown.set((os.getpid(), bar))
        try:
            yield bar.update
        finally:
            _shown.reset(token)


def working_on(what: str, done: int, total: int) -> None:
    """Say, beside the bar if there is one, how far a long step has come."""
    if (shown := _shown.get()) is not None and shown[0] == os.getpid():
        shown[1].set_postfix_str(printable(f"{what} {done}/{total}"), refresh=False)
        shown[1].update(0)


def _terminal_size() -> tuple[int, int]:
    """Batch systems and containers give terminals of no size, on which tqdm draws nothing."""
    with suppress(OSError, ValueError):
        if all(size := os.get_terminal_size(sys.stderr.fileno())):
            return size.columns, size.lines
    return _USUAL_SIZE
