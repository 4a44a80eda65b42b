"""What differs between two schemas, whom it breaks, and the version step that it demands."""

from openpmd_gen.resolve.compare.changes import PARTIES, PRESENCE, Change, Difference
from openpmd_gen.resolve.compare.schemas import compare, compare_models

__all__ = ["PARTIES", "PRESENCE", "Change", "Difference", "compare", "compare_models"]
