"""`openpmd-schema show`."""

import argparse

from openpmd_runtime.cli import AddParser, add_dialect_options


def register(add_parser: AddParser) -> None:
    parser = add_parser("show", help="print the tree of a series, with shapes and units")
    parser.add_argument("path", metavar="PATH", help="a file, %%T pattern, glob or folder")
    add_dialect_options(
        parser, "read by this version, whatever is declared", "also apply this extension"
    )
    parser.add_argument(
        "--iteration",
        metavar="N",
        type=int,
        action="append",
        help="show only this iteration; may be repeated",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_runtime.readers import open_any
    from openpmd_runtime.readers.outline import Broken, outline
    from openpmd_runtime.report import printable

    status = 0
    options = arguments.standard, arguments.extension, False
    with open_any(arguments.catalog, arguments.path, *options) as series:
        for line in outline(series, arguments.iteration):
            print(printable(line))
            status = 1 if isinstance(line, Broken) else status
    return status
