"""A progress bar for long runs, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0


@contextmanager
def progress(
    label: str, total: int | None, unit: str, *, enabled: bool = True
) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar. Short runs and pipes see nothing."""
    if not (enabled and sys.stderr is not None and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(
        desc=label,
        total=total,
        unit=unit,
        unit_scale=unit == "B",
        delay=_QUIET_SECONDS,
        leave=False,
    ) as bar:
        yield bar.update
