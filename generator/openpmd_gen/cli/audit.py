"""`openpmd-gen audit`."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.model.problems import GeneratorError, printable


def register(add_parser: AddParser) -> None:
    parser = add_parser("audit", help="show where a text of the standard and a schema differ")
    parser.add_argument("text", metavar="TEXT.md", type=Path, help="the text, in Markdown")
    parser.add_argument(
        "--against",
        metavar="NAME",
        help="a version such as 2.0.0, an extension as NAME or NAME@VERSION, or a proposal "
        "(default: the schema that fits the text best)",
    )
    modes = parser.add_mutually_exclusive_group()
    modes.add_argument(
        "--since", metavar="OLD.md", type=Path, help="list only what changed since this edition"
    )
    modes.add_argument(
        "--new", action="store_true", help="print a first schema for the text of a new extension"
    )
    parser.add_argument(
        "--standard", metavar="V", help="the version of the standard to read an extension under"
    )
    parser.add_argument(
        "--verbose",
        action="store_true",
        help="also list the sentences with must, shall or required that were matched",
    )
    add_schema_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_gen.audit.commands import Auditing

    if arguments.new and arguments.against and arguments.standard:
        raise GeneratorError("with --new, --against and --standard say the same; give one of them")
    auditing = Auditing(arguments.schema, arguments.proposal, arguments.against, arguments.standard)
    if arguments.new:
        _print(auditing.first_schema(arguments.text))
        return 0
    if arguments.since:
        lines, has_findings = auditing.editions(arguments.since, arguments.text)
    else:
        lines, has_findings = auditing.differences(arguments.text, verbose=arguments.verbose)
    _print(lines)
    return int(has_findings)


def _print(lines: Iterable[str]) -> None:
    print(*map(printable, lines), sep="\n")
