"""A running Dask cluster, as an executor."""

import logging
import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from openpmd_runtime.errors import UsageError, import_extra

CONNECT_SECONDS = 5


@contextmanager
def executor_at(address: str) -> Iterator[Executor]:
    if not address.strip():  # Dask would start a cluster of its own.
        raise UsageError("the address of the scheduler is empty; give it as tcp://HOST:PORT")
    distributed = import_extra("distributed", "dask", "--scheduler")
    # It logs a traceback for each failure that it also raises.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # Each of its transports has errors of its own.
        cause = str(error) or type(error).__name__
        raise UsageError(f"no Dask scheduler can be reached at {address}: {cause}") from error
    try:
        if not client.nthreads():
            print(f"{address} has no workers yet; waiting for one", file=sys.stderr)
        yield client.get_executor()
    finally:
        client.close()
