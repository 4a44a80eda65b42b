"""`openpmd-schema validate`."""

import argparse
import atexit
import gc
import json
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from openpmd_runtime.cli import AddParser, add_dialect_options

_OBJECTS_PER_COLLECTION = 20_000
"""At Python's own 700, a tenth of the time goes to looking through objects that are in use."""


def register(add_parser: AddParser) -> None:
    parser = add_parser("validate", help="check files and series against the standard")
    parser.add_argument(
        "paths", metavar="PATH", nargs="+", help="a file, %%T pattern, glob or folder"
    )
    add_dialect_options(
        parser, "judge by this version, whatever is declared", "also apply this extension"
    )
    parser.add_argument("--deep", action="store_true", help="also read the arrays")
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    parser.add_argument(
        "--ignore",
        metavar="RULE",
        action="append",
        default=[],
        help="leave out the rules whose id starts so; may be repeated",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to use")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this running Dask cluster")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # The last collection is wasted altogether.
    from openpmd_runtime.validation import validate

    with _executor(arguments.scheduler) as executor:
        report = validate(
            arguments.catalog,
            arguments.paths,
            standard=arguments.standard,
            extensions=arguments.extension,
            deep=arguments.deep,
            strict=arguments.strict,
            ignore=arguments.ignore,
            jobs=arguments.jobs,
            executor=executor,
            raises=False,
            contain=True,
        )
    print(json.dumps(report.as_dict(), indent=2) if arguments.format == "json" else report)
    return 2 if report.refused else 0 if report.ok else 1


def _executor(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from openpmd_runtime.ecosystem.cluster import executor_at

    return executor_at(address)
