"""`openpmd-gen export`."""

import argparse
import os
import sys
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.export import export


def register(add_parser: AddParser) -> None:
    parser = add_parser("export", help="write the resolved model as JSON")
    parser.add_argument(
        "--out", metavar="FILE", type=Path, help="write this file (default: standard output)"
    )
    add_schema_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    out: Path | None = arguments.out
    if out and out.suffix.lower() in (".yaml", ".yml"):
        raise GeneratorError(f"{out} is named like a schema file; the export is JSON")
    text = export(load_model(arguments.schema, proposals=arguments.proposal))
    if out is None:
        sys.stdout.write(text)
        return 0
    try:
        _write_whole(out, text.encode())
    except OSError as error:
        raise GeneratorError(f"cannot write {out}: {error.strerror}") from error
    return 0


def _write_whole(path: Path, content: bytes) -> None:
    if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
        path.write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(content)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
