"""The `openpmd-schema` command. Each subcommand imports what it needs only when it runs."""

import argparse
from collections.abc import Callable

AddParser = Callable[..., argparse.ArgumentParser]


def add_dialect_options(parser: argparse.ArgumentParser, standard: str, extension: str) -> None:
    """`--standard` and `--extension`, with these help texts."""
    parser.add_argument("--standard", metavar="V", help=standard)
    parser.add_argument(
        "--extension",
        metavar="NAME",
        action="append",
        default=[],
        help=f"{extension}; may be repeated",
    )
