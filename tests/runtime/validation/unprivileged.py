"""Run a function where file permissions count, even if the tests run as root."""

import ctypes
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from functools import cache

_CAPABILITY_VERSION = 0x20080522


def run_unprivileged(folder, function, *arguments):
    return _child().submit(_run_in, folder, function, *arguments).result()


@cache
def _child():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _drop_privileges)


def _drop_privileges():
    """Root without its capabilities is a plain owner. Another user could not import our modules."""
    if os.geteuid() == 0:
        header, nothing = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION, 0), (ctypes.c_uint32 * 6)()
        if ctypes.CDLL(None, use_errno=True).capset(header, nothing):
            raise OSError(ctypes.get_errno(), "cannot drop the privileges of root")


def _run_in(folder, function, *arguments):
    os.chdir(folder)
    return function(*arguments)
