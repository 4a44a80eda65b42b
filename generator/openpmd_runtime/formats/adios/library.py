"""The ADIOS2 library: its errors, and blocks that only one of its operators can unpack."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from openpmd_runtime.errors import MissingExtraError, import_extra
from openpmd_runtime.formats.adios.contents import Block
from openpmd_runtime.formats.adios.index import Index
from openpmd_runtime.formats.protocol import Array, Box


class Request(NamedTuple):
    """A part of a compressed block, and the array that it is to fill."""

    operator: str
    occurrence: int
    """The number of earlier steps that hold the variable."""
    block: Block
    inner: Box
    target: Array


@contextmanager
def library_errors() -> Iterator[None]:
    """Turn what ADIOS2 raises into an `OSError`."""
    try:
        yield
    except (RuntimeError, ValueError, OverflowError) as error:
        raise OSError(f"ADIOS2 says: {_plain(str(error))}") from error


def unpack_by_library(index: Index, name: str, requests: Sequence[Request]) -> None:
    import io
    import os
    import pickle
    import subprocess

    cause = f"{index.file}: {name} is compressed with {requests[0].operator}"
    import_extra("adios2.bindings", "adios2", f"{cause}. Reading it")
    blocks = [(r.occurrence, r.block.start, r.block.shape, r.inner) for r in requests]
    order = pickle.dumps((index.location, index.format, name, requests[0].target.dtype, blocks))
    program = os.path.join(os.path.dirname(__file__), "unpacker.py")
    done = subprocess.run([sys.executable, "-P", program], input=order, capture_output=True)
    if done.returncode:
        said = "it crashed" if done.returncode < 0 else _plain(done.stderr.decode(errors="replace"))
        raise MissingExtraError(
            f"{cause}, which the installed package adios2 cannot unpack ({said}); install one "
            "that was built with this operator, as the simulation's own ADIOS2 was"
        )
    results = io.BytesIO(done.stdout)
    for request in requests:
        request.target[...] = pickle.load(results)


def _plain(message: str) -> str:
    """A message of ADIOS2, without its colours and the names of its functions."""
    return " ".join(re.sub(r"\x1b\[[0-9;]*m", "", message).rpartition("> : ")[2].split())
