"""`openpmd-schema convert`."""

import argparse

from openpmd_runtime.cli import AddParser, add_dialect_options


def register(add_parser: AddParser) -> None:
    parser = add_parser("convert", help="copy a series to another format, encoding or version")
    parser.add_argument("source", metavar="IN", help="a file, %%T pattern, glob or folder")
    parser.add_argument(
        "target", metavar="OUT", help="its suffix gives the format; with %%T, a file per iteration"
    )
    add_dialect_options(
        parser, "upgrade to this version, or go back to it", "also apply and declare this extension"
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="variableBased, for steps; OUT implies the others"
    )
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_runtime.convert import convert

    result = convert(
        arguments.catalog,
        arguments.source,
        arguments.target,
        standard=arguments.standard,
        extensions=arguments.extension,
        encoding=arguments.encoding,
        overwrite=arguments.overwrite,
    )
    print(result)
    return 0 if result.ok else 1
