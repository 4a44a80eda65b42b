"""`openpmd-gen generate`."""

import argparse
import sys
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.model.names import is_identifier
from openpmd_gen.model.problems import printable
from openpmd_gen.output.folder import compare_tree, write_tree
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import DEFAULT_PACKAGE, render, roots
from openpmd_gen.targets.templating import Templates

_NEEDED_BY_BINDINGS = {"h5py", "numpy", "openpmd_gen", "openpmd_runtime", *sys.stdlib_module_names}


def register(add_parser: AddParser) -> None:
    parser = add_parser("generate", help="write the Python package, the reference and more")
    parser.add_argument(
        "--check", action="store_true", help="write nothing; exit with 1 if the output is stale"
    )
    add_schema_option(parser)
    parser.add_argument(
        "--templates", metavar="DIR", type=Path, help="templates that replace or add to ours"
    )
    parser.add_argument(
        "--only",
        metavar="FOLDER",
        type=lambda name: name.rstrip("/"),
        action="append",
        default=[],
        help="write only this folder: python, docs, jsonschema or one of yours; may be repeated",
    )
    parser.add_argument(
        "--package",
        metavar="NAME",
        type=package_name,
        default=DEFAULT_PACKAGE,
        help="the name of the Python package (default: %(default)s)",
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("generated"),
        help="write DIR/python/NAME, DIR/docs and the other folders (default: %(default)s)",
    )
    parser.set_defaults(run=run)


def package_name(name: str) -> str:
    if not is_identifier(name):
        raise argparse.ArgumentTypeError(f"{name!r} cannot be imported; use letters, digits and _")
    if name in _NEEDED_BY_BINDINGS:
        raise argparse.ArgumentTypeError(f"{name!r} would hide a module of that name")
    return name


def run(arguments: argparse.Namespace) -> int:
    out, package = arguments.out, arguments.package
    files = render(
        load_model(arguments.schema, proposals=arguments.proposal),
        package,
        Templates(arguments.templates),
        arguments.only,
    )
    changes = (compare_tree if arguments.check else write_tree)(out, files, roots(files, package))
    shown = printable(str(out))
    if not changes:
        print(f"{shown} is up to date")
    elif arguments.check:
        kinds = {"missing": changes.added, "outdated": changes.changed, "stale": changes.removed}
        for kind, names in kinds.items():
            print(*(f"{kind:9}{shown}/{name}\n" for name in names), sep="", end="")
        print(f"{shown} is not what the schemas give; run openpmd-gen generate")
        return 1
    else:
        counts = map(len, (changes.added, changes.changed, changes.removed))
        print("{}: {} added, {} changed, {} removed".format(shown, *counts))
    return 0
