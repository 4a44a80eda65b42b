"""What the tests of the sinks share."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from openpmd_runtime.formats.writing import attribute_from, open_sink
from runtime.formats.writing.read_back import contents

SUFFIXES = ["h5", "json", "toml", "bp4", "bp5"]
every_format = pytest.mark.parametrize("suffix", SUFFIXES)
both_engines = pytest.mark.parametrize("suffix", ["bp4", "bp5"])


def put(sink, path, data, **options):
    data = np.asarray(data)
    stored = sink.dataset(path, data.shape, data.dtype, **options)
    sink.write(path, data)
    return stored


def label(sink, path, **values):
    for name, value in values.items():
        sink.attribute(path, name, attribute_from(value))


def add_iteration(sink, index, size=5):
    put(sink, f"/data/{index}/x", np.arange(size) / 7 + index)
    label(sink, f"/data/{index}", time=float(index))


def write(file, indices, mode="create", size=5):
    sink = open_sink(file, mode=mode)
    for index in indices:
        add_iteration(sink, index, size)
        sink.commit()
    return sink


def whole_iterations(file):
    """The iterations that `add_iteration` wrote; each one that is there must be whole."""
    found = contents(file)
    indices = sorted(int(path[6:]) for path in found if path.count("/") == 2)
    for index in indices:
        data = found[f"/data/{index}/x"][1]
        assert np.array_equal(data, np.arange(len(data)) / 7 + index)
        assert found[f"/data/{index}"][0]["time"].items == (index,)
    return indices


def stored_bytes(file):
    files = sorted(file.iterdir()) if file.is_dir() else [file]
    return {path.name: path.read_bytes() for path in files}


def run_python(script, *arguments):
    prelude = (
        "import os, resource, signal, sys\n"
        "import numpy as np\n"
        "from openpmd_runtime.errors import StorageError\n"
        "from openpmd_runtime.formats.writing import open_sink\n"
        f"sys.path.append({os.fspath(Path(__file__).parents[3])!r})\n"
        "from runtime.formats.writing.support import add_iteration, write\n"
    )
    command = [sys.executable, "-c", prelude + script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
