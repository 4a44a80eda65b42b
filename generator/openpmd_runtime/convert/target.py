"""The output's names: what they imply, whether they are safe, and putting the files in place."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import OpenPMDWarning, StorageError, UsageError
from openpmd_runtime.formats import FORMATS, FileFormat, formats_for_name, open_store
from openpmd_runtime.formats.refusal import located
from openpmd_runtime.formats.writing import Mode
from openpmd_runtime.formats.writing.destination import Destination
from openpmd_runtime.formats.writing.protocol import NAME_TAKEN
from openpmd_runtime.formats.writing.signals import signals_deferred
from openpmd_runtime.report import printable
from openpmd_runtime.tree.discovery import Source
from openpmd_runtime.tree.files import Pattern, list_files, pattern_of
from openpmd_runtime.tree.numbered import NUMBER_MARK, with_number
from openpmd_runtime.tree.quirks.attributes import plain_spelling
from openpmd_runtime.tree.words import listed


class Target(NamedTuple):
    path: str
    format: FileFormat
    encoding: str
    """`file_based`, `group_based` or `variable_based`."""

    def name_of(self, digits: str) -> str:
        return with_number(self.path, digits)


def target_of(catalog: Catalog, path: str, encoding: str | None) -> Target:
    path = path.rstrip(os.sep)
    if "\0" in path:
        raise UsageError(f"{path!r} has a NUL, which no file's name can have")
    format, marks = formats_for_name(path)[0], NUMBER_MARK.findall(path)
    if len(marks) > 1 or NUMBER_MARK.search(os.path.dirname(path)):
        raise UsageError(f"{path!r} can have %T only once, and not in the name of a folder")
    if marks and len(marks[0]) > len("%099T"):
        raise UsageError(f"the padding {marks[0]} is too wide for the name of a file")
    implied = "file_based" if marks else "group_based"
    meanings = catalog.roles["encoding"].meanings
    roles = {plain_spelling(value): role for value, role in meanings.items()}
    role = implied if encoding is None else roles.get(plain_spelling(str(encoding)))
    if role is None:
        raise UsageError(f"there is no encoding {encoding!r}; known: {listed(meanings)}")
    if (role == "file_based") != bool(marks):
        demand = "cannot have" if marks else "needs"
        raise UsageError(f"for the encoding {encoding}, the name {path!r} {demand} %T")
    return Target(path, format, role)


def require_apart(source: Source, names: Sequence[str]) -> None:
    """Refuse to write over the input, into it, or among its files."""
    inputs = list(source.files)
    if any(map(os.path.exists, names)):
        inputs += (other for file in source.files for other in _files_behind(file))
    real = {Path(os.path.realpath(file)): file for file in inputs}
    around = {folder: file for path, file in real.items() for folder in path.parents}
    identities = {_identity(file): file for file in inputs}
    pattern = _pattern_of(source)
    for name in names:
        path = Path(os.path.realpath(name))
        file = next((real[each] for each in (path, *path.parents) if each in real), None)
        if not file and os.path.exists(path):
            file = around.get(path) or identities.get(_identity(name))
        if file:
            raise UsageError(f"writing {name!r} would change the input {file!r}; use another name")
        if pattern and pattern.number_in(_in_real_folder(name)) is not None:
            raise UsageError(f"{name!r} would join the input {source.label!r}; use another name")


def warn_of_others(target: Target, names: Sequence[str]) -> None:
    """Files that are not replaced stay, and readers will take them for part of the series."""
    with suppress(StorageError):
        matching = list_files(NUMBER_MARK.sub("%T", target.path)).files
        if others := sorted({*matching} - {*names}):
            text = f"{target.path} also matches files that were there before: {listed(others, 5)}"
            warnings.warn(printable(text), OpenPMDWarning, stacklevel=4)


@contextmanager
def staged(target: Target, names: Sequence[str], overwrite: bool) -> Iterator[dict[str, str]]:
    """A hidden name to write each file under. All get their real names once all are whole."""
    folder = Path(os.path.realpath(names[0])).parent
    new_folders = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    for name in names:
        if os.path.islink(os.path.realpath(name)):
            raise StorageError(name, "", "is a circular link")
        if os.path.exists(name) and not overwrite:
            raise StorageError(name, "", NAME_TAKEN)
    places: dict[str, Destination] = {}
    try:
        for name in names:
            with located(name, ""):
                mode: Mode = "overwrite" if overwrite else "create"
                places[name] = Destination(name, mode, target.format.index_file)
        with _in_real_names(places):
            yield {name: os.fspath(place.temporary) for name, place in places.items()}
        _publish(places)
    finally:
        with signals_deferred():
            for place in places.values():
                place.discard()
            for each in new_folders:
                with suppress(OSError):  # It holds the result.
                    each.rmdir()


@contextmanager
def _in_real_names(places: dict[str, Destination]) -> Iterator[None]:
    try:
        yield
    except StorageError as error:
        for name, place in places.items():
            if error.file == os.fspath(place.temporary):
                raise StorageError(name, error.path, error.cause) from None
        raise


def _publish(places: dict[str, Destination]) -> None:
    """If one fails, those that had a free name are taken back."""
    added: list[Destination] = []
    with signals_deferred():
        try:
            for name, place in places.items():
                is_new = not place.target.exists()
                with located(name, ""):
                    place.publish()
                added += [place] * is_new
        except StorageError:
            for place in added:
                with suppress(OSError):
                    place.target.replace(place.temporary)
            raise


def _files_behind(file: str) -> set[str]:
    with closing(open_store(file)) as store:
        return set(FORMATS[store.format].files_behind(store.root()))


def _pattern_of(source: Source) -> Pattern | None:
    if not source.numbers:
        return None
    declared = os.path.basename(source.label)
    return pattern_of(_in_real_folder(source.files[0]), source.numbers[0], declared)


def _in_real_folder(file: str) -> str:
    return os.path.join(os.path.realpath(os.path.dirname(file)), os.path.basename(file))


def _identity(file: str) -> tuple[int, int] | str:
    try:
        status = os.stat(file)
    except OSError:
        return file
    return status.st_dev, status.st_ino
