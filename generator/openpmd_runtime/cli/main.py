"""Parse the command line, and turn errors into messages and an exit status."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress

from openpmd_runtime import NAME, VERSION
from openpmd_runtime.cli import convert, example, explain, set_attributes, show, validate
from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import OpenPMDError, OpenPMDWarning
from openpmd_runtime.report import printable

__all__ = ["main"]
"""What generated code may import. Packages that users have generated rely on these names."""

_COMMANDS = (validate, show, explain, example, convert, set_attributes)


def main(catalog: Catalog, argv: Sequence[str] | None = None) -> int:
    """Exit with 0 if all is well, 1 for findings, and 2 if the job could not be done."""
    is_ours = catalog.package == "openpmd_schema"
    program = "openpmd-schema" if is_ours else f"python -m {catalog.package}"
    parser = argparse.ArgumentParser(prog=program, description="Check and inspect openPMD data.")
    parser.set_defaults(catalog=catalog)
    parser.add_argument("--version", action="store_true", help="print the version of this tool")
    commands = parser.add_subparsers(metavar="COMMAND")
    for command in _COMMANDS:
        command.register(commands.add_parser)
    arguments = parser.parse_args(argv)
    if arguments.version:
        print(NAME, VERSION)
        return 0
    if "run" not in arguments:
        parser.print_help(sys.stderr)
        return 2
    sys.stdout = sys.stdout or io.StringIO()  # It is None if the caller has closed it.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(action="always", category=OpenPMDWarning):
            warnings.showwarning = _show_warning
            status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except OpenPMDError as error:
        print(f"{program}:", "\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
    except OSError as error:  # Such as a full disk, or a reader of the output that has gone.
        if not isinstance(error, BrokenPipeError):
            print(f"{program}: {printable(str(error))}", file=sys.stderr)
        with suppress(OSError):
            sys.stdout.flush()
            return 2
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 2


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    print(f"warning: {printable(str(message))}", file=sys.stderr)
