"""The engine behind `xarray.open_dataset(path, engine="openpmd")`."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, ClassVar

import xarray
from xarray.backends import BackendEntrypoint

from openpmd_runtime.dialect import Catalog

if TYPE_CHECKING:
    from openpmd_runtime.readers.stacking import Survey

__all__ = ["SeriesEngine"]

_DECODERS = (
    "concat_characters",
    "decode_coords",
    "decode_timedelta",
    "decode_times",
    "mask_and_scale",
    "use_cftime",
)
"""xarray's options for the conventions of netCDF, which have no effect here."""


class SeriesEngine(BackendEntrypoint):
    """Opens the meshes of an openPMD series, lazily and in SI, with a time axis.

    `meshes` and `iterations` select what is opened. `collocate` interpolates staggered components
    to one grid. `standard` and `extension` are those of `open`. Any other keyword takes the place
    of a broken attribute of the meshes, as in `coordinates`.
    """

    catalog: ClassVar[Catalog]
    description = "Open the meshes of an openPMD series"
    open_dataset_parameters = ("filename_or_obj", "drop_variables")
    supports_groups = True

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        """Only names that no other engine could claim."""
        name = (
            os.fsdecode(filename_or_obj) if isinstance(filename_or_obj, str | os.PathLike) else ""
        )
        return name.endswith(".pmd") or "%T" in name

    def open_dataset(self, filename_or_obj: Any, **options: Any) -> xarray.Dataset:
        with self._survey(filename_or_obj, **options) as survey:
            dataset: xarray.Dataset = survey.dataset()
        dataset.set_close(survey.series.close)
        return dataset

    def open_groups_as_dict(
        self, filename_or_obj: Any, **options: Any
    ) -> dict[str, xarray.Dataset]:
        with self._survey(filename_or_obj, **options) as survey:
            groups = {"/": xarray.Dataset(), **survey.groups()}
        for dataset in groups.values():
            dataset.set_close(survey.series.close)
        return groups

    def open_datatree(self, filename_or_obj: Any, **options: Any) -> xarray.DataTree:
        """A node for each mesh. One whose shape changes has a node for each run of iterations."""
        groups = self.open_groups_as_dict(filename_or_obj, **options)
        tree = xarray.DataTree.from_dict(groups)
        tree.set_close(groups["/"].close)
        return tree

    @contextmanager
    def _survey(
        self,
        path: Any,
        *,
        drop_variables: str | Iterable[str] | None = None,
        meshes: str | Iterable[str] | None = None,
        iterations: Iterable[int] | slice | None = None,
        collocate: bool = False,
        standard: str | None = None,
        extension: str | Iterable[str] = (),
        **others: Any,
    ) -> Iterator["Survey"]:
        """The series stays open after the block, unless that fails."""
        # xarray imports every engine whenever it opens a file, so this module imports little.
        from openpmd_runtime.readers.series import open_any
        from openpmd_runtime.readers.stacking import Survey

        attributes = {name: value for name, value in others.items() if name not in _DECODERS}
        series = open_any(self.catalog, path, standard, extension, False)
        try:
            survey = Survey(series, collocate, attributes)
            survey.add(meshes, iterations, drop_variables)
            yield survey
        except BaseException:
            series.close()
            raise
