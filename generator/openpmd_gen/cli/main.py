"""The `openpmd-gen` command."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from openpmd_gen.cli import audit, diff, export, generate, site
from openpmd_gen.model.problems import GeneratorError, SchemaError, printable

_COMMANDS = (generate, audit, diff, export, site)
_OBJECTS_PER_COLLECTION = 200_000
"""Nearly all that a run builds is in use to its end, so looking for garbage is wasted."""


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 if all is well, 1 for differences, and 2 if the job could not be done."""
    parser = argparse.ArgumentParser(
        prog="openpmd-gen", description="Make bindings and docs from the openPMD schemas."
    )
    parser.add_argument("--version", action="store_true", help="print the version of this tool")
    commands = parser.add_subparsers(metavar="COMMAND")
    for command in _COMMANDS:
        command.register(commands.add_parser)
    arguments = parser.parse_args(argv)
    if arguments.version:
        print(f"openpmd-gen {_own_version()}")
        return 0
    if "run" not in arguments:
        parser.print_help(sys.stderr)
        return 2
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # So is the collection at exit.
    sys.stdout = sys.stdout or io.StringIO()  # It is None if the caller has closed it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except SchemaError as error:
        lines = [printable(str(problem)) for problem in error.problems]
        count = f"{len(lines)} mistake{'s' * (len(lines) != 1)}"
        print(*lines, f"openpmd-gen: {count} in the schemas", sep="\n", file=sys.stderr)
    except GeneratorError as error:
        text = "\n".join(map(printable, str(error).split("\n")))
        print(f"openpmd-gen: {text}", file=sys.stderr)
    except OSError as error:  # Such as a full disk, or a reader of the output that has gone.
        if not isinstance(error, BrokenPipeError):
            print(f"openpmd-gen: {printable(str(error))}", file=sys.stderr)
        with suppress(OSError):
            sys.stdout.flush()
            return 2
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 2


def _own_version() -> str:
    from importlib import metadata  # Slow to import.

    try:
        return metadata.version("openpmd-schema")
    except metadata.PackageNotFoundError:
        return "unreleased"  # It runs from a checkout.
