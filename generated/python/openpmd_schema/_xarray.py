# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The xarray engine of this package. An entry point in the group xarray.backends can name it."""

from openpmd_runtime.readers.engine import SeriesEngine

from ._catalog import CATALOG


class Engine(SeriesEngine):
    catalog = CATALOG
