"""`python -m openpmd_gen` is `openpmd-gen`."""

import sys

from openpmd_gen.cli import main

sys.exit(main())
