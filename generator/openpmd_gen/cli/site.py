"""`openpmd-gen site`."""

import argparse
from pathlib import Path

from openpmd_gen.cli import AddParser, add_schema_option
from openpmd_gen.cli.generate import package_name
from openpmd_gen.load.locations import default_folder
from openpmd_gen.model.problems import GeneratorError, printable
from openpmd_gen.output.folder import MANIFEST, write_tree
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import DEFAULT_PACKAGE
from openpmd_gen.targets.templating import Templates


def register(add_parser: AddParser) -> None:
    parser = add_parser("site", help="build the reference and the manual as a static web site")
    add_schema_option(parser)
    parser.add_argument(
        "--templates", metavar="DIR", type=Path, help="templates that replace or add to ours"
    )
    parser.add_argument(
        "--package",
        metavar="NAME",
        type=package_name,
        default=DEFAULT_PACKAGE,
        help="the Python package that the pages name (default: %(default)s)",
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        default=Path("site"),
        help="a new or empty folder, or an earlier site (default: %(default)s)",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from openpmd_gen.site import build_site

    out = _destination(arguments.out)
    model = load_model(arguments.schema, proposals=arguments.proposal)
    templates = Templates(arguments.templates)
    site = build_site(model, arguments.package, templates, default_folder("docs"))
    files = {f"{out.name}/{name}": content for name, content in site.files.items()}
    write_tree(out.parent, files, [out.name])
    if site.unlinked:
        print(printable(f"not on the site, so named without a link: {', '.join(site.unlinked)}"))
    count = sum(name.endswith(".html") for name in site.files)
    print(printable(f"{arguments.out}: {count} pages"))
    return 0


def _destination(out: Path) -> Path:
    """Hidden files, and the CNAME of a custom domain, may wait in a folder for its first site."""
    try:
        names = [item.name for item in out.iterdir()] if out.exists() else []
        resolved = out.resolve()
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", error)
        raise GeneratorError(f"cannot write the site to {out}: {cause}") from error
    if MANIFEST not in names and any(name[0] != "." and name != "CNAME" for name in names):
        raise GeneratorError(
            f"{out} is not empty, and holds no earlier site. Choose another --out."
        )
    if MANIFEST in names and "index.html" not in names:
        raise GeneratorError(f"{out} holds other generated files. Choose another --out.")
    return resolved
