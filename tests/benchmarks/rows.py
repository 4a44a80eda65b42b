"""What is measured, beside which peer, and to what target."""

import sys
from importlib.util import find_spec
from typing import NamedTuple

from jobs import DUMPS, FLAWED, TRACKED
from measure import HERE, Input, Job

MEMORY_LIMIT = 300
"""In MB, for the rows that are `bounded`."""


class Row(NamedTuple):
    name: str
    title: str
    """`{size}` is filled in."""
    source: Input
    ours: Job
    peer_title: str = ""
    peer: Job | None = None
    faster: float | None = None
    """The target: so many times as fast as the peer."""
    at_most: float | None = None
    """The target: at most so many times the peer's time."""
    bounded: bool = False
    flat: bool = False
    """It also runs at ten times the size, where its peak of memory must be about the same."""
    no_copy: bool = False
    """The peak of memory may exceed the peer's only by a fraction of the data."""
    repeats: int = 5
    """More for a short job, or a close race."""


def python(name, folder="{folder}", then=None):
    return Job((sys.executable, "-m", "jobs", name, folder, "{size}"), then=then)


def convert(source, target, check):
    command = "openpmd-schema", "convert", f"{{folder}}/{source}", f"{{out}}/{target}"
    return Job(command, then=python(check, "{out}"))


def validate(path, *options):
    finds = rf"component.unitSI.missing +/data/{{last}}/{FLAWED}\b(?s:.*)\b1 error"
    return Job(("openpmd-schema", "validate", f"{{folder}}/{path}", *options), 1, finds)


def everyday(name, path, then=None):
    return Job((sys.executable, "-m", "everyday", name, path, "{size}"), then=then)


def written_by(name, file):
    """What one side writes, the reader of the other must read."""
    reader = "sweep_api" if name == "write" else "sweep"
    return everyday(name, f"{{out}}/{file}", then=everyday(reader, f"{{out}}/{file}"))


def converted(source, target="all.h5", *, peer=False):
    source, target = f"{{folder}}/{source}", f"{{out}}/{target}"
    pipe = "openpmd-pipe", "--infile", source, "--outfile", target
    command = pipe if peer else ("openpmd-schema", "convert", source, target)
    return Job(command, then=everyday("sweep" if "%T" in target else "sweep_h5py", target))


SMALL = Input("small_iterations", 200, "small iterations")
SMALL_FILES = Input("small_files", 200, "small files")
SMALL_STEPS = Input("small_steps", 3000, "small iterations")
ONE_FILE = Input("one_file", 500, "iterations")
MANY_FILES = Input("many_files", 500, "files")
LONG_SERIES = Input("long_series", 5000, "files")
LARGE_ARRAY = Input("large_array", 125_000_000, "float64")
PARTICLES = Input("dumps", 2_000_000, "particles")
NO_INPUT = Input("nothing", 0, "")

_GENERATED = str(HERE.parent.parent / "generated")
_CHECK_H5 = Job(("openPMD_check_h5", "-i", "{folder}/all.h5", "--EDPIC"), 1, "Result: 1 Errors")
_NUMBA = "with" if find_spec("numba") else "without"

_NO_ERROR = r"\b0 [Ee]rrors"

