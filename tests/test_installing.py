"""From a fresh copy of the project to a working installation, by each route. These need PyPI."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

import samples
from docs import follow
from openpmd_runtime import VERSION

PROJECT = ("generator", "generated", "schemas", "templates", "docs")
OF_THE_TEST_RUN = ("PYTHONPATH", "MAKEFLAGS", "MAKELEVEL", "VENV", "PYTEST_ARGS")


def run(*command, cwd, status=0):
    environment = {k: v for k, v in os.environ.items() if k not in OF_THE_TEST_RUN}
    environment["PIP_COMPILE"] = "0"  # Few of the installed modules are ever imported.
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def pip(programs, *words, cwd):
    """Borrow this run's pip, since putting one into a new environment takes seconds."""
    return run(sys.executable, "-m", "pip", "--python", programs / "python", *words, cwd=cwd)


def tree(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts)
    return {p.relative_to(folder): p.read_bytes() for p in files}


@pytest.fixture
def source(checkout, tmp_path):
    folder = tmp_path / "a copy"
    for name in PROJECT:
        shutil.copytree(checkout / name, folder / name, ignore=shutil.ignore_patterns("__py*"))
    for name in ("pyproject.toml", "README.md", "Makefile", "LICENSE", "NOTICE"):
        shutil.copy(checkout / name, folder)
    return folder


@pytest.fixture
def work(tmp_path):
    """A folder outside any checkout, with a series."""
    samples.write_series(tmp_path / "work" / "diags")
    return tmp_path / "work"


@pytest.fixture
def programs(tmp_path):
    venv.create(tmp_path / "env", symlinks=True)
    return tmp_path / "env" / "bin"


def assert_both_commands_work(programs, work, checkout):
    assert "0 errors" in run(programs / "openpmd-schema", "validate", "diags", "--deep", cwd=work)
    for name in ("openpmd-schema", "openpmd-gen"):
        assert run(programs / name, "--version", cwd=work) == f"{name} {VERSION}\n"
        assert "print the version" in run(programs / name, cwd=work, status=2)
    assert "Straight" in run(programs / "openpmd-schema", "explain", "geometry", cwd=work)
    run(programs / "openpmd-gen", "generate", "--out", "out", cwd=work)
    assert tree(work / "out") == tree(checkout / "generated")


def test_make_restores_what_is_generated(checkout, source):
    shutil.rmtree(source / "generated")
    run("make", f"PYTHON={sys.executable}", cwd=source)
    assert tree(source / "generated") == tree(checkout / "generated")
    run(source / ".venv/bin/openpmd-schema", "explain", "geometry", cwd=source.parent)


def test_no_wheel_is_built_without_the_bindings(source, work):
    shutil.rmtree(source / "generated")
    options = "--no-deps", "--no-build-isolation", "--wheel-dir", "dist"
    command = sys.executable, "-m", "pip", "wheel", *options, source
    assert "openpmd_schema is missing. Run `make`" in run(*command, cwd=work, status=1)
    assert not list(work.glob("dist/*"))


def test_a_wheel_from_the_sdist_without_extras(checkout, source, work, programs):
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", work / "dist", cwd=source)
    shutil.rmtree(source)
    pip(programs, "wheel", "--no-deps", "-w", "dist", *work.glob("dist/*.tar.gz"), cwd=work)
    (wheel,) = work.glob("dist/*.whl")
    about = zipfile.Path(wheel, f"openpmd_schema-{VERSION}.dist-info/")
    assert "License-Expression: BSD-3-Clause" in (about / "METADATA").read_text(encoding="utf-8")
    for name in ("LICENSE", "NOTICE"):
        assert (about / "licenses" / name).read_bytes() == (checkout / name).read_bytes()
    pip(programs, "install", wheel, cwd=work)
    assert_both_commands_work(programs, work, checkout)
    assert list(programs.parent.glob("lib/*/site-packages/openpmd_schema/py.typed"))
    assert "[site]" in run(programs / "openpmd-gen", "site", cwd=work, status=2)
    refusal = run(programs / "openpmd-schema", "convert", "diags", "a.bp", cwd=work, status=2)
    assert "[adios2]" in refusal
    (empty := work / "empty").mkdir()
    run(programs / "python", follow.__file__, checkout / "docs/extending.md", cwd=empty)


def test_a_git_url(checkout, source, work, programs):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.org"
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "All"]):
        run("git", *command, cwd=source)
    pip(programs, "install", "--no-deps", f"git+{source.as_uri()}", cwd=work)
    shutil.rmtree(source)
    # Borrow the extras. The .pth file that leads to the checkout is not read this way.
    borrowed = [path for path in sys.path if Path(path).name == "site-packages"]
    own = sysconfig.get_path("purelib", "venv", {"base": str(programs.parent)})
    Path(own, "borrowed.pth").write_text("\n".join(borrowed))
    assert_both_commands_work(programs, work, checkout)
    run(programs / "openpmd-gen", "site", cwd=work)
    assert "fieldSolver" in (work / "site/v1_1/ed_pic-fields.html").read_text()
    assert (work / "site/manual/reading.html").is_file()
