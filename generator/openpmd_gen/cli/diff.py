"""`openpmd-gen diff`."""

import argparse
import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.diff import Difference, compare, compare_models, report
from openpmd_gen.load.files import load
from openpmd_gen.model import BASE, Model, Schema
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.resolve import load_model
from openpmd_gen.resolve.selection import select

_FORMATS = {"text": report.as_text, "markdown": report.as_markdown, "json": report.as_json}


def register(add_parser: AddParser) -> None:
    parser = add_parser("diff", help="show what changed between two schemas, and whom it breaks")
    what = "a version (2.0.0), an extension (NAME or NAME@1.1.0), or a schema folder or file"
    parser.add_argument("old", metavar="OLD", nargs="?", help=what)
    parser.add_argument("new", metavar="NEW", nargs="?", help="the same, for the other side")
    parser.add_argument("--format", choices=_FORMATS, default="text", help="(default: text)")
    add_schema_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    differences = _differences(*_sides(arguments))
    print(_FORMATS[arguments.format](differences))
    return int(any(difference.changes for difference in differences))


def _sides(arguments: argparse.Namespace) -> tuple[Schema | Model, Schema | Model]:
    """The old side is without the proposals, unless it is one of them."""
    extra, proposals = arguments.schema, arguments.proposal
    adopted = cache(lambda: load_model(extra))
    proposed = cache(lambda: load_model(extra, proposals=proposals)) if proposals else adopted
    if arguments.old is None and proposals:
        return adopted(), proposed()
    if arguments.new is None:
        raise GeneratorError("diff needs OLD and NEW, or else only --proposal NAME")
    try:
        old = _side(arguments.old, adopted, extra)
    except GeneratorError:
        if not proposals:
            raise
        old = _side(arguments.old, proposed, extra)
    return old, _side(arguments.new, proposed, extra)


def _side(name: str, own: Callable[[], Model], extra: Sequence[Path]) -> Schema | Model:
    """A schema's name wins over a path that is spelt alike."""
    if os.sep in name or name.lower().endswith((".yaml", ".yml")):
        return _model_at(Path(name), extra)
    model = own()
    try:
        return select(model, name)
    except GeneratorError:
        if not os.path.exists(name):
            raise
    return _model_at(Path(name), extra)


def _model_at(path: Path, extra: Sequence[Path]) -> Model:
    """A path without a base standard of its own adds to ours."""
    schemas = load([path]).schemas.values()
    bases = (schema.tree for schema in schemas if schema.name == BASE)
    if any(tree.get("extends") is None and not tree.get("amends") for tree in bases):
        return load_model(extra, folder=path)
    return load_model([*extra, path])


def _differences(old: Schema | Model, new: Schema | Model) -> Sequence[Difference]:
    if isinstance(old, Schema):
        return [compare(old, new if isinstance(new, Schema) else select(new, old.name))]
    if isinstance(new, Schema):
        return [compare(select(old, new.name), new)]
    # A proposed extension is shown with all that it adds to the standard.
    return [
        compare(each.new.builds_on[0], each.new)
        if each.old is None and each.new and each.new.proposals and each.new.builds_on
        else each
        for each in compare_models(old, new)
    ]
