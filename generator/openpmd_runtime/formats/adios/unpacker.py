"""A program that reads blocks through the ADIOS2 library, for operators that only it can undo.

It runs in a process of its own, because some of these operators crash. It takes a pickled request
on its standard input, and writes one pickled array for each block to its standard output.
"""

import os
import pickle
import sys
from typing import BinaryIO

import numpy as np


def main(output: BinaryIO) -> None:
    from adios2 import bindings

    folder, format, name, dtype, blocks = pickle.load(sys.stdin.buffer)
    library = bindings.ADIOS()
    io = library.DeclareIO("read")
    io.SetEngine(format)
    # The default transport waits for ever at the end of a truncated file.
    io.AddTransport("File", {"Library": "stdio"})
    io.SetParameters({"OpenTimeoutSecs": "0", "Threads": "1", "IgnoreFlattenSteps": "On"})
    engine = io.Open(folder, bindings.Mode.ReadRandomAccess)
    variable = io.InquireVariable(name)
    for occurrence, start, shape, wanted in blocks:
        array = np.zeros(shape, dtype)
        variable.SetStepSelection((occurrence, 1))
        variable.SetSelection((start, shape))
        engine.Get(variable, array.ctypes.data, bindings.Mode.Sync)
        pickle.dump(array[wanted], output)


if __name__ == "__main__":
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # The library prints to its standard output.
        try:
            main(results)
        except (RuntimeError, ValueError) as error:
            sys.exit(str(error))
