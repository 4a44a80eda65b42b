"""`openpmd-schema validate`."""

import argparse
import json

from openpmd_runtime.cli import AddParser, add_dialect_options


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
    parser.add_argument("--jobs", metavar="N", type=int, default=1, help="processes to use")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_runtime.validation import validate

    report = validate(
        arguments.catalog,
        arguments.paths,
        standard=arguments.standard,
        extensions=arguments.extension,
        deep=arguments.deep,
        strict=arguments.strict,
        ignore=arguments.ignore,
        jobs=arguments.jobs,
        raises=False,
    )
    print(json.dumps(report.as_dict(), indent=2) if arguments.format == "json" else report)
    return 2 if report.refused else 0 if report.ok else 1
