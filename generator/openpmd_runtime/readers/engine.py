"""The engine behind `xarray.open_dataset(path, engine="openpmd")`."""

import os
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

import xarray
from xarray.backends import BackendEntrypoint

from openpmd_runtime.dialect import Catalog

__all__ = ["SeriesEngine"]

Names = str | Iterable[str] | None
Numbers = Iterable[int] | slice | None


class SeriesEngine(BackendEntrypoint):
    """Opens the meshes of an openPMD series, lazily and in SI, with a time axis.

    `meshes` and `iterations` select what is opened. `collocate` interpolates staggered components
    to one grid. `standard` and `extension` are those of `open`.
    """

    catalog: ClassVar[Catalog]
    description = "Open the meshes of an openPMD series"
    supports_groups = True

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        """Only names that no other engine could claim."""
        name = (
            os.fsdecode(filename_or_obj) if isinstance(filename_or_obj, str | os.PathLike) else ""
        )
        return name.endswith(".pmd") or "%T" in name

    def open_dataset(
        self,
        filename_or_obj: Any,
        *,
        drop_variables: Names = None,
        meshes: Names = None,
        iterations: Numbers = None,
        collocate: bool = False,
        standard: str | None = None,
        extension: str | Iterable[str] = (),
    ) -> xarray.Dataset:
        from openpmd_runtime.readers.stacking import Survey

        survey = Survey(self._open(filename_or_obj, standard, extension))
        with survey.closing_on_error():
            survey.add(meshes, iterations, drop_variables)
            return _closing(survey.dataset(collocate), survey.series.close)  # type: ignore[no-any-return]

    def open_groups_as_dict(
        self,
        filename_or_obj: Any,
        *,
        drop_variables: Names = None,
        meshes: Names = None,
        iterations: Numbers = None,
        collocate: bool = False,
        standard: str | None = None,
        extension: str | Iterable[str] = (),
    ) -> dict[str, xarray.Dataset]:
        from openpmd_runtime.readers.stacking import Survey

        survey = Survey(self._open(filename_or_obj, standard, extension))
        with survey.closing_on_error():
            survey.add(meshes, iterations, drop_variables)
            groups = {"/": xarray.Dataset(), **survey.groups(collocate)}
        return {path: _closing(each, survey.series.close) for path, each in groups.items()}

    def open_datatree(self, filename_or_obj: Any, **options: Any) -> xarray.DataTree:
        """A node for each mesh. One whose shape changes has a node for each run of iterations."""
        groups = self.open_groups_as_dict(filename_or_obj, **options)
        tree: xarray.DataTree = _closing(xarray.DataTree.from_dict(groups), groups["/"].close)
        return tree

    def _open(self, path: Any, standard: str | None, extension: str | Iterable[str]) -> Any:
        # xarray imports every engine whenever it opens a file, so this one imports little.
        from openpmd_runtime.readers.series import open_any

        return open_any(self.catalog, path, standard, extension, False)


def _closing(holder: Any, close: Callable[[], None]) -> Any:
    holder.set_close(close)
    return holder
