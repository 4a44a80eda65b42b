"""Telling a BP folder, and its version, by the header of its index."""

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.file_format import Evidence, Sample

BP_INDEX = "md.idx"
BP_INDEX_HEADER = 64

_VERSION_AT = 37


def recognise(format: str, sample: Sample) -> Evidence:
    if sample.index_file != BP_INDEX:
        if sample.suffix == ".bp":
            cause = "unknown format: this is no BP folder, and BP3 files are not supported"
            raise StorageError(sample.file, "", cause)
        return Evidence.NONE
    if len(sample.head) < BP_INDEX_HEADER:
        cause = f"{BP_INDEX} is truncated, or no step has been written yet"
        raise StorageError(sample.file, "", cause)
    is_ours = sample.head.startswith(b"ADIOS-BP") and f"bp{sample.head[_VERSION_AT]}" == format
    return Evidence.CONTENT if is_ours else Evidence.NONE
