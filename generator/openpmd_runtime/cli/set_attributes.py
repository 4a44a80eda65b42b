"""`openpmd-schema set`."""

import argparse

from openpmd_runtime.cli import AddParser, add_dialect_options
from openpmd_runtime.errors import UsageError


def register(add_parser: AddParser) -> None:
    parser = add_parser("set", help="change attributes in place, without copying any array")
    parser.add_argument("path", metavar="PATH", help="a file, %%T pattern, glob or folder")
    parser.add_argument(
        "settings",
        metavar="/OBJECT/NAME=VALUE",
        nargs="+",
        help="* matches any name of an object; separate the items of an array by commas",
    )
    add_dialect_options(parser, "judge by this version", "also apply this extension")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_runtime.convert.in_place import Spelled, set_attributes

    values: dict[str, Spelled] = {}
    for setting in arguments.settings:
        key, equals, text = setting.partition("=")
        if not equals:
            raise UsageError(f"{setting!r} has no value; write /OBJECT/NAME=VALUE")
        if values.setdefault(key, Spelled(text)).text != text:
            raise UsageError(f"{key} is given two values")
    changes = set_attributes(
        arguments.catalog,
        arguments.path,
        values,
        standard=arguments.standard,
        extensions=arguments.extension,
    )
    print("\n".join(map(str, changes)) or "nothing to change: the attributes have these values")
    return 0
