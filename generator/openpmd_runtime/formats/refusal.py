"""How a format says that it cannot store something, and how that becomes an error for the user."""

from collections.abc import Iterator
from contextlib import contextmanager

from openpmd_runtime.errors import StorageError


class Refusal(Exception):
    """Something cannot be stored, and nothing was changed. `path` is set if no caller knows it."""

    def __init__(self, cause: str, path: str = "") -> None:
        super().__init__(cause)
        self.path = path


def os_cause(error: Exception) -> str:
    """Why the operating system refused, without the path."""
    return (getattr(error, "strerror", None) or str(error)).lower()


@contextmanager
def located(file: str, path: str) -> Iterator[None]:
    """Turn a refusal or a failure of the system into an error that names the place."""
    try:
        yield
    except Refusal as refusal:
        raise StorageError(file, refusal.path or path, str(refusal)) from None
    except OSError as error:
        raise StorageError(file, path, f"cannot be written: {error.strerror or error}") from error
