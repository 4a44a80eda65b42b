"""Checks that schemas name with `function`, and that read arrays.

Each reads a part at a time, expands no constant, and says nothing where another rule has the cause.
"""

from openpmd_runtime.validation.deep.arrays import data_has_values, data_is_readable, data_is_real
from openpmd_runtime.validation.deep.boxes import patches_contain_cells, patches_contain_particles
from openpmd_runtime.validation.deep.cells import positions_lie_in_cells
from openpmd_runtime.validation.deep.elements import Elements
from openpmd_runtime.validation.deep.ids import ids_are_unique, ids_are_unique_in_species
from openpmd_runtime.validation.deep.ranges import patches_cover_particles

__all__ = [
    "Elements",
    "data_has_values",
    "data_is_readable",
    "data_is_real",
    "ids_are_unique",
    "ids_are_unique_in_species",
    "patches_contain_cells",
    "patches_contain_particles",
    "patches_cover_particles",
    "positions_lie_in_cells",
]
