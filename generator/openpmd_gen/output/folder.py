"""Bring a folder in line with the generated files, touching only what is ours.

Each root holds a manifest that lists the files generated into it. The root `.` stands for
the files that lie directly in the output folder.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.output.transaction import Transaction, locked

MANIFEST = ".openpmd-gen-manifest"
_MANIFEST_HEADER = "# openpmd-gen wrote these files. It replaces and removes no others."


@dataclass(frozen=True)
class Changes:
    """Sorted paths, relative to the output folder. Manifests count as files."""

    added: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed)


def compare_tree(out: Path, files: Mapping[str, str | bytes], roots: Sequence[str]) -> Changes:
    """What `write_tree` would do, or the error with which it would refuse."""
    with _reporting("read", out):
        return _compare(out, _contents(files, roots), roots)


def write_tree(out: Path, files: Mapping[str, str | bytes], roots: Sequence[str]) -> Changes:
    """Write `files` and remove stale ones from `roots`: all of it, or nothing."""
    contents = _contents(files, roots)
    with _reporting("write", out), locked(out):
        changes = _compare(out, contents, roots)
        # Manifests go last, so that a killed run still knows the files that it had yet to remove.
        written = sorted(changes.added + changes.changed, key=lambda name: name.endswith(MANIFEST))
        with Transaction([out / root for root in roots]) as transaction:
            for name in changes.removed:
                transaction.remove(out / name)
            for name in written:
                transaction.write(out / name, contents[name])
        for name in (*written, *changes.removed):
            _drop_bytecode(out / name)
        for name in changes.removed:
            _prune((out / name).parent)
    return changes


@contextmanager
def _reporting(verb: str, out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place, cause = error.filename or out, error.strerror or error
        raise GeneratorError(f"cannot {verb} {place}: {cause}. Nothing was changed.") from error


def _contents(files: Mapping[str, str | bytes], roots: Sequence[str]) -> dict[str, bytes]:
    """Every file's bytes, manifests included."""
    by_lower: dict[str, str] = {}
    for name in files:
        if not any(_is_inside(name, root) for root in roots):
            raise GeneratorError(f"{name!r} is not a plain path inside {' or '.join(roots)}.")
        if (twin := by_lower.setdefault(name.casefold(), name)) != name:
            raise GeneratorError(f"{twin} and {name} would be one file on macOS and Windows.")
    contents = {k: text.encode() if isinstance(text, str) else text for k, text in files.items()}
    for root in roots:
        if root != "." and not _is_plain(root):
            raise GeneratorError(f"{root!r} is not a plain path inside the output folder.")
        lines = [_MANIFEST_HEADER, *sorted(name for name in files if _is_inside(name, root)), ""]
        contents[_manifest_of(root)] = "\n".join(lines).encode()
    return contents


def _is_plain(name: str) -> bool:
    odd_part = any(part in ("", ".", "..") for part in name.split("/"))
    return name.isprintable() and not odd_part and "\\" not in name and ":" not in name


def _is_inside(name: str, root: str) -> bool:
    return _is_plain(name) and ("/" not in name if root == "." else name.startswith(f"{root}/"))


def _manifest_of(root: str) -> str:
    return PurePosixPath(root, MANIFEST).as_posix()


def _compare(out: Path, contents: Mapping[str, bytes], roots: Sequence[str]) -> Changes:
    ours = {name for root in roots for name in _generated_before(out, root)}
    stale = ours - contents.keys()
    added, changed, obstacles = [], [], set()
    for name, content in sorted(contents.items()):
        path = out / name
        root = next(root for root in roots if _is_inside(name, root))
        if blocker := _blocker(out, root, name):
            if blocker not in stale:
                obstacles.add(blocker)
            added.append(name)
        elif not path.exists() or _goes_with(stale, out, name):
            added.append(name)
        elif not path.is_file():
            obstacles.add(name)
        elif path.read_bytes() != content:
            if name not in ours:
                obstacles.add(name)
            changed.append(name)
    if obstacles:
        raise GeneratorError(
            "these are in the way, and no manifest lists them as generated:\n"
            + "".join(f"  {out / name}\n" for name in sorted(obstacles))
            + "Move or delete them, or choose another folder with --out. Nothing was changed."
        )
    return Changes(tuple(added), tuple(changed), tuple(sorted(stale)))


def _generated_before(out: Path, root: str) -> list[str]:
    """The listed files that still exist. Anyone may have edited the list."""
    manifest = out / root / MANIFEST
    if manifest.is_symlink() or not manifest.is_file():
        return []
    listed = manifest.read_text(encoding="utf-8", errors="replace").splitlines()
    return [
        name
        for name in (_manifest_of(root), *listed)
        if _is_inside(name, root) and not _blocker(out, root, name) and (out / name).is_file()
    ]


def _blocker(out: Path, root: str, name: str) -> str | None:
    """The first link below the root, or file in place of a folder, on the way to `name`."""
    for step in map(str, reversed(PurePosixPath(name).parents)):
        path = out / step
        if (len(step) > len(root) and path.is_symlink()) or (path.exists() and not path.is_dir()):
            return step
    return name if (out / name).is_symlink() else None


def _goes_with(stale: set[str], out: Path, name: str) -> bool:
    """Whether removing the stale files frees a name that is now taken."""
    path = out / name
    if path.is_dir():
        held = [item for item in path.rglob("*") if item.is_symlink() or not item.is_dir()]
        return bool(held) and all(item.relative_to(out).as_posix() in stale for item in held)
    # Where the file system ignores case, a renamed file still answers to its new name.
    return any(old.casefold() == name.casefold() and path.samefile(out / old) for old in stale)


def _drop_bytecode(source: Path) -> None:
    """Python trusts bytecode whose source has the same size and second."""
    cache = source.parent / "__pycache__"
    if source.suffix == ".py" and not cache.is_symlink():
        with suppress(OSError):
            for compiled in cache.glob("*.pyc"):
                if compiled.name.startswith(f"{source.stem}."):
                    compiled.unlink()


def _prune(folder: Path) -> None:
    """Remove folders left with only bytecode, which would still import as empty packages."""
    with suppress(OSError):
        # A root always holds its manifest, so this ends there at the latest.
        while all(item.name == "__pycache__" for item in folder.iterdir()):
            cache = folder / "__pycache__"
            if cache.is_dir() and not cache.is_symlink():
                for compiled in cache.glob("*.pyc"):
                    compiled.unlink()
                cache.rmdir()
            folder.rmdir()
            folder = folder.parent
