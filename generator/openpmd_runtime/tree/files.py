"""From a path, pattern, glob or folder to files, by their names alone."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from typing import IO, NamedTuple

from openpmd_runtime.errors import OpenPMDWarning, StorageError, UsageError
from openpmd_runtime.finding import printable
from openpmd_runtime.formats import SUFFIXES, is_store
from openpmd_runtime.formats.given import H5pyGroup, given_as, is_open_file, name_for
from openpmd_runtime.formats.refusal import os_cause
from openpmd_runtime.tree.numbered import NUMBER_MARK, as_number
from openpmd_runtime.tree.words import listed

PathLike = str | os.PathLike[str]
Openable = PathLike | IO[bytes] | H5pyGroup

_DIGITS = re.compile("[0-9]+")
_DEEPEST_SEARCH = 4
_DEEPEST_GLOB = 200
_TEXT_HEAD = 1 << 16
_ANY_SUFFIX = ".%E"
_WILDCARD = re.compile("[*?[]")
_BACKUP_ENDING = (
    r"(?i)(~|\.~\d+~|([._-](bak|backup|orig)|\.(old|save|part|partial|filepart|crdownload|te?mp))"
    r"([._-]?\d+)?|( -)? copy( \(?\d+\)?)?|_copy| \((\d+|(another )?copy( \d+)?)\))$"
)


class Pattern(NamedTuple):
    """The names of the files of a file-based series: what stands around the number."""

    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.before}%T{self.after}"

    def number_in(self, file: str) -> int | None:
        if not (file.startswith(self.before) and file.endswith(self.after)):
            return None
        return as_number(file[len(self.before) : len(file) - len(self.after)])


class Listing(NamedTuple):
    files: list[str]
    is_pattern: bool = False
    numbers: tuple[int, ...] = ()
    """For a pattern, the number in each file's name."""


def as_text(path: PathLike) -> str:
    try:
        text = os.fsdecode(path)
    except TypeError:
        hint = "; name several files by a %T pattern, a glob or their folder"
        cause = f"expected a path, not {type(path).__name__}"
        raise UsageError(cause + hint * isinstance(path, list | tuple)) from None
    return os.path.expanduser(text) if text[:1] == "~" and not os.path.lexists(text) else text


def as_input(source: Openable) -> str:
    """A path, or the name that stands for a file which the caller has opened."""
    return name_for(source) if is_open_file(source) else as_text(source)  # type: ignore[arg-type]


def named_by(path: str) -> str:
    """The path that a `.pmd` file holds, such as WarpX's `paraview.pmd`. Any other is itself."""
    if not (path.lower().endswith(".pmd") and os.path.isfile(path)) or is_store(path):
        return path
    try:
        with open(path, "rb") as stream:
            name = os.fsdecode(stream.readline(_TEXT_HEAD).strip())
    except OSError as error:
        raise StorageError(path, "", os_cause(error)) from None
    if not name or not name.isprintable() or name.lower().endswith(".pmd"):
        raise StorageError(path, "", "its first line has to name a series, such as data_%T.h5")
    return os.path.join(os.path.dirname(path), name)


def list_files(path: str) -> Listing:
    """At least one file, in natural order. A name that exists is never taken for a pattern."""
    if given := given_as(path):
        return Listing([given])
    path = named_by(path)
    try:
        if os.path.lexists(path):
            is_folder = os.path.isdir(path) and not is_store(path)
            listing = Listing(_in_folder(path) if is_folder else [path.rstrip(os.sep)])
            cause = f"this folder holds no openPMD file ({', '.join(SUFFIXES)})"
        elif NUMBER_MARK.search(path):
            listing, cause = (
                _matching(path.removesuffix(_ANY_SUFFIX)),
                "no file matches this pattern",
            )
        elif path.endswith(_ANY_SUFFIX) or _WILDCARD.search(path):
            listing, cause = Listing(_in_glob(path)), "no openPMD file matches this pattern"
        elif path.startswith("<") and path.endswith(">"):
            listing, cause = Listing([]), "this was an open file object, and is not open here"
        else:
            os.stat(path)
            listing, cause = Listing([]), "no such file or folder"
    except (OSError, ValueError) as error:
        culprit = error.filename if isinstance(error, PermissionError) else None
        raise StorageError(culprit or path, "", os_cause(error)) from None
    if not listing.files:
        raise StorageError(path, "", cause)
    return listing


