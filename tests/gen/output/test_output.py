import errno
import itertools
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.output.folder import MANIFEST, Changes, compare_tree, write_tree

ROOTS = ["python/p", "docs"]
OLD = {
    "python/p/a.py": "x = 1\n",
    "python/p/old/deep/b.py": "",
    "docs/same.md": "µ\n",
    "docs/file": "becomes a folder",
    "docs/folder/c.md": "its folder becomes a file",
}
NEW = {
    "python/p/a.py": "x = 2\n",
    "python/p/new/b.py": "",
    "docs/same.md": "µ\n",
    "docs/file/c.md": "",
    "docs/folder": "",
}


def snapshot(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


@pytest.fixture
def out(tmp_path):
    write_tree(tmp_path / "out", OLD, ROOTS)
    return tmp_path / "out"


def test_an_update_gives_the_same_tree_as_a_fresh_run(out, tmp_path):
    before = snapshot(out)
    expected = Changes(
        added=("docs/file/c.md", "docs/folder", "python/p/new/b.py"),
        changed=(f"docs/{MANIFEST}", f"python/p/{MANIFEST}", "python/p/a.py"),
        removed=("docs/file", "docs/folder/c.md", "python/p/old/deep/b.py"),
    )
    assert compare_tree(out, NEW, ROOTS) == expected
    assert snapshot(out) == before
    (out / "python/p/old/__pycache__").mkdir()
    (out / "python/p/old/__pycache__/gone.cpython-311.pyc").touch()
    assert write_tree(out, NEW, ROOTS) == expected
    write_tree(tmp_path / "fresh", dict(reversed(NEW.items())), ROOTS)
    assert snapshot(out) == snapshot(tmp_path / "fresh")
    assert not compare_tree(out, NEW, ROOTS)


def test_comparing_creates_nothing(tmp_path):
    assert set(compare_tree(tmp_path / "out", OLD, ROOTS).added) > set(OLD)
    assert snapshot(tmp_path) == {}


def test_only_edited_files_are_rewritten(out):
    os.utime(out / "docs/same.md", (5, 5))
    (out / "python/p/a.py").write_bytes(b"\xff")
    assert write_tree(out, OLD, ROOTS) == Changes(changed=("python/p/a.py",))
    assert (out / "python/p/a.py").read_text() == "x = 1\n"
    assert (out / "docs/same.md").stat().st_mtime == 5


def test_copies_and_other_packages_stay(out):
    shutil.copy(out / "python/p/a.py", out / "python/p/old/mine.py")
    shutil.copytree(out / "python/p", out / "python/q")
    write_tree(out, {"python/q/z.py": ""}, ["python/q", "docs"])
    assert (out / "python/p/a.py").exists()
    write_tree(out, NEW, ROOTS)
    assert {"python/p/old/mine.py", "python/q/a.py", "python/q/z.py"} < snapshot(out).keys()


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("python/p/new/b.py", lambda path: path.write_text("mine")),
        ("python/p/new/b.py", Path.mkdir),
        ("python/p/new/b.py", os.mkfifo),
        ("python/p/new/b.py", lambda path: path.symlink_to("nowhere")),
        ("python/p/new", Path.touch),
        ("python/p/new", lambda path: path.symlink_to("old")),
        ("docs/folder/mine.md", Path.touch),
    ],
)
def test_what_is_not_ours_is_never_overwritten(out, name, make):
    (out / name).parent.mkdir(exist_ok=True)
    make(out / name)
    before = snapshot(out)
    for action in (compare_tree, write_tree):
        with pytest.raises(
            GeneratorError, match=f"in the way.*\n.*{name.removesuffix('/mine.md')}"
        ):
            action(out, NEW, ROOTS)
    assert snapshot(out) == before


def test_a_manifest_cannot_reach_outside_its_root(out, tmp_path):
    (tmp_path / "mine").write_text("kept")
    (out / "mine").write_text("kept")
    (out / "docs/link").symlink_to(tmp_path)
    (out / "docs/alias").symlink_to(tmp_path / "mine")
    lines = ["mine", "docs/../mine", tmp_path / "mine", "docs/link/mine", "docs/alias", "docs/\0"]
    with (out / "docs" / MANIFEST).open("a") as manifest:
        print(*lines, sep="\n", file=manifest)
    assert write_tree(out, OLD, ROOTS) == Changes(changed=(f"docs/{MANIFEST}",))
    assert (out / "mine").read_text() == (out / "docs/alias").read_text() == "kept"


def test_a_lost_manifest_comes_back(out):
    (out / "docs" / MANIFEST).unlink()
    assert write_tree(out, OLD, ROOTS) == Changes(added=(f"docs/{MANIFEST}",))


@pytest.mark.parametrize("name", ["docs/../a", "a", "docs/a\nb", "docs/SAME.md"])
def test_unsafe_names_are_refused(tmp_path, name):
    with pytest.raises(GeneratorError, match=r"plain path|one file"):
        write_tree(tmp_path, OLD | {name: ""}, ROOTS)
    assert snapshot(tmp_path) == {}


def test_out_is_a_file(out):
    with pytest.raises(GeneratorError, match=r"same\.md: Not a directory"):
        write_tree(out / "docs/same.md", OLD, ROOTS)


@pytest.mark.parametrize("target", ["out", "new/out"])
@pytest.mark.parametrize("step", [(os, "replace"), (Path, "write_bytes"), (Path, "mkdir")])
@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left"), KeyboardInterrupt()])
def test_a_failure_at_any_step_leaves_the_old_output(out, monkeypatch, target, step, fault):
    before, real = snapshot(out.parent), getattr(*step)

    def failing(*args, **options):
        if next(calls) != failing_call:
            return real(*args, **options)
        if isinstance(fault, KeyboardInterrupt):
            real(*args, **options)
        raise fault

    monkeypatch.setattr(*step, failing)
    for failing_call in itertools.count():  # noqa: B007
        calls = itertools.count()
        try:
            write_tree(out.parent / target, NEW, ROOTS)
            break
        except (GeneratorError, KeyboardInterrupt) as error:
            assert error is fault or "No space left" in str(error)
            assert snapshot(out.parent) == before
    assert failing_call > 2


def test_runs_at_the_same_time_take_turns(out, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: write_tree(out, NEW, ROOTS), range(4)))
    assert sum(map(bool, results)) == 1
    assert not compare_tree(out, NEW, ROOTS)


@pytest.mark.parametrize("cache_elsewhere", [False, True])
def test_old_bytecode_never_wins(out, tmp_path, cache_elsewhere):
    options = ["-X", f"pycache_prefix={tmp_path / 'cache'}"] if cache_elsewhere else []
    command = [sys.executable, "-E", "-S", *options, "-c", "import a; print(a.x)"]
    for value in range(3):
        write_tree(out, OLD | {"python/p/a.py": f"x = {value}\n"}, ROOTS)
        assert int(subprocess.check_output(command, cwd=out / "python/p")) == value
