"""The reports of `openpmd-gen diff`.

The comparison itself is in `resolve/compare/`, because the reference needs it too.
"""

from openpmd_gen.resolve.compare import Change, Difference, compare, compare_models

__all__ = ["Change", "Difference", "compare", "compare_models"]
