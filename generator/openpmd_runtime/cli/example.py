"""`openpmd-schema example`."""

import argparse

from openpmd_runtime.cli import AddParser, add_dialect_options


def register(add_parser: AddParser) -> None:
    parser = add_parser("example", help="write a small series that conforms")
    parser.add_argument(
        "target", metavar="OUT", help="its suffix gives the format; with %%T, a file per iteration"
    )
    add_dialect_options(
        parser,
        "by default the latest release, unless only a later version can declare the extensions",
        "follow this extension",
    )
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_runtime.report import printable
    from openpmd_runtime.tree.files import as_text
    from openpmd_runtime.writers.example import dialect_for, undeclared, write_example
    from openpmd_runtime.writers.header import title

    dialect = dialect_for(arguments.catalog, arguments.standard, arguments.extension)
    write_example(dialect, as_text(arguments.target), overwrite=arguments.overwrite)
    print(printable(f"wrote {arguments.target}: {title(dialect)}"))
    if names := undeclared(dialect):
        options = " ".join(f"--extension {name}" for name in names)
        print(printable(f"The file cannot declare all of these; validate it with {options}"))
    return 0