def pattern_of(file: str, number: int | None, iteration_format: str | None) -> Pattern | None:
    """Which digits of a file's name count the iterations."""
    folder = file[: len(file) - len(os.path.basename(file))]
    stem = _stem(file[len(folder) :])
    runs = list(_DIGITS.finditer(stem))
    parts = NUMBER_MARK.split(iteration_format or "")
    if len(parts) == 2 and stem.startswith(parts[0]):
        declared = _DIGITS.match(stem, len(parts[0]))
        if declared and _stem(declared[0] + parts[1]) == stem[declared.start() :]:
            runs = [declared]
    best = [run for run in runs if as_number(run[0]) == number] or runs
    if not best:
        return None
    return Pattern(file[: len(folder) + best[-1].start()], file[len(folder) + best[-1].end() :])


def follows_format(file: str, iteration_format: str) -> bool:
    name = os.path.basename(file)
    regex = "[0-9]+".join(
        map(re.escape, NUMBER_MARK.split(iteration_format.removesuffix(_ANY_SUFFIX)))
    )
    return any(re.fullmatch(regex, text) for text in (name, os.path.splitext(name)[0]))


def natural_order(files: Iterable[str]) -> list[str]:
    return sorted(files, key=lambda file: _DIGITS.sub(lambda run: run[0].zfill(24), file))


def _stem(name: str) -> str:
    stem, suffix = os.path.splitext(name)
    return stem if suffix[1:2].isalpha() and not NUMBER_MARK.search(suffix) else name


def _matching(pattern: str) -> Listing:
    parts = NUMBER_MARK.split(pattern.rstrip(os.sep))
    folder, name = os.path.split("0".join(parts))
    if folder == os.path.dirname(parts[0]):
        prefix = parts[0][: len(parts[0]) - len(os.path.basename(parts[0]))]
        candidates = [prefix + entry for entry in os.listdir(folder or ".")]
    else:
        import glob

        candidates = glob.glob("[0-9]*".join(map(glob.escape, parts)) + "*")
    suffixes = "|".join(map(re.escape, SUFFIXES))
    ending = "" if name.lower().endswith(SUFFIXES) else f"(?:{suffixes})?"
    regex = re.compile("([0-9]+)".join(map(re.escape, parts)) + ending)
    width = int(NUMBER_MARK.findall(pattern)[-1][1:-1] or 0)
    numbers, as_asked = {}, set()
    for match in filter(None, map(regex.fullmatch, sorted(candidates))):
        if (number := as_number(match[regex.groups])) is not None:
            numbers[match.string] = number
            if len(match[1]) == width:
                as_asked.add(match.string)
    files = sorted(numbers, key=numbers.__getitem__)
    # Any padding is taken. The one that is asked for only settles a tie.
    if settled := {numbers[file] for file in as_asked}:
        files = [file for file in files if file in as_asked or numbers[file] not in settled]
    return Listing(files, True, tuple(map(numbers.__getitem__, files)))


def _in_glob(pattern: str) -> list[str]:
    stem = pattern.removesuffix(_ANY_SUFFIX)
    patterns = [pattern] if stem == pattern else [stem + suffix for suffix in SUFFIXES]
    found = [path for each in patterns for path in _expanded(each)]
    if not found:  # glob takes a folder that it may not list for an empty one.
        for folder in filter(os.path.isdir, _expanded(os.path.dirname(pattern) or ".")):
            os.listdir(folder)
    if files := _without_backups(_openpmd_files(found)):
        return natural_order(files)
    folders = _without_backups(list(filter(os.path.isdir, found)))
    return natural_order(dict.fromkeys(file for path in folders for file in _in_folder(path)))


