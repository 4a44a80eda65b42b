"""What can go wrong while an HDF5 file is read, before it is given a file and a place."""

H5PY_ERRORS = (OSError, RuntimeError, KeyError, ValueError, TypeError, OverflowError, MemoryError)
"""What h5py makes of the library's errors."""


class Refusal(Exception):
    """A fault that we find ourselves, worded for the user."""


class Changed(Exception):
    """The file has been written to since it was last looked at."""


def reason(error: BaseException) -> str:
    """The cause in one of h5py's messages, which read "Unable to do this (cause)"."""
    message = str(error.args[-1]) if error.args else type(error).__name__
    _, bracket, cause = message.partition(" (")
    return cause[:-1] if bracket and cause.endswith(")") else message
