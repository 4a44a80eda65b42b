"""`openpmd-gen audit`."""

import argparse
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.model.problems import printable


def register(add_parser: AddParser) -> None:
    parser = add_parser("audit", help="show where a text of the standard and a schema differ")
    parser.add_argument("text", metavar="TEXT.md", type=Path, help="the text, in Markdown")
    parser.add_argument(
        "--against",
        metavar="NAME",
        required=True,
        help="a version such as 2.0.0, or an extension as NAME or NAME@VERSION",
    )
    add_schema_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_gen.audit.findings import audit
    from openpmd_gen.audit.report import report
    from openpmd_gen.resolve import load_model
    from openpmd_gen.resolve.selection import select

    schema = select(load_model(arguments.schema, proposals=arguments.proposal), arguments.against)
    result = audit(arguments.text, schema)
    print(*map(printable, report(result, str(arguments.text), schema)), sep="\n")
    return 1 if result.differences else 0