def _expanded(pattern: str) -> list[str]:
    """What a glob matches. A name in it that exists, such as `run[1]`, stands for itself."""
    import glob

    folder, name = os.path.split(pattern.rstrip(os.sep) or pattern)
    if not _WILDCARD.search(pattern):
        return [pattern.rstrip(os.sep) or pattern] if os.path.lexists(pattern) else []
    if pattern.count(os.sep) > _DEEPEST_GLOB:
        raise ValueError(f"a pattern can be at most {_DEEPEST_GLOB} folders deep")
    found = []
    for above in _expanded(folder) if folder else [""]:
        if os.path.lexists(path := os.path.join(above, name)):
            found.append(path)
        else:
            found += glob.glob(os.path.join(glob.escape(above), name), recursive=True)
            found += [os.curdir] * (name == "**" and not above)
    here = os.curdir + os.sep
    plain = (path if pattern.startswith(here) else path.removeprefix(here) for path in found)
    return list(dict.fromkeys(path.rstrip(os.sep) for path in plain))


def _in_folder(folder: str, depth: int = 1) -> list[str]:
    """The files in a folder or, if it has none, in those below it."""
    entries = [os.path.join(folder, name) for name in os.listdir(folder) if name[0] != "."]
    files = _without_backups(_openpmd_files(entries))
    if not files and depth < _DEEPEST_SEARCH:
        below = (path for path in entries if os.path.isdir(path) and not os.path.islink(path))
        held = {path: found for path in below if (found := _in_folder(path, depth + 1))}
        files = [file for path in _without_backups(list(held)) for file in held[path]]
    return natural_order(files)


def _without_backups(paths: list[str]) -> list[str]:
    """Leave out, with a warning, what is named as a copy of the others or of their fellows."""
    ending, originals = re.compile(_BACKUP_ENDING), {}
    for path in paths:
        stem, suffix = os.path.splitext(path)
        if mark := ending.search(path, max(0, len(path) - 32)):
            originals[path] = path[: mark.start()]
        elif mark := ending.search(stem, max(0, len(stem) - 32)):
            originals[path] = stem[: mark.start()] + suffix
    if not originals:
        return paths
    families = {_DIGITS.sub("0", path) for path in paths if path not in originals}
    backups = {path for path, name in originals.items() if _DIGITS.sub("0", name) in families}
    if backups:
        names = listed(natural_order(backups))
        text = f"{names}: left out as a backup or an unfinished copy; give its name to open it"
        warnings.warn(printable(text), OpenPMDWarning, stacklevel=_callers_level())
    return [path for path in paths if path not in backups]


def _callers_level() -> int:
    """The first frame outside the runtime is that of the generated package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("openpmd_runtime"):
        level, frame = level + 1, frame.f_back
    return level + 1


def _openpmd_files(paths: Iterable[str]) -> list[str]:
    """Broken ones are kept, to be reported. Other programs' JSON and TOML files are not."""
    stores = [path for path in paths if is_store(path)]
    texts = {path for path in stores if path.lower().endswith((".json", ".toml"))}
    families: set[str] = set()
    for path in texts:
        if (family := _DIGITS.sub("0", path)) not in families and _mentions_attributes(path):
            families.add(family)
    return [path for path in stores if path not in texts or _DIGITS.sub("0", path) in families]


def _mentions_attributes(path: str) -> bool:
    try:
        with open(path, "rb") as stream:
            head = stream.read(_TEXT_HEAD).replace(b"\0", b"")
    except OSError:
        return True
    return re.search(rb"\battributes\b|openPMD", head) is not None
