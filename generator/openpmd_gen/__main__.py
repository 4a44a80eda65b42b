"""`python -m openpmd_gen` is `openpmd-gen`."""

import sys

from openpmd_gen.cli.main import main

sys.exit(main())
