# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The command line of this package."""

import sys
from collections.abc import Sequence

from openpmd_runtime.cli.main import main as run

from ._catalog import CATALOG


def main(argv: Sequence[str] | None = None) -> int:
    return run(CATALOG, argv)


if __name__ == "__main__":
    sys.exit(main())
