"""The way from a file's own version of the standard to the one that is wanted."""

from collections.abc import Sequence
from itertools import pairwise

from openpmd_runtime.convert.downgrade import earlier_dialect
from openpmd_runtime.convert.source import InputFile
from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import UnsupportedError
from openpmd_runtime.spec import Version


def dialects_on_the_way(
    entry: InputFile, wanted: Version | None, added: Sequence[str]
) -> list[Dialect]:
    """The file's own dialect, and then one for each version up to or back to `wanted`."""
    way, catalog = [entry.dialect], entry.dialect.catalog
    start, end = map(catalog.versions.index, (way[0].version, wanted or way[0].version))
    indices = range(start, end + 1) if start <= end else range(start, end - 1, -1)
    for here, there in pairwise(indices):
        later, version = catalog.versions[max(here, there)], catalog.versions[there]
        if not any(step.do == "set_version" for step in later.upgrade):
            cause = f"the schemas have no steps that upgrade a file to {later.number}"
            raise UnsupportedError(entry.file, "", cause + ", and so none to undo" * (there < here))
        if there > here:
            way.append(catalog.dialect(version.number, way[-1].names))
        else:
            way.append(earlier_dialect(entry.file, way[-1], version, added))
    return way


def leads_back(way: Sequence[Dialect]) -> bool:
    versions = way[0].catalog.versions
    return versions.index(way[-1].version) < versions.index(way[0].version)
