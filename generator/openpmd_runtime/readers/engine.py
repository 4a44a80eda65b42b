"""The engine behind `xarray.open_dataset(path, engine="openpmd")`."""

from typing import ClassVar

from xarray.backends import BackendEntrypoint

from openpmd_runtime.dialect import Catalog

__all__ = ["SeriesEngine"]


class SeriesEngine(BackendEntrypoint):
    catalog: ClassVar[Catalog]
