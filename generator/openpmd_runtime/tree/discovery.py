"""Sort the files that a path gives into series, opening as few of them as possible."""

import os
from contextlib import closing
from typing import NamedTuple

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.errors import ContentError, LocatedError, OpenPMDError
from openpmd_runtime.formats import SUFFIXES, open_store
from openpmd_runtime.tree.files import Listing, Pattern, list_files, named_by, pattern_of
from openpmd_runtime.tree.identify import declared_version
from openpmd_runtime.tree.numbered import iterations_of
from openpmd_runtime.tree.roots import encoding_of, plain_root
from openpmd_runtime.tree.words import listed


class Source(NamedTuple):
    """One series: a single file, or a file for each number."""

    label: str
    files: list[str]
    numbers: tuple[int, ...] = ()


def find_series(catalog: Catalog, path: str) -> Source:
    """The one series that a path gives. Several are an error that lists them."""
    sources = all_series(catalog, path)
    if len(sources) > 1:
        names = listed((source.label for source in sources), 30)
        raise ContentError(path, "", f"this holds {len(sources)} series; open one of them: {names}")
    return sources[0]


def all_series(catalog: Catalog, path: str) -> list[Source]:
    path = named_by(path)
    listing = list_files(path)
    if listing.is_pattern:
        return _of_pattern(path, listing)
    if listing.files in ([path], [path.rstrip(os.sep)]):
        return [Source(path, listing.files)]
    sources: dict[str, Source] = {}
    failures: dict[str, OpenPMDError] = {}
    waiting = dict.fromkeys(listing.files)
    for file in listing.files:
        if file not in waiting:
            continue
        try:
            pattern = _pattern_in(catalog, file)
        except LocatedError as error:
            failures[file] = error
            continue
        found = [(pattern.number_in(f), f) for f in waiting] if pattern else []
        pairs = sorted((number, name) for number, name in found if number is not None)
        numbers, files = tuple(n for n, _ in pairs), [name for _, name in pairs]
        for name in files:
            del waiting[name]
            sources.pop(name, None)  # It seemed to stand alone, but is named as one of these.
        sources[file] = Source(str(pattern), files, numbers) if pairs else Source(file, [file])
    if not sources:
        raise next(iter(failures.values()))
    return list(sources.values())


def _of_pattern(path: str, listing: Listing) -> list[Source]:
    """A pattern without a suffix can match the same series in several formats."""
    if path.lower().endswith(SUFFIXES):
        return [Source(path, listing.files, listing.numbers)]
    by_suffix: dict[str, list[tuple[int, str]]] = {}
    for number, file in zip(listing.numbers, listing.files, strict=True):
        suffix = file[file.rfind(".") :]
        by_suffix.setdefault(suffix if suffix[1:2].isalpha() else "", []).append((number, file))
    return [
        Source(
            path if len(by_suffix) == 1 else path.removesuffix(".%E") + suffix,
            [file for _, file in pairs],
            tuple(number for number, _ in pairs),
        )
        for suffix, pairs in by_suffix.items()
    ]


def _pattern_in(catalog: Catalog, file: str) -> Pattern | None:
    """How the other files of this one's series are named, if it has others."""
    with closing(open_store(file)) as store:
        root = plain_root(store, catalog.dialect(declared_version(catalog, store)[0].number))
        if encoding_of(root) != "file_based":
            return None
        number = next(iter(iterations_of(root).numbers), None)
        return pattern_of(file, number, root.value(root.form.role("iteration_format").name))
