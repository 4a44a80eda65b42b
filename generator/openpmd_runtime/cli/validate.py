"""`openpmd-schema validate`."""

import argparse
import atexit
import gc
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from openpmd_runtime.cli import AddParser, add_dialect_options
from openpmd_runtime.report import FORMATS

_SWITCHES = {
    "--deep": "also read the arrays",
    "--strict": "fail on warnings too",
    "--verbose": "list each finding, not each rule once",
}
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
    for flag, text in _SWITCHES.items():
        parser.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)
    parser.add_argument(
        "--ignore",
        metavar="RULE[:PATH]",
        action="append",
        default=[],
        help="leave out the rules whose id starts so, everywhere or at and below a path; "
        "* stands for any text; separate several by commas, or repeat the option",
    )
    parser.add_argument("--baseline", metavar="FILE", help="leave out the findings in this file")
    parser.add_argument("--write-baseline", metavar="FILE", help="keep today's findings as known")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=int, help="processes to use")
    where.add_argument("--scheduler", metavar="ADDRESS", help="use this running Dask cluster")
    parser.add_argument("--format", choices=FORMATS, help="the form of the report")
    settings = parser.add_mutually_exclusive_group()
    settings.add_argument(
        "--config",
        metavar="FILE",
        help="take defaults from [tool.openpmd-schema] here, not from the nearest pyproject.toml",
    )
    settings.add_argument("--no-config", action="store_true", help="read no pyproject.toml")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # The last collection is wasted altogether.
    from openpmd_runtime.validation import validate
    from openpmd_runtime.validation.settings import nearest_config

    is_chosen = arguments.no_config or arguments.config is not None
    config = arguments.config if is_chosen else nearest_config()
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
            verbose=arguments.verbose,
            baseline=arguments.baseline,
            write_baseline=arguments.write_baseline,
            format=arguments.format,
            config=config,
            raises=False,
            contain=True,
        )
    print(report)
    return 2 if report.refused else 0 if report.ok else 1


def _executor(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from openpmd_runtime.ecosystem.cluster import executor_at

    return executor_at(address)
