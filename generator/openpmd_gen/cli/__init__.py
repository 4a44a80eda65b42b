"""The subcommands. Each has `register`, and imports what it needs only when it runs."""

import argparse
from collections.abc import Callable
from pathlib import Path

AddParser = Callable[..., argparse.ArgumentParser]


def add_schema_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--schema",
        metavar="PATH",
        type=Path,
        action="append",
        default=[],
        help="a schema file or folder to add to the standard's own; may be repeated",
    )
    parser.add_argument(
        "--proposal",
        metavar="NAME",
        action="append",
        default=[],
        help="a proposal to add, which the standard has not adopted; may be repeated",
    )