ROWS = [
    Row(
        "small-write-hdf5",
        "write {size} to one HDF5 file",
        SMALL,
        written_by("write", "all.h5"),
        "openPMD-api",
        written_by("write_api", "all.h5"),
        faster=0.8,
    ),
    Row(
        "small-write-bp5",
        "write {size} to a BP5 folder each",
        SMALL,
        written_by("write", "data%T.bp5"),
        "openPMD-api",
        written_by("write_api", "data%T.bp5"),
        faster=0.6,
    ),
    Row(
        "small-convert-hdf5",
        "convert {size} from HDF5",
        SMALL,
        converted("all.h5"),
        "`openpmd-pipe`",
        converted("all.h5", peer=True),
        faster=1.2,
    ),
    Row(
        "small-convert-bp5",
        "convert {size} from BP5",
        SMALL,
        converted("data%T.bp5"),
        "`openpmd-pipe`",
        converted("data%T.bp5", peer=True),
        faster=1,
    ),
    Row(
        "small-sweep-hdf5",
        "read two arrays from each of {size} in HDF5",
        SMALL,
        everyday("sweep", "{folder}/all.h5"),
        "h5py",
        everyday("sweep_h5py", "{folder}/all.h5"),
        faster=0.9,
        repeats=21,
    ),
    Row(
        "small-sweep-bp5",
        "read two arrays from each of {size} in BP5",
        SMALL,
        everyday("sweep", "{folder}/data%T.bp5"),
        "openPMD-api",
        everyday("sweep_api", "{folder}/data%T.bp5"),
        faster=0.9,
        repeats=11,
    ),
    Row(
        "small-validate",
        "validate {size} in HDF5",
        SMALL,
        Job(("openpmd-schema", "validate", "{folder}/all.h5", "--jobs", "1"), prints=_NO_ERROR),
        "`openPMD_check_h5`",
        Job(("openPMD_check_h5", "-i", "{folder}/all.h5"), prints=_NO_ERROR),
        faster=8,
    ),
    *(
        Row(f"files-{name}", title, SMALL_FILES, job, flat=True, repeats=1)
        for name, title, job in (
            ("write", "write {size}", written_by("write", "data%T.h5")),
            ("convert", "convert {size} to as many", converted("data%T.h5", "data%T.h5")),
            (
                "validate",
                "validate {size}",
                Job(("openpmd-schema", "validate", "{folder}/data%T.h5"), prints=_NO_ERROR),
            ),
            (
                "sweep",
                "read two arrays from each of {size}",
                everyday("sweep", "{folder}/data%T.h5"),
            ),
        )
    ),
    Row(
        "steps-sweep",
        "read two arrays from each of {size} in group-based BP5",
        SMALL_STEPS,
        everyday("sweep", "{folder}/all.bp5"),
        bounded=True,
        repeats=1,
    ),
    Row(
        "validate-file",
        "validate one file of {size}",
        ONE_FILE,
        validate("all.h5", "--jobs", "1"),
        "`openPMD_check_h5`",
        _CHECK_H5,
        faster=8,
        bounded=True,
    ),
    Row(
        "first-read",
        "start Python, open one file of {size}, read a small array",
        ONE_FILE,
        python("first_read"),
        "h5py",
        python("first_read_h5py"),
        at_most=1.3,
        repeats=31,
    ),
    Row(
        "validate-growing",
        "validate one file of {size}, each with another number of particles",
        ONE_FILE._replace(maker="growing_file"),
        validate("all.h5", "--jobs", "1"),
        "`openPMD_check_h5`",
        _CHECK_H5,
        bounded=True,
        repeats=3,
    ),
    Row(
        "validate-files",
        "validate {size}",
        MANY_FILES,
        validate("data%T.h5", "--jobs", "1"),
        "the reference validator's `check_file` in a loop",
        python("check_files_reference"),
        faster=4,
        bounded=True,
    ),
    Row(
        "validate-jobs",
        "validate {size} with `--jobs 2`",
        MANY_FILES,
        validate("data%T.h5", "--jobs", "2"),
        "our `--jobs 1`",
        validate("data%T.h5", "--jobs", "1"),
        faster=1.6,
        bounded=True,
        repeats=11,
    ),
    Row(
        "series-read",
        "open a series of {size}, read a small array",
        LONG_SERIES,
        python("series_read"),
        "openPMD-api, deferred parsing",
        python("series_read_api"),
        faster=1,
        repeats=11,
    ),
    Row(
        "series-start",
        "start Python, open a series of {size}, read a small array",
        LONG_SERIES,
        python("series_read")._replace(whole=True),
        "openPMD-api, deferred parsing",
        python("series_read_api")._replace(whole=True),
        repeats=11,
    ),
    Row(
        "large-read",
        "read a component of {size}",
        LARGE_ARRAY,
        python("large_read"),
        "h5py",
        python("large_read_h5py"),
        at_most=1.1,
        no_copy=True,
        repeats=11,
    ),
    Row(
        "large-write",
        "write a component of {size}",
        LARGE_ARRAY,
        python("large_write", "{out}", then=python("check_large", "{out}")),
        "h5py",
        python("large_write_h5py", "{out}", then=python("check_large", "{out}")),
        at_most=1.1,
        no_copy=True,
    ),
    Row(
        "large-convert",
        "convert a component of {size}",
        LARGE_ARRAY,
        convert("large.h5", "large.h5", "check_large"),
        bounded=True,
        repeats=1,
    ),
    Row(
        "track",
        f"track {TRACKED:,} ids through {DUMPS} dumps of {{size}}",
        PARTICLES,
        python("track"),
        f"openPMD-viewer's `ParticleTracker`, {_NUMBA} Numba",
        python("track_viewer"),
        faster=2,
        bounded=True,
    ),
    Row(
        "validate-deep",
        f"validate {DUMPS} dumps of {{size}} with `--deep`",
        PARTICLES,
        Job(
            ("openpmd-schema", "validate", "{folder}/data%T.h5", "--deep"),
            prints=rf"iteration.id.repeated +\S*.*/data/{DUMPS - 1}/",
        ),
        bounded=True,
        repeats=3,
    ),
    Row(
        "convert",
        f"convert {DUMPS} dumps of {{size}} to one file",
        PARTICLES,
        convert("data%T.h5", "all.h5", "check_dumps"),
        bounded=True,
        repeats=1,
    ),
    Row(
        "generate",
        "`openpmd-gen generate`, everything",
        NO_INPUT,
        Job(
            ("openpmd-gen", "generate", "--out", "{out}"),
            then=Job(("diff", "-r", "-x", "__pycache__", "{out}", _GENERATED)),
        ),
        "start Python, import yaml, jinja2 and jsonschema",
        Job((sys.executable, "-c", "import yaml, jinja2, jsonschema")),
        at_most=8,
        repeats=11,
    ),
]
